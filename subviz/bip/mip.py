"""What the back ends on general MIP solvers share: care for those solvers' absolute tolerances."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from subviz.bip import native
from subviz.bip.model import BackendFactory, Rows, Watch
from subviz.problem.allowed import Allowed
from subviz.problem.types import Fixing, Floats, Floats2, Subset

_LARGEST = 1e3
"""The largest coefficient that a solver sees. Beside it, absolute tolerances are small but attainable."""
_FINEST = 1e-6
"""Coefficients below this share of the largest drown in a solver's tolerances."""


class Scale(NamedTuple):
    """An origin for z and a unit, which make the BIP that a solver sees independent of the data's units."""

    origin: float
    largest: float

    @classmethod
    def of(cls, rows: Rows) -> "Scale":
        return cls(float(rows.constants.min()), float(rows.coefficients.max()) or 1.0)

    def apply(self, rows: Rows, first: int = 0) -> tuple[Floats, Floats2]:
        """The rows from `first` on. The lowest keeps z within k·`_LARGEST`, so constants are cut there."""
        constants = np.minimum(rows.constants[first:] - self.origin, rows.k * self.largest)
        return constants / self.largest * _LARGEST, rows.coefficients[first:] / self.largest * _LARGEST


@contextmanager
def waiting(watch: Watch) -> Iterator[None]:
    """While a solver runs. Even HiGHS cannot be interrupted during the first LP of a large BIP."""
    watch.blocked = True
    try:
        yield
    finally:
        watch.blocked = False
        watch.checkpoint()  # An interrupted solver fails in many ways. Stop is the cause.


def rounded(y: Floats, allowed: Allowed) -> Subset:
    """The sites that a MIP solver chose."""
    chosen = tuple(np.flatnonzero(y > 0.5).tolist())
    if allowed.exact and len(chosen) != allowed.k:
        raise RuntimeError(f"The MIP solver chose {len(chosen)} sites where it had to choose {allowed.k}.")
    return chosen


class Guarded:
    """A MIP back end, relieved by the native one on pools that it would get wrong.

    Given coefficients of 10⁹ and of 1 together, HiGHS and CBC report worse sets as optimal, on any scale.
    """

    def __init__(self, make: BackendFactory, rows: Rows, watch: Watch) -> None:
        self._rows, self._mip, self._native = rows, make(rows, watch), native.NativeBackend(rows, watch)

    def solve(self, fixing: Fixing) -> Subset:
        coefficients = self._rows.coefficients
        large = np.count_nonzero(coefficients > _FINEST * coefficients.max())
        # Any large pool has a few tiny gains by chance. A tenth of them is a second order of magnitude.
        too_fine = large < 0.9 * np.count_nonzero(coefficients)
        relieved = too_fine and native.fits(self._rows.n, self._rows.k)
        chosen, allowed = (self._native if relieved else self._mip).solve(fixing), self._rows.allowed
        if allowed.exact:
            return chosen
        room = allowed.room(Fixing(fixing.outside, chosen))
        # Within its tolerance, a solver may overspend. It may also leave money that would raise z no further.
        return self._native.solve(fixing) if room.empty else tuple(sorted(room.filled(room.sites)))
