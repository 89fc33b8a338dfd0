"""The sets below one node, for an objective whose kernels can bound and search them."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from subviz.problem.kernel_objective import SLICE, KernelObjective
from subviz.problem.objective import Objective
from subviz.problem.search_kernels import CALLS, DEPTH, NODES
from subviz.problem.types import Floats2, Ints, Subset

_MOST_NUMBERS = 20_000_000
"""A search keeps a state, levels and candidates for each depth."""


class Subtree:
    """S with any `budget` of the candidates. `levels` are where the objective's relaxation stands, and are improved."""

    def __init__(self, f: KernelObjective, chosen: Subset, candidates: Ints, budget: int, levels: Floats2) -> None:
        self._f, self._chosen, self._budget, self.levels = f, chosen, budget, levels
        self._state, self._value = f.state(chosen, len(chosen) + budget)
        self.candidates, self._gains = candidates.copy(), f.gains(chosen, candidates)
        self._tally = np.zeros(3, np.int64)

    @classmethod
    def of(
        cls, f: Objective, chosen: Subset, candidates: Ints, budget: int, levels: Floats2 | None
    ) -> "Subtree | None":
        """None for an objective without kernels, or where even one node would keep Stop waiting."""
        if not isinstance(f, KernelObjective) or f.work(len(candidates)) > SLICE // 20:
            return None
        return cls(f, chosen, candidates, budget, f.first_levels(budget) if levels is None else levels.copy())

    @property
    def nodes(self) -> int:
        return int(self._tally[NODES])

    @property
    def searchable(self) -> bool:
        return self._budget * (len(self._state) + self.levels.size + 2 * len(self.candidates)) <= _MOST_NUMBERS

    @property
    def searched(self) -> bool:
        return bool(self._tally[DEPTH] < 0)

    def bound(self, threshold: float) -> float:
        """An upper bound on those of its sets that are above the threshold. It drops candidates that are in none."""
        f, tally = self._f, np.zeros(3, np.int64)
        node = self._state, self.levels, self.candidates, self._gains, self._budget
        count, gain = f.search_kernels.examine(f.start, f.rows, f.values, *node, threshold - self._value, tally)
        f.calls += int(tally[CALLS])
        self.candidates, self._gains = self.candidates[:count], self._gains[:count]
        return float(self._value + gain) if count else min(self._value + gain, threshold)

    def better_sets(self, threshold: Callable[[], float], work: float = math.inf) -> Iterator[Subset]:
        """Each set above the threshold as it then stands, until all are `searched` or so many entries were visited."""
        f, depths, count, tally = self._f, self._budget, len(self.candidates), self._tally
        states, levels = np.empty((depths, len(self._state))), np.empty((depths, *self.levels.shape))
        sites, gains = np.empty((depths, count), np.int64), np.empty((depths, count))
        counts, reached, path = np.full(depths, count), np.zeros(depths), np.empty(depths, np.int64)
        states[0], levels[0], sites[0], gains[0] = self._state, self.levels, self.candidates, self._gains
        stack = states, levels, sites, gains, counts, reached, path, tally
        while not self.searched and f.work(int(tally[CALLS])) < work:
            f.checkpoint()
            before, need = int(tally[CALLS]), threshold() - self._value
            found = f.search_kernels.search(f.start, f.rows, f.values, *stack, need, 1 + SLICE // (2 * f.work(1)))
            f.calls += int(tally[CALLS]) - before
            if found:
                yield (*self._chosen, *path.tolist())
