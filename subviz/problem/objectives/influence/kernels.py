"""f(S) = Σᵢ wᵢ (1 − Π_{j∈S} (1 − pᵢⱼ)).

Source j has the entries from `start[j]` to `start[j + 1]`, and `rows` names their targets. `values` has each entry's p,
and then each one's a = −ln(1 − p). The state has each target's weight that is not reached yet, and last the value.
"""

from __future__ import annotations

import numpy as np

from subviz.problem import kernels
from subviz.problem.compiled import adopt, inner
from subviz.problem.types import Floats, Indices, Ints

unsigned = np.uint64


@inner
def _gain(start: Ints, rows: Indices, values: Floats, state: Floats, site: int) -> float:
    total = 0.0
    for entry in range(unsigned(start[site]), unsigned(start[site + 1])):
        total += values[entry] * state[unsigned(rows[entry])]
    return total


@inner
def _open(start: Ints, rows: Indices, values: Floats, state: Floats, site: int) -> None:
    total = 0.0
    for entry in range(unsigned(start[site]), unsigned(start[site + 1])):
        total += values[entry] * state[unsigned(rows[entry])]
        state[unsigned(rows[entry])] *= 1 - values[entry]
    state[-1] += total


@inner
def _value(state: Floats) -> float:
    return float(state[-1])


adopt(kernels, __name__)
