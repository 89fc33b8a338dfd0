"""Distances between points, as a matrix, as the points themselves, or as sparse coverage."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from subviz.problem.geometry import EARTH_RADIUS, ROUNDINGS, Ruler
from subviz.problem.instance import Instance
from subviz.problem.limits import check_size, is_large
from subviz.problem.objectives.location.points import Distances
from subviz.problem.types import Floats, Floats2, Ints, Ints2
from subviz.readers.layouts import meaning
from subviz.readers.reading import Reading

_SLACK = 1 + 1e-12
"""A point that is exactly at the radius stays covered, in spite of rounding."""
_ROUNDED = {
    "nearest": "rounded to the nearest whole number",
    "floor": "rounded down",
    "ceil": "rounded up",
    "none": "not rounded",
}


@dataclass(frozen=True)
class Points:
    labels: meaning.Labels
    coordinates: Floats2
    """x and y, or longitude and latitude."""
    geographic: bool = False
    system: str = ""
    """That of x and y, if it is known."""
    outlines: tuple[Floats2, ...] = ()


@dataclass(frozen=True)
class Metric:
    description: str
    between: Callable[[Floats2, Floats], Floats]
    """From many points to one."""
    unit: float = 1.0
    """The distance is at least this times the difference in y, less 1 for rounding."""
    ruler: Ruler | None = None
    """The same distances, for points that are too many for a matrix."""

    def rounded(self, rounding: str) -> "Metric":
        rule, ruler = ROUNDINGS[rounding], self.ruler and self.ruler._replace(rounding=rounding)
        return Metric(
            f"{self.description}, {_ROUNDED[rounding]}", lambda *ends: rule(self.between(*ends)), self.unit, ruler
        )


def squared(points: Floats2, point: Floats) -> Floats:
    squares: Floats = (points[:, 0] - point[0]) ** 2 + (points[:, 1] - point[1]) ** 2
    return squares


def arcs(points: Floats2, point: Floats) -> Floats:
    """The angles between places on a sphere, by the haversine formula."""
    (east, north), (longitude, latitude) = np.radians(points).T, np.radians(point)
    across = np.cos(north) * np.cos(latitude) * np.sin((east - longitude) / 2) ** 2
    angles: Floats = 2 * np.arcsin(np.sqrt(np.clip(np.sin((north - latitude) / 2) ** 2 + across, 0, 1)))
    return angles


STRAIGHT = Metric("straight lines", lambda *ends: np.sqrt(squared(*ends)), ruler=Ruler())
GREAT_CIRCLES = {
    "km": Metric("great circles in kilometres", lambda *ends: EARTH_RADIUS * arcs(*ends), 111.0, Ruler("globe")),
    "m": Metric(
        "great circles in metres", lambda *ends: 1000 * EARTH_RADIUS * arcs(*ends), 111e3, Ruler("globe-metres")
    ),
}


def from_points(
    clients: Points, sites: Points, metric: Metric, reading: Reading, weights: Floats | None = None
) -> Instance:
    """Where the clients are the sites, each is at distance 0 from itself, whatever the metric."""
    reading.note(f"Distances are {metric.description}.")
    reading.unit = reading.unit or "km" * clients.geographic
    radius, shape = reading.options.radius, (len(clients.labels), len(sites.labels))
    if radius is None and metric.ruler and is_large(*shape):
        (left, bottom), (right, top) = clients.coordinates.min(axis=0), clients.coordinates.max(axis=0)
        reading.note(f"The clients' coordinates run from {left:.7g}, {bottom:.7g} to {right:.7g}, {top:.7g}.")
        instance = meaning.from_ruler(
            (clients.coordinates, sites.coordinates), clients.labels, sites.labels, metric.ruler, reading, weights
        )
    elif radius is None:
        check_size(*shape)
        reading.k(shape[1])
        matrix = np.empty(shape)
        for row, point in enumerate(clients.coordinates):
            reading.progress(row / shape[0])
            matrix[row] = metric.between(sites.coordinates, point)
        if clients is sites:
            np.fill_diagonal(matrix, 0)
        instance = meaning.from_matrix(matrix, clients.labels, sites.labels, reading, weights)
    else:
        covers = _covers(clients.coordinates, sites.coordinates, metric, radius, reading)
        lengths = []
        for site, point in enumerate(sites.coordinates):
            if clients is sites and site not in covers[site]:
                covers[site] = np.union1d(covers[site], [site])
            lengths.append(metric.between(clients.coordinates[covers[site]], point))
            if clients is sites:
                lengths[-1][covers[site] == site] = 0
        ends = clients.coordinates, sites.coordinates
        source = partial(Distances, *ends, ruler=metric.ruler) if metric.ruler else None
        instance = meaning.from_covers(covers, clients.labels, sites.labels, reading, weights, lengths, source=source)
    reach = (
        None
        if radius is None
        else radius / (1000 if reading.unit == "m" else 1)
        if clients.geographic
        else radius / metric.unit
    )
    return with_points(instance, clients, sites, reach)


def with_points(
    instance: Instance, clients: Points, sites: Points, radius: float | None = None, edges: Ints2 | None = None
) -> Instance:
    mapped = instance.with_places(sites.coordinates, clients.coordinates, geographic=clients.geographic, radius=radius)
    assert mapped.places
    outlines, system = clients.outlines or sites.outlines, clients.system or sites.system
    return replace(mapped, places=replace(mapped.places, system=system, outlines=outlines, edges=edges))


def _covers(clients: Floats2, sites: Floats2, metric: Metric, radius: float, reading: Reading) -> list[Ints]:
    """Each site is measured only against the clients in a band of y around it."""
    order = np.argsort(clients[:, 1])
    ordered, band = clients[order], (radius + 1) / metric.unit
    starts = np.searchsorted(ordered[:, 1], sites[:, 1] - band)
    ends = np.searchsorted(ordered[:, 1], sites[:, 1] + band, "right")
    covers: list[Ints] = []
    pairs = 0
    for site, start, end in zip(sites, starts, ends, strict=True):
        check_size(len(clients), len(sites), pairs)
        reading.progress(len(covers) / len(sites))
        covers.append(np.sort(order[start:end][metric.between(ordered[start:end], site) <= radius * _SLACK]))
        pairs += len(covers[-1])
    return covers
