"""What is left of the benefit matrix at a node, with each client's sites in order of preference."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from subviz.algorithms.core.threads import ALONE, ThreadPool
from subviz.algorithms.lagrangian import ranking_kernels as kernels
from subviz.problem.types import Checkpoint, Fixing, Flags, Floats, Indices, Ints, Subset, as_array

SLICE = 4_000_000
"""The entries that one kernel call may visit, some 10 ms of work, before Stop is looked at."""
_COPY_SLICE = SLICE // 2
ENTRY_BYTES = 12
"""A site's number and a benefit."""


@dataclass(frozen=True, slots=True)
class Ranking:
    """A row for each client that a free site could serve better than the sites that are in.

    A row lists those free sites, best first. It ends with its floor, what the client gets anyway, under the
    made-up site n. Row r is `sites` and `benefits` from `start[r]` to `start[r + 1]`.

    A row may be cut short. Its floor is then the benefit of the first site that it lacks, which is at least what
    the client gets. So a ranking never underrates a set, and its bounds are valid however short its rows are.
    """

    n: int
    clients: Ints
    start: Ints
    sites: Indices
    benefits: Floats
    cut: Flags
    settled: float = 0.0
    """What the clients without a row get."""
    fixing: Fixing | None = None
    """That of the node, if it is known to have nothing more to leave out."""

    @property
    def rows(self) -> tuple[Ints, Indices, Floats]:
        """The first arguments of every kernel."""
        return self.start, self.sites, self.benefits

    @property
    def size(self) -> int:
        """In bytes."""
        return ENTRY_BYTES * len(self.sites) + self.start.nbytes + self.clients.nbytes

    def marks(self, chosen: Subset) -> Flags:
        """True for the chosen sites and for the floor, so that a walk along any row meets a mark."""
        marks = np.zeros(self.n + 1, bool)
        marks[as_array((*chosen, self.n))] = True
        return marks

    def status(self, fixing: Fixing) -> Ints:
        status = np.full(self.n + 1, kernels.FREE)
        status[as_array(fixing.outside)] = kernels.OUT
        status[as_array((*fixing.inside, self.n))] = kernels.IN
        return status

    def restricted(self, status: Ints, checkpoint: Checkpoint) -> tuple["Ranking", Flags]:
        """That of a node below this one's. Also which of the old rows were cut short, and have nothing left."""
        start, old_rows, cut = np.zeros_like(self.start), np.empty_like(self.clients), self.cut.copy()
        sites, benefits = np.empty_like(self.sites), np.empty_like(self.benefits)
        rows, settled = 0, self.settled
        for first, last in slices(self.start, _COPY_SLICE, checkpoint):
            rows, more = kernels.restrict(*self.rows, status, first, last, rows, start, sites, benefits, old_rows, cut)
            settled += more
        size, kept = start[rows], old_rows[:rows]
        ranking = Ranking(
            self.n, self.clients[kept], start[: rows + 1], sites[:size], benefits[:size], cut[kept], settled
        )
        cut[kept] = False
        return ranking, cut

    def joined(
        self, *others: "Ranking", without: Flags | None = None, checkpoint: Checkpoint, thread_pool: ThreadPool = ALONE
    ) -> "Ranking":
        """With their rows too, and without some of its own."""
        parts = [(part, np.ones(len(part.clients), bool)) for part in others]
        parts.insert(0, (self, np.ones(len(self.clients), bool) if without is None else ~without))
        start = np.append(0, np.concatenate([np.diff(part.start)[kept] for part, kept in parts]).cumsum())
        sites, benefits = np.empty(start[-1], np.int32), np.empty(start[-1])

        def copy(part: Ranking, kept: Flags, first: int, last: int, place: int, checkpoint: Checkpoint) -> None:
            checkpoint()
            kernels.copy_rows(*part.rows, kept, first, last, place, sites, benefits)

        copies, row = [], 0
        for part, kept in parts:
            for first, last in slices(part.start, _COPY_SLICE, checkpoint):
                copies.append(partial(copy, part, kept, first, last, start[row]))
                row += int(np.count_nonzero(kept[first:last]))
        thread_pool.each(copies, checkpoint)
        clients, cut = (
            np.concatenate([getattr(part, name)[kept] for part, kept in parts]) for name in ("clients", "cut")
        )
        return Ranking(self.n, clients, start, sites, benefits, cut, sum(part.settled for part, _ in parts))


def slices(start: Ints, size: int, checkpoint: Checkpoint) -> Iterator[tuple[int, int]]:
    """Ranges of rows or columns with about `size` entries each, and a checkpoint before each."""
    cuts = start.searchsorted(range(size, start[-1], size)).tolist() if start[-1] > size else []
    for first, last in pairwise([0, *cuts, len(start) - 1]):
        checkpoint()
        yield first, last
