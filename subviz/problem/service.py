"""What a selection means for the clients, computed from the instance's own numbers."""

from dataclasses import dataclass

import numpy as np

from subviz.problem.data import Benefits, Costs, Coverage, SetFunction
from subviz.problem.instance import Instance
from subviz.problem.types import Floats, Ints, Subset

UNSERVED = -1


@dataclass(frozen=True, eq=False)
class Service:
    """Each client has one site, the first of equally good ones, or `UNSERVED`."""

    selected: Subset
    site: Ints
    amount: Floats
    """Each client's cost or benefit at its site; for coverage, 1 or 0."""
    weights: Floats
    minimizing: bool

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


def service_of(instance: Instance, selected: Subset) -> Service:
    data, selected = instance.data, tuple(sorted(selected))
    if isinstance(data, SetFunction):
        raise TypeError("A set function has no clients.")
    site, nearest = np.full(instance.m, UNSERVED), np.full(instance.m, np.inf)
    amount = np.full(instance.m, np.inf if isinstance(data, Costs) else 0.0)
    for candidate in selected:
        match data:
            case Costs(matrix):
                better = np.flatnonzero(matrix[:, candidate] < amount)
                amount[better] = matrix[better, candidate]
            case Benefits(matrix):
                better = np.flatnonzero(matrix[:, candidate] > amount)
                amount[better] = matrix[better, candidate]
            case Coverage():
                covered = data.column(candidate).astype(np.int64)
                distance = np.zeros(len(covered)) if data.distances is None else data.distances[data.entries(candidate)]
                closer = distance < nearest[covered]
                better = covered[closer]
                amount[better], nearest[better] = 1.0, distance[closer]
        site[better] = candidate
    return Service(selected, site, amount, data.weights, isinstance(data, Costs))
