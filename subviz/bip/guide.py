"""What the native search starts from: the rows that matter most, and an order for the sites.

The choice is heuristic. It decides how long the search takes, and never what z it finds.
"""

import math
from typing import NamedTuple

import numpy as np

from subviz.problem.types import Checkpoint, Floats, Floats2, Ints


class Guide(NamedTuple):
    rows: Ints
    """The rows of most weight, heaviest first."""
    constant: float
    coefficients: Floats
    """With `constant`, the surrogate: a weighted mean of those rows, so never below the least of them."""
    sites: Ints
    """The free sites, in the order of the search."""


def make_guide(
    constants: Floats, columns: Floats2, free: Ints, budget: int, most_rows: int, checkpoint: Checkpoint
) -> Guide:
    """Sites come first if their coefficients are large on average, or uneven.

    Each row is bounded by its largest coefficients among the later sites, and this order lowers them fastest.
    """
    weights = _weigh(constants, columns, free, budget, checkpoint)
    rows = np.argsort(-weights)[:most_rows]
    weights, heavy = weights[rows] / weights[rows].sum(), columns[:, rows]
    mean = _mix(heavy, weights)
    heavy -= mean[:, None]
    promise = mean + 2 * np.sqrt(_mix(np.square(heavy, out=heavy), weights))
    origin = constants[rows[0]]  # Weights that add up to 1 only roughly must not multiply a large shift.
    constant = origin + np.sum((constants[rows] - origin) * weights)
    return Guide(rows, constant, mean, free[np.argsort(-promise[free], kind="stable")])


def _weigh(constants: Floats, columns: Floats2, free: Ints, budget: int, checkpoint: Checkpoint) -> Floats:
    """Approach the LP's duals by multiplicative weights: rows that are low at the mean's best set gain.

    A search for few sites is so short that it repays only a round or two.
    """
    rounds = max(1, 2 * (budget - 3))
    totals, average, weights = np.zeros(len(constants)), np.zeros(len(constants)), np.ones(len(constants))
    unit = (columns.max() or 1.0) * math.sqrt(rounds / 30)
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
