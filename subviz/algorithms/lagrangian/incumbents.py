"""Where the incumbents come from: greedy and exchanges, and on a large instance annealing and rounding."""

import numpy as np

from subviz.algorithms.core.events import Completed, Improved, Steps, Swapped
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.threads import ThreadPool
from subviz.algorithms.lagrangian.annealing.annealer import Annealer, quenched
from subviz.algorithms.lagrangian.cutting import harden
from subviz.algorithms.lagrangian.heuristics import completed, polished, rated, swaps
from subviz.algorithms.lagrangian.ranker import Ranker
from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.algorithms.lagrangian.relaxation import Relaxation
from subviz.problem.types import Fixing, Subset

_NEARLY_WHOLE = 10
"""On a large instance, a node's favourite is improved only if at most so many shares are fractional."""
_MUCH, _LITTLE = 4.0, 0.12
"""Annealing's work, as a multiple of the tree's. An entry takes it twice as long."""
_SHORT_RUN, _WIDE_GAP, _PATIENCE = 8, 0.04, 4.0
"""After so many nodes it gets much while the gap is that share of the value, or of what the value falls short of f(N);
and also until it has done that multiple of what its last success took."""
_LONGEST_REST, _LEAST_BALANCE = 30, 0.05


class Exchanges:
    def __init__(self, search: Search) -> None:
        self._search = search

    def before_ranking(self) -> Steps[None]:
        yield from ()

    def first(self, ranking: Ranking) -> Steps[None]:
        search, f, free = self._search, self._search.f, self._search.root.free(self._search.f.n)
        greedy = completed(search, ranking, free, search.root.inside)
        yield Completed("lagrangian.1", greedy, value := f.value(greedy))
        yield search.offer("lagrangian.1", greedy, value)
        for leaving, entering, chosen in swaps(search, ranking, free, greedy):
            yield Swapped("lagrangian.1", leaving, entering, chosen, value := f.value(chosen))
            yield search.offer("lagrangian.1", chosen, value)

    def at_node(self, relaxation: Relaxation, at_root: bool) -> Steps[Subset]:
        """Offer a set of the node. Return a good set, by which branching sees where the bound is too high."""
        chosen = polished(self._search, relaxation.ranking, relaxation.free, relaxation.favourite())
        yield self._search.offer("lagrangian.5", chosen, self._search.f.value(chosen))
        return chosen

    def catch_up(self, relaxation: Relaxation, cutoff: float, work: float, wait: bool) -> Steps[None]:
        yield from ()


class Annealing(Exchanges):
    def __init__(self, search: Search, ranker: Ranker, thread_pool: ThreadPool) -> None:
        super().__init__(search)
        self._ranker, self._thread_pool = ranker, thread_pool
        self._annealer: Annealer | None = None
        self._rated: Subset = ()
        self._most = search.value_of_all()
        self._due = self._last_success = 0.0
        self._random, self._rest, self._rested = np.random.default_rng(0), 0, 0

    def before_ranking(self) -> Steps[None]:
        """Any set, so that a stop has one at once. The relaxation gives a better one sooner than greedy would."""
        search, room = self._search, self._search.room()
        chosen = room.filled(room.sites[np.linspace(0, len(room.sites) - 1, room.picks, dtype=int)])
        yield search.offer("lagrangian.1", chosen, search.f.value(chosen))

    def first(self, ranking: Ranking) -> Steps[None]:
        yield from ()

    def at_node(self, relaxation: Relaxation, at_root: bool) -> Steps[Subset]:
        search, chosen, shares = self._search, relaxation.favourite(), relaxation.shares[relaxation.free]
        if relaxation.was_cut:
            yield from self._round(relaxation)
        elif at_root:
            chosen = quenched(search, relaxation)
        if np.count_nonzero(np.abs(shares - 0.5) < 0.45) <= _NEARLY_WHOLE:
            chosen = polished(search, relaxation.ranking, relaxation.free, chosen)
        if not search.cannot_improve(rated(search, relaxation.ranking, chosen)):
            yield search.offer("lagrangian.5", chosen, search.f.value(chosen))
        return search.best

    def catch_up(self, relaxation: Relaxation, cutoff: float, work: float, wait: bool) -> Steps[None]:
        """Anneal for a multiple of the tree's latest work. It begins at the root, once it need not `wait`."""
        search, annealer = self._search, self._annealer
        promising = annealer and annealer.work < _PATIENCE * self._last_success
        wide = search.bound - search.value > _WIDE_GAP * min(search.value, self._most - search.value)
        self._due += work * (_MUCH if search.nodes > _SHORT_RUN and (promising or wide) else _LITTLE)
        if wait or relaxation.bound <= cutoff:
            return
        self._annealer = annealer = annealer or Annealer(search, self._ranker, relaxation, cutoff, self._thread_pool)
        while annealer.work < self._due:
            if (yield from self._offer("lagrangian.10", annealer.advance())):
                self._last_success = annealer.work

    def _round(self, relaxation: Relaxation) -> Steps[None]:
        """After each failure, it is passed over about twice as often."""
        self._rested += 1
        if self._rested <= self._rest:
            return
        search, before, start = self._search, self._search.value, relaxation.warm_start()
        start = start._replace(balance=max(start.balance, _LEAST_BALANCE))
        copy = Relaxation(relaxation.room, self._ranker, start, search.f.checkpoint, self._thread_pool)
        harden(copy, self._random)
        relaxation.work += copy.work
        yield from self._offer("lagrangian.12", chosen := quenched(search, copy))
        if self._annealer:  # The set may be the best in some places only.
            yield from self._offer("lagrangian.12", self._annealer.absorb(chosen))
        self._rested, self._rest = 0, 0 if search.value > before else min(2 * self._rest + 1, _LONGEST_REST)

    def _offer(self, step: str, chosen: Subset) -> Steps[bool]:
        if chosen == self._rated:
            return False
        self._rated, search = chosen, self._search
        offered = search.offer(
            step,
            *(
                search.complete(search.allowed.room(Fixing(search.root.outside, chosen)))
                if search.allowed.ruled
                else (chosen, search.f.value(chosen))
            ),
        )
        if isinstance(offered, Improved):
            yield offered
        return isinstance(offered, Improved)
