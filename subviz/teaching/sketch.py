"""A small instance as it is edited by hand: points on a map, or a matrix. Each change gives a new sketch."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import count
from string import ascii_uppercase
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.objectives.catalog import MEANINGS
from subviz.problem.objectives.maps import benefit_at
from subviz.problem.types import Floats2

T = TypeVar("T")
MOST_SITES, MOST_CLIENTS = 60, 400
RULES = {
    "cover": "Cover clients within a radius",
    "cost": "Shorten the distances",
    "benefit": "Benefit fades with distance",
}
TABLES = {name: meaning.title for name, meaning in MEANINGS.items() if meaning.rows == "clients"}


class Point(NamedTuple):
    name: str
    x: float
    y: float
    weight: float = 1.0


@dataclass(frozen=True)
class MapSketch:
    sites: tuple[Point, ...]
    clients: tuple[Point, ...]
    k: int = 2
    rule: str = "cover"
    radius: float = 25.0

    def instance(self) -> Instance:
        sites, clients = _coordinates(self.sites), _coordinates(self.clients)
        distances = np.linalg.norm(clients[:, None] - sites, axis=2)
        radius = self.radius if self.rule == "cover" else None
        names = {"sites": [site.name for site in self.sites], "clients": [client.name for client in self.clients]}
        weights, k = [client.weight for client in self.clients], min(self.k, len(sites))
        if self.rule == "benefit":
            made = Instance.from_benefits(benefit_at(distances), k, weights=weights, **names)
        else:
            costs = distances if radius else distances.round(1)
            made = Instance.from_costs(costs, k, weights=weights, radius=radius, **names)
        return made.with_places(sites, clients, radius=radius)

    def points(self, kind: str) -> tuple[Point, ...]:
        return self.sites if kind == "site" else self.clients

    def added(self, kind: str, x: float, y: float) -> "MapSketch":
        points = self.points(kind)
        return self._with(kind, (*points, Point(_fresh_name(kind, [point.name for point in points]), x, y)))

    def changed(self, kind: str, place: int, point: Point | None) -> "MapSketch":
        """None removes it."""
        points = self.points(kind)
        return self._with(kind, (*points[:place], *([point] if point else []), *points[place + 1 :]))

    def _with(self, kind: str, points: tuple[Point, ...]) -> "MapSketch":
        _check_count(kind, len(points))
        return replace(self, sites=points) if kind == "site" else replace(self, clients=points)


@dataclass(frozen=True)
class TableSketch:
    rows: tuple[tuple[float, ...], ...]
    sites: tuple[str, ...]
    clients: tuple[str, ...]
    weights: tuple[float, ...]
    k: int = 2
    rule: str = "benefit"
    """A key of `TABLES`."""

    @classmethod
    def of(cls, instance: Instance, rule: str) -> "TableSketch":
        _check_count("site", instance.n)
        _check_count("client", instance.m)
        cells = [[instance.data.cell(client, site) for site in range(instance.n)] for client in range(instance.m)]
        covering = instance.kind == "cov"  # A covered client gives its weight once, like a benefit of 1.
        rows = tuple(tuple(float(cell is not None) if covering else cell or 0.0 for cell in row) for row in cells)
        weights = tuple(instance.service(()).weights.tolist())
        return cls(rows, instance.sites, instance.clients, weights, instance.k, rule)

    def instance(self) -> Instance:
        made = MEANINGS[self.rule].read(
            np.array(self.rows), weights=self.weights, sites=self.sites, clients=self.clients
        )
        return Instance.of(made, min(self.k, len(self.sites)))

    def changed(self, client: int, site: int, number: float) -> "TableSketch":
        """The column after the last site holds the weights."""
        if site == len(self.sites):
            return replace(self, weights=(*self.weights[:client], number, *self.weights[client + 1 :]))
        row = (*self.rows[client][:site], number, *self.rows[client][site + 1 :])
        return replace(self, rows=(*self.rows[:client], row, *self.rows[client + 1 :]))

    def added(self, kind: str) -> "TableSketch":
        names = self.sites if kind == "site" else self.clients
        _check_count(kind, len(names) + 1)
        names = (*names, _fresh_name(kind, names))
        if kind == "site":
            return replace(self, rows=tuple((*row, 0.0) for row in self.rows), sites=names)
        return replace(self, rows=(*self.rows, (0.0,) * len(self.sites)), clients=names, weights=(*self.weights, 1.0))

    def removed(self, kind: str, place: int) -> "TableSketch":
        _check_count(kind, len(self.sites if kind == "site" else self.clients) - 1)
        if kind == "site":
            return replace(
                self, rows=tuple(_without(row, place) for row in self.rows), sites=_without(self.sites, place)
            )
        rows, clients = _without(self.rows, place), _without(self.clients, place)
        return replace(self, rows=rows, clients=clients, weights=_without(self.weights, place))


Sketch: TypeAlias = MapSketch | TableSketch

FIRST_MAP = MapSketch(
    (Point("A", 45, 55), Point("B", 100, 70), Point("C", 155, 45), Point("D", 95, 22)),
    tuple(
        Point(str(number), x, y)
        for number, (x, y) in enumerate(
            [(30, 60), (42, 40), (58, 66), (92, 80), (110, 60), (142, 52), (160, 30), (172, 55), (88, 14)], 1
        )
    ),
)
FIRST_TABLE = TableSketch(
    ((9, 2, 0, 4), (7, 3, 1, 0), (0, 4, 8, 2), (1, 2, 6, 5)), tuple("ABCD"), tuple("1234"), (1.0,) * 4
)


def beyond_sketching(instance: Instance) -> str:
    """Why it has no sketch."""
    if instance.n > MOST_SITES or instance.m > MOST_CLIENTS:
        return f"has more than {MOST_SITES} sites or {MOST_CLIENTS} clients"
    return "has a budget or quotas" if instance.allowed.ruled else "is of a kind that cannot be drawn"


def sketch_of(instance: Instance) -> Sketch | None:
    """One that poses the same problem, if the instance is small and has one."""
    if instance.allowed.ruled or instance.n > MOST_SITES or not 0 < instance.m <= MOST_CLIENTS:
        return None
    instance, candidates = instance.what_if(keep=(), exclude=()), list[Sketch]()
    if (places := instance.places) and not (places.geographic or places.schematic):
        weights = instance.service(()).weights.tolist()
        sites = tuple(Point(name, *point) for name, point in zip(instance.sites, places.sites.tolist(), strict=True))
        rows = zip(instance.clients, places.clients.tolist(), weights, strict=True)
        clients = tuple(Point(name, x, y, weight) for name, (x, y), weight in rows)
        candidates += [MapSketch(sites, clients, instance.k, rule, places.radius or FIRST_MAP.radius) for rule in RULES]
    if instance.kind == "cov":
        return next((each for each in candidates if _poses(each, instance)), TableSketch.of(instance, "benefit"))
    candidates += [TableSketch.of(instance, each.name) for each in instance.data.meanings if each.name in TABLES]
    return next((each for each in candidates if _poses(each, instance)), None)


def _poses(sketch: Sketch, instance: Instance) -> bool:
    return sketch.instance().fingerprint == instance.fingerprint


def _coordinates(points: tuple[Point, ...]) -> Floats2:
    return np.array([(point.x, point.y) for point in points], float)


def _without(items: tuple[T, ...], place: int) -> tuple[T, ...]:
    return items[:place] + items[place + 1 :]


def _fresh_name(kind: str, taken: Collection[str]) -> str:
    letters = [name for name in ascii_uppercase if name not in taken and kind == "site" and "1" not in taken]
    return letters[0] if letters else next(name for name in map(str, count(1)) if name not in taken)


def _check_count(kind: str, number: int) -> None:
    if not 1 <= number <= (most := MOST_SITES if kind == "site" else MOST_CLIENTS):
        raise InputError(f"An instance that is made by hand has from 1 to {most} {kind}s. Open a larger one as a file.")
