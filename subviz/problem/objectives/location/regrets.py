"""Costs as regrets: what a client pays at a site above its cheapest."""

import math
from typing import NamedTuple

import numpy as np

from subviz.problem.conversion import Conversion
from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.tolerance import RELATIVE
from subviz.problem.types import Floats, Floats2, Subset

MOST_BLUR = 1e-6
"""A cost is never called optimal if more than this share of it may be lost to rounding."""


class Regrets(NamedTuple):
    matrix: Floats2
    floor: float
    """The sum of the clients' cheapest costs."""
    penalty: float
    """The cost of an unreachable pair: over twice what all the served clients can cost together."""

    @classmethod
    def of(cls, matrix: Floats2, weights: Floats, cap: float = math.inf) -> "Regrets":
        unreachable = np.isinf(matrix)
        costs = np.where(unreachable, 0.0, matrix)
        costs *= weights[:, None]
        penalty = (2 * float(costs.max(axis=1).sum()) or 1.0) if unreachable.any() else 0.0
        unreachable &= ~unreachable.all(axis=1, keepdims=True)  # No choice helps those whom no site reaches.
        costs[unreachable] = penalty
        cheapest = costs.min(axis=1, keepdims=True)
        costs -= cheapest
        return cls(np.minimum(costs, cap, out=costs), float(cheapest.sum()), penalty)

    def savings(self) -> MatrixObjective:
        """Each client's benefit is what it saves against its dearest site."""
        return MatrixObjective.dense(self.matrix.max(axis=1, keepdims=True) - self.matrix)

    def formulation(self) -> tuple[MatrixObjective, Conversion]:
        worst = float(self.matrix.max(axis=1).sum())
        return self.savings(), Conversion(self.floor + worst, self.penalty, RELATIVE * worst, self.floor)

    def blur(self) -> float:
        """Costs that differ by less than this cannot be told apart through their savings."""
        return RELATIVE * float(self.matrix.max(axis=1).sum())

    def may_blur(self, k: int) -> bool:
        """Whether the optimum could be so small, beside the largest regrets, that the blur matters."""
        steps = self._steps()
        # A client pays its least positive regret, unless one of its cheapest sites is chosen.
        clients, sites = np.nonzero(self.matrix == 0)
        spared = np.sort(np.bincount(sites, steps[clients]))[-k:].sum()
        least = max(steps.sum() * (1 - 1e-9) - spared, _least_positive(steps))
        return bool(self.blur() > MOST_BLUR * (self.floor + least))

    def cap_from(self, known: Subset) -> float:
        """A set that pays more for one client than a known set does in all is not optimal, nor if that is cut."""
        return 10 * max(float(self.matrix[:, list(known)].min(axis=1).sum()), _least_positive(self._steps()))

    def _steps(self) -> Floats:
        """Each client's least positive regret, or 0 if it has none."""
        steps: Floats = np.where(self.matrix > 0, self.matrix, np.inf).min(axis=1)
        return np.where(np.isfinite(steps), steps, 0.0)


def _least_positive(values: Floats) -> float:
    return float(values.min(where=values > 0, initial=np.inf))
