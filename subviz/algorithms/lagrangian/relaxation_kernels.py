"""Compiled loops of the relaxation, on a `Ranking`. `relaxation` explains levels u, prices ρ and shares y.

A level is never below its row's floor, which is the row's last entry. So a loop over the benefits above a
level needs no test for the end of the row.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Flags, Floats, Floats2, Indices, Ints

# Unsigned indices spare numba the test for negative ones.
unsigned = np.uint64
ONE = unsigned(1)
IF_IN, IF_OUT, STEPS, TREND, MOVES, NEW, WISHES, STRIDES = range(8)
"""The rows of a `sheet`, which is indexed by place in `free`. Shares and prices are indexed by site."""


@kernel
def weigh(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    levels: Floats,
    level_steps: Floats,
    balance: float,
    least: float,
    sums: Floats2,
) -> None:
    """Add up the prices and the loads in `sums`, and fill in the levels' steps by Pock and Chambolle's diagonal rule.

    A client's scale is how far its level lies below its best benefit, so weights and units do not matter. Its
    step is that scale over the number of sites within its reach. A site's step is 1 over its load: the sum of
    the scales of the clients that reach it.
    """
    prices, loads = sums[0], sums[1]
    for row in range(len(levels)):
        first, floor = start[row], start[row + 1] - 1
        level = levels[row] = min(max(levels[row], benefits[floor]), benefits[first + 1])
        lower = first + 1
        while benefits[lower] == benefits[first]:
            lower += 1
        scale, reach = max(benefits[first] - min(level, benefits[lower]), least), 0
        for entry in range(unsigned(first), unsigned(floor)):
            prices[unsigned(sites[entry])] += max(benefits[entry] - level, 0.0)
            # The level of a client with one site stays at the floor.
            loads[unsigned(sites[entry])] += scale if first + 1 < floor else 0.0
            reach += 1
            if benefits[entry] < level:
                break
        level_steps[row] = balance * scale / reach


@inner
def _move_shares(shares: Floats, wishes: Floats, steps: Floats, budget: int) -> None:
    """Set y to wishes − steps × toll, cut to [0, 1]. Newton's method finds the toll at which Σy = p."""
    low, high, excess, slope = np.inf, -np.inf, 0.0, 0.0
    for place in range(unsigned(len(shares))):
        low, high = min(low, (wishes[place] - 1) / steps[place]), max(high, wishes[place] / steps[place])
        if 0 < shares[place] < 1:
            excess, slope = excess + wishes[place] - shares[place], slope + steps[place]
    toll = 0.0
    for _ in range(60):
        toll += excess / slope if slope > 0 else np.inf
        if not low < toll < high:
            toll = (low + high) / 2
        excess, slope = -float(budget), 0.0
        for place in range(unsigned(len(shares))):
            share = wishes[place] - steps[place] * toll
            shares[place] = min(max(share, 0.0), 1.0)
            excess += shares[place]
            slope += steps[place] if shares[place] == share else 0.0
        if abs(excess) < 1e-12 * budget:
            return
        low, high = (toll, high) if excess > 0 else (low, toll)


@kernel
def move_levels(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    levels: Floats,
    steps: Floats,
    stride: float,
    shares: Floats,
    prices: Floats,
) -> tuple[float, float]:
    """Lower each level by a step, and raise it by a step for each whole share that is on offer above it.

    Add up the new prices. Return Σu and the squared length of the move.
    """
    total, moved = 0.0, 0.0
    for row in range(unsigned(len(levels))):
        first, floor, step = unsigned(start[row]), unsigned(start[row + ONE] - 1), stride * steps[row]
        if step == np.inf:  # The cuts see to this row.
            continue
        level = levels[row] - step
        for entry in range(first, floor):
            if benefits[entry] <= level:
                break
            level = min(level + step * shares[unsigned(sites[entry])], benefits[entry])
        # Above the second best benefit, a level adds to the bound at least what it takes from one price.
        level = min(max(level, benefits[floor]), benefits[first + ONE])
        moved += (level - levels[row]) ** 2 / steps[row]
        levels[row] = level
        total += level
        while benefits[first] > level:
            prices[unsigned(sites[first])] += benefits[first] - level
            first += ONE
    return total, moved


@inner
def _dearest(prices: Floats, order: Ints, budget: int) -> tuple[float, float, float]:
    """The sum of the `budget` largest prices, the least of them, and the largest of the others.

    `order` lists the free sites, and is kept between calls. Its front becomes a heap of the dearest.
    """
    runner_up, total = 0.0, 0.0
    for turn in range(len(order)):
        place = max(budget - 1 - turn, 0)
        if turn >= budget:
            runner_up = max(runner_up, min(prices[order[turn]], prices[order[0]]))
            if prices[order[turn]] <= prices[order[0]]:
                continue
            order[0], order[turn] = order[turn], order[0]
        while 2 * place + 1 < budget:
            child = 2 * place + 1
            if child + 1 < budget and prices[order[child + 1]] < prices[order[child]]:
                child += 1
            if prices[order[child]] >= prices[order[place]]:
                break
            order[place], order[child] = order[child], order[place]
            place = child
    for place in range(budget):
        total += prices[order[place]]
    return total, prices[order[0]], runner_up


