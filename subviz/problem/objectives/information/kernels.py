"""f(S) = ½ ln det(I + C_SS), where C is the covariance over the noise, by a Cholesky factor that grows a row at a time.

`values` is C. The state has the size of the set and its value, then each site's variance that is left, and then the
factor's rows, as many as there is room for.
"""

from __future__ import annotations

import math

import numpy as np

from subviz.problem import kernels
from subviz.problem.compiled import adopt, inner
from subviz.problem.types import Floats, Indices, Ints

unsigned = np.uint64
SIZE, VALUE, LEFT = range(3)


@inner
def _gain(start: Ints, rows: Indices, values: Floats, state: Floats, site: int) -> float:
    return 0.5 * math.log1p(state[LEFT + site])


@inner
def _open(start: Ints, rows: Indices, values: Floats, state: Floats, site: int) -> None:
    n, size = len(start) - 1, int(state[SIZE])
    left, factor = state[LEFT : LEFT + n], state[LEFT + n :]
    new, own = factor[size * n : (size + 1) * n], values[site * n : (site + 1) * n]
    state[SIZE], state[VALUE] = size + 1, state[VALUE] + _gain(start, rows, values, state, site)
    for other in range(unsigned(n)):
        new[other] = own[other]
    for earlier in range(size):
        row, share = factor[earlier * n : (earlier + 1) * n], factor[earlier * n + site]
        for other in range(unsigned(n)):
            new[other] -= share * row[other]
    scale = 1 / math.sqrt(1 + left[site])
    for other in range(unsigned(n)):
        new[other] *= scale
        left[other] = max(left[other] - new[other] ** 2, 0.0)


@inner
def _value(state: Floats) -> float:
    return float(state[VALUE])


adopt(kernels, __name__)
