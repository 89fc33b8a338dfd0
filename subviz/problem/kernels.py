"""Compiled loops over sets of sites, for any objective to adopt.

An objective's numbers are `start`, `rows` and `values`, and all that it needs to know of a set is a `state`. What these
mean is its own affair: it defines the three functions that come first. `blank` is the state of the empty set.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import extra, inner, kernel
from subviz.problem.types import Flags, Floats, Floats2, Indices, Ints, Ints2

# Unsigned indices spare numba the test for negative ones, which would keep a loop from being vectorized.
unsigned = np.uint64


def _gain(start: Ints, rows: Indices, values: Floats, state: Floats, site: int) -> float:
    """What a site that is not in the set would add."""
    raise NotImplementedError


def _open(start: Ints, rows: Indices, values: Floats, state: Floats, site: int) -> None:
    """Add such a site."""
    raise NotImplementedError


def _value(state: Floats) -> float:
    raise NotImplementedError


@inner
def _copy(source: Floats, target: Floats) -> None:
    for place in range(unsigned(len(target))):
        target[place] = source[place]


@inner
def _sum(terms: Floats) -> float:
    total = 0.0
    for place in range(unsigned(len(terms))):
        total += terms[place]
    return total


@inner
def _serve(start: Ints, rows: Indices, values: Floats, blank: Floats, state: Floats, chosen: Ints) -> float:
    _copy(blank, state)
    for site in chosen:
        if site < len(start) - 1:  # Among sets of several sizes, a short one is padded with n.
            _open(start, rows, values, state, site)
    return _value(state)


@inner
def _scan(
    start: Ints, rows: Indices, values: Floats, state: Floats, candidates: Ints, taken: Flags, top: Floats
) -> tuple[int, float]:
    """Put the largest gains into `top`, in falling order. Return the best candidate and their sum."""
    best = candidates[0]
    for place in range(len(top)):
        top[place] = 0.0
    for site in candidates:
        gain = 0.0 if taken[site] else _gain(start, rows, values, state, site)
        if gain > top[0]:
            best = site
        for place in range(unsigned(len(top))):
            top[place], gain = max(top[place], gain), min(top[place], gain)
    return best, _sum(top)


@inner
def _bound(
    start: Ints,
    rows: Indices,
    values: Floats,
    state: Floats,
    candidates: Ints,
    taken: Flags,
    top: Floats,
    dominant: bool,
) -> tuple[float, int]:
    """f + `Objective.h` for a budget of `len(top)`, and the oracle calls made. Overwrites `state` and `taken`."""
    budget = len(top)
    if budget == 0:
        return _value(state), 1
    if len(candidates) <= budget:
        for site in candidates:
            _open(start, rows, values, state, site)
        return _value(state), 1
    value, gained, beta, first_h_mod = _value(state), 0.0, 1.0, 0.0
    for picks in range(budget):
        best, h_mod = _scan(start, rows, values, state, candidates, taken, top)
        if not dominant:
            return value + h_mod, 1 + len(candidates)
        first_h_mod = h_mod if picks == 0 else first_h_mod
        if h_mod == 0.0:
            return value + min(first_h_mod, gained), 1 + (picks + 1) * len(candidates)
        gained += top[0]
        beta *= 1.0 - top[0] / h_mod
        taken[best] = True
        _open(start, rows, values, state, best)
    return value + min(first_h_mod, gained / (1.0 - beta)), 1 + budget * len(candidates)


@kernel
def serve(start: Ints, rows: Indices, values: Floats, blank: Floats, state: Floats, chosen: Ints) -> float:
    """Fill `state` for a set, and return its value."""
    return _serve(start, rows, values, blank, state, chosen)


@kernel
def serve_each(start: Ints, rows: Indices, values: Floats, blank: Floats, sets: Ints2, out: Floats) -> None:
    state = np.empty(len(blank))
    for row in range(len(sets)):
        out[row] = _serve(start, rows, values, blank, state, sets[row])


@kernel
def gains(
    start: Ints, rows: Indices, values: Floats, state: Floats, chosen: Ints, candidates: Ints, out: Floats
) -> None:
    for place in range(len(candidates)):
        out[place] = _gain(start, rows, values, state, candidates[place])
        for site in chosen[: len(chosen) if out[place] else 0]:
            if site == candidates[place]:
                out[place] = 0.0


@extra
def cuts(
    start: Ints, rows: Indices, values: Floats, blank: Floats, sets: Ints2, constants: Floats, out: Floats2
) -> None:
    state = np.empty(len(blank))
    for row in range(len(sets)):
        constants[row] = _serve(start, rows, values, blank, state, sets[row])
        for site in range(len(start) - 1):
            out[row, site] = _gain(start, rows, values, state, site)
        for site in sets[row]:
            if site < len(start) - 1:
                out[row, site] = 0.0


@kernel
def complete(
    start: Ints, rows: Indices, values: Floats, blank: Floats, chosen: Ints, size: int, candidates: Ints
) -> tuple[float, int]:
    """Fill `chosen` greedily from place `size` on. Return its value and the oracle calls made."""
    state = np.empty(len(blank))
    _serve(start, rows, values, blank, state, chosen[:size])
    known = np.empty(len(start) - 1)  # Gains only fall, so one that is already too small is not renewed.
    for site in candidates:
        known[site] = np.inf
    for site in chosen[:size]:
        known[site] = -np.inf
    calls = 1
    for pick in range(size, len(chosen)):
        best, most = 0, -1.0
        for site in candidates:
            if known[site] > most:
                known[site] = _gain(start, rows, values, state, site)
                calls += 1
                if known[site] > most:
                    best, most = site, known[site]
        known[best], chosen[pick] = -np.inf, best
        _open(start, rows, values, state, best)
    return _value(state), calls


@extra
def child_bounds(
    start: Ints,
    rows: Indices,
    values: Floats,
    blank: Floats,
    chosen: Ints,
    candidates: Ints,
    budget: int,
    dominant: bool,
    out: Floats,
) -> int:
    """Bound the children made by the first `len(out)` candidates. Return the oracle calls made."""
    state, child, top = np.empty(len(blank)), np.empty(len(blank)), np.empty(budget - 1)
    _serve(start, rows, values, blank, state, chosen)
    taken, calls = np.empty(len(start) - 1, np.bool_), 0
    for place in range(len(out)):
        for site in candidates[: len(candidates) if dominant or place == 0 else 0]:
            taken[site] = False
        _copy(state, child)
        _open(start, rows, values, child, candidates[place])
        out[place], made = _bound(start, rows, values, child, candidates[place + 1 :], taken, top, dominant)
        calls += made
    return calls
