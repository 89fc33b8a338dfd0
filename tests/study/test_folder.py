"""Resuming, and refusing to. The jobs are done in this process."""

import json
import shutil
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path

import pytest

from subviz import InputError, generate, save
from subviz.study.design import Grid, Study, cases_in
from subviz.study.findings import Findings
from subviz.study.folder import Folder
from subviz.study.job import Job
from subviz.study.runner import Runner

STUDY = Study(Grid(["loc", "cov"], [8], [2], 2).cases(), ("greedy", "bb-icg"), time_limit=60)


class Inline:
    def __init__(self):
        self.jobs = []

    def width(self):
        return 1

    def submit(self, job):
        self.jobs.append(job)
        future = Future()
        future.set_result(job.perform())
        return future

    def close(self):
        pass


def jobs_run(study, path):
    executor = Inline()
    Runner(study, Folder(path)).execute(lambda: executor)
    return len(executor.jobs)


@pytest.mark.parametrize(("kept", "missing"), [(None, 0), (-1, 1), (-25, 1), (10, 8), (0, 8)])
def test_resuming_does_only_what_is_missing(tmp_path, kept, missing):
    assert jobs_run(STUDY, tmp_path) == 8
    results = tmp_path / "results.csv"
    results.write_bytes(results.read_bytes()[:kept])
    assert jobs_run(STUDY, tmp_path) == missing
    assert len(results.read_text().splitlines()) == 9
    assert len(Folder(tmp_path).results(STUDY)) == 8


@pytest.mark.parametrize(
    "change", [{"time_limit": 5}, {"algorithms": ("cg",)}, {"bip": "highs"}, {"cases": STUDY.cases[1:]}]
)
def test_a_different_study_is_refused(tmp_path, change):
    jobs_run(STUDY, tmp_path)
    before = (tmp_path / "results.csv").read_bytes()
    with pytest.raises(InputError, match="different study"):
        jobs_run(replace(STUDY, **change), tmp_path)
    assert (tmp_path / "results.csv").read_bytes() == before


def test_a_folder_keeps_its_own_copy_of_a_file_and_notices_a_change(tmp_path):
    file, folder = tmp_path / "=Zürich, 1.json", Folder(tmp_path / "study")
    save(original := generate("loc", 8, 2), file)
    study = Study(cases_in([file, file], [2, 3]), ("cg",))
    assert [case.name for case in study.cases] == ["=Zürich, 1"] * 2 + ["=Zürich, 1 (2)"] * 2
    assert (jobs_run(study, folder.path), jobs_run(folder.study(), folder.path)) == (4, 0)
    assert "'=Zürich" in (folder.path / "results.csv").read_text("utf-8-sig")
    save(generate("loc", 8, 2, seed=1), file)
    assert folder.instance(folder.study().cases[0]).fingerprint == original.fingerprint
    with pytest.raises(InputError, match="has changed"):
        jobs_run(Study(cases_in([file, file], [2, 3]), ("cg",)), folder.path)


def test_a_folder_in_use_or_with_foreign_results_is_refused(tmp_path):
    with Folder(tmp_path / "busy").adding(STUDY), pytest.raises(InputError, match="running already"):
        jobs_run(STUDY, tmp_path / "busy")
    (tmp_path / "results.csv").write_text("mine")
    with pytest.raises(InputError, match="something else"):
        jobs_run(STUDY, tmp_path)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"version": 4}, "Upgrade"), ({"instances": [{"name": 1}]}, "damaged"), ({"algorithms": 3}, "a list")],
)
def test_a_bad_plan_is_explained(tmp_path, change, message):
    jobs_run(STUDY, tmp_path)
    plan = tmp_path / "study.json"
    plan.write_text(json.dumps(json.loads(plan.read_text()) | change))
    with pytest.raises(InputError, match=message):
        Folder(tmp_path).study()


def test_a_damaged_line_is_named(tmp_path):
    jobs_run(STUDY, tmp_path)
    with (tmp_path / "results.csv").open("a") as file:
        file.write("1,2,3\n")
    with pytest.raises(InputError, match="Line 10"):
        jobs_run(STUDY, tmp_path)


def test_running_out_of_memory_is_a_failed_row(tmp_path, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr("subviz.study.job.Session", exhausted)
    result = Job(0, "greedy", generate("loc", 5, 2), STUDY.settings("greedy")).perform()
    with Folder(tmp_path).adding(STUDY) as add:
        add(result)
    assert Folder(tmp_path).results(STUDY) == [result]
    assert (result.status, result.stop_reason) == ("failed", "memory_limit")


@pytest.mark.parametrize(
    "grid", [Grid(["loc"], [10**9], [2]), Grid(["loc"], [4, 9], [5]), Grid(["loc"], range(5, 5000), [2], 999)]
)
def test_an_impossible_grid_is_refused_at_once(grid):
    with pytest.raises(InputError):
        grid.cases()


@pytest.mark.parametrize("name", ["study-v1", "study-v1-files", "study-v2"])
def test_each_version_opens_and_resumes_with_the_same_optima(tmp_path, name):
    folder = Folder(shutil.copytree(Path(__file__).parents[1] / "formats" / name, tmp_path / name))
    assert jobs_run(folder.study(), folder.path) == 1
    findings = Findings.read(folder)
    assert len(findings.results) == findings.study.size
    assert not findings.warnings()
