"""The Lagrangian bound of one node, and what else it tells.

Give each client i a level uᵢ ≥ 0, and each site j the price ρⱼ = Σᵢ max(gᵢⱼ − uᵢ, 0). No client gets more
than its level plus all that the chosen sites offer above it, so f(T) ≤ Σᵢ uᵢ + Σ_{j∈T} ρⱼ. With no level
below what S¹ gives, the prices in S¹ are 0, and Σu plus the p largest prices bounds every set of the node.

That holds for any levels, so how they are found affects only speed. The best ones are a saddle point of
Σu + Σⱼ yⱼρⱼ, where the shares 0 ≤ yⱼ ≤ 1 sum to p. Chambolle and Pock's iteration approaches it: shares move
toward dear sites, and a level rises while its client is offered more than one whole share above it.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from subviz.algorithms.lagrangian import relaxation_kernels as kernels
from subviz.algorithms.lagrangian.ranking import SLICE, Ranking
from subviz.algorithms.search import Search
from subviz.problem.types import Fixing, Floats, Subset

_ROUND = 10
"""The iterations between two looks at progress and step sizes."""
_MOST = 0.6
"""Once this share of the free sites can be ruled out, it is cheaper to do that before going on."""
_TINY = 1e-290
"""The least scale whose reciprocal can still be worked with."""


class Effort(NamedTuple):
    """When to give up on closing a node."""

    doubt: float
    """Once the bound could fall by at most this multiple of what it would have to."""
    patience: int
    """Or after this many rounds in a row that narrow that range by less than a tenth."""


THOROUGH = Effort(doubt=0.2, patience=6)
QUICK = Effort(doubt=2.0, patience=3)


class WarmStart(NamedTuple):
    """Where the iteration stood. Any node below may go on from there."""

    ranking: Ranking
    levels: Floats
    """For every client, also those without a row."""
    shares: Floats
    """For every site, and 1 for the floor."""
    stride: float = 1.0
    """A factor on all steps."""
    balance: float = 2.0
    """A factor on the levels' steps, and a divisor of the shares'."""

    @classmethod
    def guess(cls, ranking: Ranking, k: int) -> "WarmStart":
        """Equal shares, and levels as if each client were served by one of its n / k best sites."""
        typical = np.minimum(ranking.start[:-1] + ranking.n // (2 * k), ranking.start[1:] - 1)
        return cls(ranking, ranking.benefits[typical], np.append(np.full(ranking.n, k / ranking.n), 1.0))


class Relaxation:
    """For a node that has more than one set."""

    def __init__(self, search: Search, fixing: Fixing, start: WarmStart) -> None:
        self._search, self._inside, self._all_levels = search, fixing.inside, start.levels
        self.ranking = start.ranking.under(fixing, search.f.checkpoint)
        self.free, self._budget = fixing.free(search.f.n), search.budget(fixing)
        self._levels, self._shares = start.levels[self.ranking.clients], start.shares.copy()
        self._stride, self._balance = start.stride, start.balance
        self._order = self.free.copy()
        self._least = max(search.tolerance.margin, _TINY)
        self.bound = math.inf
        self._if_in, self._if_out = np.full((2, len(self.free)), math.inf)
        """For each free site, the least bound met on the sets with it, and on those without it."""

    def descend(self, cutoff: float, effort: Effort) -> Iterator[float]:
        """Lower the bound, and yield it between rounds, until it reaches `cutoff` or going on does not pay.

        No levels give a bound below the value of fractional shares, so the best bound lies between the two.
        """
        fractional, narrowest, idle = -math.inf, math.inf, 0
        while True:
            self._round(cutoff)
            if self.bound <= cutoff or np.count_nonzero(self._if_in <= cutoff) > _MOST * len(self.free):
                return
            reached = self.ranking.settled + kernels.fractional_value(*self.ranking.rows, self._shares)
            fractional = max(fractional, reached)
            width = self.bound - fractional
            narrowest, idle = (width, 0) if width < 0.9 * narrowest else (narrowest, idle + 1)
            if width < effort.doubt * (self.bound - cutoff) or idle == effort.patience:
                return
            yield self.bound

    def favourite(self) -> Subset:
        """S¹ and the sites with the largest shares."""
        order = np.argsort(-self._shares[self.free], kind="stable")
        return (*self._inside, *self.free[order[: self._budget]].tolist())

    def forced(self, cutoff: float) -> Fixing | None:
        """The sites that every set above `cutoff` must lack and have, or None if no set can do all that."""
        outside, inside = self._if_in <= cutoff, self._if_out <= cutoff
        forced = Fixing(tuple(self.free[outside].tolist()), tuple(self.free[inside].tolist()))
        fits = len(forced.inside) <= self._budget <= len(self.free) - len(forced.outside)
        return forced if fits and not (outside & inside).any() else None

    def most_doubtful(self, fixing: Fixing, chosen: Subset) -> int:
        """The site to branch on: one with a share near ½, a large gain, and clients that the bound overrates.

        The last passes over sites that merely tie, where branching would double the tree and lower no bound.
        """
        f, blame = self._search.f, np.zeros(len(self._shares))
        kernels.blame(*self.ranking.rows, self._levels, self.ranking.marks(chosen), blame)
        free = fixing.free(f.n)
        shares, blame = self._shares[free], blame[free]
        weight = np.sqrt(blame / (blame.max() + self._least) + 1e-3)
        return int(free[((shares * (1 - shares) + 1e-9) * weight * f.gains(fixing.inside, free)).argmax()])

    def warm_start(self) -> WarmStart:
        levels = self._all_levels.copy()
        levels[self.ranking.clients] = self._levels
        return WarmStart(self.ranking, levels, self._shares, self._stride, self._balance)

    def _round(self, cutoff: float) -> None:
        f, ranking, free = self._search.f, self.ranking, self.free
        level_steps, share_steps, prices = np.empty(len(self._levels)), np.empty(len(free)), np.empty(f.n)
        f.checkpoint()
        kernels.prepare(*ranking.rows, free, self._levels, self._balance, self._least, level_steps, share_steps, prices)
        f.calls += len(free)
        old_levels, old_shares, trend = self._levels.copy(), self._shares[free], np.zeros(len(free))
        left, at_once = _ROUND, 1 + SLICE // (len(ranking.sites) + 20 * len(free))
        while left:
            f.checkpoint()
            bound, self._stride, done = kernels.iterate(
                *ranking.rows,
                ranking.settled,
                free,
                self._order,
                self._budget,
                self._levels,
                level_steps,
                self._shares,
                share_steps,
                prices,
                trend,
                self._if_in,
                self._if_out,
                self._stride,
                cutoff,
                min(left, at_once),
            )
            self.bound, left = min(self.bound, bound), left - done
            f.calls += done * len(free)
            if bound <= cutoff:
                return
        self._rebalance(
            kernels.squared_distance(old_levels, self._levels, level_steps),
            kernels.squared_distance(old_shares, self._shares[free], share_steps),
        )

    def _rebalance(self, by_levels: float, by_shares: float) -> None:
        """The side that has moved farther, counted in its own steps, gets longer ones."""
        ratio = min(max((by_levels + _TINY) / (by_shares + _TINY), 0.01), 100.0)
        self._balance = min(max(self._balance * ratio**0.25, 1e-4), 100.0)
