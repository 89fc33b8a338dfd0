"""Files with known answers: small ones in the layouts of GIS and routing tools, and public data beside the project."""

import csv
import json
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
    ("folder", "case"), [*cases(Path(__file__).parent / "exports"), *cases(DATA), *cases(DATA / "objectives")]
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
