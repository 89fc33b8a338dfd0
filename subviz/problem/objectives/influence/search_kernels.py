"""The relaxation of `concave`, with φ(t) = r (1 − e⁻ᵗ) for the weight r that is not reached yet."""

from __future__ import annotations

import numpy as np

from subviz.problem import search_kernels
from subviz.problem.compiled import adopt, inner
from subviz.problem.objectives.concave import BEND, LEVEL, OFFSET, SLOPE, WISH, _adjust, _descend  # noqa: F401
from subviz.problem.objectives.influence.kernels import _gain, _open  # noqa: F401
from subviz.problem.types import Floats, Floats2, Indices, Ints

unsigned = np.uint64
_NOTCHES = 64
_DECAY = np.exp(-np.arange(16 * _NOTCHES) / _NOTCHES)
"""Any level gives a bound, so each is rounded to one whose e⁻ᵗ is at hand."""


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
    wish, level, slope, offset = levels[WISH], levels[LEVEL], levels[SLOPE], levels[OFFSET]
    strengths, bend, constant = values[len(rows) :], levels[BEND], 0.0
    for each in range(unsigned(len(wish))):
        notch = int(min(wish[each] * _NOTCHES + 0.5, len(_DECAY) - 1))
        level[each] = notch / _NOTCHES
        slope[each] = bend[each] = state[each] * _DECAY[unsigned(notch)]
        offset[each] = state[each] - slope[each] * (1 + level[each])
        constant += offset[each]
    for place in range(unsigned(len(sites))):
        price = 0.0
        for entry in range(unsigned(start[sites[place]]), unsigned(start[sites[place] + 1])):
            target = unsigned(rows[entry])
            below, beyond = slope[target] * strengths[entry], state[target] * values[entry] - offset[target]
            price += below if strengths[entry] <= level[target] else beyond
        prices[place] = price
    return constant


adopt(search_kernels, __name__)
