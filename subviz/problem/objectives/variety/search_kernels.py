"""The relaxation of `concave`, with φ(t) = √(b + t) − √b for the amount b that the set has already."""

from __future__ import annotations

import math

import numpy as np

from subviz.problem import search_kernels
from subviz.problem.compiled import adopt, inner
from subviz.problem.objectives.concave import BEND, LEVEL, OFFSET, SLOPE, WISH, _adjust, _descend  # noqa: F401
from subviz.problem.objectives.variety.kernels import _gain, _open  # noqa: F401
from subviz.problem.types import Floats, Floats2, Indices, Ints

unsigned = np.uint64


@inner
def _price(
    start: Ints,
    rows: Indices,
    values: Floats,
    state: Floats,
    levels: Floats2,
    sites: Ints,
    budget: int,
    prices: Floats,
    room: Floats,
) -> float:
    level, slope, offset, bend = levels[WISH], levels[SLOPE], levels[OFFSET], levels[BEND]
    roots, constant = state[len(level) :], 0.0
    for each in range(unsigned(len(level))):
        root = math.sqrt(state[each] + level[each])
        slope[each], bend[each] = 0.5 / root, 0.25 / root / (state[each] + level[each])
        offset[each] = level[each] * (1 / (root + roots[each]) - slope[each])
        constant += offset[each]
    for place in range(unsigned(len(sites))):
        price = 0.0
        for entry in range(unsigned(start[sites[place]]), unsigned(start[sites[place] + 1])):
            feature, amount = unsigned(rows[entry]), values[entry]
            if amount <= level[feature]:
                price += slope[feature] * amount
            else:
                price += amount / (math.sqrt(state[feature] + amount) + roots[feature]) - offset[feature]
        prices[place] = price
    return constant


adopt(search_kernels, __name__)
