"""Compiled loops that find violated cuts, by Gaussian elimination modulo 2 in the neighbourhood of a site.

A cut is violated by (1 − waste) / 2. Each demand wastes the slack of its two inequalities, and each site that an
odd number of them have wastes the distance from its share to a whole number.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Floats, Floats2, Indices, Ints, Ints2

FAINT = 0.02
"""A share that is farther than this from a whole number is doubtful."""
WIDTH = 62
"""The demands, and the doubtful sites, in a neighbourhood. Each is a bit of one integer."""
_MOST_WASTE = 0.95
ROWS = 4
WASTE, MET, BENEFIT, ESCAPE = range(ROWS)
"""The rows of a `sheet`, with a column for each row of the ranking."""


@kernel
def demands(
    start: Ints, sites: Indices, benefits: Floats, shares: Floats, most: Floats, ends: Ints, sheet: Floats2
) -> None:
    """For each row, the widest of the demands that waste least. Its escape is what the client loses beyond it."""
    for row in range(len(ends)):
        offered, met, faint, last = 0.0, 0.0, 0.0, 0.0
        sheet[WASTE, row], ends[row] = 1.0, start[row]
        for entry in range(start[row], start[row + 1] - 1):
            share = shares[sites[entry]]
            if share > 1 - FAINT or offered - met > 0.6:
                break
            offered, met = offered + share, max(min(met + share, most[entry]), met)
            faint += share if share < FAINT else 0.0
            waste = offered + 1 - 2 * met + faint
            if benefits[entry + 1] < benefits[entry] and waste < sheet[WASTE, row] + FAINT:
                last = benefits[entry] if waste < sheet[WASTE, row] - FAINT else last
                sheet[WASTE, row], sheet[MET, row], sheet[BENEFIT, row] = waste, met, benefits[entry]
                ends[row] = entry + 1
        beyond = ends[row]
        while shares[sites[beyond]] < FAINT:
            beyond += 1
        sheet[ESCAPE, row] = last - benefits[beyond]


@inner
def _highest(bits: int) -> int:
    """The place of the highest bit. Without the one below it, the number cannot round up to a power of two."""
    return int(np.log2((bits & ~(bits >> 1)) * 1.1))


@inner
def _total(bits: int, items: Ints, amounts: Floats) -> tuple[float, int]:
    total, count = 0.0, 0
    while bits:
        place = _highest(bits)
        total, count, bits = total + amounts[items[place]], count + 1, bits ^ 1 << place
    return total, count


@inner
def _sort(items: Ints, count: int, keys: Floats, fineness: float) -> None:
    """Keys that are alike to that fineness keep their order."""
    for turn in range(1, count):
        item, place = items[turn], turn
        while place and int(keys[items[place - 1]] * fineness + 0.5) > int(keys[item] * fineness + 0.5):
            items[place], place = items[place - 1], place - 1
        items[place] = item


@kernel
def odd_sums(
    by_demand: Ints,
    doubtful: Ints,
    by_site: Ints,
    having: Ints,
    waste: Floats,
    odd: Ints,
    distance: Floats,
    seeds: Ints,
    found: Ints2,
) -> None:
    """In each seed's row of `found`, list the demands of the best cut around it, if there is one.

    Demand d has the `doubtful` sites from `by_demand[d]` on, and site j is had by the demands from `by_site[j]` on.
    A sum is its sites with an odd count, its demands, and whether its side is odd. The most doubtful sites have the
    highest bits, so that they are eliminated first.
    """
    scratch, place, taken = np.empty((5, WIDTH), np.int64), np.empty_like(by_site), np.empty_like(by_demand)
    near, members, their_sites, their_demands, their_sides = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    place.fill(-1)
    taken.fill(-1)
    for number in range(len(seeds)):
        near[0], place[seeds[number]], reached, count, turn = seeds[number], 0, 1, 0, 0
        while turn < reached and count < WIDTH:
            for entry in range(by_site[near[turn]], by_site[near[turn] + 1]):
                demand = having[entry]
                first, last = by_demand[demand], by_demand[demand + 1]
                if taken[demand] != number and count < WIDTH and reached + last - first <= WIDTH:
                    taken[demand], members[count], count = number, demand, count + 1
                    for other in range(first, last):
                        if place[doubtful[other]] < 0:
                            place[doubtful[other]], near[reached], reached = 0, doubtful[other], reached + 1
            turn += 1
        _sort(near, reached, distance, 1e9)
        _sort(members, count, waste, 10.0)
        for turn in range(reached):
            place[near[turn]], their_sites[turn] = turn, 0
        best, merit = 0, 0.0
        for turn in range(count):
            sites, summed, side = 0, 1 << turn, odd[members[turn]]
            for entry in range(by_demand[members[turn]], by_demand[members[turn] + 1]):
                sites |= 1 << place[doubtful[entry]]
            while sites:
                lead = _highest(sites)
                if not their_sites[lead]:
                    their_sites[lead], their_demands[lead], their_sides[lead] = sites, summed, side
                    break
                sites, summed, side = sites ^ their_sites[lead], summed ^ their_demands[lead], side ^ their_sides[lead]
            if side:
                wasted, size = _total(summed, members, waste)
                wasted += _total(sites, near, distance)[0]
                if wasted < _MOST_WASTE and (1 - wasted) ** 2 / size > merit:
                    best, merit = summed, (1 - wasted) ** 2 / size
        for turn in range(reached):
            place[near[turn]] = -1
        for turn in range(count):
            found[number, turn] = members[turn] if best >> turn & 1 else -1
