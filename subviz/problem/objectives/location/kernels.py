"""Compiled loops over a matrix of benefits g, in which f(S) = Σᵢ max_{j∈S} gᵢⱼ.

Site j's benefits are `values[start[j]:start[j + 1]]`. If `rows` is empty the matrix is dense; otherwise `rows`
names the client of each entry. `served` holds what each client gets from the current set.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Floats, Floats2, Indices, Ints, Ints2

# Unsigned indices spare numba the test for negative ones, which would keep a loop from being vectorized.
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
def _total(served: Floats) -> float:
    total = 0.0
    for client in range(unsigned(len(served))):
        total += served[client]
    return total


@inner
def _serve(start: Ints, rows: Indices, values: Floats, served: Floats, chosen: Ints) -> float:
    for client in range(unsigned(len(served))):
        served[client] = 0.0
    for site in chosen:
        _open(start, rows, values, served, site)
    return _total(served)


@inner
def _scan(
    start: Ints, rows: Indices, values: Floats, served: Floats, candidates: Ints, top: Floats
) -> tuple[int, float]:
    """Put the largest gains into `top`, in falling order. Return the best candidate and their sum."""
    best = candidates[0]
    for place in range(len(top)):
        top[place] = 0.0
    for site in candidates:
        gain = _gain(start, rows, values, served, site)
        if gain > top[0]:
            best = site
        for place in range(unsigned(len(top))):
            top[place], gain = max(top[place], gain), min(top[place], gain)
    return best, _total(top)


@inner
def _bound(
    start: Ints, rows: Indices, values: Floats, served: Floats, candidates: Ints, top: Floats, dominant: bool
) -> tuple[float, int]:
    """f + `Objective.h` for a budget of `len(top)`, and the oracle calls made. Overwrites `served`."""
    budget = len(top)
    if budget == 0:
        return _total(served), 1
    if len(candidates) <= budget:
        for site in candidates:
            _open(start, rows, values, served, site)
        return _total(served), 1
    value, gained, beta, first_h_mod = _total(served), 0.0, 1.0, 0.0
    for picks in range(budget):
        best, h_mod = _scan(start, rows, values, served, candidates, top)
        if not dominant:
            return value + h_mod, 1 + len(candidates)
        first_h_mod = h_mod if picks == 0 else first_h_mod
        if h_mod == 0.0:
            return value + min(first_h_mod, gained), 1 + (picks + 1) * len(candidates)
        gained += top[0]
        beta *= 1.0 - top[0] / h_mod
        _open(start, rows, values, served, best)
    return value + min(first_h_mod, gained / (1.0 - beta)), 1 + budget * len(candidates)


@kernel
def serve(start: Ints, rows: Indices, values: Floats, served: Floats, chosen: Ints) -> float:
    """Fill `served` for a set, and return its value."""
    return _serve(start, rows, values, served, chosen)


@kernel
def serve_each(start: Ints, rows: Indices, values: Floats, served: Floats, sets: Ints2, out: Floats) -> None:
    for row in range(len(sets)):
        out[row] = _serve(start, rows, values, served, sets[row])


@kernel
def gains(start: Ints, rows: Indices, values: Floats, served: Floats, candidates: Ints, out: Floats) -> None:
    for place in range(len(candidates)):
        out[place] = _gain(start, rows, values, served, candidates[place])


@kernel
def cuts(
    start: Ints, rows: Indices, values: Floats, served: Floats, sets: Ints2, constants: Floats, out: Floats2
) -> None:
    for row in range(len(sets)):
        constants[row] = _serve(start, rows, values, served, sets[row])
        for site in range(len(start) - 1):
            out[row, site] = _gain(start, rows, values, served, site)


@kernel
def complete(
    start: Ints, rows: Indices, values: Floats, served: Floats, chosen: Ints, size: int, candidates: Ints
) -> tuple[float, int]:
    """Fill `chosen` greedily from place `size` on. Return its value and the oracle calls made."""
    _serve(start, rows, values, served, chosen[:size])
    known = np.empty(len(candidates))  # Gains only fall, so one that is already too small is not renewed.
    for place in range(len(known)):
        known[place] = np.inf
    calls = 1
    for pick in range(size, len(chosen)):
        best, most = 0, -1.0
        for place in range(len(candidates)):
            if known[place] > most:
                known[place] = _gain(start, rows, values, served, candidates[place])
                calls += 1
                for earlier in chosen[: size if known[place] == 0.0 else 0]:
                    if earlier == candidates[place]:
                        known[place] = -np.inf
                if known[place] > most:
                    best, most = place, known[place]
        known[best] = -np.inf
        chosen[pick] = candidates[best]
        _open(start, rows, values, served, candidates[best])
    return _total(served), calls


@kernel
def child_bounds(
    start: Ints,
    rows: Indices,
    values: Floats,
    served: Floats,
    chosen: Ints,
    candidates: Ints,
    budget: int,
    dominant: bool,
    out: Floats,
) -> int:
    """Bound the children made by the first `len(out)` candidates. Return the oracle calls made."""
    _serve(start, rows, values, served, chosen)
    child, top = np.empty(len(served)), np.empty(budget - 1)
    calls = 0
    for place in range(len(out)):
        for client in range(unsigned(len(served))):
            child[client] = served[client]
        _open(start, rows, values, child, candidates[place])
        out[place], made = _bound(start, rows, values, child, candidates[place + 1 :], top, dominant)
        calls += made
    return calls


@kernel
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
