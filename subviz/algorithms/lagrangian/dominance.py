"""Sites that cover nothing that some other site does not cover too."""

import numpy as np

from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.problem.allowed import Room
from subviz.problem.types import Checkpoint, Flags, Subset

_MOST_WORK = 4e10
"""In bits that are compared."""


def dominated(ranking: Ranking, room: Room, checkpoint: Checkpoint) -> Subset:
    """Some best set has none of these. Of sites that cover the same, the first stays. A dearer one is no rival."""
    free, budget, costs = room.sites, room.picks, room.allowed.cost_of[room.sites]
    start, benefits = ranking.start, ranking.benefits
    covering = not ranking.cut.any() and np.array_equal(benefits[start[:-1]], benefits[start[1:] - 2])
    if not covering or len(benefits) * len(free) > _MOST_WORK:
        return ()
    places, bits = np.zeros(ranking.n + 1, np.int64), np.zeros(len(free), bool)
    places[free] = np.arange(len(free))
    rivals = [(1 << len(free)) - 1] * len(free)
    """For each site, those that are in all its rows."""
    for row in range(len(ranking.clients)):
        checkpoint()
        bits[:], own = False, places[ranking.sites[start[row] : start[row + 1] - 1]]
        bits[own] = True
        mask = _as_number(bits)
        for place in own.tolist():
            rivals[place] &= mask
    for place in range(len(free) if costs.any() else 0):
        rivals[place] &= _as_number(costs <= costs[place])
    left, dropped = (1 << len(free)) - 1, list[int]()
    for place in reversed(range(len(free))):
        if rivals[place] & left != 1 << place and len(free) - len(dropped) > budget:
            left ^= 1 << place
            dropped.append(int(free[place]))
    return tuple(reversed(dropped))


def _as_number(bits: Flags) -> int:
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
