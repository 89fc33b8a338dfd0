"""Compiled loops over a `Ranking`, whose row r is `sites` and `benefits` from `start[r]` to `start[r + 1]`.

A row's last entry is its floor, and no loop looks below that, so none has to test for the end of the row.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Flags, Floats, Indices, Ints

# Unsigned indices spare numba the test for negative ones.
unsigned = np.uint64
ONE = np.uint64(1)

OUT, FREE, IN = 0, 1, 2


@kernel
def first_misfit(values: Floats, unit: float, error: float) -> float:
    """The first value that is farther than `error` from every multiple of `unit`, or else 0."""
    for value in values:
        if abs(value - np.rint(value / unit) * unit) > error:
            return float(value)
    return 0.0


@kernel
def insert_columns(
    columns: Ints,
    rows: Indices,
    values: Floats,
    first: int,
    last: int,
    start: Ints,
    end: Ints,
    sites: Indices,
    benefits: Floats,
) -> None:
    """Insert sparse columns into rows that are filled up to `end`. In coverage, no entry has to move."""
    for site in range(first, last):
        for entry in range(columns[site], columns[site + 1]):
            row = rows[entry]
            place = end[row]
            end[row] += 1
            while place > start[row] and benefits[place - 1] < values[entry]:
                sites[place], benefits[place] = sites[place - 1], benefits[place - 1]
                place -= 1
            sites[place], benefits[place] = site, values[entry]


@kernel
def restrict(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    status: Ints,
    first: int,
    last: int,
    filled: int,
    new_start: Ints,
    new_sites: Indices,
    new_benefits: Floats,
    old_rows: Ints,
) -> tuple[int, float]:
    """Copy each row's free sites down to its best site that is in, which is its new floor.

    A row with nothing above its floor is left out. Return the rows filled so far, and the sum of such floors.
    """
    settled = 0.0
    for row in range(first, last):
        entry, place = unsigned(start[row]), unsigned(new_start[filled])
        while status[unsigned(sites[entry])] != IN:
            new_sites[place], new_benefits[place] = sites[entry], benefits[entry]
            place += unsigned(status[unsigned(sites[entry])])
            entry += ONE
        while place > unsigned(new_start[filled]) and new_benefits[place - ONE] == benefits[entry]:
            place -= ONE
        if place == unsigned(new_start[filled]):
            settled += benefits[entry]
        else:
            new_sites[place], new_benefits[place] = len(status) - 1, benefits[entry]
            old_rows[filled] = row
            filled += 1
            new_start[filled] = place + ONE
    return filled, settled


@inner
def _price(start: Ints, sites: Indices, benefits: Floats, free: Ints, u: Floats, prices: Floats) -> float:
    """Fill in ρⱼ = Σᵢ max(gᵢⱼ − uᵢ, 0), and return Σᵢ uᵢ."""
    for place in range(len(free)):
        prices[unsigned(free[place])] = 0.0
    total = 0.0
    for row in range(unsigned(len(u))):
        entry, level = unsigned(start[row]), u[row]
        total += level
        while benefits[entry] > level:
            prices[unsigned(sites[entry])] += benefits[entry] - level
            entry += ONE
    return total


@inner
def _sink(free: Ints, budget: int, prices: Floats, place: int) -> None:
    """Restore the heap `free[:budget]`, whose top is its cheapest site."""
    site = free[place]
    while 2 * place + 1 < budget:
        child = 2 * place + 1
        if child + 1 < budget and prices[free[child + 1]] < prices[free[child]]:
            child += 1
        if prices[free[child]] >= prices[site]:
            break
        free[place], place = free[child], child
    free[place] = site


@inner
def _select(free: Ints, budget: int, prices: Floats) -> float:
    """Move the dearest sites to the front, the cheapest of them first. Return the best price left behind."""
    for place in range(budget // 2 - 1, -1, -1):
        _sink(free, budget, prices, place)
    runner_up = 0.0
    for place in range(budget, len(free)):
        if prices[free[place]] > prices[free[0]]:
            free[0], free[place] = free[place], free[0]
            _sink(free, budget, prices, budget - budget)
        runner_up = max(runner_up, prices[free[place]])
    return runner_up


@kernel
def descend(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    settled: float,
    free: Ints,
    budget: int,
    u: Floats,
    scales: Floats,
    direction: Floats,
    shares: Floats,
    if_in: Floats,
    if_out: Floats,
    bound: float,
    stride: float,
    target: float,
    cutoff: float,
    first: int,
    last: int,
) -> tuple[float, float, int]:
    """Steps `first` to `last` of the volume algorithm. Return the bound, the stride and the steps so far."""
    trial, prices, picked = np.empty(len(u)), np.empty(len(shares)), np.empty(len(shares))
    length = 0.0
    for step in range(first, last):
        norm = 1e-300
        for row in range(unsigned(len(u))):
            room = u[row] - benefits[start[row + ONE] - 1 if direction[row] > 0 else start[row] + 1]
            norm += scales[row] * direction[row] * direction[row] if room != 0 else 0.0
        length = min(stride * (bound - target) / norm, 1e6) if step else 0.0
        for row in range(unsigned(len(u))):
            moved = u[row] - length * scales[row] * direction[row]
            trial[row] = min(max(moved, benefits[start[row + ONE] - 1]), benefits[start[row] + 1])

        value = settled + _price(start, sites, benefits, free, trial, prices)
        runner_up = _select(free, budget, prices)
        for place in range(budget):
            value += prices[free[place]]
        weight = max(1 / (step + 1), 0.1)
        for place in range(len(free)):
            site = unsigned(free[place])
            picked[site] = 1.0 if place < budget else 0.0
            shares[site] += weight * (picked[site] - shares[site])
            if_in[site] = min(if_in[site], value - max(prices[free[0]] - prices[site], 0.0))
            if_out[site] = min(if_out[site], value - max(prices[site] - runner_up, 0.0))

        agreement = 0.0
        for row in range(unsigned(len(u))):
            entry, slope = unsigned(start[row]), 1.0
            while benefits[entry] > trial[row]:
                slope -= picked[unsigned(sites[entry])]
                entry += ONE
            agreement += slope * direction[row] * (u[row] != trial[row]) * scales[row]
            direction[row] += weight * (slope - direction[row])
        if value < bound:
            bound = value
            stride = min(stride * (1.2 if agreement > 0 else 1.0), 2.0)
            for row in range(unsigned(len(u))):
                u[row] = trial[row]
        else:
            stride *= 0.95
        if bound <= cutoff:
            return bound, stride, step + 1
    return bound, stride, last


@kernel
def best_swap(
    start: Ints, sites: Indices, benefits: Floats, chosen: Ints, free: Ints, taken: Flags
) -> tuple[float, int, int]:
    """The best exchange: its gain, the site that leaves and the one that enters. `taken` marks the chosen.

    As in Resende and Werneck, it gains what the new site adds, less what the old one's clients lose by falling
    back on their second choice, plus the part of that loss which the new site makes good.
    """
    gain, relief = np.empty(len(taken)), np.empty(len(taken))
    head, link = np.empty(len(taken), np.int64), np.empty(len(start), np.int64)
    for site in range(len(taken)):
        gain[site], relief[site], head[site] = 0.0, 0.0, -1
    firsts = np.empty(len(start), np.int64)
    for row in range(len(start) - 1):
        first = start[row]
        while not taken[sites[first]]:
            first += 1
        for entry in range(start[row], first):
            gain[sites[entry]] += benefits[entry] - benefits[first]
        firsts[row], link[row], head[sites[first]] = first, head[sites[first]], row
    most, leaving, entering = 0.0, 0, 0
    for old in chosen:
        loss, row = 0.0, head[old]
        while row >= 0:
            first = firsts[row]
            second = first + 1
            while not taken[sites[second]]:
                second += 1
            loss += benefits[first] - benefits[second]
            for entry in range(start[row], second):
                relief[sites[entry]] += min(benefits[entry], benefits[first]) - benefits[second]
            row = link[row]
        for new in free:
            if gain[new] + relief[new] - loss > most and not taken[new]:
                most, leaving, entering = gain[new] + relief[new] - loss, old, new
            relief[new] = 0.0
    return most, leaving, entering
