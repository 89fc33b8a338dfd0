"""Public benchmark files and real tables, with known answers. They are not a part of the project."""

import csv
import json
import shlex
from pathlib import Path

import pytest

from subviz.cli import main

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
if not (DATA / "cases.csv").exists():
    pytest.skip("the public data is not in ../shared/data beside the project", allow_module_level=True)
CASES = list(csv.DictReader((DATA / "cases.csv").read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["arguments"])
def test_case(case, capsys, monkeypatch):
    monkeypatch.chdir(DATA)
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
