"""How well a set serves the clients, alone and against another."""

import math
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from subviz.problem.data import Data
from subviz.problem.instance import Instance
from subviz.problem.objectives.location.coverage import Coverage
from subviz.problem.service import UNSERVED, Service
from subviz.problem.types import Flags, Floats, Ints, Subset

SLACK = 1e-12
"""A cost that exceeds a limit by this share is within it, since that may be rounding."""


def reach_of(instance: Instance) -> float | None:
    """Up to which limit the clients' levels are known, if they have any."""
    return instance.data.reach() if instance.m else None


def radius_of(instance: Instance) -> float | None:
    return instance.data.radius if isinstance(instance.data, Coverage) else None


def with_radius(instance: Instance, radius: float | None) -> Instance:
    """The same costs as coverage within a radius or, with None, as they are."""
    travel, places, before = instance.data.travel, instance.places, radius_of(instance)
    if travel is None or radius == before:
        return instance
    if places:  # A disc is right only where costs are distances on the map, which an earlier disc shows.
        places = replace(places, radius=radius and before and places.radius and places.radius * radius / before)
    notes = tuple(note for note in instance.notes if not note.startswith(("Values are costs", "The covered pairs")))
    data = travel if radius is None else Coverage.within(radius, travel, SLACK)
    return replace(instance, data=data, places=places, notes=notes, optimum=None)


def trips(instance: Instance, chosen: Subset) -> Service:
    """By the costs themselves where they are known, and so also beyond a radius."""
    data = instance.data.travel or instance.data
    known = _served.setdefault(data, {})
    if (service := known.get(chosen)) is None:
        if len(known) * instance.m > _MOST_KEPT:
            known.clear()
        service = known[chosen] = data.service(chosen)
    return service


def mean_level(service: Service, site: int) -> float:
    """Of a site's own clients, who must have some weight."""
    own = service.site == site
    return float(np.average(Levels.of(service).amounts[own], weights=service.weights[own]))


def levels(instance: Instance, chosen: Subset) -> "Levels":
    return Levels.of(trips(instance, chosen))


_served = WeakKeyDictionary[Data, dict[Subset, Service]]()
_MOST_KEPT = 3_000_000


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
        return float(self.weights[self._meeting(limit)].sum() / (self.weights.sum() or 1))

    def beyond(self, limit: float) -> Ints:
        """The clients with any weight that miss the limit, from the worst down."""
        clients = np.flatnonzero(~self._meeting(limit) & (self.weights > 0))
        return clients[np.argsort(self.amounts[clients] * (-1 if self.less_is_better else 1), kind="stable")]

    def _meeting(self, limit: float) -> Flags:
        return self.amounts <= limit * (1 + SLACK) if self.less_is_better else self.amounts >= limit * (1 - SLACK)

    @property
    def worst(self) -> int:
        """The client with the longest trip. One of weight 0 stands for nobody."""
        return int(np.where(self.weights > 0, self.amounts, -1).argmax())

    @property
    def farthest(self) -> float:
        return float(self.amounts[self.worst])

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
        """Under coverage without costs, what counts is whether a client is covered."""
        old, new = (-Levels.of(each).amounts if each.minimizing else each.amount for each in (before, after))
        differs = np.flatnonzero(~np.isclose(old, new, rtol=1e-9, atol=0) & (after.weights > 0))
        rise = new[differs] - old[differs]
        order = np.lexsort((-after.weights[differs], -np.abs(rise)))
        return cls(differs[order][rise[order] > 0], differs[order][rise[order] < 0])
