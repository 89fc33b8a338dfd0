"""The p-median problem on points, of which no matrix is ever made."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.conversion import Conversion
from subviz.problem.data import Fields, Labelled, Travel, names_in, weight_fields
from subviz.problem.errors import InputError
from subviz.problem.geometry import METRICS, ROUNDINGS, Ruler, candidates, spatial_order, squares_between
from subviz.problem.limits import check_size
from subviz.problem.objective import Objective
from subviz.problem.objectives.location.benefits import shares_of_range
from subviz.problem.objectives.location.costs import Costs
from subviz.problem.objectives.location.preferences import Preferences
from subviz.problem.objectives.location.regrets import MOST_BLUR
from subviz.problem.service import UNSERVED, Service
from subviz.problem.tolerance import RELATIVE
from subviz.problem.types import Floats, Floats2, Ints, Ints2, Subset

_BLOCK, _FEW_SITES, _CELLS = 256, 64, 60_000


def of_points(
    client_points: Any,
    site_points: Any,
    ruler: Ruler,
    *,
    weights: Any = None,
    sites: Names = None,
    clients: Names = None,
) -> Labelled:
    m, n = len(client_points), len(site_points)
    check_size(m, n, 0)
    site_ids, client_ids = checks.labels_of(sites, n, "site"), checks.labels_of(clients, m, "client")
    points = checks.points_of(client_points, m, "client"), checks.points_of(site_points, n, "site")
    return Labelled(Distances(*points, checks.weights_of(weights, client_ids), ruler), site_ids, client_ids)


@dataclass(frozen=True, eq=False)
class Distances(Travel):
    client_points: Floats2
    site_points: Floats2
    weights: Floats
    ruler: Ruler

    kind, words, compiled = "loc", Costs.words, False
    keys = ("client_coordinates", "site_coordinates", "metric", "rounding")

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.client_points), len(self.site_points)

    @cached_property
    def space(self) -> tuple[Floats2, Floats2, Ints]:
        """The clients, the sites, and the clients' order in space."""
        clients, sites = map(self.ruler.in_space, (self.client_points, self.site_points))
        return clients, sites, spatial_order(clients)

    @cached_property
    def cheapest(self) -> Floats:
        return self.nearest(np.arange(self.shape[1]))[1]

    def nearest(self, sites: Ints) -> tuple[Ints, Floats]:
        """Each client's nearest of these sites, and its distance."""
        clients, all_sites, order = self.space
        places, lengths, own = np.empty(len(order), np.int64), np.empty(len(order)), all_sites[:, sites]
        size = _BLOCK if len(sites) > _FEW_SITES else _CELLS // len(sites)
        for block in np.split(order, range(size, len(order), size)):
            points = clients[:, block]
            near = candidates(points, own, 1) if len(sites) > _FEW_SITES else np.arange(len(sites))
            squares = squares_between(points, own[:, near])
            best = squares.argmin(axis=1)
            places[block], lengths[block] = near[best], squares[np.arange(len(block)), best]
        return sites[places], self.ruler.lengths(lengths)

    def formulate(self, cap: float = math.inf) -> tuple["PointObjective", Conversion]:
        """f is the saving against a distance that no site exceeds, or against a regret of `cap`."""
        clients, sites, _ = self.space
        farthest = np.maximum(abs(clients - sites.min(axis=1)[:, None]), abs(clients - sites.max(axis=1)[:, None]))
        floors = self.weights * self.cheapest
        tops = np.minimum(self.weights * self.ruler.lengths((farthest**2).sum(axis=0) * (1 + 1e-9)), floors + cap)
        floor, ceiling = float(floors.sum()), float(tops.sum())
        return PointObjective(self, tops), Conversion(ceiling, 0.0, RELATIVE * (ceiling - floor), floor)

    def pose(self, k: int, finders: list[Callable[[Objective], Subset]]) -> tuple[float, Objective, Conversion]:
        """As for a matrix. What most clients pay at any k sites tells roughly whether rounding could matter."""
        cap, (f, conversion) = math.inf, self.formulate()
        paid = np.sort(self.weights * self.nearest(np.linspace(0, f.n - 1, k, dtype=int))[1])
        for find in finders if conversion.blur > MOST_BLUR * paid[: -1 - len(paid) // 100].sum() / 4 else ():
            regret = self.value(find(f)) - conversion.floor
            if 0 < 10 * regret < cap:
                cap = 10 * regret
                f, conversion = self.formulate(cap)
        return cap, f, conversion

    def service(self, selected: Subset) -> Service:
        nobody = np.full(self.shape[0], UNSERVED), np.full(self.shape[0], np.inf)
        site, amount = self.nearest(np.array(selected)) if selected else nobody
        return Service(selected, site, amount, self.weights, True)

    def fields(self) -> Fields:
        points = {"client_coordinates": self.client_points, "site_coordinates": self.site_points}
        return weight_fields(self.weights) | points | self.ruler._asdict()

    @classmethod
    def restore(cls, fields: Fields) -> Labelled:
        for key, known in (("metric", METRICS), ("rounding", ROUNDINGS)):
            if not isinstance(fields[key], str) or fields[key] not in known:
                raise InputError(f'Its "{key}" is {fields[key]!r}. Write one of {", ".join(known)}.')
        if not isinstance(fields["site_coordinates"], list):
            raise InputError('Its "site_coordinates" must be a list.')
        ruler = Ruler(fields["metric"], fields["rounding"])
        return of_points(fields["client_coordinates"], fields["site_coordinates"], ruler, **names_in(fields, "weights"))

    def between(self, clients: Ints, sites: Ints) -> Floats2:
        return self.ruler.lengths(squares_between(self.space[0][:, clients], self.space[1][:, sites]))

    def cell(self, client: int, site: int) -> float:
        return float(self.between(np.array([client]), np.array([site]))[0, 0])

    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        return (1 - shares_of_range(self.between(clients, sites))) ** 2

    def identity(self) -> list[object]:
        return [self.client_points, self.site_points, self.weights, tuple(self.ruler)]


class PointObjective(Preferences):
    """Client i's benefit from a site is what its weighted distance falls short of `tops[i]`."""

    def __init__(self, data: Distances, tops: Floats) -> None:
        super().__init__(data.shape[1])
        self._data, self._tops, self.clients = data, tops, len(tops)
        self._latest: tuple[Subset, Floats] = ((), np.full(len(tops), np.inf))

    @property
    def order(self) -> Ints:
        return self._data.space[2]

    @property
    def unit(self) -> float:
        """Of which every benefit is a multiple, or 0."""
        grains = np.concatenate([self._data.weights, self._tops])
        whole = self._data.ruler.rounding != "none" and (grains == np.rint(grains)).all() and grains.max() < 2**53
        return float(np.gcd.reduce(grains.astype(np.int64))) if whole else 0.0

    def value(self, chosen: Subset) -> float:
        self.calls += 1
        return float(self._benefits(slice(None), self._lengths(chosen)[:, None]).sum()) if chosen else 0.0

    def marginal(self, chosen: Subset) -> Callable[[int], float]:
        served, everyone = self._served(chosen), np.arange(self.clients)

        def gain_of(site: int) -> float:
            self.checkpoint()
            self.calls += 1
            offered = self._benefits(slice(None), self._data.between(everyone, np.array([site])))[:, 0]
            return float(np.maximum(offered - served, 0).sum())

        return gain_of

    def gains(self, chosen: Subset, candidates: Ints) -> Floats:
        self.calls += len(candidates)
        served, gains = self._served(chosen), np.zeros(len(candidates))
        for block, near in self._reachable(chosen, candidates):
            self.checkpoint()
            offered = self._benefits(block, self._data.between(block, candidates[near]))
            gains[near] += np.maximum(offered - served[block, None], 0).sum(axis=0)
        return gains

    def favourites(self, clients: Ints, sites: Ints, depth: int) -> tuple[Ints2, Floats2]:
        points, own = self._data.space[0][:, clients], self._data.space[1][:, sites]
        near = candidates(points, own, depth)
        places, squares = self.least(squares_between(points, own[:, near]), depth)
        return sites[near][places], self._benefits(clients, self._data.ruler.lengths(squares))

    def _reachable(self, chosen: Subset, sites: Ints) -> Iterator[tuple[Ints, Ints]]:
        """Blocks of clients, each with the places of the sites that may be nearer to one of them than the chosen."""
        clients, all_sites, order = self._data.space
        both, size = all_sites[:, np.concatenate([sites, chosen]).astype(np.int64)], _BLOCK // 4
        for block in np.split(order, range(size, len(order), size)):
            centre = clients[:, block].mean(axis=1, keepdims=True)
            away = np.sqrt(squares_between(centre, both)[0])
            reach = away[len(sites) :].min(initial=np.inf) + 2 * np.sqrt(
                squares_between(centre, clients[:, block]).max()
            )
            yield block, np.flatnonzero(away[: len(sites)] <= reach * (1 + 1e-9))

    def _lengths(self, chosen: Subset) -> Floats:
        if len(set(chosen)) == self.n:
            return self._data.cheapest
        if (latest := self._latest)[0] != chosen:
            self._latest = latest = chosen, self._data.nearest(np.array(chosen))[1]
        return latest[1]

    def _served(self, chosen: Subset) -> Floats:
        return self._benefits(slice(None), self._lengths(chosen)[:, None])[:, 0] if chosen else np.zeros(self.clients)

    def _benefits(self, clients: Ints | slice, lengths: Floats2) -> Floats2:
        benefits: Floats2 = np.maximum(self._tops[clients, None] - self._data.weights[clients, None] * lengths, 0.0)
        return benefits
