"""Making rankings from f: whole on a small instance, and otherwise as deep as the bounds turn out to need."""

from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

from subviz.algorithms.core.search import Search
from subviz.algorithms.core.threads import ALONE, ThreadPool
from subviz.algorithms.lagrangian import ranking_kernels as kernels
from subviz.algorithms.lagrangian.ranking import ENTRY_BYTES, SLICE, Ranking, slices
from subviz.problem.limits import is_large
from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.objectives.location.preferences import Preferences
from subviz.problem.types import Checkpoint, Fixing, Flags, Ints

_SORT_SLICE = SLICE // 16
_SPARE, _BLOCK = 8, 64
_whole = WeakKeyDictionary[Preferences, Ranking]()
"""Kept with f, for further searches."""


class Ranker:
    def __init__(self, search: Search) -> None:
        self._search, f = search, search.f
        assert isinstance(f, Preferences)
        self.f, self.large, self.margin = f, is_large(f.clients, f.n), search.tolerance.margin
        self._most_entries = search.memory_limit // (3 * ENTRY_BYTES)
        self._places = np.argsort(f.order)

    def first(self, thread_pool: ThreadPool) -> Ranking:
        """A client is mostly served by one of its n / k best sites."""
        search, f = self._search, self.f
        sparse = isinstance(f, MatrixObjective) and len(f.rows) > 0
        if self.large and not sparse:
            free = f.n - len(search.root.outside)
            depth = min(2 * free // search.k + _SPARE, max(self._most_entries // (2 * f.clients), 2))
            ranking = self._rows(f.order, np.full(f.clients, depth), search.root, f.checkpoint, thread_pool)
        elif (known := _whole.get(f)) is None:
            search.claim(2 * ENTRY_BYTES * (len(f.values) if isinstance(f, MatrixObjective) else f.n * f.clients))
            _whole[f] = ranking = rank(f)
        else:
            ranking = known
        return ranking

    def under(self, ranking: Ranking, fixing: Fixing, checkpoint: Checkpoint) -> Ranking:
        """A row that was cut short, and loses all its sites here, gets further ones."""
        if ranking.fixing == fixing:
            return ranking
        below, hollow = ranking.restricted(ranking.status(fixing), checkpoint)
        if hollow.any() and (deeper := self.deepened(ranking, hollow, fixing, checkpoint)):
            below, _ = deeper.restricted(ranking.status(fixing), checkpoint)
        return replace(below, fixing=fixing)

    def deepened(
        self, ranking: Ranking, rows: Flags, fixing: Fixing, checkpoint: Checkpoint, thread_pool: ThreadPool = ALONE
    ) -> Ranking | None:
        """With these rows twice as long, or more if they would be left empty, unless memory is short."""
        order = np.argsort(self._places[ranking.clients[rows]])
        clients, depths = ranking.clients[rows][order], 2 * np.diff(ranking.start)[rows][order] + _SPARE
        if len(ranking.sites) + depths.sum() > self._most_entries:
            return None
        longer = self.under(self._rows(clients, depths, fixing, checkpoint, thread_pool), fixing, checkpoint)
        whole = ranking.joined(longer, without=rows, checkpoint=checkpoint, thread_pool=thread_pool)
        return replace(whole, fixing=fixing if ranking.fixing == fixing else None)

    def _rows(
        self, clients: Ints, depths: Ints, fixing: Fixing, checkpoint: Checkpoint, thread_pool: ThreadPool
    ) -> Ranking:
        sites = Fixing(fixing.outside).free(self.f.n)
        size = max(min(_BLOCK, _SORT_SLICE // min(3 * int(depths.max()), len(sites))), 1)
        blocks = [(clients[at : at + size], int(depths[at : at + size].max())) for at in range(0, len(clients), size)]
        shares = [blocks[at : at + 16] for at in range(0, len(blocks), 16)]

        def work(share: list[tuple[Ints, int]], checkpoint: Checkpoint) -> list[Ranking]:
            return [_block(self.f, sites, *block, checkpoint) for block in share]

        first, *rest = (
            part for parts in thread_pool.each([partial(work, share) for share in shares], checkpoint) for part in parts
        )
        return first.joined(*rest, checkpoint=checkpoint, thread_pool=thread_pool)


def rank(f: Preferences) -> Ranking:
    """The whole matrix."""
    if isinstance(f, MatrixObjective) and len(f.rows):
        return _rank_sparse(f)
    size = 1 + _SORT_SLICE // f.n
    first, *rest = (
        _block(f, np.arange(f.n), block, f.n, f.checkpoint) for block in np.split(f.order, range(size, f.clients, size))
    )
    return first.joined(*rest, checkpoint=f.checkpoint) if rest else first


def _block(f: Preferences, sites: Ints, clients: Ints, depth: int, checkpoint: Checkpoint) -> Ranking:
    checkpoint()
    depth, short = min(depth, len(sites)), depth < len(sites)
    best, benefits = np.empty((len(clients), depth + 1), np.int32), np.zeros((len(clients), depth + 1))
    best[:, : depth + short], benefits[:, : depth + short] = f.favourites(clients, sites, depth + short)
    best[:, -1] = f.n
    return Ranking(
        f.n, clients, np.arange(len(clients) + 1) * (depth + 1), best.ravel(), benefits.ravel(), benefits[:, -1] > 0
    )


def _rank_sparse(f: MatrixObjective) -> Ranking:
    lengths = np.ones(f.clients, np.int64)
    for first, last in slices(f.start, SLICE, f.checkpoint):
        lengths += np.bincount(f.rows[f.start[first] : f.start[last]], minlength=f.clients)
    start = np.append(0, lengths.cumsum())
    sites, benefits, end = np.empty(start[-1], np.int32), np.empty(start[-1]), start[:-1].copy()
    for first, last in slices(f.start, _SORT_SLICE, f.checkpoint):
        kernels.insert_columns(f.start, f.rows, f.values, first, last, start, end, sites, benefits)
    sites[end], benefits[end] = f.n, 0.0
    return Ranking(f.n, np.arange(f.clients), start, sites, benefits, np.zeros(f.clients, bool))
