"""The back ends on a machine, and in a process, that are not theirs alone."""

import json
import tempfile

import highspy
import pulp
import pytest

import subviz
from subviz.bip.native import NativeBackend
from subviz.cli import main
from subviz.runs.settings import Settings
from subviz.study.design import Case, Study
from subviz.study.findings import Findings
from subviz.study.job import Job
from subviz.study.results import from_lines, header, to_line
from tests.bip.pools import CBC
from tests.oracle import optimum

INSTANCE = subviz.generate("loc", 8, 3, seed=2)
FAILURE = "The back end 'native' failed: out of order. Try another, such as highs."


def callers_own_run(threads):
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", threads)
    model.addIntegral(0, 3, obj=-1)
    model.run()
    return model.getObjectiveValue()


@pytest.mark.parametrize("bip", ["highs", "pulp"])
def test_the_caller_uses_highs_with_other_thread_counts_before_and_after(bip):
    highspy.Highs.resetGlobalScheduler(True)
    try:
        for threads in (2, 3):
            assert callers_own_run(threads) == -3
            run = subviz.solve(INSTANCE, "icg", bip=bip)
            assert (run.status, run.value) == ("optimal", pytest.approx(optimum(INSTANCE)))
    finally:
        highspy.Highs.resetGlobalScheduler(True)


@pytest.mark.parametrize("bip", [CBC])
def test_the_temporary_folder_may_have_a_space(tmp_path, monkeypatch, bip):
    (folder := tmp_path / "Ada Lovelace").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    run = subviz.solve(INSTANCE, "icg", bip=bip)
    assert (run.status, run.value) == ("optimal", pytest.approx(optimum(INSTANCE)))


@pytest.mark.parametrize("bip", [CBC])
def test_a_solver_that_crashes_is_named_and_leaves_no_files(tmp_path, monkeypatch, bip):
    def crash(problem, solver):
        problem.writeMPS(f"{solver.tmpDir}/model.mps")
        raise pulp.PulpSolverError("use msg=True")

    monkeypatch.setattr(pulp.LpProblem, "solve", crash)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.warns(RuntimeWarning, match="'pulp:cbc' failed: .* could not be run, or ended without an answer"):
        subviz.solve(INSTANCE, "cg", bip=bip)
    assert not any(tmp_path.iterdir())


@pytest.fixture
def broken(monkeypatch):
    def fail(*_):
        raise OSError("out of order")

    monkeypatch.setattr(NativeBackend, "solve", fail)


@pytest.mark.parametrize("algorithm", ["cg", "icg", "bb-icg", "bb-icg+"])
def test_a_failure_keeps_the_best_set_and_a_valid_bound(broken, algorithm):
    with pytest.warns(RuntimeWarning, match=FAILURE):
        run = subviz.solve(INSTANCE, algorithm)
    assert (run.status, run.stop_reason, run.error) == ("feasible", "error", FAILURE)
    assert subviz.solve(INSTANCE, "greedy").value <= run.value <= optimum(INSTANCE) + 1e-9 < run.bound < 10


def test_after_a_failure_the_command_still_prints_and_saves(broken, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    subviz.save(INSTANCE, "a.json")
    assert main(["solve", "a.json", "-a", "cg", "--json", "-o", "run.json"]) == 1
    out, err = capsys.readouterr()
    assert err.endswith(f"subviz: {FAILURE}\n")
    assert len(json.loads(out)["selected"]) == 3
    assert json.loads(out) == subviz.load_run("run.json").result() | {"error": FAILURE}


def test_a_study_keeps_the_value_and_warns(broken):
    study = Study((Case("a", "loc", 8, 3, seed=2),), ("cg",))
    line = to_line(study, Job(0, "cg", INSTANCE, Settings("cg")).perform())
    [result] = from_lines(study, header(study) + line)
    assert (result.status, result.value) == ("feasible", subviz.solve(INSTANCE, "greedy").value)
    assert FAILURE in Findings(study, [result]).warnings()[0]
