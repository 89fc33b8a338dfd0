"""Costs as regrets: what a client pays at a site above its cheapest."""

import math
from typing import NamedTuple

import numpy as np

from subviz.problem.data import Costs
from subviz.problem.matrix import MatrixObjective
from subviz.problem.types import Floats, Floats2, Subset

_WIDE = 1e6
"""Regrets this many times a client's usual least one leave the small ones too few digits."""


class Regrets(NamedTuple):
    matrix: Floats2
    floor: float
    """The sum of the clients' cheapest costs."""
    penalty: float
    """The cost of an unreachable pair: over twice what all the served clients can cost together."""

    @classmethod
    def of(cls, data: Costs, cap: float = math.inf) -> "Regrets":
        unreachable = np.isinf(data.matrix)
        costs = np.where(unreachable, 0.0, data.matrix)
        costs *= data.weights[:, None]
        penalty = (2 * float(costs.max(axis=1).sum()) or 1.0) if unreachable.any() else 0.0
        unreachable &= ~unreachable.all(axis=1, keepdims=True)  # No choice helps those whom no site reaches.
        costs[unreachable] = penalty
        cheapest = costs.min(axis=1, keepdims=True)
        costs -= cheapest
        return cls(np.minimum(costs, cap, out=costs), float(cheapest.sum()), penalty)

    def savings(self) -> MatrixObjective:
        """Each client's benefit is what it saves against its dearest site."""
        return MatrixObjective.dense(self.matrix.max(axis=1, keepdims=True) - self.matrix)

    def are_wide(self) -> bool:
        """Whether there are costs such as 1e12, written for "too far", beside which the others are rounded away."""
        steps = self._steps()
        return len(steps) > 0 and bool(self.matrix.max(axis=1).sum() >= _WIDE * np.median(steps) * len(steps))

    def cap_from(self, known: Subset) -> float:
        """A set that pays more for one client than a known set does in all is not optimal, nor if that is cut."""
        return 10 * float(max(self.matrix[:, list(known)].min(axis=1).sum(), self._steps().min()))

    def _steps(self) -> Floats:
        steps: Floats = np.where(self.matrix > 0, self.matrix, np.inf).min(axis=1)
        return steps[np.isfinite(steps)]
