"""COV, weighted coverage: f is the weight of the clients that a chosen site covers."""

import math
from collections.abc import Callable, Iterable, Sized
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.conversion import Conversion
from subviz.problem.data import Data, Fields, Labelled, Recipe, Travel, Words, names_in
from subviz.problem.errors import InputError
from subviz.problem.limits import check_size
from subviz.problem.objective import Objective
from subviz.problem.objectives import maps
from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.service import UNSERVED, Service, figure
from subviz.problem.types import Floats, Floats2, Indices, Ints, Subset

PAPER_PROBABILITY = 0.07
_BLOCK = 2_000_000


def of_covers(covers: Iterable[Iterable[int]], *, weights: Any, sites: Names = None, clients: Names = None) -> Labelled:
    if not isinstance(covers, Iterable) or not isinstance(weights, Sized):
        raise InputError("Give the covers as a list for each site, and the weights as a list of numbers.")
    lists = list(covers)
    check_size(len(weights), len(lists), sum(len(items) for items in lists if isinstance(items, Sized)))
    site_ids = checks.labels_of(sites, len(lists), "site")
    client_ids = checks.labels_of(clients, len(weights), "client")
    columns = [checks.covered_items(*pair, len(weights)) for pair in zip(lists, site_ids, strict=True)]
    if len(weights) > 2 and all(
        isinstance(items, Sized) and len(items) == len(weights) and column.max() <= 1
        for items, column in zip(lists, columns, strict=True)
    ):
        raise InputError("The covers look like a matrix of 0 and 1. List the numbers of each site's items instead.")
    return Labelled(Coverage.from_columns(columns, checks.weights_of(weights, client_ids)), site_ids, client_ids)


def _uniform(n: int, m: int, k: int, probability: float, random: np.random.Generator) -> Labelled:
    return of_covers([np.flatnonzero(random.random(m) < probability) for _ in range(n)], weights=random.random(m))


def _on_a_map(n: int, m: int, k: int, share: float, random: np.random.Generator) -> Labelled:
    places, radius = maps.towns_and_country(n, m, k, random), round(float(np.sqrt(share * maps.MAP.prod() / np.pi)), 2)
    covers = [np.flatnonzero(maps.distances(places.clients, site) <= radius) for site in places.sites]
    return of_covers(covers, weights=random.random(m).round(4))._replace(places=replace(places, radius=radius))


@dataclass(frozen=True, eq=False)
class Coverage(Data):
    """Site j covers the clients `items[start[j]:start[j + 1]]`, in increasing order."""

    start: Ints
    items: Indices
    weights: Floats
    distances: Floats | None = None
    """One for each of `items`, where a radius made the covers. They decide only which site a client goes to."""
    radius: float | None = None
    source: Travel | Callable[[Floats], Travel] | None = None
    """All the costs, or what makes them from the weights. An instance's file keeps neither these nor the radius."""

    kind, version, keys, optional_keys, by_best_site = "cov", 1, ("covers", "weights"), ("distances",), True
    words = Words(
        "COV", "covered weight", "covered", "Covers, by weight", served="Covered", unserved="Not covered", worst=""
    )
    recipes = (
        Recipe("cov", "COV: random coverage, as in the paper", _uniform, probability=PAPER_PROBABILITY),
        Recipe("cov-map", "COV on a map: sensors with a radius", _on_a_map, "4 × n", PAPER_PROBABILITY),
    )

    @classmethod
    def from_columns(cls, columns: list[Ints], weights: Floats, distances: list[Floats] | None = None) -> "Coverage":
        start = np.cumsum([0, *map(len, columns)], dtype=np.int64)
        items = np.concatenate(columns, dtype=np.int32, casting="unsafe")
        return cls(start, items, weights, None if distances is None else np.concatenate(distances))

    @classmethod
    def within(cls, radius: float, costs: Travel, slack: float = 0.0) -> "Coverage":
        """`slack` is the share of the radius that rounding may add to a cost."""
        (m, n), columns, distances, pairs = costs.shape, [], [], 0
        for sites in np.array_split(np.arange(n), min(m * n // _BLOCK + 1, n)):
            for column in costs.between(np.arange(m), sites).T:
                columns.append(near := np.flatnonzero(column <= radius * (1 + slack)))
                distances.append(column[near])
                pairs += len(near)
            check_size(m, n, pairs)
        return replace(cls.from_columns(columns, costs.weights, distances), radius=radius, source=costs)

    @cached_property
    def travel(self) -> Travel | None:
        return self.source(self.weights) if callable(self.source) else self.source

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.weights), len(self.start) - 1

    def column(self, site: int) -> Indices:
        return self.items[self.entries(site)]

    def entries(self, site: int) -> slice:
        return slice(self.start[site], self.start[site + 1])

    def formulate(self, cap: float = math.inf) -> tuple[Objective, Conversion]:
        return MatrixObjective.sparse(self.start, self.items, self.weights[self.items], len(self.weights)), Conversion()

    def service(self, selected: Subset) -> Service:
        site, nearest = np.full(len(self.weights), UNSERVED), np.full(len(self.weights), np.inf)
        for candidate in selected:
            covered = self.column(candidate)
            distance = np.zeros(len(covered)) if self.distances is None else self.distances[self.entries(candidate)]
            closer = distance < nearest[covered]
            site[covered[closer]], nearest[covered[closer]] = candidate, distance[closer]
        known = None if self.distances is None else nearest
        return Service(selected, site, (site != UNSERVED).astype(float), self.weights, distance=known)

    def reach(self) -> float | None:
        if self.source is not None:
            return math.inf
        return None if self.distances is None else self.radius or float(self.distances.max(initial=0))

    def totals(self, service: Service) -> str:
        whole = f"{figure(self.weights.sum())} {'in weight' if service.weighted else 'clients'}"
        return f"Covered: {figure(service.total)} of {whole} ({100 * service.mean:.2f} %)"

    def fields(self) -> Fields:
        sites = range(self.shape[1])
        fields = {"weights": self.weights, "covers": [self.column(site) for site in sites]}
        if self.distances is not None:
            fields["distances"] = [self.distances[self.entries(site)] for site in sites]
        return fields

    @classmethod
    def restore(cls, fields: Fields) -> Labelled:
        made = of_covers(fields["covers"], **names_in(fields, "weights"))
        if "distances" not in fields:
            return made
        data, lists = made.data, fields["distances"]
        assert isinstance(data, Coverage)
        columns = [data.column(site).tolist() for site in range(len(made.sites))]
        shaped = isinstance(lists, list) and [len(own) if isinstance(own, list) else -1 for own in lists] == [
            *map(len, columns)
        ]
        if not (shaped and columns == fields["covers"] and set(map(type, chain(*lists))) <= {int, float}):
            raise InputError(
                'Its "distances" must have a number for each item of "covers", in rising order. Remove them.'
            )
        return made._replace(data=replace(data, distances=np.array([*chain(*lists)], float)))

    def cell(self, client: int, site: int) -> float | None:
        return float(self.weights[client]) if client in self.column(site) else None

    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        """A cell stands for all the pairs up to the next, or a sparse matrix would vanish."""
        (m, n), shades = self.shape, np.zeros((len(clients), len(sites)))
        owners = np.repeat(np.arange(n), np.diff(self.start))
        cells = self.items.astype(np.int64) * len(clients) // m, owners * len(sites) // n
        shades[cells] = 0.3 + 0.7 * self.weights[self.items] / (self.weights.max() or 1)
        return shades

    def identity(self) -> list[object]:
        return [self.start, self.items, self.weights]
