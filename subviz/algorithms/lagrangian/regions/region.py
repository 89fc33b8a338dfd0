"""One region as a small problem of its own, with a bound for each number of sites that it may get."""

import heapq
import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

from subviz.algorithms.lagrangian.heuristics import polished, rated
from subviz.algorithms.lagrangian.ranker import Ranker
from subviz.algorithms.lagrangian.relaxation import NODE_WORK, QUICK, Relaxation, WarmStart
from subviz.algorithms.search import Search
from subviz.problem.types import Fixing, Floats, Ints, Subset


class Region:
    """Its `ranking` numbers its `sites` from 0. `spend` is told of all work. Values within `tie` count as equal."""

    def __init__(
        self,
        search: Search,
        ranker: Ranker,
        sites: Ints,
        start: WarmStart,
        prices: Floats,
        spend: Callable[[int], None],
        tie: float,
    ) -> None:
        self._search, self._ranker, self.sites, self._start, self._spend = search, ranker, sites, start, spend
        self.bounds: Floats = start.levels.sum() + np.append(0, np.cumsum(np.sort(prices)[::-1]))
        """For each count."""
        self.best: dict[int, tuple[float, Subset]] = {}
        self._waiting: dict[int, list[tuple[float, int, Fixing, WarmStart]]] = {}
        self._serial, self._tie = itertools.count(1), tie
        self._starts: dict[int, WarmStart] = {}

    def bound_counts(self, toll: float, gap: float) -> None:
        """From the relaxation's own count outward, until a count is out of the running.

        The relaxation's value is concave in the count. So once it has fallen, less the tolls, it rises no more.
        """
        tolls = toll * np.arange(len(self.bounds))
        middle, hopeless = round(self._start.shares[:-1].sum()), (self.bounds - tolls).max() - gap
        inner = self.offer(np.argsort(-self._start.shares[:-1], kind="stable")[:middle].tolist()) - tolls[middle]
        for counts in (range(middle, len(tolls)), range(middle - 1, -1, -1)):
            for place, count in enumerate(counts):
                if self.bounds[count] - tolls[count] <= hopeless:
                    break
                if 0 < count < len(self.sites):
                    relaxation = self._relaxed(count, Fixing(), self._start, min(hopeless, inner) + tolls[count])
                    self.bounds[count], self._starts[count] = (
                        min(self.bounds[count], relaxation.bound),
                        relaxation.warm_start(),
                    )
                    inner = max(inner, self.offer(relaxation.favourite()) - tolls[count])
                if (height := self.bounds[count] - tolls[count]) < min(hopeless, inner):
                    beyond = list(counts[place:])
                    self.bounds[beyond] = np.minimum(self.bounds[beyond], height + tolls[beyond])
                    break

    def value(self, count: int) -> float:
        return self.best[count][0] if count in self.best else -math.inf

    def offer(self, chosen: Sequence[int]) -> float:
        if (value := self._value(chosen)) > self.value(len(chosen)):
            self.best[len(chosen)] = value, tuple(chosen)
        return value

    def advance(self, count: int, slack: float, nodes: int) -> None:
        """Search best first, for up to so many nodes, until that count's bound is within `slack` of its best set."""
        if count not in self._waiting:
            self._waiting[count] = [(-self.bounds[count], 0, Fixing(), self._starts.pop(count, self._start))]
        waiting = self._waiting[count]
        for _ in range(nodes):
            if not waiting or -waiting[0][0] <= self.value(count) + slack:
                break
            loss, _, fixing, start = heapq.heappop(waiting)
            for bound, child, warm in self._expand(count, fixing, start):
                heapq.heappush(waiting, (max(loss, -bound), next(self._serial), child, warm))
        self.bounds[count] = min(
            self.bounds[count], max(self.value(count) + self._tie, -waiting[0][0] if waiting else -math.inf)
        )

    def _expand(self, count: int, fixing: Fixing, start: WarmStart) -> list[tuple[float, Fixing, WarmStart]]:
        size = len(self.sites)
        free, budget = fixing.free(size), count - len(fixing.inside)
        if not 0 < budget < len(free):
            self.offer((*fixing.inside, *free[:budget].tolist()))
            return []
        if count not in self.best:
            self.offer(polished(self._search, start.ranking, free, np.argsort(-start.shares[:-1])[:count].tolist()))
        relaxation = self._relaxed(count, fixing, start, self.value(count) + self._tie)
        if relaxation.bound <= self.value(count) + self._tie:
            return []
        self.offer(chosen := polished(self._search, relaxation.ranking, free, relaxation.favourite()))
        cutoff, bound = self.value(count) + self._tie, relaxation.bound
        if bound <= cutoff or (forced := relaxation.forced(cutoff)) is None:
            return []
        fixing, start = fixing.excluding(*forced.outside).including(*forced.inside), relaxation.warm_start()
        rest, budget = fixing.free(size), count - len(fixing.inside)
        if len(rest) < 0.7 * len(free) or not 0 < budget < len(rest):
            return [(bound, fixing, start)]
        site = int(rest[relaxation.doubts(rest, chosen).argmax()])
        return [(bound, child, start) for child in (fixing.including(site), fixing.excluding(site))]

    def _relaxed(self, count: int, fixing: Fixing, start: WarmStart, cutoff: float) -> Relaxation:
        relaxation = Relaxation(count, self._ranker, fixing, start, self._search.f.checkpoint)
        for _ in relaxation.descend(cutoff, QUICK):
            pass
        self._spend(relaxation.work + NODE_WORK)
        return relaxation

    def _value(self, chosen: Sequence[int]) -> float:
        return rated(self._search, self._start.ranking, tuple(chosen))
