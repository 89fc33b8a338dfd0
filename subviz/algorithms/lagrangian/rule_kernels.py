"""The relaxation's shares under a budget and quotas. `relaxation_kernels` has the rest, and explains the `sheet`."""

from __future__ import annotations

import numpy as np

from subviz.algorithms.lagrangian.relaxation_kernels import IF_IN, IF_OUT, MOVES, NEW, STEPS, STRIDES, TREND, WISHES
from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Floats, Floats2, Ints, Ints2

unsigned = np.uint64
LEAST, MOST, TOLL, BELOW, ABOVE, SUM, SLOPE, SHIFT = range(8)
"""The rows of the `limits`, which have a column for each rule."""


@inner
def _settle(
    shares: Floats, wishes: Floats, steps: Floats, rules: Ints, weights: Floats, limits: Floats2, first: int, last: int
) -> None:
    """Newton's method on the tolls of rules that share no site. One is above 0 at a most, and below at a least."""
    for rule in range(first, last):
        limits[BELOW, rule], limits[ABOVE, rule], limits[SHIFT, rule] = -np.inf, np.inf, 0.0
    for turn in range(25):
        for rule in range(first, last):
            limits[SUM, rule], limits[SLOPE, rule] = 0.0, 0.0
        reach = 0.0
        for place in range(unsigned(len(shares))):
            own, weight = unsigned(rules[place]), weights[place]
            wishes[place] -= steps[place] * weight * limits[SHIFT, own]
            shares[place] = min(max(wishes[place], 0.0), 1.0)
            limits[SUM, own] += weight * shares[place]
            limits[SLOPE, own] += steps[place] * weight * weight if shares[place] == wishes[place] else 0.0
            reach += steps[place] * weight * weight
        settled = True
        for rule in range(first, last):
            toll, total, least, most = limits[TOLL, rule], limits[SUM, rule], limits[LEAST, rule], limits[MOST, rule]
            excess = total - (most if toll > 0 else least if toll < 0 else min(max(total, least), most))
            limits[SHIFT, rule] = 0.0
            if abs(excess) <= 1e-6 * (1 + total) or turn == 24:
                continue
            limits[BELOW if excess > 0 else ABOVE, rule], settled = toll, False
            new = toll + excess / max(limits[SLOPE, rule], reach / len(shares) / 2.0**turn)
            if not limits[BELOW, rule] < new < limits[ABOVE, rule]:
                new = (limits[BELOW, rule] + limits[ABOVE, rule]) / 2
            new = 0.0 if new * toll < 0 and least < most else new
            limits[TOLL, rule], limits[SHIFT, rule] = new, new - toll
        if settled:
            return


@kernel
def move_shares(
    free: Ints,
    rules: Ints2,
    weights: Floats2,
    limits: Floats2,
    shares: Floats,
    prices: Floats,
    sheet: Floats2,
    stride: float,
) -> None:
    """Each row of `rules` is a kind: the budget, the count or the groups. Their tolls go on from the last call."""
    new, wishes, steps, trend = sheet[NEW], sheet[WISHES], sheet[STRIDES], sheet[TREND]
    for place in range(unsigned(len(free))):
        site, toll = unsigned(free[place]), 0.0
        for kind in range(len(rules)):
            toll += limits[TOLL, rules[kind, place]] * weights[kind, place]
        steps[place] = stride * sheet[STEPS, place]
        wishes[place] = shares[site] + steps[place] * (prices[site] + trend[place] - toll)
    for _ in range(1 if len(rules) == 1 else 4):
        for kind in range(len(rules)):  # Only the last kind has several rules.
            _settle(
                new,
                wishes,
                steps,
                rules[kind],
                weights[kind],
                limits,
                kind,
                limits.shape[1] if kind == len(rules) - 1 else kind + 1,
            )
    for place in range(unsigned(len(free))):
        site = unsigned(free[place])
        sheet[MOVES, place], trend[place] = new[place] - shares[site], prices[site]
        shares[site], prices[site] = new[place], 0.0


@kernel
def conclude(
    prices: Floats, margins: Floats, sheet: Floats2, bound: float, moved: float, coupling: float, stride: float
) -> float:
    """Note what the bound comes to with and without each free site, and return the next stride."""
    trend, moves = sheet[TREND], sheet[MOVES]
    for place in range(unsigned(len(prices))):
        sheet[IF_IN, place] = min(sheet[IF_IN, place], bound + min(margins[place], 0.0))
        sheet[IF_OUT, place] = min(sheet[IF_OUT, place], bound - max(margins[place], 0.0))
        trend[place] = prices[place] - trend[place]
        moved += moves[place] ** 2 / sheet[STEPS, place]
        coupling += moves[place] * trend[place]
    return max(min(1.05 * stride, 0.45 * moved / abs(coupling), 4.0), 0.1) if coupling != 0 else stride
