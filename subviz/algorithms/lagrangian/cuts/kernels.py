"""Compiled loops of the iteration with cuts. `cut_iteration` explains the stretches.

Row `own[r]` has the stretches from `first[r]` to `first[r + 1]`, and stretch s stops before the entry `ends[s]`.
Cut c has the demands from `demands[c]` on, each at the end of a `stretch`, and the terms from `terms[c]` on.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import kernel
from subviz.problem.types import Flags, Floats, Floats2, Indices, Ints

# Unsigned indices spare numba the test for negative ones.
unsigned = np.uint64
MET, UNMET = -2, -1
ROWS = 8
DUALS, MET_SHARES, CHARGES, DUAL_STEPS, MET_STEPS, WORTH, TREND, SCALES = range(ROWS)
"""The rows of a `sheet`, with a column for each stretch and then for each cut. The duals are levels, then tolls.

A stretch's charge is the sum of the tolls on its demand, and its worth what a larger share x would add to the bound.
"""


@kernel
def locate(
    start: Ints, sites: Indices, benefits: Floats, inside: Flags, free: Flags, rows: Ints, wanted: Floats, ends: Ints
) -> None:
    for demand in range(len(rows)):
        row, ends[demand] = rows[demand], UNMET
        for entry in range(start[row], start[row + 1] - 1 if row >= 0 else 0):
            if benefits[entry] < wanted[demand] or ends[demand] == MET:
                break
            if inside[sites[entry]] or free[sites[entry]]:
                ends[demand] = MET if inside[sites[entry]] else entry + 1


@kernel
def begin(own: Ints, first: Ints, stretch: Ints, tolls: Floats, levels: Floats, sheet: Floats2) -> None:
    """Each stretch starts at its client's level, plus the tolls on the demands that it meets."""
    for demand in range(len(stretch)):
        sheet[CHARGES, stretch[demand]] += tolls[demand]
    for place in range(len(own)):
        level = levels[own[place]]
        for part in range(first[place + 1] - 1, first[place] - 1, -1):
            level += sheet[CHARGES, part]
            sheet[DUALS, part] = level


@kernel
def weigh(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    own: Ints,
    first: Ints,
    ends: Ints,
    sides: Floats,
    demands: Ints,
    stretch: Ints,
    terms: Ints,
    term_sites: Ints,
    factors: Floats,
    sheet: Floats2,
    levels: Floats,
    level_steps: Floats,
    balance: float,
    least: float,
    prices: Floats,
    loads: Floats,
) -> None:
    """Correct the prices and loads of the plain `weigh`, and fill in the steps by the same rule."""
    for place in range(len(own)):
        row = own[place]
        entry, lower = start[row], start[row] + 1
        while benefits[lower] == benefits[entry]:
            lower += 1
        scale = max(benefits[entry] - min(levels[row], benefits[lower]), least)
        for part in range(first[place], first[place + 1]):
            sheet[DUAL_STEPS, part], sheet[SCALES, part], sheet[MET_STEPS, part] = level_steps[row], scale, 2 * scale
            sheet[TREND, part] = 0.0
            while entry < ends[part]:
                prices[sites[entry]] += max(benefits[entry] - sheet[DUALS, part], 0.0) - max(
                    benefits[entry] - levels[row], 0.0
                )
                entry += 1
        level_steps[row] = np.inf  # The plain iteration passes over such a row.
    for cut in range(len(sides)):
        column, count, scale = len(ends) + cut, demands[cut + 1] - demands[cut], np.inf
        for demand in range(demands[cut], demands[cut + 1]):
            scale = min(scale, sheet[SCALES, stretch[demand]])
        scale, reach = 0.7 * scale if count else least, count + 1.0
        for demand in range(demands[cut], demands[cut + 1]):
            sheet[MET_STEPS, stretch[demand]] += scale
        for term in range(terms[cut], terms[cut + 1]):
            prices[term_sites[term]] += sheet[DUALS, column] * factors[term]
            loads[term_sites[term]] += scale * factors[term]
            reach += factors[term]
        sheet[DUAL_STEPS, column], sheet[MET_STEPS, column] = balance * scale / reach, 1.0
    for part in range(len(ends)):
        sheet[MET_STEPS, part] = 2 / (balance * sheet[MET_STEPS, part])


