"""Seeded random instances: the paper's two kinds, and two with a map."""

from dataclasses import replace

import numpy as np

from subviz.problem import checks
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_CLIENTS, MAX_SITES, check_size
from subviz.problem.types import Floats, Floats2

KINDS = ("loc", "cov", "loc-map", "cov-map")
PAPER_PROBABILITY = 0.07
_MAP = np.array([200.0, 100.0])
"""The width and height of a map."""


def generate(
    kind: str, n: int, k: int, *, m: int | None = None, seed: int = 0, probability: float = PAPER_PROBABILITY
) -> Instance:
    """A random instance with n sites and m clients: n + 1 as in the paper, or 4n on a map.

    `probability` is the chance that a sensor covers an item; on a map, the share of the area that it covers.
    """
    if kind not in KINDS:
        raise InputError(f"There is no kind '{kind}'. Choose from {', '.join(KINDS)}.")
    n = checks.whole_number(n, "n", 1, MAX_SITES)
    k = checks.whole_number(k, f"There are {n} sites, and k", 1, n)
    if m is None:
        m = 4 * n if kind.endswith("map") else n + 1
    m = checks.whole_number(m, "m", 1, MAX_CLIENTS)
    probability = checks.real_number(probability, "The probability", 1)
    check_size(m, n)
    random = np.random.default_rng(checks.whole_number(seed, "The seed", 0, 2**63 - 1))
    if kind == "loc":
        instance = Instance.from_benefits(random.random((m, n)), k)
    elif kind == "cov":
        covers = [np.flatnonzero(random.random(m) < probability) for _ in range(n)]
        instance = Instance.from_covers(covers, k, weights=random.random(m))
    else:
        instance = _on_a_map(kind, n, m, k, probability, random)
    return replace(instance, name=f"{kind.upper()} n={n} k={k} seed={seed}")


def _on_a_map(kind: str, n: int, m: int, k: int, share: float, random: np.random.Generator) -> Instance:
    towns = _MAP * random.uniform(0.1, 0.9, (max(4, k + 3), 2))
    sites, clients = _around(towns, n, 16.0, random), _around(towns, m, 10.0, random)
    if kind == "loc-map":
        benefits = np.column_stack([np.exp(-_distances(clients, site) / 30) for site in sites])
        return Instance.from_benefits(benefits.round(4), k).with_places(sites, clients)
    radius = round(float(np.sqrt(share * _MAP.prod() / np.pi)), 2)
    covers = [np.flatnonzero(_distances(clients, site) <= radius) for site in sites]
    instance = Instance.from_covers(covers, k, weights=random.random(m).round(4))
    return instance.with_places(sites, clients, radius=radius)


def _around(towns: Floats2, count: int, spread: float, random: np.random.Generator) -> Floats2:
    points = towns[random.integers(len(towns), size=count)] + random.normal(0, spread, (count, 2))
    reflected: Floats2 = _MAP - np.abs(_MAP - np.abs(points))
    return reflected.round(2)


def _distances(points: Floats2, origin: Floats) -> Floats:
    distances: Floats = np.hypot(*(points - origin).T)
    return distances
