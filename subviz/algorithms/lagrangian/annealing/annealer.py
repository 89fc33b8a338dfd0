"""A pool of good sets. Each try anneals one of them, and is crossed with them all."""

from functools import partial

import numpy as np

from subviz.algorithms.core.search import Search
from subviz.algorithms.core.threads import ThreadPool
from subviz.algorithms.lagrangian.annealing.neighbourhood import Seating, SwapNeighbourhood
from subviz.algorithms.lagrangian.ranker import Ranker
from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.algorithms.lagrangian.ranking_kernels import FREE, IN, OUT
from subviz.algorithms.lagrangian.relaxation import Relaxation
from subviz.problem.types import Checkpoint, Fixing, Ints, Subset

_POOL = 8
_CORE = 0.4
"""While it is hot, a try uses only this share of the sites: those that the relaxation likes best."""
_HEATS = (0.015, 0.03, 0.05, 0.04)
_FIRST_LENGTH, _GROWTH, _LONGEST = 6.0, 1.25, 1500.0
"""Of a try, in passes over the ranking."""


def quenched(search: Search, relaxation: Relaxation) -> Subset:
    """The relaxation's favourite, improved by exchanges among the sites that it likes."""
    fixing, start = relaxation.fixing, _free_part(relaxation.favourite(), relaxation.fixing)
    liked = _best_liked(relaxation, max(6 * len(start), len(relaxation.free) // 10), start)
    return fixing.inside + tuple(
        _neighbourhood(search, fixing, relaxation.ranking, liked)
        .anneal(start, (1, 1), 0, 0, search.f.checkpoint)
        .members.tolist()
    )


class Annealer:
    """On the sets of the root, whose `relaxation` tells which sites are worth trying."""

    def __init__(
        self, search: Search, ranker: Ranker, relaxation: Relaxation, cutoff: float, thread_pool: ThreadPool
    ) -> None:
        self._search, self._ranker, self._thread_pool, self._fixing = search, ranker, thread_pool, relaxation.fixing
        self.work, self._tries = 0, 0
        self._pool: list[Seating] = []
        starts = [_free_part(relaxation.favourite(), self._fixing)]
        starts += [_free_part(search.best, self._fixing)] * self._may_start(search.best)
        hopeful = int(np.count_nonzero(relaxation.if_in > cutoff))
        self._sites = _best_liked(relaxation, hopeful, np.concatenate(starts))
        self._core_sites = _best_liked(
            relaxation, max(round(_CORE * hopeful), 4 * len(starts[0])), np.concatenate(starts)
        )
        self._lay_out(relaxation.ranking, starts)

    def advance(self) -> Subset:
        """One try for each thread. Return the best set of all."""
        checkpoint, length = self._search.f.checkpoint, min(_FIRST_LENGTH * _GROWTH**self._tries, _LONGEST)
        work = round(length * (len(self._whole.ranking.sites) + 200 * len(self._pool[0].members)))
        tries = [partial(self._try, self._tries + place, work) for place in range(self._thread_pool.size)]
        for found in self._thread_pool.each(tries, checkpoint):
            self._admit(found)
            self._admit(self._cross(self._pool[0], found, checkpoint))
        self._tries += len(tries)
        self.work += len(tries) * (work + 2 * len(self._pool) * len(self._whole.ranking.sites))
        self._deepen()
        return self._fixing.inside + tuple(self._pool[0].members.tolist())

    def absorb(self, chosen: Subset) -> Subset:
        """Cross a set from elsewhere with the best. Return the best of all."""
        checkpoint = self._search.f.checkpoint
        if self._search.allowed.ruled and not self._may_start(chosen):
            return chosen
        found = self._whole.anneal(_free_part(chosen, self._fixing), (1, 1), 0, 0, checkpoint)
        self._admit(found)
        self._admit(self._cross(self._pool[0], found, checkpoint))
        return self._fixing.inside + tuple(self._pool[0].members.tolist())

    def _try(self, number: int, work: int, checkpoint: Checkpoint) -> Seating:
        heat, members = _HEATS[number % len(_HEATS)], self._pool[number // len(_HEATS) % len(self._pool)].members
        if heat > min(_HEATS):  # A member that the core lacks serves nobody there, and is the first to be exchanged.
            members = self._core.anneal(members, (heat, heat / 6), 3 * work // 4, 2 * number, checkpoint).members
            heat, work = heat / 4, work // 4
        found = self._whole.anneal(members, (heat, heat / 6), work, 2 * number + 1, checkpoint)
        for other in self._pool[:0:-1]:
            found = self._cross(found, other, checkpoint, wholly=False)
        return found

    def _cross(self, ours: Seating, theirs: Seating, checkpoint: Checkpoint, wholly: bool = True) -> Seating:
        """Unless `wholly`, a child that is just `theirs` does not count, so that the pool stays varied."""
        child = self._whole.crossed(ours, theirs)
        if ours.taken[child].all() or (theirs.taken[child].all() and not wholly):
            return ours
        allowed = not self._search.allowed.ruled or self._may_start(self._fixing.inside + tuple(child.tolist()))
        return self._whole.anneal(child, (1, 1), 0, 0, checkpoint) if allowed else ours

    def _may_start(self, chosen: Subset) -> bool:
        return self._search.allowed.admits(chosen, self._fixing) and len(chosen) > len(self._fixing.inside)

    def _admit(self, new: Seating) -> None:
        """In a full pool, it takes the place of the worse set that is most like it."""
        shared = [int(other.taken[new.members].sum()) for other in self._pool]
        worse = [place for place, other in enumerate(self._pool) if other.value <= new.value]
        if max(shared, default=0) == len(new.members) or (len(self._pool) == _POOL and not worse):
            return
        if len(self._pool) == _POOL or (worse and max(shared[place] for place in worse) > 0.9 * len(new.members)):
            del self._pool[max(worse, key=shared.__getitem__)]
        self._pool = sorted([new, *self._pool], key=lambda seating: -seating.value)

    def _lay_out(self, ranking: Ranking, sets: list[Ints]) -> None:
        self._whole = _neighbourhood(self._search, self._fixing, ranking, self._sites)
        self._core = _neighbourhood(
            self._search, self._fixing, self._whole.ranking, np.intersect1d(self._core_sites, self._sites)
        )
        self._pool = []
        for members in sets:
            self._admit(self._whole.anneal(members, (1, 1), 0, 0, self._search.f.checkpoint))

    def _deepen(self) -> None:
        """A row that was cut short overrates a set that has none of its sites."""
        ranking, best = self._whole.ranking, self._pool[0]
        if (ranking.cut & (best.first == ranking.start[1:] - 1)).any():
            fixing = Fixing(
                tuple(np.setdiff1d(np.arange(ranking.n), [*self._sites, *self._fixing.inside]).tolist()),
                self._fixing.inside,
            )
            short = ranking.cut & (best.second == ranking.start[1:] - 1)
            if deeper := self._ranker.deepened(ranking, short, fixing, self._search.f.checkpoint):
                self._lay_out(
                    self._ranker.under(deeper, fixing, self._search.f.checkpoint), [each.members for each in self._pool]
                )


def _free_part(chosen: Subset, fixing: Fixing) -> Ints:
    return np.setdiff1d(chosen, fixing.inside).astype(np.int64)


def _best_liked(relaxation: Relaxation, count: int, also: Ints) -> Ints:
    """By their shares, and then by the bounds on the sets that have them."""
    order = np.lexsort((-relaxation.if_in, -relaxation.shares[relaxation.free]))
    return np.union1d(relaxation.free[order[:count]], also)


def _neighbourhood(search: Search, fixing: Fixing, ranking: Ranking, sites: Ints) -> SwapNeighbourhood:
    status = np.full(ranking.n + 1, OUT)
    status[sites], status[-1] = FREE, IN
    return SwapNeighbourhood(
        ranking.restricted(status, search.f.checkpoint)[0],
        sites,
        search.allowed.room(fixing),
        search.tolerance.margin,
        search.f.checkpoint,
    )
