"""Studies with a user's methods, instances and results."""

import csv
import shutil
from pathlib import Path

import pytest

from subviz import InputError, generate, solve
from subviz.cli import main
from subviz.study import curves
from subviz.study.design import Grid, Study
from subviz.study.findings import Findings
from subviz.study.folder import Folder
from subviz.study.others import read_others
from subviz.study.tables import tables

GRID = ["study", "--kinds", "loc", "-n", "10", "-k", "3", "--instances", "2", "--jobs", "1", "-o", "study"]
STUDY = Study(Grid(["loc"], [10], [3], 2).cases(), ("icg",), 60)
HEADER = "instance,status,value,seconds\n"


def rows():
    return list(csv.DictReader(Path("study/results.csv").read_text("utf-8-sig").splitlines()))


def test_methods_variants_and_another_solver_stand_side_by_side(mine, capsys):
    best = solve(generate("loc", 10, 3, seed=1)).value
    Path("gurobi.csv").write_text(f"{HEADER}loc-n10-k3-s1,optimal,{best!r},0.5\nloc-n10-k3-s2,time limit,1,9\n")
    names = ["milp", "mine.py:largest_gains", "mine.py:largest_gains(factor=0.3)", "icg(lambda=2)"]
    command = [*GRID, "-a", *names, "--results", "gurobi.csv", "--geometric", "--spread"]
    assert main(command) == 0
    assert [(row["algorithm"], row["stop_reason"]) for row in rows() if row["case"] == "0"] == list(
        zip(names, ["completed", "completed", "refuted", "completed"], strict=True)
    )
    assert "which lies under it" in capsys.readouterr().err
    findings = Findings.read(Folder("study"))
    assert all(table.algorithms[-1] == "gurobi" for table in tables(findings) if table.measure != "nodes")
    assert list(curves.profile(findings)) == [*names, "gurobi"]

    assert main(command) == 0
    mine.write_text(mine.read_text() + "# changed\n")
    assert main(command) == 2
    assert "the file of mine.py:largest_gains has changed" in capsys.readouterr().err
    assert len(rows()) == 8


def test_a_function_gives_the_instances(mine, capsys):
    command = ["study", "--files", "mine.py:roots", "-a", "icg", "mine.py:largest_gains", "--jobs", "1", "-o", "study"]
    assert main(command) == 0
    exec(mine.read_text(), names := {})
    expected = [solve(instance).value for instance in names["roots"]() for _ in range(2)]
    assert [float(row["value"]) for row in rows()] == pytest.approx(expected)
    assert "all found the same value" in capsys.readouterr().out
    assert main(command) == 0
    assert len(rows()) == 4


def test_a_method_that_kills_its_process_costs_one_row(mine):
    mine.write_text("import os\n\ndef dying(search):\n    os._exit(1)\n")
    assert main([*GRID, "-a", "mine.py:dying", "greedy", "--instances", "1"]) == 0
    assert [row["status"] for row in rows()] == ["feasible", "failed"]


def test_version_3_opens_without_its_code(tmp_path):
    findings = Findings.read(Folder(shutil.copytree(Path(__file__).parents[1] / "formats/study-v3", tmp_path / "a")))
    assert list(findings.titles.values()) == ["largest_gains", "ICG, λ=2", "other"]
    assert [result.solved for result in findings.results] == [True, True, False]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("instance,value,seconds\nloc-n10-k3-s1,1,1\n", "no column 'status'"),
        (HEADER, "no results"),
        (HEADER + "nowhere,optimal,1,1\n", "Row 2: .*such as loc-n10-k3-s1"),
        (HEADER + "loc-n10-k3-s1,great,1,1\n", "Its status is 'great'"),
        (HEADER + "loc-n10-k3-s1,optimal,1,soon\n", "Its seconds is 'soon'"),
        (HEADER + "loc-n10-k3-s1,optimal,1,1\n" * 2, "Row 3: .*already"),
    ],
)
def test_bad_results_are_explained(tmp_path, text, message):
    (tmp_path / "theirs.csv").write_text(text)
    with pytest.raises(InputError, match=f"theirs.csv.*{message}"):
        read_others(tmp_path / "theirs.csv", STUDY)


def test_results_from_a_european_spreadsheet_and_a_late_proof(tmp_path):
    text = "Instance;Status;Value;Time\r\nloc-n10-k3-s1;Optimal;8,125;1,500\r\nloc-n10-k3-s2;Optimal;9;61\r\n"
    (tmp_path / "theirs.csv").write_text(text, encoding="utf-8-sig")
    found = read_others(tmp_path / "theirs.csv", STUDY)
    assert [(each.value, each.seconds, each.solved) for each in found] == [(8.125, 1.5, True), (9, 61, False)]
