"""How well a set serves the clients, alone and against another."""

import math
from typing import NamedTuple

import numpy as np

from subviz.problem.instance import Instance
from subviz.problem.service import UNSERVED, Service
from subviz.problem.types import Floats, Ints


def reach_of(instance: Instance) -> float | None:
    """Up to which limit the clients' levels are known, if they have any."""
    return instance.data.reach() if instance.m else None


class Levels(NamedTuple):
    """Each client's cost or distance, where less is better; or else what it gets."""

    amounts: Floats
    weights: Floats
    less_is_better: bool

    @classmethod
    def of(cls, service: Service) -> "Levels":
        if service.distance is not None:
            return cls(service.distance, service.weights, True)
        lacking = (service.site == UNSERVED) & service.minimizing
        return cls(np.where(lacking, math.inf, service.amount), service.weights, service.minimizing)

    def share(self, limit: float) -> float:
        """Of all the weight, the unserved included, that fares at least as well as the limit."""
        slack = 1e-12 * limit
        good = self.amounts <= limit + slack if self.less_is_better else self.amounts >= limit - slack
        return float(self.weights[good].sum() / (self.weights.sum() or 1))

    def curve(self) -> tuple[Floats, Floats]:
        """Each level that occurs, in increasing order, and its share."""
        levels, places = np.unique(self.amounts, return_inverse=True)
        weights = np.bincount(places, self.weights) / (self.weights.sum() or 1)
        shares = np.cumsum(weights) if self.less_is_better else np.cumsum(weights[::-1])[::-1]
        return levels[np.isfinite(levels)], shares[np.isfinite(levels)]

    def reaching(self, share: float) -> float | None:
        """The best limit that so large a share meets."""
        levels, shares = self.curve()
        enough = levels[shares >= share - 1e-12]
        return float(enough[0] if self.less_is_better else enough[-1]) if len(enough) else None


class Change(NamedTuple):
    """Clients who fare better and worse, those with the largest change first."""

    winners: Ints
    losers: Ints

    @classmethod
    def of(cls, before: Service, after: Service) -> "Change":
        """Under coverage, what counts is whether a client is covered."""
        old, new = (-Levels.of(each).amounts if each.minimizing else each.amount for each in (before, after))
        differs = np.flatnonzero(~np.isclose(old, new, rtol=1e-9, atol=0))
        rise = new[differs] - old[differs]
        order = np.lexsort((-after.weights[differs], -np.abs(rise)))
        return cls(differs[order][rise[order] > 0], differs[order][rise[order] < 0])
