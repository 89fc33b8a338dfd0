"""An objective whose questions are answered by compiled loops."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from subviz.problem.objective import Objective
from subviz.problem.types import Floats, Floats2, Indices, Indices2, Ints, Subset, padded

SLICE = 20_000_000
"""The entries that one kernel call may visit, some 20 ms of work, before Stop is looked at."""


class KernelObjective(Objective):
    """Its two modules have adopted those of the same names in `problem`, and say what the three arrays hold."""

    kernels: Any
    search_kernels: Any

    def __init__(self, start: Ints, rows: Indices, values: Floats, clients: int) -> None:
        super().__init__(len(start) - 1)
        self.start, self.rows, self.values, self.clients = start, rows, values, clients
        self._passes = max(1, SLICE // (len(values) + clients))

    @abstractmethod
    def blank(self, most: int) -> Floats:
        """The state of the empty set, with room for so many sites. It is never written to."""

    @abstractmethod
    def first_levels(self, budget: int) -> Floats2:
        """Where its relaxation starts."""

    def work(self, gains: int) -> int:
        """About how many entries so many gains or prices visit."""
        return gains * (len(self.values) // self.n + 20)

    def state(self, chosen: Subset, most: int) -> tuple[Floats, float]:
        """That of a set, and its value."""
        self.calls += 1
        state = np.empty(len(blank := self.blank(most)))
        return state, self.kernels.serve(self.start, self.rows, self.values, blank, state, _array(chosen))

    def value(self, chosen: Subset) -> float:
        return self.state(chosen, len(chosen))[1]

    def values_of(self, sets: Indices2) -> Floats:
        self.calls += len(sets)
        values, blank = np.empty(len(sets)), self.blank(sets.shape[1])
        self.kernels.serve_each(self.start, self.rows, self.values, blank, sets.astype(np.int64), values)
        return values

    def marginal(self, chosen: Subset) -> Callable[[int], float]:
        (state, _), members = self.state(chosen, len(chosen)), _array(chosen)
        candidate, gain = np.empty(1, np.int64), np.empty(1)

        def gain_of(site: int) -> float:
            self.calls += 1
            if self.calls % 256 == 0:
                self.checkpoint()
            candidate[0] = site
            self.kernels.gains(self.start, self.rows, self.values, state, members, candidate, gain)
            return float(gain[0])

        return gain_of

    def gains(self, chosen: Subset, candidates: Ints) -> Floats:
        self.checkpoint()
        self.calls += len(candidates)
        (state, _), gains = self.state(chosen, len(chosen)), np.empty(len(candidates))
        self.kernels.gains(self.start, self.rows, self.values, state, _array(chosen), candidates, gains)
        return gains

    def cuts(self, sets: Sequence[Subset]) -> tuple[Floats, Floats2]:
        members, constants, cuts = padded(sets, self.n), np.empty(len(sets)), np.empty((len(sets), self.n))
        for first in range(0, len(sets), self._passes):
            self.checkpoint()
            part, blank = slice(first, first + self._passes), self.blank(members.shape[1])
            self.kernels.cuts(self.start, self.rows, self.values, blank, members[part], constants[part], cuts[part])
        self.calls += len(sets) * (self.n + 1)
        return constants, cuts

    def complete(self, chosen: Subset, candidates: Ints, budget: int) -> tuple[Subset, float]:
        while budget > self._passes:
            self.checkpoint()
            chosen, _ = self.complete(chosen, candidates, self._passes)
            budget -= self._passes
        picks = _array(chosen + (0,) * budget)
        value, calls = self.kernels.complete(
            self.start, self.rows, self.values, self.blank(len(picks)), picks, len(chosen), candidates
        )
        self.calls += calls
        return tuple(picks.tolist()), value

    def child_bounds(self, chosen: Subset, candidates: Ints, budget: int, dominant: bool) -> Floats:
        at_once = self._passes // budget if dominant else self._passes
        if at_once == 0:  # Even one child is too long for a single kernel call.
            return super().child_bounds(chosen, candidates, budget, dominant)
        members, bounds, blank = _array(chosen), np.empty(len(candidates)), self.blank(len(chosen) + budget)
        rest, out = candidates, bounds
        while True:
            self.calls += self.kernels.child_bounds(
                self.start, self.rows, self.values, blank, members, rest, budget, dominant, out[:at_once]
            )
            if len(rest) <= at_once:
                return bounds
            rest, out = rest[at_once:], out[at_once:]
            self.checkpoint()


def compressed(matrix: Floats2) -> tuple[Ints, Indices, Floats]:
    """Where each column's entries start, their rows, and the entries that are not 0."""
    columns, rows = np.nonzero(matrix.T)
    return np.searchsorted(columns, np.arange(matrix.shape[1] + 1)), rows.astype(np.int32), matrix[rows, columns]


def _array(sites: Subset) -> Ints:
    return np.array(sites, np.int64)
