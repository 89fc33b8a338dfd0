"""LOC and COV as one objective: coverage is facility location in which a covered item pays its weight."""

from functools import cached_property

import numpy as np

from subviz.problem.kernel_objective import KernelObjective
from subviz.problem.objectives.location import kernels, search_kernels
from subviz.problem.objectives.location.preferences import Preferences
from subviz.problem.types import Floats, Floats2, Indices, Ints, Ints2, Subset

_LANES = 16
"""Dense columns are padded with zeros to a multiple of this, so that vector loops leave no remainder."""


class MatrixObjective(KernelObjective, Preferences):
    kernels, search_kernels = kernels, search_kernels

    def __init__(self, start: Ints, rows: Indices, values: Floats, clients: int) -> None:
        super().__init__(start, rows, values, clients)
        self._unserved = np.zeros(clients)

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

    def favourites(self, clients: Ints, sites: Ints, depth: int) -> tuple[Ints2, Floats2]:
        """Of a dense matrix."""
        columns = self.values.reshape(self.n, self.clients).take(clients, axis=1)
        places, losses = self.least(np.negative(columns[sites].T, order="C"), depth)
        return sites[places], -losses

    def entries(self) -> tuple[Ints, Ints, Floats]:
        places = np.flatnonzero(self.values)
        clients = self.rows[places].astype(np.int64) if len(self.rows) else places % self.clients
        return clients, np.searchsorted(self.start, places, side="right") - 1, self.values[places]

    def blank(self, most: int) -> Floats:
        return self._unserved

    def first_levels(self, budget: int) -> Floats2:
        return np.array([self._best * (0.5 if len(self.rows) else 0.9), self._unserved, self._best])

    @cached_property
    def _best(self) -> Floats:
        """Each client's best benefit."""
        return self.state(tuple(range(self.n)), self.n)[0]

    def best_swap(self, chosen: Subset, movable: Ints, candidates: Ints) -> tuple[int, int]:
        self.calls += len(movable) * len(candidates)
        ordered = np.array(tuple(dict.fromkeys((*movable.tolist(), *chosen))), np.int64)
        return kernels.best_swap(self.start, self.rows, self.values, self.clients, ordered, len(movable), candidates)