@kernel
def move_shares(
    free: Ints, order: Ints, budget: int, shares: Floats, prices: Floats, sheet: Floats2, stride: float
) -> None:
    """Shares aim at the prices to come, by adding the trend of the last iteration. The prices are set to 0."""
    new, wishes, steps, trend = sheet[NEW], sheet[WISHES], sheet[STRIDES], sheet[TREND]
    cheapest = prices[order[0]]
    for place in range(unsigned(len(free))):
        site = unsigned(free[place])
        new[place], steps[place] = shares[site], stride * sheet[STEPS, place]
        wishes[place] = shares[site] + steps[place] * (prices[site] + trend[place] - cheapest)
    _move_shares(new, wishes, steps, budget)
    for place in range(unsigned(len(free))):
        site = unsigned(free[place])
        sheet[MOVES, place], trend[place] = new[place] - shares[site], prices[site]
        shares[site], prices[site] = new[place], 0.0


@kernel
def conclude(
    free: Ints,
    order: Ints,
    budget: int,
    prices: Floats,
    sheet: Floats2,
    total: float,
    moved: float,
    coupling: float,
    stride: float,
) -> tuple[float, float]:
    """The bound from these prices and the levels' total, and the next stride."""
    dearest, cheapest, runner_up = _dearest(prices, order, budget)
    bound, if_in, if_out, trend, moves = (
        total + dearest,
        sheet[IF_IN],
        sheet[IF_OUT],
        sheet[TREND],
        sheet[MOVES],
    )
    for place in range(unsigned(len(free))):
        price = prices[unsigned(free[place])]
        # A site that is forced in displaces the cheapest. One that is forced out yields to the runner-up.
        if_in[place] = min(if_in[place], bound - max(cheapest - price, 0.0))
        if_out[place] = min(if_out[place], bound - max(price - runner_up, 0.0))
        trend[place] = price - trend[place]
        moved += moves[place] ** 2 / sheet[STEPS, place]
        coupling += moves[place] * trend[place]
    if coupling != 0:  # The iteration is stable while stride ≤ moved / (2 |coupling|).
        stride = max(min(1.05 * stride, 0.45 * moved / abs(coupling), 4.0), 0.1)
    return bound, stride


@kernel
def iterate(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    levels: Floats,
    level_steps: Floats,
    settled: float,
    free: Ints,
    order: Ints,
    budget: int,
    shares: Floats,
    prices: Floats,
    sheet: Floats2,
    stride: float,
    cutoff: float,
    count: int,
) -> tuple[float, float, int]:
    """Up to `count` primal-dual iterations. Return the least bound met, the new stride and the count made."""
    least = np.inf
    for done in range(count):
        move_shares(free, order, budget, shares, prices, sheet, stride)
        total, moved = move_levels(start, sites, benefits, levels, level_steps, stride, shares, prices)
        bound, stride = conclude(free, order, budget, prices, sheet, settled + total, moved, 0.0, stride)
        least = min(least, bound)
        if least <= cutoff:
            return least, stride, done + 1
    return least, stride, count


@kernel
def squared_distance(old: Floats, new: Floats, steps: Floats) -> float:
    total = 0.0
    for place in range(unsigned(len(old))):
        total += (new[place] - old[place]) ** 2 / steps[place]
    return total


@kernel
def fractional_value(start: Ints, sites: Indices, benefits: Floats, shares: Floats) -> float:
    """What the clients get if each takes shares of its best sites until it has a whole one."""
    total = 0.0
    for row in range(len(start) - 1):
        entry, need = unsigned(start[row]), 1.0
        while need > 0:
            taken = min(need, shares[unsigned(sites[entry])])
            total, need, entry = total + taken * benefits[entry], need - taken, entry + ONE
    return total


@kernel
def blame(start: Ints, sites: Indices, benefits: Floats, levels: Floats, taken: Flags, out: Floats2) -> None:
    """Add to each site what the bound overrates its clients by when the sites in `taken` are chosen, and its gain."""
    for row in range(len(levels)):
        served = start[row]
        while not taken[sites[served]]:
            served += 1
        excess, end = max(levels[row] - benefits[served], 0.0), start[row]
        while end < start[row + 1] and benefits[end] >= levels[row]:
            if end > served and taken[sites[end]]:
                excess += benefits[end] - levels[row]
            end += 1
        for entry in range(start[row], end):
            out[0, sites[entry]] += excess
        for entry in range(start[row], start[row + 1] - 1):
            out[1, sites[entry]] += benefits[entry] - benefits[start[row + 1] - 1]
