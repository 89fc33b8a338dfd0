"""The kernels of the native back end: a depth-first search over the free sites, in a fixed order.

A site's *place* is its position in that order, and a *path* is an increasing list of places. The search does
not look at the whole pool, but at the few rows that are seated in its `SLOTS` slots. For each of them,

    gains[place]              is the row's coefficient,
    top[q * stride + place]   the sum of its q largest coefficients from that place on, and
    needs[depth]              what it must still gain, after that many picks, to get above the level.

A path is given up as soon as one slot's `top` is no more than its need. Only a set that passes every slot is
checked against the pool, in float64, and a row that refutes it is seated.

The three tables hold 16-bit integers, so that one instruction tests up to 32 slots. That is safe. A row is
scaled by a power of two, which is exact. Its coefficients are then rounded up, and its need is rounded down.
So if the true gains exceed the true need, the rounded gains exceed the rounded need: no set above the level
is ever given up. Needs are also cut to 16 bits: from above, which is safe, and at −1, which all exceed.
Small whole numbers lose nothing by the rounding, so their ties are pruned too. Other ties slip through to the
check against the pool, where `_open_depth` prunes them.
"""

from __future__ import annotations

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Floats, Floats2, Indices2, Ints, Ints2

SLOTS = 256
HOT = 128
"""The first slots keep the rows that they start with, and refute most paths. The others take turns."""
_REACH = 30_000
"""The most that a scaled row may gain. Rounding adds under 1 a pick, which leaves room for 2,767 picks."""
_SLICE = 1_500_000
"""Tests of a path in one call, some 15 ms of work."""
NO_ROW = -1
CONSTANT, SCALE, ROW = range(3)
"""What `seats` knows of each slot."""

# Unsigned indices spare numba the test for negative ones, which would keep a loop from being vectorized.
unsigned = np.uint64
short = np.int16
Shorts2: TypeAlias = NDArray[np.int16]


def table(length: int) -> Indices2:
    """Zeros for each slot, aligned with the cache lines. Kernels see each 32-bit entry as two of 16 bits."""
    width = SLOTS // 2
    memory = np.zeros(length * width + 16, np.int32)
    start = -memory.ctypes.data % 64 // 4
    return memory[start : start + length * width].reshape(length, width)


@kernel
def seat(
    constants: Floats,
    columns: Floats2,
    rows: Ints,
    first: int,
    sites: Ints,
    seats: Floats2,
    packed_gains: Indices2,
    packed_top: Indices2,
) -> None:
    """Put these rows into the slots from `first` on."""
    gains, top = packed_gains.view(short), packed_top.view(short)
    stride = len(sites) + 1
    budget = len(top) // stride - 1
    for number in range(len(rows)):
        row, slot, largest = rows[number], first + number, 1e-200
        for place in range(len(sites)):
            largest = max(largest, columns[sites[place], row])
        scale = math.ldexp(0.5, math.frexp(_REACH / budget / largest)[1])
        seats[CONSTANT, slot], seats[SCALE, slot], seats[ROW, slot] = constants[row], scale, row
        for place in range(len(sites)):
            gains[place, slot] = math.ceil(columns[sites[place], row] * scale)
    for q in range(1, budget + 1):
        for place in range(len(sites) - 1, -1, -1):
            here = q * stride + place
            for lane in range(unsigned(first), unsigned(first + len(rows))):
                taking = short(gains[place, lane] + top[here - stride + 1, lane])
                top[here, lane] = max(taking, top[here + 1, lane])


