"""The reduced BIP by enumeration, which suits it better than its weak LP relaxation does."""

import itertools
import math

import numpy as np

from subviz.bip import enumeration
from subviz.bip.enumeration import HOT, NO_ROW, SLOTS, table
from subviz.bip.guide import make_guide
from subviz.bip.model import Rows, Watch
from subviz.bip.solution_cache import SolutionCache
from subviz.problem.errors import Stopped
from subviz.problem.limits import SMALLEST
from subviz.problem.types import Fixing, Ints, Subset

_MARGIN = 3e-14
"""Two values of z tie within this share of the data's size, which covers the rounding of their sums."""
_LONGEST_LIST = 1024
_MOST_BYTES = 1 << 27


def fits(n: int, k: int) -> bool:
    """Whether the tables and the guide for k among n sites are small enough. If so, k is at most 512."""
    return n * SLOTS * (2 * (k + 2) + 16) <= _MOST_BYTES


class NativeBackend:
    def __init__(self, rows: Rows, watch: Watch) -> None:
        self._rows, self._watch = rows, watch
        self._fixing: Fixing | None = None
        self._repeats = 0
        self._cache: SolutionCache | None = None

    def solve(self, fixing: Fixing) -> Subset:
        free, budget = fixing.free(self._rows.n), self._rows.k - len(fixing.inside)
        if budget in (0, len(free)):
            return tuple(sorted(fixing.inside + tuple(free[:budget].tolist())))
        if fixing != self._fixing:
            self._fixing, self._repeats, self._cache = fixing, 0, None
        if self._cache is None or not self._cache.renew():
            # A longer list takes longer to find. It pays if the fixing stays, as it has so far.
            self._cache = self._search(fixing, free, budget, min(1 + 4 * self._repeats, _LONGEST_LIST))
        self._repeats += 1
        return self._cache.best()

    def _search(self, fixing: Fixing, free: Ints, budget: int, length: int) -> SolutionCache:
        """Find the `length` best sets."""
        if not fits(len(free), budget):
            raise Stopped("memory_limit")
        rows, checkpoint = self._rows, self._watch.checkpoint
        constants = rows.at(fixing.inside)
        guide = make_guide(constants, rows.coefficients.T, free, budget, SLOTS, checkpoint)
        margin = _MARGIN * (size := np.abs(constants).max() + guide.columns.max())
        if size < SMALLEST:  # Sums of denormal numbers are exact, but each product in a surrogate may be rounded down.
            guide.constants[:] += (budget + 1) * len(guide.rows) * math.ulp(0.0)

        checkpoint()
        slots = guide.sites, np.empty((3, SLOTS)), table(len(free)), table((budget + 1) * (len(free) + 1))
        surrogates = np.arange(len(guide.constants))
        enumeration.seat(guide.constants, guide.columns, surrogates[:1], 0, *slots)
        enumeration.seat(constants, rows.columns, guide.rows, 1, *slots)
        if len(surrogates) > 1:  # Then the whole pool is seated, and no row will ask for one of these slots.
            enumeration.seat(guide.constants, guide.columns, surrogates[1:], 1 + len(guide.rows), *slots)

        picks, values = np.zeros((length, budget), np.int64), np.full(length, -np.inf)
        needs, path, depth = table(budget + 1), np.zeros(budget + 1, np.int64), 0
        turns = itertools.cycle(reversed(range(HOT, SLOTS)))
        while depth >= 0:
            checkpoint()
            depth, refuter = enumeration.search(
                constants, rows.columns, *slots, needs, path, depth, margin, picks, values
            )
            if refuter != NO_ROW:
                enumeration.seat(constants, rows.columns, np.array([refuter]), next(turns), *slots)
        return SolutionCache(rows, fixing, picks, values)
