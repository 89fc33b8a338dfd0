"""The warm start of each node on the stack, within the memory limit."""

from typing import NamedTuple

from subviz.algorithms.core.search import Search
from subviz.algorithms.core.threads import Job
from subviz.algorithms.lagrangian.relaxation import Relaxation, WarmStart


class Waiting(NamedTuple):
    start: WarmStart
    held: int
    """The bytes that are held from the bottom of the stack up to it."""
    ahead: Job[Relaxation] | None = None
    """Its relaxation, if another thread may work on that meanwhile."""


class WarmStarts:
    """A stack that moves in step with L."""

    def __init__(self, search: Search, root: WarmStart) -> None:
        self._search, self._waiting = search, [Waiting(root, 0)]

    def take(self) -> Waiting:
        taken = self._waiting.pop()
        self._search.claim(self._held() + 2 * taken.start.ranking.size)  # The node makes a copy of its own.
        return taken

    def has_room(self, start: WarmStart) -> bool:
        return not self._waiting or self._held() + 2 * start.ranking.size <= self._search.memory_limit // 4

    def split(self, start: WarmStart, ahead: Job[Relaxation] | None) -> None:
        """Push one for each child. If memory is short, the one that waits shares an ancestor's ranking."""
        # The child's fixing is counted too, as being no longer than the shares.
        held = self._held() + start.levels.nbytes + 2 * (start.shares.nbytes + start.cuts.size)
        if self.has_room(start):
            self._waiting.append(Waiting(start, held + start.ranking.size * (2 if ahead else 1), ahead))
        else:
            self._waiting.append(Waiting(start._replace(ranking=self._waiting[-1].start.ranking), held))
        self._waiting.append(Waiting(start, self._held()))

    def _held(self) -> int:
        return self._waiting[-1].held if self._waiting else 0
