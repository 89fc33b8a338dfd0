"""f(S) = Σ_d √(Σ_{j∈S} x_jd).

Candidate j has the amounts `values[start[j]:start[j + 1]]`, and `rows` names their features. The state has the set's
amount of each feature, and then the roots of those.
"""

from __future__ import annotations

import math

import numpy as np

from subviz.problem import kernels
from subviz.problem.compiled import adopt, inner
from subviz.problem.types import Floats, Indices, Ints

unsigned = np.uint64


@inner
def _gain(start: Ints, rows: Indices, values: Floats, state: Floats, site: int) -> float:
    total, roots = 0.0, state[len(state) // 2 :]
    for entry in range(unsigned(start[site]), unsigned(start[site + 1])):
        feature = unsigned(rows[entry])
        # The difference of the two roots would lose a small amount beside a large one.
        total += values[entry] / (math.sqrt(state[feature] + values[entry]) + roots[feature])
    return total


@inner
def _open(start: Ints, rows: Indices, values: Floats, state: Floats, site: int) -> None:
    roots = state[len(state) // 2 :]
    for entry in range(unsigned(start[site]), unsigned(start[site + 1])):
        feature = unsigned(rows[entry])
        state[feature] += values[entry]
        roots[feature] = math.sqrt(state[feature])


@inner
def _value(state: Floats) -> float:
    total = 0.0
    for place in range(unsigned(len(state) // 2), unsigned(len(state))):
        total += state[place]
    return total


adopt(kernels, __name__)
