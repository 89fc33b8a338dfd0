"""BIP(Q⁺, S⁰, S¹): choose k sites to maximize the smallest of many modular functions.

    maximize z  subject to  z ≤ f(S) + Σ f({i} | S) yᵢ for S in Q⁺,  Σ yᵢ = k,  y = 0 on S⁰,  y = 1 on S¹

The paper has Σ yᵢ ≤ k. No coefficient is negative, so equality loses nothing. A budget and each group add a row,
and with a budget the count is an upper limit again.
"""

from collections.abc import Callable
from typing import Protocol, TypeAlias

import numpy as np

from subviz.problem.allowed import Allowed
from subviz.problem.types import Fixing, Floats, Floats2, Subset


class Rows:
    """The constraints of the pool. Rows are only ever added, so a back end can keep what it has built."""

    def __init__(self, allowed: Allowed, excluded: Subset = ()) -> None:
        """The `excluded` sites are 0 in every BIP. Their coefficients are dropped, lest they dwarf the others."""
        self.allowed, self.n, self.k = allowed, allowed.n, allowed.most
        self.count, self._excluded = 0, list(excluded)
        self._constants = np.empty(0)
        self.columns: Floats2 = np.empty((self.n, 0))
        """Each site's coefficients, side by side. Entries past `count` are room to grow."""

    @property
    def constants(self) -> Floats:
        return self._constants[: self.count]

    @property
    def coefficients(self) -> Floats2:
        return self.columns[:, : self.count].T

    def add(self, constants: Floats, coefficients: Floats2) -> None:
        end = self.count + len(constants)
        if end > len(self._constants):
            old_constants, old_coefficients, room = self.constants, self.coefficients, end + end // 2
            self._constants, self.columns = np.empty(room), np.empty((self.n, room))
            self.constants[:], self.coefficients[:] = old_constants, old_coefficients
        start, self.count = self.count, end
        self.constants[start:], self.coefficients[start:] = constants, coefficients
        self.columns[self._excluded, start:end] = 0.0

    def at(self, chosen: Subset, part: slice = slice(None)) -> Floats:
        """Each row's right-hand side at a solution. The smallest is z."""
        sides: Floats = self.constants[part] + self.coefficients[part].T[list(chosen)].sum(axis=0)
        return sides


class Watch(Protocol):
    """What a back end knows of the run that it works for."""

    blocked: bool
    """Set by a back end while it waits for a solver that cannot be interrupted."""

    def checkpoint(self) -> None:
        """Call every few milliseconds. It waits during a pause, and raises `Stopped` to end the run."""

    def seconds_left(self) -> float: ...


class Backend(Protocol):
    def solve(self, fixing: Fixing) -> Subset:
        """An optimal solution over the rows as they are now: an allowed set, in increasing order.

        The fixing always leaves one.
        """


BackendFactory: TypeAlias = Callable[[Rows, Watch], Backend]
