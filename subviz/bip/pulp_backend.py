"""The reduced BIP through PuLP 3.3 or 4, on any solver that PuLP finds."""

import math
import os
import tempfile
from itertools import chain, count
from typing import Any

import highspy
import numpy as np
import pulp

from subviz.bip.highs import OPTIONS, Interrupter, own_scheduler
from subviz.bip.mip import Scale, rounded, waiting
from subviz.bip.model import Rows, Watch
from subviz.problem.allowed import Allowed
from subviz.problem.errors import InputError, Stopped
from subviz.problem.types import Checkpoint, Fixing, Floats, Floats2, Subset


def available_solvers() -> list[str]:
    return list(pulp.listSolvers(onlyAvailable=True))


def find_solver(wanted: str) -> str:
    """PuLP's name for a solver: "cbc" finds PULP_CBC_CMD or COIN_CMD, and "gurobi" finds GUROBI_CMD."""
    if wanted.lower() == "highs":
        return "HiGHS"
    present = available_solvers()
    words = {wanted.upper()} | ({"COIN"} if wanted.upper() == "CBC" else set())
    exact = [name for name in present if name.upper() in words]
    if matches := exact or [name for name in present if words & set(name.upper().split("_"))]:
        return matches[0]
    raise InputError(f"PuLP finds no solver '{wanted}'. Install it, or choose from: {', '.join(present)}.")


def formulation(
    constants: Floats, coefficients: Floats2, allowed: Allowed, fixing: Fixing, checkpoint: Checkpoint = lambda: None
) -> tuple[Any, list[Any]]:
    """The PuLP problem, and its variables y, numbered from 1. It minimizes −z, as MPS has no portable maximum."""
    problem = pulp.LpProblem("reduced_BIP", pulp.LpMinimize)
    z = problem.add_variable("z")
    y = [
        problem.add_variable(f"y{site + 1}", int(site in fixing.inside), int(site not in fixing.outside), "Integer")
        for site in range(coefficients.shape[1])
    ]
    problem += -z
    names = chain(["k_sites"], ["budget"] * (not allowed.exact), (f"group{number}" for number in count(1)))
    for name, row, least, most in zip(names, *allowed.rows(), strict=False):
        total = pulp.lpSum(float(row[site]) * y[site] for site in np.flatnonzero(row > 1e-11))
        if 0 < least < most:
            problem += total >= float(least), f"{name}_least"
        if (row > 1e-11).any():
            problem += total == float(most) if least == most else total <= float(most), name
    for number, (constant, gains) in enumerate(zip(constants, coefficients, strict=True), 1):
        checkpoint()
        terms = [float(gains[site]) * y[site] for site in np.flatnonzero(gains)]
        problem += z - pulp.lpSum(terms) <= float(constant), f"set{number}"
    return problem, y


class PulpBackend:
    def __init__(self, solver_name: str, rows: Rows, watch: Watch) -> None:
        self._name, self._rows, self._watch = solver_name, rows, watch

    def solve(self, fixing: Fixing) -> Subset:
        rows = self._rows
        problem, y = formulation(*Scale.of(rows).apply(rows), rows.allowed, fixing, self._watch.checkpoint)
        with waiting(self._watch):
            outcome = self._by_highs(problem) if self._name == "HiGHS" else self._by_another(problem)
        if not _proven(problem, outcome):
            if self._watch.seconds_left() < 1:  # The solver's own clock may run a little ahead.
                raise Stopped("time_limit")
            raise RuntimeError(f"{self._name} did not solve a reduced BIP to optimality.")
        return rounded(np.array([pulp.value(variable) or 0.0 for variable in y]), rows.allowed)

    def _by_highs(self, problem: Any) -> Any:
        interrupter = Interrupter(self._watch)

        def callback(_kind: int, _message: str, _output: Any, request: Any, _data: None) -> None:
            request.user_interrupt = interrupter.wanted()

        interrupts = [highspy.cb.HighsCallbackType.kCallbackMipInterrupt]
        solver = pulp.HiGHS(msg=False, callbackTuple=(callback, None), callbacksToActivate=interrupts, **OPTIONS)
        with own_scheduler():
            return problem.solve(solver)

    def _by_another(self, problem: Any) -> Any:
        left = self._watch.seconds_left()
        limit = {"timeLimit": math.ceil(left)} if math.isfinite(left) else {}
        try:
            solver = pulp.getSolver(self._name, msg=False, gapRel=0.0, **limit)
        except TypeError:  # Such as GLPK, which takes no gap and allows none.
            solver = pulp.getSolver(self._name, msg=False, **limit)
        # In a folder of its own, a solver that fails leaves no files behind.
        with tempfile.TemporaryDirectory(dir=_folder_without_spaces(), ignore_cleanup_errors=True) as solver.tmpDir:
            try:
                return problem.solve(solver)
            except pulp.PulpSolverError as error:  # Its own advice is for programmers.
                raise RuntimeError(f"{self._name} could not be run, or ended without an answer.") from error


def _folder_without_spaces() -> str:
    """PuLP splits a solver's command line at every space, also within the paths of its files."""
    for folder in (tempfile.gettempdir(), os.environ.get("PUBLIC", ""), "/tmp", "/var/tmp"):
        if folder.split() == [folder] and os.access(folder, os.W_OK):
            return folder
    raise RuntimeError("PuLP needs a temporary folder with no space in its path. Set TMPDIR to one.")


def _proven(problem: Any, outcome: Any) -> bool:
    """PuLP 3 says "optimal" after a time limit, unless asked about the solution. PuLP 4 returns a record."""
    if isinstance(outcome, int):
        return bool(problem.sol_status == pulp.LpSolutionOptimal)
    return bool(outcome.status == pulp.LpSolveStatus.Optimal)
