"""From the user's terms to the function f that the algorithms maximize, and back."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from subviz.problem.data import Benefits, Costs, Coverage, SetFunction
from subviz.problem.function import FunctionObjective
from subviz.problem.instance import Instance
from subviz.problem.matrix import MatrixObjective
from subviz.problem.objective import Objective
from subviz.problem.types import Floats, Floats2

Number = TypeVar("Number", float, Floats)


@dataclass(frozen=True)
class Terms:
    """How a value of f reads to the user. For costs, f is the saving against `ceiling`."""

    ceiling: float | None = None
    penalty: float = 0.0
    """What an unserved client adds to a cost: more than all the served ones can cost together."""

    @property
    def minimizing(self) -> bool:
        return self.ceiling is not None

    def shown(self, value: Number) -> Number:
        return value if self.ceiling is None else self.ceiling - value

    def split(self, value: float) -> tuple[float, int]:
        """A value of f in the user's terms without penalties, and the number of penalties in it."""
        shown = self.shown(value)
        # Served clients cost at most half a penalty, so a quarter is room for rounding.
        unserved = max(math.floor(shown / self.penalty + 0.25), 0) if self.penalty else 0
        return shown - unserved * self.penalty, unserved


def formulate(instance: Instance) -> tuple[Objective, Terms]:
    """A fresh objective, with its own count of oracle calls."""
    match instance.data:
        case SetFunction(function, n):
            return FunctionObjective(function, n), Terms()
        case Benefits(matrix, weights):
            return MatrixObjective.dense(matrix * weights[:, None]), Terms()
        case Coverage(start, items, weights):
            return MatrixObjective.sparse(start, items, weights[items], len(weights)), Terms()
        case Costs(matrix, weights):
            regrets, floor, penalty = _regrets(matrix, weights)
            _cap_huge_regrets(regrets, instance)
            worst = regrets.max(axis=1, keepdims=True)
            savings = np.subtract(worst, regrets, out=regrets)
            return MatrixObjective.dense(savings), Terms(floor + float(worst.sum()), penalty)


def _regrets(matrix: Floats2, weights: Floats) -> tuple[Floats2, float, float]:
    """What each client pays at each site above its cheapest, the sum of the cheapest, and the penalty."""
    unreachable = np.isinf(matrix)
    costs = np.where(unreachable, 0.0, matrix)
    costs *= weights[:, None]
    penalty = 2 * float(costs.max(axis=1).sum()) + (0.0 if costs.any() else 1.0) if unreachable.any() else 0.0
    unreachable &= ~unreachable.all(axis=1, keepdims=True)  # No choice helps those whom no site reaches.
    costs[unreachable] = penalty
    cheapest = costs.min(axis=1, keepdims=True)
    costs -= cheapest
    return costs, float(cheapest.sum()), penalty


def _cap_huge_regrets(regrets: Floats2, instance: Instance) -> None:
    """Lower costs such as 1e12, written for "too far", beside which the real ones would be rounded away.

    A set that pays one regret above the whole regret of a known set is not optimal, and with that regret cut to
    a thousand times the whole it is still not.
    """
    steps = np.where(regrets > 0, regrets, np.inf).min(axis=1)
    steps = steps[np.isfinite(steps)]
    if len(steps) == 0 or regrets.max(axis=1).sum() < 1e6 * np.median(steps) * len(steps):
        return
    kept, free = instance.fixing.inside, instance.fixing.free(instance.n)
    while True:
        savings = MatrixObjective.dense(regrets.max(axis=1, keepdims=True) - regrets)
        known, _ = savings.complete(kept, free, instance.k - len(kept))
        cap = 1e3 * max(regrets[:, list(known)].min(axis=1).sum(), steps.min())
        if regrets.max() <= cap:
            return
        np.minimum(regrets, cap, out=regrets)
