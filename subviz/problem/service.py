"""What a selection means for the clients, computed from the instance's own numbers."""

from dataclasses import dataclass

import numpy as np

from subviz.problem.types import Floats, Floats2, Ints, Subset

UNSERVED = -1


@dataclass(frozen=True, eq=False)
class Service:
    """Each client has one site, the first of equally good ones, or `UNSERVED`."""

    selected: Subset
    site: Ints
    amount: Floats
    """What each client gets or pays: see `Words.amount`."""
    weights: Floats
    minimizing: bool = False
    distance: Floats | None = None
    """Where a radius decides who is served: each client's cost, or `inf` beyond it."""

    @property
    def weighted(self) -> bool:
        return bool((self.weights != 1).any())

    @property
    def unserved(self) -> Ints:
        return np.flatnonzero(self.site == UNSERVED)

    @property
    def total(self) -> float:
        """The weighted sum over the served clients: the value that a result reports."""
        served = self.site != UNSERVED
        return float((self.amount[served] * self.weights[served]).sum())

    @property
    def mean(self) -> float:
        """For each unit of weight: the served clients' cost, the benefit, or the share covered."""
        weight = self.weights[self.site != UNSERVED].sum() if self.minimizing else self.weights.sum()
        return self.total / float(weight) if weight else 0.0

    def load(self, site: int) -> tuple[int, float]:
        """How many clients a site serves, and their weight."""
        own = self.site == site
        return int(own.sum()), float(self.weights[own].sum())

    def worst_served(self, count: int) -> Ints:
        """The served clients with the highest costs or the lowest benefits."""
        served = np.flatnonzero(self.site != UNSERVED)
        order = np.argsort(-self.amount[served] if self.minimizing else self.amount[served], kind="stable")
        return served[order[:count]]


def best_sites(matrix: Floats2, selected: Subset, *, minimizing: bool = False) -> tuple[Ints, Floats]:
    """For each row, the first selected column with its best entry, and that entry. 0 or `inf` serves nobody."""
    site, amount = np.full(len(matrix), UNSERVED), np.full(len(matrix), np.inf if minimizing else 0.0)
    for candidate in selected:
        column = matrix[:, candidate]
        better = np.flatnonzero(column < amount if minimizing else column > amount)
        site[better], amount[better] = candidate, column[better]
    return site, amount


def figure(number: float) -> str:
    return f"{number:,.2f}".removesuffix(".00") if 1e4 <= number < 1e15 else f"{number:,.6g}"
