"""Files with known answers: small ones in the layouts of GIS and routing tools, and public data beside the project."""

import csv
import json
import re
import shlex
from pathlib import Path

import pytest

from subviz.cli import main

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
ABSENT = pytest.mark.skip(reason="the public data is not in ../shared/data beside the project")


def cases(folder):
    if not (folder / "cases.csv").exists():
        return [pytest.param(folder, None, marks=ABSENT, id=folder.name)]
    rows = csv.DictReader((folder / "cases.csv").read_text(encoding="utf-8").splitlines())
    return [pytest.param(folder, row, id=f"{folder.name}: {row['arguments']}") for row in rows]


@pytest.mark.parametrize(
    ("folder", "case"),
    [*cases(Path(__file__).parent / "exports"), *cases(DATA), *cases(DATA / "objectives"), *cases(DATA / "budgets")],
)
def test_case(folder, case, capsys, monkeypatch):
    monkeypatch.chdir(folder)
    status = main(["solve", *shlex.split(case["arguments"]), "--json"])
    output, errors = capsys.readouterr()
    if case["error_names"]:
        assert (status, output) == (2, "")
        assert case["error_names"] in errors
    else:
        assert status == 0, errors
        result = json.loads(output)
        assert result["status"] == "optimal"
        assert result["value"] == pytest.approx(float(case["value"]), rel=1e-6)


LOOKALIKES = Path(__file__).parent / "lookalikes"
PUBLIC_LOOKALIKES = [case for case in cases(DATA / "lookalikes") if not case.values[1] or "../" in case.id]
ADVICE = re.compile(
    r"(?:give|or|else|and) ((?:--[a-z-]+(?: (?:'[^']*'|(?!or\b|if\b|and\b|for\b)-?[\w/]+))* ?)+)", re.IGNORECASE
)
MEANT = {
    "today-column.csv": 11,
    "today-column-transposed.csv": 17,
    "calls-column.csv": 73.7,
    "whole-number-ids.csv": 2310,
    "edge-list.txt": 4,
    "bare-coordinates.txt": 5,
}
"""By hand, what each file was meant to give."""


def solved(arguments, capsys):
    status = main(["solve", *arguments, "--json"])
    output, errors = capsys.readouterr()
    said = [line for line in errors.splitlines() if line.startswith(("Warning:", "subviz:"))]
    return (json.loads(output) if status == 0 else None), " ".join(said)


@pytest.mark.parametrize(("folder", "case"), [*cases(LOOKALIKES), *PUBLIC_LOOKALIKES])
def test_lookalike(folder, case, capsys, monkeypatch):
    monkeypatch.chdir(folder)
    result, said = solved(shlex.split(case["arguments"]), capsys)
    if case["value"] and not (case["names"] and case["names"] in said and "ids" in case["why"]):
        assert (result["status"], result["value"]) == ("optimal", pytest.approx(float(case["value"]), rel=1e-6))
        assert not case["site"] or case["site"] in result["selected"]
    else:
        assert case["names"] in said


@pytest.mark.parametrize(("folder", "case"), [*cases(LOOKALIKES), *cases(Path(__file__).parent / "exports")])
def test_advice_is_safe_to_follow(folder, case, capsys, monkeypatch):
    """Each piece of it leads to the right value, or to a further word of caution. One of several alternatives must."""
    monkeypatch.chdir(folder)
    arguments = shlex.split(case["arguments"])
    result, said = solved(arguments, capsys)
    outcomes = [solved([*arguments, *shlex.split(advice)], capsys) for advice in ADVICE.findall(said)]
    if (arguments[0] in MEANT and not case["value"]) or arguments[0] == "whole-number-ids.csv":
        assert pytest.approx(MEANT[arguments[0]]) in [after and after["value"] for after, _ in outcomes]
    elif result is None:
        siblings = [row.values[1] for row in cases(folder) if row.values[1]["arguments"].split()[0] == arguments[0]]
        right = [pytest.approx(float(row["value"])) for row in siblings if row["value"]]
        proven = [after["value"] for after, caution in outcomes if after and not caution]
        assert not proven or any(value in right for value in proven)


def test_a_column_of_todays_sites_is_no_site(capsys, monkeypatch):
    monkeypatch.chdir(LOOKALIKES)
    for more in (["today-column.csv", "-k", "1"], ["today-column-transposed.csv", "--transpose", "-k", "2"]):
        assert main(["plan", *more, "--values", "cost", "--baseline-column", "existing", "--json"]) == 0
        output, errors = capsys.readouterr()
        assert "existing" not in output
        assert "Warning" not in errors
