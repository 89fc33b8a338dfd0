"""The warm start of each node on the stack, within the memory limit."""

from subviz.algorithms.lagrangian.relaxation import WarmStart
from subviz.algorithms.search import Search


class WarmStarts:
    """A stack that moves in step with L."""

    def __init__(self, search: Search, root: WarmStart) -> None:
        self._search = search
        self._waiting = [(root, 0)]
        """Each with the bytes that are held from the bottom of the stack up to it."""

    def take(self) -> WarmStart:
        start, _ = self._waiting.pop()
        self._search.claim(self._held() + 2 * start.ranking.size)  # The node makes a copy of its own.
        return start

    def split(self, start: WarmStart) -> None:
        """Push one for each child. If memory is short, the one that waits shares an ancestor's ranking."""
        # The child's fixing is counted too, as being no longer than the shares.
        held = self._held() + start.levels.nbytes + 2 * start.shares.nbytes
        if self._waiting and held + start.ranking.size > self._search.memory_limit // 4:
            self._waiting.append((start._replace(ranking=self._waiting[-1][0].ranking), held))
        else:
            self._waiting.append((start, held + start.ranking.size))
        self._waiting.append((start, self._held()))

    def _held(self) -> int:
        return self._waiting[-1][1] if self._waiting else 0
