"""LOC and COV as one objective: coverage is facility location in which a covered item pays its weight."""

from collections.abc import Callable, Sequence
from typing import Self

import numpy as np

from subviz.problem.objective import Objective
from subviz.problem.objectives.location import kernels
from subviz.problem.types import Floats, Floats2, Indices, Indices2, Ints, Subset

_LANES = 16
"""Dense columns are padded with zeros to a multiple of this, so that vector loops leave no remainder."""
_SLICE = 20_000_000
"""The matrix entries that one kernel call may visit, some 20 ms of work, before Stop is looked at."""


class MatrixObjective(Objective):
    """f(S) = Σᵢ max_{j∈S} gᵢⱼ. `kernels` describes the storage of g."""

    def __init__(self, start: Ints, rows: Indices, values: Floats, clients: int) -> None:
        super().__init__(len(start) - 1)
        self.start, self.rows, self.values, self.clients = start, rows, values, clients
        self._served = np.zeros(clients)
        self._passes = max(1, _SLICE // (len(values) + clients))

    @classmethod
    def dense(cls, benefits: Floats2) -> "MatrixObjective":
        """From a matrix with a row for each client."""
        m, n = benefits.shape
        columns = np.zeros((n, -(-m // _LANES) * _LANES))
        columns[:, :m] = benefits.T
        start = np.arange(n + 1) * columns.shape[1]
        return cls(start, np.empty(0, np.int32), columns.ravel(), columns.shape[1])

    @classmethod
    def sparse(cls, start: Ints, rows: Indices, values: Floats, clients: int) -> "MatrixObjective":
        """From compressed columns."""
        if len(rows) == 0:  # No rows would mean dense, so store one zero.
            start, rows, values = np.minimum(np.arange(len(start)), 1), np.zeros(1, np.int32), np.zeros(1)
        return cls(start.copy(), rows.copy(), values, clients)

    def value(self, chosen: Subset) -> float:
        self.calls += 1
        return kernels.serve(self.start, self.rows, self.values, self._served, _array(chosen))

    def twin(self) -> Self:
        twin = super().twin()
        twin._served = np.zeros(self.clients)
        return twin

    def values_of(self, sets: Indices2) -> Floats:
        self.calls += len(sets)
        values = np.empty(len(sets))
        kernels.serve_each(self.start, self.rows, self.values, self._served, sets.astype(np.int64), values)
        return values

    def marginal(self, chosen: Subset) -> Callable[[int], float]:
        self.value(chosen)
        served, candidate, gain = self._served.copy(), np.empty(1, np.int64), np.empty(1)

        def gain_of(site: int) -> float:
            self.calls += 1
            if self.calls % 256 == 0:
                self.checkpoint()
            candidate[0] = site
            kernels.gains(self.start, self.rows, self.values, served, candidate, gain)
            return float(gain[0])

        return gain_of

    def gains(self, chosen: Subset, candidates: Ints) -> Floats:
        self.checkpoint()
        self.value(chosen)
        self.calls += len(candidates)
        gains = np.empty(len(candidates))
        kernels.gains(self.start, self.rows, self.values, self._served, candidates, gains)
        return gains

    def cuts(self, sets: Sequence[Subset]) -> tuple[Floats, Floats2]:
        members, constants, cuts = _array(sets), np.empty(len(sets)), np.empty((len(sets), self.n))
        for first in range(0, len(sets), self._passes):
            self.checkpoint()
            part = slice(first, first + self._passes)
            kernels.cuts(self.start, self.rows, self.values, self._served, members[part], constants[part], cuts[part])
        self.calls += len(sets) * (self.n + 1)
        return constants, cuts

    def complete(self, chosen: Subset, candidates: Ints, budget: int) -> tuple[Subset, float]:
        while budget > self._passes:
            self.checkpoint()
            chosen, _ = self.complete(chosen, candidates, self._passes)
            budget -= self._passes
        picks = _array(chosen + (0,) * budget)
        value, calls = kernels.complete(
            self.start, self.rows, self.values, self._served, picks, len(chosen), candidates
        )
        self.calls += calls
        return tuple(picks.tolist()), value

    def best_swap(self, chosen: Subset, movable: Ints, candidates: Ints) -> tuple[int, int]:
        self.calls += len(movable) * len(candidates)
        ordered = _array(tuple(dict.fromkeys((*movable.tolist(), *chosen))))
        return kernels.best_swap(self.start, self.rows, self.values, self.clients, ordered, len(movable), candidates)

    def child_bounds(self, chosen: Subset, candidates: Ints, budget: int, dominant: bool) -> Floats:
        at_once = self._passes // budget if dominant else self._passes
        if at_once == 0:  # Even one child is too long for a single kernel call.
            return super().child_bounds(chosen, candidates, budget, dominant)
        members, bounds = _array(chosen), np.empty(len(candidates))
        rest, out = candidates, bounds
        while True:
            self.calls += kernels.child_bounds(
                self.start, self.rows, self.values, self._served, members, rest, budget, dominant, out[:at_once]
            )
            if len(rest) <= at_once:
                return bounds
            rest, out = rest[at_once:], out[at_once:]
            self.checkpoint()


def _array(sites: Subset | Sequence[Subset]) -> Ints:
    return np.array(sites, np.int64)
