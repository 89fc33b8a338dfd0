"""The relaxation of facility location: no client gets more than a level u plus what each site offers above it.

The levels have three rows, each with a number for each client: u, the way that it has been going, and its best
benefit. They move by Polyak's step along a smoothed subgradient. `algorithms.lagrangian` finds better ones more slowly,
which pays on large instances.
"""

from __future__ import annotations

import numpy as np

from subviz.problem import search_kernels
from subviz.problem.compiled import adopt, inner
from subviz.problem.objectives.location.kernels import _gain, _open  # noqa: F401 - the search calls it
from subviz.problem.types import Floats, Floats2, Indices, Ints

unsigned = np.uint64
PATIENCE = 2.0
_MEMORY, _STEP = 0.4, 1.3


@inner
def _price(
    start: Ints,
    rows: Indices,
    values: Floats,
    served: Floats,
    levels: Floats2,
    sites: Ints,
    budget: int,
    prices: Floats,
    room: Floats,
) -> float:
    constant, own = 0.0, levels[0]
    for client in range(unsigned(len(served))):
        own[client] = max(own[client], served[client])
        constant += own[client] - served[client]
    for place in range(unsigned(len(sites))):
        prices[place] = _gain(start, rows, values, own, sites[place])
    return constant


@inner
def _adjust(
    start: Ints, rows: Indices, values: Floats, served: Floats, levels: Floats2, dearest: Ints, excess: float
) -> None:
    m = len(served)
    own, way, best = levels[0], levels[1], levels[2]
    for client in range(unsigned(m)):  # A level rises if several of the sites reach it, and falls if none does.
        way[client] = _MEMORY * way[client] - 1.0
    for site in dearest:
        first = unsigned(start[site])
        if len(rows) == 0:
            for client in range(unsigned(m)):
                way[client] += 1.0 if values[first + client] > own[client] else 0.0
        else:
            for entry in range(first, unsigned(start[site + 1])):
                way[unsigned(rows[entry])] += 1.0 if values[entry] >= own[unsigned(rows[entry])] else 0.0
    length = 1e-300
    for client in range(unsigned(m)):
        stuck = own[client] <= served[client] if way[client] < 0 else own[client] >= best[client]
        way[client] = 0.0 if stuck else way[client]
        length += way[client] ** 2 * (best[client] - served[client])
    step = min(_STEP * excess / length, 1.0)
    for client in range(unsigned(m)):
        own[client] = min(own[client] + step * way[client] * (best[client] - served[client]), best[client])


@inner
def _descend(start: Ints, rows: Indices, values: Floats, levels: Floats2, site: int) -> None:
    """`_price` lifts each level to what its client gets."""


@inner
def _turns(budget: int, candidates: int) -> int:
    return 10 if budget > 2 else 0


@inner
def _merit(rows: Indices, gain: float, price: float) -> float:
    """Prices tell more in a dense matrix, and gains in a sparse one."""
    return gain + price if len(rows) else price


adopt(search_kernels, __name__)