@inner
def _next_set(gains: Shorts2, top: Shorts2, needs: Shorts2, path: Ints, depth: int, most_tests: int) -> tuple[int, int]:
    """Advance to the next set that passes every slot. `path[depth]` is the first place to try.

    Return the depth and the tests made. The depth is that of a whole set, unless the sets or tests ran out.
    """
    stride, one, tests = unsigned(len(gains) + 1), unsigned(1), 0
    while 0 <= depth < len(path) - 1 and tests < most_tests:
        here, q = unsigned(depth), unsigned(len(path) - 1 - depth)
        place, passes = unsigned(path[here]), False
        while place + q < stride:
            tests += 1
            rest, passes = (q - one) * stride + place + one, True
            for slot in range(unsigned(HOT)):
                passes &= short(gains[place, slot] + top[rest, slot]) > needs[here, slot]
            if passes:
                for slot in range(unsigned(HOT), unsigned(SLOTS)):
                    passes &= short(gains[place, slot] + top[rest, slot]) > needs[here, slot]
                if passes:
                    break
            place += one
            if place % unsigned(8) == 0:  # Now and then, test all the later places at once.
                hopeful = True
                for slot in range(unsigned(HOT)):
                    hopeful &= top[q * stride + place, slot] > needs[here, slot]
                if not hopeful:
                    break
        if passes:
            for slot in range(unsigned(SLOTS)):
                needs[here + one, slot] = needs[here, slot] - gains[place, slot]
            path[here], path[here + one] = place, place + one
            depth += 1
        else:
            depth -= 1
            path[depth] += 1
    return depth, tests


@inner
def _lowest(values: Floats) -> int:
    least = np.inf
    for index in range(unsigned(len(values))):
        least = min(least, values[index])
    lowest = 0
    while values[lowest] > least:
        lowest += 1
    return lowest


@inner
def _open_depth(columns: Floats2, row: int, need: float, sites: Ints, path: Ints, top: Floats) -> int:
    """The deepest pick of a whole set that is worth changing, judged in float64 by one row and its need.

    A pick is not, if the earlier ones plus the largest coefficients from its place on stay within the need.
    """
    budget = len(path) - 1
    for q in range(budget + 1):
        top[q] = 0.0
    deepest, end = budget - 1, len(sites)
    for depth in range(budget - 1, -1, -1):
        for place in range(path[depth], end):
            for q in range(budget, 0, -1):
                top[q] = max(top[q], top[q - 1] + columns[sites[place], row])
        end, gained = path[depth], 0.0
        for earlier in range(depth):
            gained += columns[sites[path[earlier]], row]
        if gained + top[budget - depth] <= need:
            deepest = depth - 1
    return deepest


@kernel
def search(
    constants: Floats,
    columns: Floats2,
    sites: Ints,
    seats: Floats2,
    packed_gains: Indices2,
    packed_top: Indices2,
    packed_needs: Indices2,
    path: Ints,
    depth: int,
    margin: float,
    sets: Ints2,
    values: Floats,
) -> tuple[int, int]:
    """Go on from `path[: depth + 1]`, and keep the best sets, until a slice ends or a row needs a seat.

    Return the new depth, which is −1 at the end, and that row or `NO_ROW`. The level is the least of `values`
    plus the margin. `path` has one spare entry.
    """
    gains, top, needs = packed_gains.view(short), packed_top.view(short), packed_needs.view(short)
    budget, work, refuter = len(path) - 1, 0, NO_ROW
    sides, scratch = np.empty(len(constants)), np.empty(len(path))
    worst = _lowest(values)
    while refuter == NO_ROW:
        level = values[worst] + margin
        for slot in range(unsigned(SLOTS)):
            need = (level - seats[CONSTANT, slot]) * seats[SCALE, slot]
            needs[0, slot] = math.floor(min(max(need, -1.0), 32767.0))
        for pick in range(depth):
            place = path[pick]
            for slot in range(unsigned(SLOTS)):
                needs[pick + 1, slot] = needs[pick, slot] - gains[place, slot]
        depth, tests = _next_set(gains, top, needs, path, depth, _SLICE - work)
        if depth < budget:
            break
        work += tests + SLOTS + (budget * (len(sides) + 4 * len(sites)) + len(values)) // 16
        for row in range(unsigned(len(sides))):
            sides[row] = constants[row]
        for pick in range(budget):
            site = sites[path[pick]]
            for row in range(unsigned(len(sides))):
                sides[row] += columns[site, row]
        lowest = _lowest(sides)
        if sides[lowest] > level:
            values[worst] = sides[lowest]
            for pick in range(budget):
                sets[worst, pick] = sites[path[pick]]
            worst = _lowest(values)
        else:
            refuter = lowest
            for slot in range(1, SLOTS):
                if seats[ROW, slot] == lowest:
                    refuter = NO_ROW
        need = values[worst] + margin - constants[lowest]
        depth = _open_depth(columns, lowest, need, sites, path, scratch)
        path[depth] += 1
    return depth, refuter