@kernel
def move(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    own: Ints,
    first: Ints,
    ends: Ints,
    sides: Floats,
    demands: Ints,
    stretch: Ints,
    terms: Ints,
    term_sites: Ints,
    factors: Floats,
    sheet: Floats2,
    levels: Floats,
    stride: float,
    shares: Floats,
    prices: Floats,
) -> tuple[float, float, float]:
    """Move the clients' shares, the tolls and the levels, and add to the prices.

    Return their part of the bound, the squared length of the move, and its coupling.
    """
    duals, steps, met, charges, worth, trend = (
        sheet[DUALS],
        sheet[DUAL_STEPS],
        sheet[MET_SHARES],
        sheet[CHARGES],
        sheet[WORTH],
        sheet[TREND],
    )
    total, moved, coupling = 0.0, 0.0, 0.0
    for place in range(len(own)):
        for part in range(unsigned(first[place]), unsigned(first[place + 1] - 1)):
            worth[part] = duals[part] - duals[part + unsigned(1)] - charges[part]
            share = min(max(met[part] + stride * sheet[MET_STEPS, part] * (worth[part] + trend[part]), 0.0), 1.0)
            moved += (share - met[part]) ** 2 / sheet[MET_STEPS, part]
            met[part], trend[part], charges[part] = share, share - met[part], 0.0
    for cut in range(len(sides)):
        column, slack = len(ends) + cut, sides[cut]
        for demand in range(unsigned(demands[cut]), unsigned(demands[cut + 1])):
            slack -= met[unsigned(stretch[demand])]
        for term in range(unsigned(terms[cut]), unsigned(terms[cut + 1])):
            slack += factors[term] * shares[unsigned(term_sites[term])]
        toll = max(duals[column] - stride * steps[column] * slack, 0.0)
        moved += (toll - duals[column]) ** 2 / steps[column]
        duals[column], total = toll, total + toll * sides[cut]
        if toll > 0:
            for demand in range(unsigned(demands[cut]), unsigned(demands[cut + 1])):
                charges[unsigned(stretch[demand])] += toll
            for term in range(unsigned(terms[cut]), unsigned(terms[cut + 1])):
                prices[unsigned(term_sites[term])] += toll * factors[term]
    for place in range(len(own)):
        row, last = own[place], first[place + 1] - 1
        floor, charged, best = start[row + 1] - 1, 0.0, -np.inf
        for part in range(last, first[place] - 1, -1):
            begins, before = (ends[part - 1], met[part - 1]) if part > first[place] else (start[row], 0.0)
            step, end = stride * steps[part], min(ends[part], floor)
            level = duals[part] - step * (met[part] - before)
            for entry in range(unsigned(begins), unsigned(end)):
                if benefits[entry] <= level:
                    break
                level = min(level + step * shares[unsigned(sites[entry])], benefits[entry])
            level = max(level, benefits[floor])
            moved += (level - duals[part]) ** 2 / steps[part]
            duals[part], charged = level, charged + charges[part]
            best = max(best, level - charged)
            for entry in range(unsigned(begins), unsigned(end)):
                if benefits[entry] <= level:
                    break
                prices[unsigned(sites[entry])] += benefits[entry] - level
            if part < last:
                rise = level - duals[part + 1] - charges[part] - worth[part]
                coupling, trend[part] = coupling + trend[part] * rise, rise
        levels[row], total = best, total + best
    return total, moved, coupling


@kernel
def cost(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    own: Ints,
    first: Ints,
    ends: Ints,
    sides: Floats,
    demands: Ints,
    stretch: Ints,
    terms: Ints,
    term_sites: Ints,
    factors: Floats,
    sheet: Floats2,
    shares: Floats,
) -> float:
    """What the clients lose by taking no more than their shares x, plus twice the tolls on what is still too much."""
    total, served = 0.0, sheet[WORTH]
    for place in range(len(own)):
        entry, free, capped = start[own[place]], 0.0, 0.0
        for part in range(first[place], first[place + 1]):
            while entry < ends[part] and capped < 1:
                share = shares[sites[entry]]
                more, less = min(share, 1 - free), max(min(share, sheet[MET_SHARES, part] - capped), 0.0)
                total, free, capped, entry = (
                    total + (more - less) * benefits[entry],
                    free + more,
                    capped + less,
                    entry + 1,
                )
            served[part] = capped
    for cut in range(len(sides)):
        slack = sides[cut]
        for demand in range(demands[cut], demands[cut + 1]):
            slack -= served[stretch[demand]]
        for term in range(terms[cut], terms[cut + 1]):
            slack += factors[term] * shares[term_sites[term]]
        total -= 2 * sheet[DUALS, len(ends) + cut] * min(slack, 0.0)
    return total


@kernel
def cap(start: Ints, own: Ints, first: Ints, ends: Ints, sheet: Floats2, most: Floats) -> None:
    for place in range(len(own)):
        entry = start[own[place]]
        for part in range(first[place], first[place + 1]):
            while entry < ends[part]:
                most[entry], entry = sheet[MET_SHARES, part] if sheet[CHARGES, part] > 0 else 1.0, entry + 1
