"""The Lagrangian bound of one node."""

import math

import numpy as np

from subviz.algorithms.lagrangian import kernels
from subviz.algorithms.lagrangian.ranking import SLICE, Ranking
from subviz.algorithms.search import Search
from subviz.problem.types import Fixing, Floats, Subset


class Relaxation:
    def __init__(self, search: Search, ranking: Ranking, fixing: Fixing, u: Floats) -> None:
        self._search, self.fixing = search, fixing
        self.ranking = r = ranking.under(fixing, search.f.checkpoint)
        self._free, self._budget = fixing.free(r.n), search.budget(fixing)
        self._all_u, self._u = u, u[r.clients]
        depth = np.minimum(r.start[:-1] + 2 * len(self._free) // self._budget, r.start[1:] - 1)
        tops = r.benefits[r.start[:-1]]
        self._scales = tops - r.benefits[depth]
        self._scales = np.where(self._scales > 0, self._scales, tops - r.benefits[r.start[1:] - 1])
        self._direction = np.zeros(len(r.clients))
        self._shares = np.zeros(r.n)
        self._if_in, self._if_out = np.full((2, r.n), np.inf)
        self.bound, self._stride, self._steps = math.inf, 0.1, 0

    def descend(self, steps: int, cutoff: float) -> None:
        r, last = self.ranking, self._steps + steps
        while self._steps < last and self.bound > cutoff:
            self._search.f.checkpoint()
            first = self._steps
            self.bound, self._stride, self._steps = kernels.descend(
                r.start,
                r.sites,
                r.benefits,
                r.settled,
                self._free,
                self._budget,
                self._u,
                self._scales,
                self._direction,
                self._shares,
                self._if_in,
                self._if_out,
                self.bound,
                self._stride,
                self._search.value,
                cutoff,
                first,
                min(last, first + 1 + SLICE // (len(r.sites) + r.n)),
            )
            self._search.f.calls += (self._steps - first) * len(self._free)

    def multipliers(self) -> Floats:
        u = self._all_u.copy()
        u[self.ranking.clients] = self._u
        return u

    def favourite(self) -> Subset:
        order = np.argsort(-self._shares[self._free], kind="stable")
        return (*self.fixing.inside, *self._free[order[: self._budget]].tolist())

    def forced(self, cutoff: float) -> Fixing | None:
        free = self._free
        outside, inside = self._if_in[free] <= cutoff, self._if_out[free] <= cutoff
        if (outside & inside).any() or not inside.sum() <= self._budget <= len(free) - outside.sum():
            return None
        return Fixing(tuple(free[outside].tolist()), tuple(free[inside].tolist()))

    def most_doubtful(self, fixing: Fixing) -> int:
        free = fixing.free(self.ranking.n)
        return int(free[np.abs(self._shares[free] - 0.5).argmin()])
