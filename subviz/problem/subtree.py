"""The sets below one node, for an objective whose kernels can bound and search them."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from subviz.problem.allowed import Room, RuledRoom
from subviz.problem.kernel_objective import SLICE, KernelObjective
from subviz.problem.objective import Objective
from subviz.problem.search_kernels import CALLS, DEPTH, NODES
from subviz.problem.types import Floats2, Subset

_MOST_NUMBERS = 20_000_000
"""A search keeps a state, levels and candidates for each depth."""


class Subtree:
    """The sets of a room. `levels` are where the objective's relaxation stands, and are improved."""

    def __init__(self, f: KernelObjective, room: Room, levels: Floats2) -> None:
        self._f, self._room, self.levels = f, room, levels
        self._state, self._value = f.state(room.inside, len(room.inside) + room.picks)
        self.candidates = (room.cheapest_first if isinstance(room, RuledRoom) else room.sites).copy()
        self._gains = f.gains(room.inside, self.candidates)
        self._tally = np.zeros(3, np.int64)

    @classmethod
    def of(cls, f: Objective, room: Room, levels: Floats2 | None) -> "Subtree | None":
        """None for an objective without kernels, or where even one node would keep Stop waiting."""
        if not isinstance(f, KernelObjective) or f.work(len(room.sites)) > SLICE // 20:
            return None
        return cls(f, room, f.first_levels(room.picks) if levels is None else levels.copy())

    @property
    def nodes(self) -> int:
        return int(self._tally[NODES])

    @property
    def searchable(self) -> bool:
        return self._room.picks * (len(self._state) + self.levels.size + 2 * len(self.candidates)) <= _MOST_NUMBERS

    @property
    def searched(self) -> bool:
        return bool(self._tally[DEPTH] < 0)

    def bound(self, threshold: float) -> float:
        """An upper bound on those of its sets that are above the threshold. It drops candidates that are in none."""
        f, tally, room = self._f, np.zeros(3, np.int64), self._room
        need = threshold - self._value
        if room.allowed.ruled:
            node = self._state[None], self.levels[None], self.candidates[None], self._gains[None]
            counts, path = np.array([len(self.candidates)]), np.empty(room.picks, np.int64)
            stack = (*node, counts, np.zeros(1), path, tally)
            gain = f.search_kernels.search_within(f.start, f.rows, f.values, *stack, need, 0, *self._terms(1))
            count = counts[0]
        else:
            node = self._state, self.levels, self.candidates, self._gains
            count, gain = f.search_kernels.examine(f.start, f.rows, f.values, *node, room.picks, need, tally)
        f.calls += int(tally[CALLS])
        self.candidates, self._gains = self.candidates[:count], self._gains[:count]
        return (
            float(self._value + gain)
            if count
            else min(self._value + (max(gain, 0.0) if room.allowed.ruled else gain), threshold)
        )

    def better_sets(self, threshold: Callable[[], float], work: float = math.inf) -> Iterator[Subset]:
        """Each set above the threshold as it then stands, until all are `searched` or so many entries were visited."""
        f, room, count, tally = self._f, self._room, len(self.candidates), self._tally
        ruled = room.allowed.ruled
        depths = room.picks + ruled
        states, levels = np.empty((depths, len(self._state))), np.empty((depths, *self.levels.shape))
        sites, gains = np.empty((depths, count + ruled), np.int64), np.empty((depths, count + ruled))
        counts, reached, path = np.full(depths, count), np.zeros(depths), np.empty(room.picks, np.int64)
        states[0], levels[0], sites[0, :count], gains[0, :count] = (
            self._state,
            self.levels,
            self.candidates,
            self._gains,
        )
        stack, terms = (states, levels, sites, gains, counts, reached, path, tally), self._terms(depths) * ruled
        while not self.searched and f.work(int(tally[CALLS])) < work:
            f.checkpoint()
            search = f.search_kernels.search_within if ruled else f.search_kernels.search
            before, need = int(tally[CALLS]), threshold() - self._value
            found = search(f.start, f.rows, f.values, *stack, need, 1 + SLICE // (2 * f.work(1)), *terms)
            f.calls += int(tally[CALLS]) - before
            if found:
                yield (*room.inside, *path[: int(found) if ruled else None].tolist())

    def _terms(self, depths: int) -> tuple[object, ...]:
        *arrays, left = self._room.terms
        return *arrays, np.full(depths, left), self._room.allowed.exact
