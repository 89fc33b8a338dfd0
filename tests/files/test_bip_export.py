"""Exported BIPs, read back by solvers that did not write them."""

import re
import shutil
import subprocess

import highspy
import numpy as np
import pulp
import pytest

import subviz
from subviz.algorithms.core.events import Solved
from subviz.bip.highs import own_scheduler
from subviz.bip.pulp_backend import find_solver
from subviz.files.bip_export import write_reduced_bip
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from tests.bip.pools import needs_cbc


def by_highs(path):
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(path))
    with own_scheduler():
        solver.run()
    return solver.getObjectiveValue()


def by_cbc(path):
    command = [pulp.getSolver(find_solver("cbc")).path, path, "-solve", "-solution", answer := path.with_suffix(".txt")]
    subprocess.run(command, check=True, capture_output=True)
    return float(re.match(r"Optimal - objective value (\S+)", answer.read_text())[1])


def by_glpk(path):
    form, answer = "--lp" if path.suffix == ".lp" else "--freemps", path.with_suffix(".txt")
    subprocess.run(["glpsol", form, path, "-w", answer], check=True, capture_output=True)
    return float(re.search(r"^s mip \d+ \d+ o (\S+)", answer.read_text(), re.MULTILINE)[1])


needs_glpk = pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK's glpsol is not installed")


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize(
    "read", [by_highs, pytest.param(by_cbc, marks=needs_cbc), pytest.param(by_glpk, marks=needs_glpk)]
)
@pytest.mark.parametrize(("unit", "shift"), [(1, 0), (1e-6, 0), (1e16, 0), (1, 1e7), (1e-310, 0)])
def test_a_second_solver_finds_the_runs_own_z(tmp_path, unit, shift, read, suffix):
    benefits = unit * np.random.default_rng(7).random((13, 12)) + shift
    benefits[:, 5] *= 1e12
    timeline = Timeline.of(subviz.solve(subviz.Instance.from_benefits(benefits, 4).what_if(keep=1, exclude=6), "cg"))
    state = State(timeline, timeline.moments(Solved)[-1])
    write_reduced_bip(state, path := tmp_path / f"bip{suffix}")
    stated = re.match(r". The objective is -z, and the bound on f is (?:(\S+) \+ (\S+) \* )?z\n", path.read_text())
    assert (stated[1] is None) == ((unit, shift) == (1, 0))
    origin, step = float(stated[1] or 0), float(stated[2] or 1)
    assert origin - step * read(path) == pytest.approx(state.event.z, rel=0, abs=1e-6 * unit)
