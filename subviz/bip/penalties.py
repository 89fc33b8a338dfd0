"""A budget and quotas for the native back end, which knows only rows and sets of one size.

Each rule becomes a row that is far above every z on the sets that obey it, and below 0 on the others. Its numbers
are whole multiples of a power of two, so its sums are exact.
"""

import math

import numpy as np

from subviz.problem.allowed import RuledRoom
from subviz.problem.allowed_kernels import NEED, SPACE
from subviz.problem.errors import Stopped
from subviz.problem.types import Floats, Floats2

_EXACT = 2.0**50


def sizes(room: RuledRoom) -> range:
    """The picks that a set can have if nothing can be added to it."""
    costs, _, quota, left = room.terms
    surely = int(np.searchsorted(costs[room.cheapest_first[::-1]].cumsum(), left, "right"))
    return range(room.picks, max(min(surely, room.picks), int(np.maximum(quota[NEED], 0).sum()), 1) - 1, -1)


def rule_rows(room: RuledRoom, size: int, highest: float) -> tuple[Floats, Floats2]:
    """For z from 0 to `highest`. Each rule is written as Σ a y ≥ b, with no a below 0."""
    costs, groups, quota, left = room.terms
    dearest, rules = costs[room.sites].max(), list[tuple[Floats, float]]()
    if size * dearest > _EXACT:
        raise Stopped("memory_limit")
    if size * dearest > left:
        rules.append((np.maximum(dearest - costs, 0), size * dearest - left))
    for group, (need, space) in enumerate(quota[[NEED, SPACE]].T.tolist()):
        rules += [((groups == group) * 1.0, need)] * (need > 0) + [((groups != group) * 1.0, size - space)] * (
            space < size
        )
    unit = math.ldexp(1.0, math.frexp(max(highest, 1.0))[1] + 4)
    columns = np.array([row for row, _ in rules]).reshape(-1, len(costs)).T
    return unit * (0.5 - np.array([least for _, least in rules], float)), unit * columns


def tolled(constants: Floats, columns: Floats2, room: RuledRoom, size: int) -> tuple[Floats, Floats2]:
    """Each row plus a toll on the money that a set leaves, which is no less on any set within the budget."""
    costs, _, _, left = room.terms
    own, gains = costs[room.sites], columns[room.sites].mean(axis=1)
    if size * own.max() <= left or not gains.any():
        return constants, columns
    tolls = np.append(0, np.geomspace(0.05, 4, 16)) * gains.max() / own.max()
    totals = np.sort(gains - tolls[:, None] * own, axis=1)[:, -size:].sum(axis=1) + tolls * left
    toll = tolls[totals.argmin()]
    return constants + toll * (left - size * own.max()), columns + toll * np.maximum(own.max() - costs, 0)[:, None]
