"""Step 9: a small core is sooner searched with rough levels in compiled code than bounded well node by node."""

from subviz.algorithms.core import subtrees
from subviz.algorithms.core.events import Steps
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.stack import Stack
from subviz.algorithms.lagrangian.grid import Grid
from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.subtree import Subtree
from subviz.problem.types import Floats

_MOST_PICKS = 14
_MOST_ENTRIES = 16_000
_WORK = 300_000_000
"""The entries that one try may visit, some 0.2 s."""


class Cores:
    """After a try that fails, only smaller cores are tried."""

    def __init__(self, search: Search) -> None:
        self._search, self._most_picks = search, _MOST_PICKS

    def settle(self, stack: Stack, levels: Floats, grid: Grid) -> Steps[bool]:
        search, f = self._search, self._search.f
        budget, free = stack.room.picks, stack.room.sites
        if not isinstance(f, MatrixObjective) or budget > self._most_picks:
            return False
        if f.work(len(free)) > _MOST_ENTRIES or not subtrees.is_late(search, 0):
            return False
        subtree = Subtree(f, stack.room, f.first_levels(budget))
        if stack.current.number:
            subtree.levels[0] = levels
        if subtree.bound(grid.cutoff(search.value)) <= grid.cutoff(search.value):
            stack.limit("lagrangian.9", "search", search.value)
            return True
        settled = yield from subtrees.search_below("lagrangian.9", search, stack, subtree, grid.cutoff, _WORK)
        self._most_picks = self._most_picks if settled else budget - 2
        return settled
