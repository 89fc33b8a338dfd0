"""The numbers of an instance, in the four forms that users bring. Rows are clients and columns are sites."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from subviz.problem.objectives.function.oracle import SetCallable
from subviz.problem.types import Floats, Floats2, Indices, Ints


@dataclass(frozen=True, eq=False)
class Benefits:
    """LOC: each client gets its weight times the largest benefit among the chosen sites."""

    matrix: Floats2
    weights: Floats


@dataclass(frozen=True, eq=False)
class Costs:
    """The p-median problem: each client pays its weight times the smallest cost. `inf` is unreachable."""

    matrix: Floats2
    weights: Floats


@dataclass(frozen=True, eq=False)
class Coverage:
    """COV: site j covers the clients `items[start[j]:start[j + 1]]`, in increasing order."""

    start: Ints
    items: Indices
    weights: Floats
    distances: Floats | None = None
    """One for each of `items`, where a radius made the covers. They decide only which site a client goes to."""

    @classmethod
    def from_columns(cls, columns: list[Ints], weights: Floats, distances: list[Floats] | None = None) -> "Coverage":
        start = np.cumsum([0, *map(len, columns)], dtype=np.int64)
        items = np.concatenate(columns, dtype=np.int32, casting="unsafe")
        return cls(start, items, weights, None if distances is None else np.concatenate(distances))

    @classmethod
    def within(cls, radius: float, costs: Floats2, weights: Floats) -> "Coverage":
        columns = [np.flatnonzero(column <= radius) for column in costs.T]
        return cls.from_columns(columns, weights, [costs[column, site] for site, column in enumerate(columns)])

    def column(self, site: int) -> Indices:
        return self.items[self.entries(site)]

    def entries(self, site: int) -> slice:
        return slice(self.start[site], self.start[site + 1])


@dataclass(frozen=True, eq=False)
class SetFunction:
    function: SetCallable
    n: int


Data: TypeAlias = Benefits | Costs | Coverage | SetFunction


@dataclass(frozen=True, eq=False)
class Places:
    """Coordinates for the map: x and y, or longitude and latitude if `geographic`."""

    sites: Floats2
    clients: Floats2
    geographic: bool = False
    radius: float | None = None
    """The reach of a sensor, if it is a disc: in the units of x and y, or in kilometres on the globe."""


def shape_of(data: Data) -> tuple[int, int]:
    """The numbers of clients and of sites."""
    if isinstance(data, SetFunction):
        return 0, data.n
    return len(data.weights), len(data.start) - 1 if isinstance(data, Coverage) else data.matrix.shape[1]
