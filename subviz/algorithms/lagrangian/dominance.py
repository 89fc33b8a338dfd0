"""Sites that cover nothing that some other site does not cover too."""

import numpy as np

from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.problem.types import Checkpoint, Ints, Subset

_MOST_WORK = 4e10
"""In bits that are compared."""


def dominated(ranking: Ranking, free: Ints, budget: int, checkpoint: Checkpoint) -> Subset:
    """Some best set has none of these. Of sites that cover the same, the first stays."""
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
        mask = int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
        for place in own.tolist():
            rivals[place] &= mask
    left, dropped = (1 << len(free)) - 1, list[int]()
    for place in reversed(range(len(free))):
        if rivals[place] & left != 1 << place and len(free) - len(dropped) > budget:
            left ^= 1 << place
            dropped.append(int(free[place]))
    return tuple(reversed(dropped))
