"""Random points on a map, for generators."""

import numpy as np

from subviz.problem.data import Places
from subviz.problem.types import Floats, Floats2

MAP = np.array([200.0, 100.0])
"""Its width and height."""


def towns_and_country(n: int, m: int, k: int, random: np.random.Generator) -> Places:
    """Clients close around a few towns, and sites more loosely."""
    towns = MAP * random.uniform(0.1, 0.9, (max(4, k + 3), 2))
    return Places(_around(towns, n, 16.0, random), _around(towns, m, 10.0, random))


def _around(towns: Floats2, count: int, spread: float, random: np.random.Generator) -> Floats2:
    points = towns[random.integers(len(towns), size=count)] + random.normal(0, spread, (count, 2))
    reflected: Floats2 = MAP - np.abs(MAP - np.abs(points))
    return reflected.round(2)


def distances(points: Floats2, origin: Floats) -> Floats:
    lengths: Floats = np.hypot(*(points - origin).T)
    return lengths


def benefit_at(distances: Floats2) -> Floats2:
    return np.exp(-distances / 30).round(4)
