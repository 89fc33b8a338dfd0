"""Step 12: when to add cuts to a relaxation, and how to round one that has had them."""

import math
from collections.abc import Iterator

import numpy as np

from subviz.algorithms.lagrangian.relaxation import QUICK, THOROUGH, Relaxation

_LEAST_PICKS, _MOST_ENTRIES = 15, 1_000_000
"""With fewer picks or longer rows, the cuts are weak and dear, and a tree is sooner done."""
_ROOT_TURNS, _NODE_TURNS, _ROUNDS = 5, 3, 3
"""A spell has so many turns of new cuts and then rounds, and one more without, in which the bound settles."""
_ROOT_GAIN, _NODE_GAIN, _PATIENCE = 0.05, 0.3, 5
"""A spell fails if it takes less than this share of the gap. The root stops after so many, and a node after one."""
_PUSHES = np.geomspace(0.1, 1.0, 18)


class Cutter:
    """It lowers the bounds of all nodes, and on a large instance with cuts."""

    def __init__(self, large: bool, picks: int) -> None:
        self._wanted, self._random = large and picks >= _LEAST_PICKS, np.random.default_rng(0)
        self._begun, self._bound, self._patience = False, math.inf, _PATIENCE

    def at_root(self, relaxation: Relaxation, cutoff: float) -> Iterator[float]:
        if self._begun and self._patience > 0:
            return _spell(relaxation, cutoff, self._random, _ROOT_TURNS)
        return relaxation.descend(cutoff, THOROUGH)

    def root_goes_on(self, relaxation: Relaxation, cutoff: float, changed: bool) -> bool:
        """The spells begin once the levels alone have `changed` nothing more."""
        if not self._begun and (changed or not self._fits(relaxation)):
            return changed
        self._patience -= relaxation.bound - cutoff > (1 - _ROOT_GAIN) * (self._bound - cutoff)
        self._begun, self._bound = True, min(self._bound, relaxation.bound)
        return changed or self._patience > 0

    def below_root(self, relaxation: Relaxation, cutoff: float) -> Iterator[float]:
        """Any thread may do this."""
        yield from relaxation.descend(cutoff, QUICK)
        if self._fits(relaxation):
            gap, random = math.inf, np.random.default_rng(len(relaxation.free))
            while 0 < relaxation.bound - cutoff < (1 - _NODE_GAIN) * gap:
                gap = relaxation.bound - cutoff
                yield from _spell(relaxation, cutoff, random, _NODE_TURNS)

    def _fits(self, relaxation: Relaxation) -> bool:
        return self._wanted and len(relaxation.ranking.sites) <= _MOST_ENTRIES


def _spell(relaxation: Relaxation, cutoff: float, random: np.random.Generator, turns: int) -> Iterator[float]:
    """Lower the bound, and yield it between rounds."""
    for turn in range(turns + 1):
        if turn < turns:
            relaxation.cut(random)
        for _ in range(_ROUNDS):
            relaxation.round(cutoff)
            if relaxation.bound <= cutoff:
                return
            relaxation.deepen()
            yield relaxation.bound


def harden(relaxation: Relaxation, random: np.random.Generator) -> None:
    """Push the shares toward 0 and 1, ever harder. The iteration undoes the pushes that cost value.

    The best shares are mostly a blend of many good sets, so that the largest ones together make a poor set.
    """
    free, shares = relaxation.free, relaxation.shares
    tipping = random.uniform(0.3, 0.7, len(free))
    for turn, push in enumerate(_PUSHES):
        if np.abs(shares[free] - 0.5).min() > 0.4:
            return
        if turn % (2 * _ROUNDS) == _ROUNDS:
            relaxation.cut(random)
        shares[free] = np.clip(shares[free] + push * (shares[free] - tipping), 0, 1)
        relaxation.round(-math.inf)
