"""f(S) = Σᵢ max_{j∈S} gᵢⱼ, for a matrix of benefits g.

Site j's benefits are `values[start[j]:start[j + 1]]`. If `rows` is empty the matrix is dense; otherwise `rows`
names the client of each entry. The state holds what each client gets from the set.
"""

from __future__ import annotations

import numpy as np

from subviz.problem import kernels
from subviz.problem.compiled import adopt, extra, inner
from subviz.problem.types import Floats, Indices, Ints

unsigned = np.uint64


@inner
def _gain(start: Ints, rows: Indices, values: Floats, served: Floats, site: int) -> float:
    total = 0.0
    first = unsigned(start[site])
    if len(rows) == 0:
        for client in range(unsigned(len(served))):
            total += max(values[first + client] - served[client], 0.0)
    else:
        for entry in range(first, unsigned(start[site + 1])):
            total += max(values[entry] - served[unsigned(rows[entry])], 0.0)
    return total


@inner
def _open(start: Ints, rows: Indices, values: Floats, served: Floats, site: int) -> None:
    first = unsigned(start[site])
    if len(rows) == 0:
        for client in range(unsigned(len(served))):
            served[client] = max(served[client], values[first + client])
    else:
        for entry in range(first, unsigned(start[site + 1])):
            served[rows[entry]] = max(served[rows[entry]], values[entry])


@inner
def _value(served: Floats) -> float:
    total = 0.0
    for client in range(unsigned(len(served))):
        total += served[client]
    return total


@extra
def best_swap(
    start: Ints, rows: Indices, values: Floats, clients: int, chosen: Ints, movable: int, candidates: Ints
) -> tuple[int, int]:
    """The best exchange of one of the first `movable` chosen sites, in one pass over the matrix.

    Removing a site costs each of its clients the step down to their second best (Whitaker's fast interchange).
    """
    first, second = np.empty(clients), np.empty(clients)
    owner, loss, change = np.empty(clients, np.int64), np.empty(len(chosen)), np.empty(len(chosen))
    for client in range(clients):
        first[client], second[client], owner[client] = 0.0, 0.0, 0
    for place in range(len(chosen)):
        loss[place] = 0.0
        for entry in range(start[chosen[place]], start[chosen[place] + 1]):
            client = rows[entry] if len(rows) else entry - start[chosen[place]]
            second[client] = max(second[client], min(first[client], values[entry]))
            if values[entry] > first[client]:
                first[client], owner[client] = values[entry], place
    for client in range(clients):
        loss[owner[client]] += first[client] - second[client]
    most, leaving, entering = -np.inf, chosen[0], candidates[0]
    for site in candidates:
        gain = 0.0
        for place in range(movable):
            change[place] = -loss[place]
        for entry in range(start[site], start[site + 1]):
            client = rows[entry] if len(rows) else entry - start[site]
            if values[entry] > second[client]:
                gain += max(values[entry] - first[client], 0.0)
                change[owner[client]] += min(values[entry], first[client]) - second[client]
        for place in range(movable):
            if gain + change[place] > most:
                most, leaving, entering = gain + change[place], chosen[place], site
    return leaving, entering


adopt(kernels, __name__)
