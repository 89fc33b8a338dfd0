"""What the native search starts from: the rows that matter most, surrogates, and an order for the sites.

The choice is heuristic. It decides how long the search takes, and never what z it finds.
"""

import math
from typing import NamedTuple

import numpy as np

from subviz.problem.types import Checkpoint, Floats, Floats2, Ints

_MOST_ROUNDS = 300


class Guide(NamedTuple):
    rows: Ints
    """The rows of most weight, heaviest first."""
    constants: Floats
    columns: Floats2
    """With `constants`, the surrogates: weighted means of those rows, so never below the least of them."""
    sites: Ints
    """The free sites, in the order of the search."""


def make_guide(
    constants: Floats, columns: Floats2, free: Ints, budget: int, slots: int, checkpoint: Checkpoint
) -> Guide:
    """Rows and surrogates for this many slots: one surrogate, or more if the rows are few."""
    weights = _weigh(constants, columns, free, budget, checkpoint)
    rows = np.argsort(-weights)[: slots - 1]
    heavy, blends = np.ascontiguousarray(columns[:, rows]), _blends(weights[rows], slots - len(rows))
    checkpoint()
    surrogates = np.einsum("sr,br->sb", heavy, blends, order="C")
    checkpoint()
    origin = constants[rows[0]]  # Weights that add up to 1 only roughly must not multiply a large shift.
    offsets = _mix(blends, constants[rows] - origin)
    return Guide(rows, origin + offsets, surrogates, _order(heavy, blends[0], free))


def _blends(weights: Floats, count: int) -> Floats2:
    """These weights and variations on them, each with a sum of 1. A variation may suit a branch better."""
    blends = np.tile(weights, (count, 1))
    if count > 1:
        blends[1:] *= (1 - np.random.default_rng(0).random((count - 1, len(weights)))) ** 2
    blends /= blends.sum(axis=1, keepdims=True)
    return blends


def _order(columns: Floats2, weights: Floats, free: Ints) -> Ints:
    """Sites come first if their coefficients are large on average, or uneven.

    Each row is bounded by its largest coefficients among the later sites, and this order lowers them fastest.
    """
    mean = _mix(columns, weights)
    unit = float(columns.max()) or 1.0  # Squares of large data would overflow.
    promise = mean + 2 * unit * np.sqrt(_mix(((columns - mean[:, None]) / unit) ** 2, weights))
    return free[np.argsort(-promise[free], kind="stable")]


def _weigh(constants: Floats, columns: Floats2, free: Ints, budget: int, checkpoint: Checkpoint) -> Floats:
    """Approach the LP's duals by multiplicative weights: rows that are low at the mean's best set gain.

    A search for few sites is so short that it repays only a round or two.
    """
    rounds = min(1 + (budget - 2) ** 2 // 3, _MOST_ROUNDS)
    totals, average, weights = np.zeros(len(constants)), np.zeros(len(constants)), np.ones(len(constants))
    unit = max((columns.max() or 1.0) * math.sqrt(rounds / 30), math.ulp(0.0))
    for number in range(1, rounds + 1):
        checkpoint()
        best = free[np.argsort(-_mix(columns, weights)[free])[:budget]]
        totals += constants + columns[best].sum(axis=0)
        totals -= totals.min()
        weights = np.exp(-np.minimum(totals, 50 * unit) / unit)
        average += weights * (number / weights.sum())
    return average


def _mix(columns: Floats2, weights: Floats) -> Floats:
    """The weighted sum of the rows. A matrix product would start threads."""
    mixed: Floats = np.einsum("sr,r->s", columns, weights)
    return mixed
