"""What is left of the benefit matrix at a node, with each client's sites in order of preference."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from subviz.algorithms.lagrangian import ranking_kernels as kernels
from subviz.problem.objectives.location.favouring import Favouring
from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.types import Checkpoint, Fixing, Flags, Floats, Indices, Ints, Subset

SLICE = 4_000_000
"""The entries that one kernel call may visit, some 10 ms of work, before Stop is looked at."""
_COPY_SLICE = SLICE // 8
_SORT_SLICE = SLICE // 16
ENTRY_BYTES = 12
"""A site's number and a benefit."""


@dataclass(frozen=True, slots=True)
class Ranking:
    """A row for each client that a free site could serve better than the sites that are in.

    A row lists those free sites, best first. It ends with its floor, what the client gets anyway, under the
    made-up site n. Row r is `sites` and `benefits` from `start[r]` to `start[r + 1]`.
    """

    n: int
    clients: Ints
    start: Ints
    sites: Indices
    benefits: Floats
    settled: float = 0.0
    """What the clients without a row get."""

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
        marks[[*chosen, self.n]] = True
        return marks

    def under(self, fixing: Fixing, checkpoint: Checkpoint) -> "Ranking":
        """The ranking of a node below this one's."""
        status = np.full(self.n + 1, kernels.FREE)
        status[list(fixing.outside)] = kernels.OUT
        status[[*fixing.inside, self.n]] = kernels.IN
        start, old_rows = np.zeros_like(self.start), np.empty_like(self.clients)
        sites, benefits = np.empty_like(self.sites), np.empty_like(self.benefits)
        rows, settled = 0, self.settled
        for first, last in _slices(self.start, _COPY_SLICE, checkpoint):
            rows, more = kernels.restrict(*self.rows, status, first, last, rows, start, sites, benefits, old_rows)
            settled += more
        size = start[rows]
        clients = self.clients[old_rows[:rows]]
        return Ranking(self.n, clients, start[: rows + 1], sites[:size], benefits[:size], settled)


def rank(f: MatrixObjective) -> Ranking:
    """The whole matrix."""
    return _rank_sparse(f) if len(f.rows) else _rank_dense(f)


def favoured(ranking: Ranking, f: Favouring) -> Ranking:
    """Each bonus is a client of its own."""
    count = len(f.sites)
    return Ranking(
        f.n,
        np.arange(len(ranking.clients) + count),
        np.append(ranking.start, ranking.start[-1] + 2 * np.arange(1, count + 1)),
        np.append(ranking.sites, np.column_stack([f.sites, np.full(count, f.n)]).astype(np.int32)),
        np.append(ranking.benefits, np.tile([f.bonus, 0.0], count)),
        ranking.settled - f.bonus * f.needed,
    )


def _rank_dense(f: MatrixObjective) -> Ranking:
    matrix = f.values.reshape(f.n, f.clients).T
    start = np.arange(f.clients + 1) * (f.n + 1)
    sites, benefits = np.empty((f.clients, f.n + 1), np.int32), np.empty((f.clients, f.n + 1))
    for first, last in _slices(start, _SORT_SLICE, f.checkpoint):
        block = np.ascontiguousarray(matrix[first:last])
        order = np.argsort(-block)
        sites[first:last, :-1], benefits[first:last, :-1] = order, np.take_along_axis(block, order, axis=1)
        sites[first:last, -1], benefits[first:last, -1] = f.n, 0.0
    return Ranking(f.n, np.arange(f.clients), start, sites.ravel(), benefits.ravel())


def _rank_sparse(f: MatrixObjective) -> Ranking:
    lengths = np.ones(f.clients, np.int64)
    for first, last in _slices(f.start, SLICE, f.checkpoint):
        lengths += np.bincount(f.rows[f.start[first] : f.start[last]], minlength=f.clients)
    start = np.append(0, lengths.cumsum())
    sites, benefits, end = np.empty(start[-1], np.int32), np.empty(start[-1]), start[:-1].copy()
    for first, last in _slices(f.start, _SORT_SLICE, f.checkpoint):
        kernels.insert_columns(f.start, f.rows, f.values, first, last, start, end, sites, benefits)
    sites[end], benefits[end] = f.n, 0.0
    return Ranking(f.n, np.arange(f.clients), start, sites, benefits)


def _slices(start: Ints, size: int, checkpoint: Checkpoint) -> Iterator[tuple[int, int]]:
    """Ranges of rows or columns with about `size` entries each, and a checkpoint before each."""
    cuts = start.searchsorted(range(size, start[-1], size)).tolist() if start[-1] > size else []
    for first, last in pairwise([0, *cuts, len(start) - 1]):
        checkpoint()
        yield first, last
