"""The Lagrangian bound of one node, and what else it tells.

Give each client i a level uᵢ ≥ 0, and each site j the price ρⱼ = Σᵢ max(gᵢⱼ − uᵢ, 0). No client gets more
than its level plus all that the chosen sites offer above it, so f(T) ≤ Σᵢ uᵢ + Σ_{j∈T} ρⱼ. With no level
below what S¹ gives, the prices in S¹ are 0, and Σu plus the p largest prices bounds every set of the node.

That holds for any levels, so how they are found affects only speed. The best ones are a saddle point of
Σu + Σⱼ yⱼρⱼ, where the shares 0 ≤ yⱼ ≤ 1 sum to p. Chambolle and Pock's iteration approaches it: shares move
toward dear sites, and a level rises while its client is offered more than one whole share above it.

With a budget or groups, the p largest prices give way to their best total, and the shares obey those rules.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from subviz.algorithms.core.threads import ALONE, ThreadPool
from subviz.algorithms.lagrangian import relaxation_kernels as kernels
from subviz.algorithms.lagrangian.cuts.iteration import CutIteration
from subviz.algorithms.lagrangian.cuts.pool import NO_CUTS, Cuts
from subviz.algorithms.lagrangian.cuts.separation import separate
from subviz.algorithms.lagrangian.ranker import Ranker
from subviz.algorithms.lagrangian.ranking import SLICE, Ranking, slices
from subviz.algorithms.lagrangian.shares import RuledShares, Shares
from subviz.problem.allowed import Room, RuledRoom
from subviz.problem.types import Checkpoint, Fixing, Floats, Indices, Ints, Subset

T = TypeVar("T")
Rows = tuple[Ints, Indices, Floats, Floats, Floats]
"""A part of a ranking, with its levels and their steps."""
NODE_WORK = 500_000
"""What the Python around one relaxation takes, in entries."""
_SHARED = 300_000
"""With more entries than this, the threads share each pass over them."""
_ROUND = 10
"""The iterations between two looks at progress and step sizes."""
_WEIGHTS = (1, 2, 3)
"""With cuts, the iteration circles widely. So it goes on from the mean of so many rounds, with these weights."""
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
    cuts: Cuts = NO_CUTS

    @classmethod
    def guess(cls, ranking: Ranking, k: int) -> "WarmStart":
        """Equal shares, and levels as if each client were served by one of its n / k best sites."""
        typical, levels = (
            np.minimum(ranking.start[:-1] + ranking.n // (2 * k), ranking.start[1:] - 1),
            np.empty(len(ranking.clients)),
        )
        levels[ranking.clients] = ranking.benefits[typical]
        return cls(ranking, levels, np.append(np.full(ranking.n, k / ranking.n), 1.0))


class Relaxation:
    """For a node that has more than one set. It changes nothing outside itself, so any thread may work on it."""

    def __init__(
        self,
        room: Room,
        ranker: Ranker,
        start: WarmStart,
        checkpoint: Checkpoint,
        thread_pool: ThreadPool = ALONE,
    ) -> None:
        self._ranker, self.room, self.checkpoint, self._thread_pool = ranker, room, checkpoint, thread_pool
        self._all_levels, self.shares = start.levels, start.shares.copy()
        self.free, self.fixing = room.sites, room.narrowed
        self._adopt(start.ranking)
        self._charge(
            start.cuts.under(start.ranking, start.ranking.status(self.fixing)) if start.cuts.count else NO_CUTS
        )
        self._stride, self._balance = start.stride, start.balance
        self._mover = RuledShares(room) if isinstance(room, RuledRoom) else Shares(room)
        self._least = max(ranker.margin, _TINY)
        self.bound, self.passes, self.work = math.inf, 0, 0
        """Each pass prices all the free sites. Work is counted in entries."""
        self.was_cut = False
        self._sheet = np.full((8, len(self.free)), math.inf)
        self.if_in, self._if_out = self._sheet[kernels.IF_IN], self._sheet[kernels.IF_OUT]
        """For each free site, the least bound met on the sets with it, and on those without it."""

    def descend(self, cutoff: float, effort: Effort) -> Iterator[float]:
        """Lower the bound, and yield it between rounds, until it reaches the cutoff or going on does not pay.

        No levels give a bound below the value of fractional shares, so the best bound lies between the two.
        """
        fractional, narrowest, idle = -math.inf, math.inf, 0
        while True:
            self.round(cutoff)
            if self.bound <= cutoff or np.count_nonzero(self.if_in <= cutoff) > _MOST * len(self.free):
                return
            if self.deepen():
                fractional, narrowest, idle = -math.inf, math.inf, 0
            else:
                parts = self._in_parts(lambda rows, _: kernels.fractional_value(*rows[:3], self.shares))
                cost = self._cut_iteration.cost(self.shares) if self._cut_iteration else 0.0
                fractional = max(fractional, self.ranking.settled + sum(parts) - cost)
                width = self.bound - fractional
                narrowest, idle = (width, 0) if width < 0.9 * narrowest else (narrowest, idle + 1)
                if width < effort.doubt * (self.bound - cutoff) or idle == effort.patience:
                    return
            yield self.bound

    def cut(self, random: np.random.Generator) -> None:
        """Add cuts that the shares violate, and drop those that have no toll."""
        most = np.ones(len(self.ranking.sites))
        if self._cut_iteration:
            self._cut_iteration.cap(most)
        self._charge(self._cuts().joined(separate(self.ranking, self.shares, most, random)))
        self.was_cut, self.work = True, self.work + 10 * len(most) + 2 * NODE_WORK

    def favourite(self) -> Subset:
        """S¹ and the sites with the largest shares."""
        order = np.argsort(-self.shares[self.free], kind="stable")
        return self.room.filled(self.free[order])

    def forced(self, cutoff: float) -> Fixing | None:
        """The sites that every set above `cutoff` must lack and have, or None if no set can do all that."""
        outside, inside = self.if_in <= cutoff, self._if_out <= cutoff
        forced = Fixing(tuple(self.free[outside].tolist()), tuple(self.free[inside].tolist()))
        fits = self.room.allowed.ruled or len(forced.inside) <= self.room.picks <= len(self.free) - len(forced.outside)
        return forced if fits and not (outside & inside).any() else None

    def doubts(self, free: Ints, chosen: Subset) -> Floats:
        """For branching: high for a share near ½, a large gain, and clients that the bound overrates.

        The last passes over sites that merely tie, where branching would double the tree and lower no bound.
        """
        blame, taken = np.zeros((2, len(self.shares))), self.ranking.marks(chosen)
        for first, last in slices(self.ranking.start, SLICE, self.checkpoint):
            kernels.blame(*self._part(first, last)[:4], taken, blame)
        shares, (overrated, gains) = self.shares[free], blame[:, free]
        doubts: Floats = (
            (shares * (1 - shares) + 1e-9) * np.sqrt(overrated / (overrated.max() + self._least) + 1e-3) * gains
        )
        return doubts

    def warm_start(self) -> WarmStart:
        levels = self._all_levels.copy()
        levels[self.ranking.clients] = self._levels
        return WarmStart(self.ranking, levels, self.shares, self._stride, self._balance, self._cuts())

    def _cuts(self) -> Cuts:
        """Those that have a toll."""
        return (cuts := self._cut_iteration.cuts).only(cuts.tolls > 0) if self._cut_iteration else NO_CUTS

    def _charge(self, cuts: Cuts) -> None:
        self._cut_iteration: CutIteration | None = None
        self._states: list[list[Floats]] = []
        """Since the steps were last balanced."""
        if cuts.count:
            self._cut_iteration = CutIteration(
                cuts, self.ranking, self.ranking.status(self.fixing), self._levels, self._steps
            )

    def _adopt(self, ranking: Ranking) -> None:
        self.ranking = ranking = self._ranker.under(ranking, self.fixing, self.checkpoint)
        self._levels, self._steps = self._all_levels[ranking.clients], np.empty(len(ranking.clients))
        self._short = np.flatnonzero(ranking.cut)
        self._floors = ranking.benefits[ranking.start[self._short + 1] - 1]
        size = len(ranking.sites)
        count = (1 + size // (self._thread_pool.size * SLICE)) * self._thread_pool.size if size > _SHARED else 1
        self._parts = [self._part(*ends) for ends in slices(ranking.start, size // count + 1, lambda: None)]

    def _part(self, first: int, last: int) -> Rows:
        start, sites, benefits = self.ranking.rows
        return start[first : last + 1], sites, benefits, self._levels[first:last], self._steps[first:last]

    def _in_parts(self, work: Callable[[Rows, int], T]) -> list[T]:
        def checked(place: int, checkpoint: Checkpoint) -> T:
            checkpoint()
            return work(self._parts[place], place)

        if len(self._parts) == 1:
            return [work(self._parts[0], 0)]
        return self._thread_pool.each([partial(checked, place) for place in range(len(self._parts))], self.checkpoint)

    def deepen(self) -> bool:
        """Once a level rests on the floor of a row that was cut short, all such rows that are nearly used up grow."""
        if not len(self._short) or not (self._levels[self._short] <= self._floors).any():
            return False
        ranking = self.ranking
        late = ranking.benefits[(ranking.start[:-1] + 3 * ranking.start[1:]) // 4 - 1]
        deeper = self._ranker.deepened(
            ranking, ranking.cut & (self._levels <= late), self.fixing, self.checkpoint, self._thread_pool
        )
        if deeper is not None:
            self._all_levels = self.warm_start().levels
            self._adopt(deeper)
            self._charge(self._cuts())
        return deeper is not None

    def round(self, cutoff: float) -> None:
        free, sheet, sums = self.free, self._sheet, np.zeros((len(self._parts), 2, self.ranking.n + 1))
        self.checkpoint()
        self._in_parts(lambda rows, place: kernels.weigh(*rows, self._balance, self._least, sums[place]))
        prices, loads = sums.sum(axis=0)
        left, size, state = _ROUND, len(self.ranking.sites) + 20 * len(free), [self._levels, self.shares]
        if self._cut_iteration:
            self._cut_iteration.weigh(self._balance, self._least, prices, loads)
            size, state = size + self._cut_iteration.size, [*state, self._cut_iteration.state]
        loads = loads[free]
        sheet[kernels.STEPS] = 1 / (self._balance * np.maximum(loads, 0.3 * loads.sum() / len(free) + self._least))
        sheet[kernels.TREND] = 0.0
        self._states.append([part.copy() for part in state])
        while left and self.bound > cutoff:
            self.checkpoint()
            bound, self._stride, done = self._iterate(prices, cutoff, min(left, 1 + SLICE // size))
            self.bound, left = min(self.bound, bound), left - done
        self.passes, self.work = self.passes + 1 + _ROUND - left, self.work + (1 + _ROUND - left) * size
        if self._cut_iteration:
            if len(self._states) < len(_WEIGHTS):
                return
            for part, *earlier in zip(state, *self._states[1:], strict=True):
                part[:] = np.average([*earlier, part], axis=0, weights=_WEIGHTS)
        self._rebalance(*self._states[0])
        self._states = []

    def _iterate(self, prices: Floats, cutoff: float, count: int) -> tuple[float, float, int]:
        settled, stride = self.ranking.settled, self._stride
        if len(self._parts) == 1 and not (self._cut_iteration or self.room.allowed.ruled):
            return kernels.iterate(
                *self._parts[0], settled, *self._mover.sites, self.shares, prices, self._sheet, stride, cutoff, count
            )
        self._mover.move(self.shares, prices, self._sheet, stride)
        if len(self._parts) == 1:
            total, moved = kernels.move_levels(*self._parts[0], stride, self.shares, prices)
        else:
            own = np.zeros((len(self._parts), len(prices)))
            moves = self._in_parts(lambda rows, place: kernels.move_levels(*rows, stride, self.shares, own[place]))
            total, moved = map(sum, zip(*moves, strict=True))
            own.sum(axis=0, out=prices)
        more, farther, coupling = (
            self._cut_iteration.move(stride, self.shares, prices) if self._cut_iteration else (0.0, 0.0, 0.0)
        )
        total, moved = settled + total + more, moved + farther
        return *self._mover.conclude(prices, self._sheet, total, moved, coupling, stride), 1

    def _rebalance(self, levels: Floats, shares: Floats, *cut_iteration: Floats) -> None:
        """The side that has moved farther from that state, counted in its own steps, gets longer ones."""
        by_levels, least = kernels.squared_distance(levels, self._levels, self._steps), 1e-4
        by_shares = kernels.squared_distance(shares[self.free], self.shares[self.free], self._sheet[kernels.STEPS])
        if self._cut_iteration:  # New cuts jolt the tolls, and need levels that can still follow.
            by_tolls, by_demands = self._cut_iteration.distances(*cut_iteration)
            by_levels, by_shares, least = (by_levels + by_tolls) / 2, by_shares + by_demands, 0.02
        ratio = min(max((by_levels + _TINY) / (by_shares + _TINY), 0.01), 100.0)
        self._balance = min(max(self._balance * ratio**0.25, least), 100.0)
