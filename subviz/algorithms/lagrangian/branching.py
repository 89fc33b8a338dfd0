"""Choosing the site to split on, on a large instance, by how far it brings both children's bounds down."""

import math
from collections.abc import Callable
from functools import partial
from itertools import islice

import numpy as np

from subviz.algorithms.core.threads import ThreadPool
from subviz.algorithms.lagrangian.relaxation import QUICK, Relaxation, WarmStart
from subviz.problem.allowed import Allowed
from subviz.problem.types import Checkpoint, Fixing, Floats, Ints

_CANDIDATES, _MOST_PROBES, _ROUNDS = 12, 4, 2


class Brancher:
    """It probes a site when it first meets it, and afterwards goes by what it has seen."""

    def __init__(
        self, allowed: Allowed, relax: Callable[[Fixing, WarmStart, Checkpoint], Relaxation], thread_pool: ThreadPool
    ) -> None:
        self._allowed, self._relax, self._thread_pool, self.work = allowed, relax, thread_pool, 0
        self._falls: dict[int, Floats] = {}
        """For each unit of share that a child takes away or adds."""

    def choose(self, relaxation: Relaxation, fixing: Fixing, free: Ints, doubts: Floats, cutoff: float) -> int:
        sites = free[np.argsort(-doubts, kind="stable")[:_CANDIDATES]]
        shares = relaxation.shares[sites]
        moves = dict(zip(sites.tolist(), np.column_stack([shares, 1 - shares]), strict=True))
        moves = {site: move for site, move in moves.items() if move.min() > 0.02}
        if self._allowed.ruled:  # Only a child with a choice has a relaxation.
            rooms = {site: map(self._allowed.room, (fixing.excluding(site), fixing.including(site))) for site in moves}
            moves = {site: move for site, move in moves.items() if all(room.has_choice for room in rooms[site])}
        if len(moves) < 2:
            return int(sites[0])
        start, gap = relaxation.warm_start(), relaxation.bound - cutoff
        new = [site for site in moves if site not in self._falls][:_MOST_PROBES]
        children = [child for site in new for child in (fixing.excluding(site), fixing.including(site))]
        probes = (
            self._thread_pool.each(
                [partial(self._probe, child, start, cutoff) for child in children], relaxation.checkpoint
            )
            if new
            else []
        )
        self.work += sum(work for _, work in probes)
        for site, bounds in zip(new, np.reshape([bound for bound, _ in probes], (-1, 2)), strict=True):
            self._falls[site] = np.clip(relaxation.bound - bounds, 0, None) / moves[site]

        def score(site: int) -> float:
            return math.prod(min(max(fall, 1e-3), 1) for fall in (self._falls[site] * moves[site] / gap).tolist())

        return int(max((site for site in moves if site in self._falls), key=score))

    def _probe(self, fixing: Fixing, start: WarmStart, cutoff: float, checkpoint: Checkpoint) -> tuple[float, int]:
        child = self._relax(fixing, start, checkpoint)
        for _ in islice(child.descend(cutoff, QUICK), _ROUNDS):
            pass
        return child.bound, child.work
