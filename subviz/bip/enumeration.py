"""The kernel of the native back end: a depth-first search over the free sites, in a fixed order.

The search keeps a few rows in slots. `top[place * (budget + 1) + q, slot]` is the sum of that row's q largest
coefficients from `place` on, so no completion of a set gains more. Only a set that passes every slot is
checked against the whole pool, and the row that refutes it takes a slot.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Floats, Floats2, Ints

unsigned = np.uint64
DEPTH, NEXT_SLOT = range(2)


@inner
def _install(
    constant: float,
    row: Floats,
    sites: Ints,
    slot: int,
    gains: Floats2,
    top: Floats2,
    sums: Floats2,
    path: Ints,
) -> None:
    width = len(path) + 1
    for place in range(len(sites) - 1, -1, -1):
        gains[place, slot] = gain = row[sites[place]]
        for q in range(1, width):
            later = (place + 1) * width + q
            top[place * width + q, slot] = max(top[later, slot], gain + top[later - 1, slot])
    sums[0, slot] = constant
    for depth in range(len(path)):
        sums[depth + 1, slot] = sums[depth, slot] + gains[min(path[depth], len(sites) - 1), slot]


@kernel
def search(
    constants: Floats,
    rows: Floats2,
    columns: Floats2,
    sites: Ints,
    gains: Floats2,
    top: Floats2,
    sums: Floats2,
    path: Ints,
    best: Ints,
    state: Ints,
    level: float,
    margin: float,
) -> float:
    """Search on for a while, and return the level that a set must now beat."""
    budget, slots, depth = len(path), unsigned(gains.shape[1]), state[DEPTH]
    sides = np.empty(len(constants))
    work = 0
    while depth >= 0 and work < 40_000_000:
        place, q = path[depth], budget - depth
        work += 4 * gains.shape[1]
        closed = place + q > len(sites)
        refuted = False
        if not closed:
            here, there = place * (budget + 1) + q, (place + 1) * (budget + 1) + q - 1
            for slot in range(slots):
                closed |= sums[depth, slot] + top[here, slot] <= level
                sums[depth + 1, slot] = total = sums[depth, slot] + gains[place, slot]
                refuted |= total + top[there, slot] <= level
        if closed:
            depth -= 1
            if depth >= 0:
                path[depth] += 1
        elif refuted:
            path[depth] += 1
        elif q > 1:
            depth += 1
            path[depth] = place + 1
        else:
            work += len(sides) * (budget + 2)
            for row in range(unsigned(len(sides))):
                sides[row] = constants[row]
            for pick in path:
                site = sites[pick]
                for row in range(unsigned(len(sides))):
                    sides[row] += columns[site, row]
            lowest, z = 0, np.inf
            for other in range(len(sides)):
                if sides[other] < z:
                    lowest, z = other, sides[other]
            if z > level:
                level = z + margin
                for pick in range(budget):
                    best[pick] = sites[path[pick]]
            _install(constants[lowest], rows[lowest], sites, 1 + state[NEXT_SLOT], gains, top, sums, path)
            state[NEXT_SLOT] = (state[NEXT_SLOT] + 1) % (gains.shape[1] - 1)
            path[depth] += 1
    state[DEPTH] = depth
    return level
