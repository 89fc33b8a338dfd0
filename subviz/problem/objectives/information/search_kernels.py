"""Anstreicher's linx relaxation, for M = I + the covariance that is left among the candidates.

For any γ > 0, h(x) = ½ ln det(γ M X M + I − X) − ½ p ln γ is concave in the shares 0 ≤ x ≤ 1, which X has on its
diagonal, and equals ln det M_T where x marks a set T of p sites. So its tangent at any x bounds them all. The shares
take a projected Newton step toward its maximum, and γ a step toward its minimum.
"""

from __future__ import annotations

import math

import numpy as np

from subviz.problem import search_kernels
from subviz.problem.compiled import adopt, inner
from subviz.problem.objectives.information.kernels import LEFT, SIZE, _gain, _open  # noqa: F401
from subviz.problem.types import Floats, Floats2, Indices, Ints

unsigned = np.uint64
PARTS = 4
SHARE, SLOPE, BEND, LOG_GAMMA = range(PARTS)
"""The rows of the levels: for each site its share, and h's two derivatives there; and ln γ in the first place."""
_MOST_SITES = 128
"""The work grows with the cube of the candidates. With more than this, gains alone give the bound."""
ROOM = 3 * _MOST_SITES**2
ANY_SIZE = False
_STEP = 0.7


@inner
def _turns(budget: int, candidates: int) -> int:
    """Where few of many are to be picked, it is hardly tighter than the gains, which cost next to nothing."""
    return 2 if budget > 8 and candidates <= min(3 * budget, _MOST_SITES) else 0


@inner
def _move_shares(levels: Floats2, sites: Ints, budget: int, moved: Floats) -> None:
    """Along the slopes less a toll, which bisection sets so that the shares sum to p."""
    share, slope, bend, low, high = levels[SHARE], levels[SLOPE], levels[BEND], np.inf, -np.inf
    for site in sites:
        low, high = min(low, slope[site] - bend[site] / _STEP), max(high, slope[site] + bend[site] / _STEP)
    for _ in range(30):
        toll, total = (low + high) / 2, 0.0
        for place in range(len(sites)):
            site = sites[place]
            moved[place] = min(max(share[site] + _STEP * (slope[site] - toll) / bend[site], 0.0), 1.0)
            total += moved[place]
        if abs(total - budget) < 0.02:
            break
        low, high = (toll, high) if total > budget else (low, toll)
    for place in range(len(sites)):
        share[sites[place]] = moved[place]


@inner
def _add(factor: float, source: Floats, target: Floats) -> None:
    for place in range(unsigned(len(target))):
        target[place] += factor * source[place]


@inner
def _fill_m(values: Floats, state: Floats, n: int, sites: Ints, own: Floats, m: Floats) -> None:
    c = len(sites)
    for row in range(c):
        for column in range(c):
            m[row * c + column] = values[sites[row] * n + sites[column]] + (row == column)
    for earlier in range(int(state[SIZE])):
        for column in range(c):
            own[column] = state[LEFT + (earlier + 1) * n + sites[column]]
        for row in range(c):
            _add(-own[row], own[:c], m[row * c : (row + 1) * c])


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
    c, share, gamma = len(sites), levels[SHARE], math.exp(levels[LOG_GAMMA, 0])
    _move_shares(levels, sites, budget, prices)
    m, f, inverse = room[: c * c], room[c * c : 2 * c * c], room[2 * c * c : 3 * c * c]
    _fill_m(values, state, len(start) - 1, sites, prices, m)
    for place in range(c * c):
        f[place], inverse[place] = 0.0, 0.0
    trace = 0.0
    for row in range(c):  # F = γ M X M + I − X, from the diagonal on
        for middle in range(c):
            if share[sites[middle]] > 0:
                _add(
                    gamma * share[sites[middle]] * m[row * c + middle],
                    m[middle * c + row : (middle + 1) * c],
                    f[row * c + row : (row + 1) * c],
                )
        f[row * c + row] += 1 - share[sites[row]]
        inverse[row * c + row], trace = 1.0, trace + f[row * c + row]
    log_det = 0.0
    for row in range(c):  # Eliminate, so that F = L D Lᵀ, and M and I become L⁻¹ M and L⁻¹.
        pivot = f[row * c + row]
        if pivot <= 1e-13 * trace:
            return _plain_prices(start, rows, values, state, sites, prices)
        log_det += math.log(pivot)
        for below in range(row + 1, c):
            factor = -f[row * c + below] / pivot
            _add(factor, f[row * c + below : (row + 1) * c], f[below * c + below : (below + 1) * c])
            _add(factor, m[row * c : (row + 1) * c], m[below * c : (below + 1) * c])
            _add(factor, inverse[row * c : row * c + row + 1], inverse[below * c : below * c + row + 1])
    constant, taken, spread = 0.25 * (log_det - budget * levels[LOG_GAMMA, 0]), 0.0, 0.0
    for place in range(c):
        within, without, across, site = 0.0, 0.0, 0.0, sites[place]
        for row in range(c):
            scale = 1 / f[row * c + row]
            within += gamma * m[row * c + place] ** 2 * scale
            without += inverse[row * c + place] ** 2 * scale
            across += m[row * c + place] * inverse[row * c + place] * scale
        prices[place] = levels[SLOPE, site] = 0.25 * (within - without)
        levels[BEND, site] = max(0.25 * (within**2 + without**2 - 2 * gamma * across**2), 1e-3)
        constant, taken, spread = constant - prices[place] * share[site], taken + within * share[site], spread + without
    levels[LOG_GAMMA, 0] -= min(max(8 * (taken - budget) / c, -1.0), 1.0)
    return float(constant + 1e-15 * c * trace * spread)  # F's condition bounds what rounding can have done.


@inner
def _plain_prices(start: Ints, rows: Indices, values: Floats, state: Floats, sites: Ints, prices: Floats) -> float:
    for place in range(len(sites)):
        prices[place] = _gain(start, rows, values, state, sites[place])
    return 0.0


@inner
def _adjust(
    start: Ints, rows: Indices, values: Floats, state: Floats, levels: Floats2, dearest: Ints, excess: float
) -> None:
    """`_price` does that, where it has the slopes."""


@inner
def _descend(start: Ints, rows: Indices, values: Floats, levels: Floats2, site: int) -> None:
    """The next step brings the shares' sum down by one."""


adopt(search_kernels, __name__)
