"""The regions' turns beside the tree. Whichever closes the gap first ends the run."""

import math
from collections.abc import Callable

from subviz.algorithms.events import Steps
from subviz.algorithms.lagrangian.incumbents import Annealing
from subviz.algorithms.lagrangian.ranker import Ranker
from subviz.algorithms.lagrangian.regions.partition import Partition
from subviz.algorithms.lagrangian.relaxation import Relaxation, WarmStart
from subviz.algorithms.search import Search
from subviz.problem.types import Fixing

_LEAST_PICKS, _MOST_ENTRIES = 30, 1_000_000
_DELAY = 50.0
"""The tree is first given so many passes alone, since that often is enough."""
_SMALL, _HUGE = 0.12, 0.6
"""While no region has more than the first share of the sites, they get most of the work. At the second they give up."""
_MOST_WORK = 4e10
"""Their lists of nodes only grow, and stay within some hundred megabytes by this."""


class Prover:
    def __init__(self, search: Search, ranker: Ranker, incumbents: Annealing, root: Fixing, start: WarmStart) -> None:
        self._search, self._ranker, self._root, self._start = search, ranker, root, start
        self._incumbents, self._free = incumbents, len(root.free(search.f.n))
        self.bound, self._credit = math.inf, -_DELAY * (len(start.ranking.sites) + 1e5)
        self._partition: Partition | None = None
        self._going = search.plain and search.budget(root) >= _LEAST_PICKS and len(start.ranking.sites) <= _MOST_ENTRIES

    def catch_up(self, work: float, cutoff: Callable[[], float]) -> Steps[None]:
        """Take turns for a multiple of the tree's latest work."""
        search, partition = self._search, self._partition
        self._credit += work * (8 if partition and partition.largest <= _SMALL * self._free else 1)
        while self._going and self._credit > 0 and self.bound > cutoff():
            search.f.checkpoint()
            if partition is None:
                relaxation = Relaxation(search.k, self._ranker, self._root, self._start, search.f.checkpoint)
                self._partition = partition = Partition(search, self._ranker, relaxation, cutoff())
            before = partition.work
            self._going = partition.largest <= _HUGE * self._free and before < _MOST_WORK
            if self._going and (chosen := partition.advance(cutoff())) is not None:
                improved = yield from self._incumbents.consider(chosen)
                self._going = partition.refine(chosen) or improved
            self.bound, self._credit = partition.bound, self._credit - (partition.work - before)
