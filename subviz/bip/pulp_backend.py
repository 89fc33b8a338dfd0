"""The reduced BIP through PuLP 3.3 or 4, on any solver that PuLP finds."""

import math
from typing import Any

import highspy
import numpy as np
import pulp

from subviz.bip.highs import OPTIONS, Interrupter
from subviz.bip.mip import Scale, rounded, waiting
from subviz.bip.model import Rows, Watch
from subviz.problem.errors import InputError, Stopped
from subviz.problem.types import Checkpoint, Fixing, Subset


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
    rows: Rows, fixing: Fixing, scale: Scale | None = None, checkpoint: Checkpoint = lambda: None
) -> tuple[Any, list[Any]]:
    """The PuLP problem, in the data's own units unless scaled, and its variables y, numbered from 1."""
    constants, coefficients = scale.apply(rows) if scale else (rows.constants, rows.coefficients)
    problem = pulp.LpProblem("reduced_BIP", pulp.LpMaximize)
    z = problem.add_variable("z")
    y = [
        problem.add_variable(f"y{site + 1}", int(site in fixing.inside), int(site not in fixing.outside), "Integer")
        for site in range(rows.n)
    ]
    problem += z
    problem += pulp.lpSum(y) == rows.k, "k_sites"
    for number, (constant, gains) in enumerate(zip(constants, coefficients, strict=True), 1):
        checkpoint()
        terms = [float(gains[site]) * y[site] for site in np.flatnonzero(gains)]
        problem += z - pulp.lpSum(terms) <= float(constant), f"set{number}"
    return problem, y


class PulpBackend:
    def __init__(self, solver_name: str, rows: Rows, watch: Watch) -> None:
        self._name, self._rows, self._watch = solver_name, rows, watch

    def solve(self, fixing: Fixing) -> Subset:
        problem, y = formulation(self._rows, fixing, Scale.of(self._rows), self._watch.checkpoint)
        with waiting(self._watch):
            outcome = problem.solve(self._highs() if self._name == "HiGHS" else self._other())
        if not _proven(problem, outcome):
            if self._watch.seconds_left() < 1:  # The solver's own clock may run a little ahead.
                raise Stopped("time_limit")
            raise RuntimeError(f"{self._name} did not solve a reduced BIP to optimality.")
        return rounded(np.array([pulp.value(variable) or 0.0 for variable in y]), self._rows.k)

    def _highs(self) -> Any:
        interrupter = Interrupter(self._watch)

        def callback(_kind: int, _message: str, _output: Any, request: Any, _data: None) -> None:
            request.user_interrupt = interrupter.wanted()

        interrupts = [highspy.cb.HighsCallbackType.kCallbackMipInterrupt]
        return pulp.HiGHS(msg=False, callbackTuple=(callback, None), callbacksToActivate=interrupts, **OPTIONS)

    def _other(self) -> Any:
        left = self._watch.seconds_left()
        limit = {"timeLimit": math.ceil(left)} if math.isfinite(left) else {}
        try:
            return pulp.getSolver(self._name, msg=False, gapRel=0.0, **limit)
        except TypeError:  # Such as GLPK, which takes no gap and allows none.
            return pulp.getSolver(self._name, msg=False, **limit)


def _proven(problem: Any, outcome: Any) -> bool:
    """PuLP 3 says "optimal" after a time limit, unless asked about the solution. PuLP 4 returns a record."""
    if isinstance(outcome, int):
        return bool(problem.sol_status == pulp.LpSolutionOptimal)
    return bool(outcome.status == pulp.LpSolveStatus.Optimal)
