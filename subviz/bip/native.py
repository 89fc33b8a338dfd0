"""The reduced BIP by enumeration, which suits it better than its weak LP relaxation does."""

import itertools
import math

import numpy as np

from subviz.bip import enumeration, penalties
from subviz.bip.enumeration import HOT, NO_ROW, SLOTS, table
from subviz.bip.guide import Guide, make_guide
from subviz.bip.model import Rows, Watch
from subviz.bip.solution_cache import SolutionCache
from subviz.problem.allowed import RuledRoom
from subviz.problem.errors import Stopped
from subviz.problem.limits import SMALLEST
from subviz.problem.types import Fixing, Floats, Floats2, Ints, Ints2, Subset

_MARGIN = 3e-14
"""Two values of z tie within this share of the data's size, which covers the rounding of their sums."""
_LONGEST_LIST = 1024
_MOST_BYTES = 1 << 27
_NO_ROWS = np.empty(0, np.int64)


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
        rows, room = self._rows, self._rows.allowed.room(fixing)
        if (chosen := room.only_set()) is not None:
            return tuple(sorted(chosen))
        if isinstance(room, RuledRoom):
            return self._solve_within(room)
        if fixing != self._fixing:
            self._fixing, self._repeats, self._cache = fixing, 0, None
        if self._cache is None or not self._cache.renew():
            # A longer list takes longer to find. It pays if the fixing stays, as it has so far.
            values = np.full(min(1 + 4 * self._repeats, _LONGEST_LIST), -np.inf)
            constants = rows.at(fixing.inside)
            guide = self._guide(constants, rows.coefficients.T, room.sites, room.picks)
            self._cache = SolutionCache(
                rows, fixing, self._search(constants, rows.columns, guide, room.picks, values), values
            )
        self._repeats += 1
        return self._cache.best()

    def _solve_within(self, room: RuledRoom) -> Subset:
        """Size by size, with each rule as one more row."""
        constants, columns = self._rows.at(room.inside), self._rows.coefficients.T
        constants -= constants.min()
        best, values = (
            room.filled(room.sites[np.argsort(-room.merits(columns[room.sites].mean(axis=1), room.sites))]),
            np.empty(1),
        )
        values[0] = (constants + columns[list(best[len(room.inside) :])].sum(axis=0)).min()
        for size in penalties.sizes(room):
            guide = self._guide(*penalties.tolled(constants, columns, room, size), room.sites, size)
            more_constants, more_columns = penalties.rule_rows(room, size, room.picks * float(columns.max()))
            both, before = (
                (np.append(constants, more_constants), np.ascontiguousarray(np.hstack([columns, more_columns]))),
                values[0],
            )
            picks = self._search(*both, guide, size, values, np.arange(len(constants), len(both[0])))
            best = (*room.inside, *picks[0].tolist()) if values[0] > before else best
        rest = room.allowed.room(Fixing(room.fixing.outside, best))
        return tuple(sorted(rest.filled(rest.sites)))

    def _guide(self, constants: Floats, columns: Floats2, free: Ints, budget: int) -> tuple[Guide, float]:
        """With the margin of a tie."""
        if not fits(len(free), budget):
            raise Stopped("memory_limit")
        guide = make_guide(constants, columns, free, budget, SLOTS, self._watch.checkpoint)
        size = np.abs(constants).max() + guide.columns.max()
        if size < SMALLEST:  # Sums of denormal numbers are exact, but each product in a surrogate may be rounded down.
            guide.constants[:] += (budget + 1) * len(guide.rows) * math.ulp(0.0)
        return guide, _MARGIN * size

    def _search(
        self,
        constants: Floats,
        columns: Floats2,
        guided: tuple[Guide, float],
        budget: int,
        values: Floats,
        rules: Ints = _NO_ROWS,
    ) -> Ints2:
        """The picks of the best sets, which raise `values` to their own. The `rules` are rows to seat at once."""
        (guide, margin), checkpoint = guided, self._watch.checkpoint
        checkpoint()
        count = len(guide.sites)
        slots = guide.sites, np.empty((3, SLOTS)), table(count), table((budget + 1) * (count + 1))
        surrogates = np.arange(len(guide.constants))
        enumeration.seat(guide.constants, guide.columns, surrogates[:1], 0, *slots)
        enumeration.seat(constants, columns, guide.rows, 1, *slots)
        if len(surrogates) > 1:  # Then the whole pool is seated, and no row will ask for one of these slots.
            enumeration.seat(guide.constants, guide.columns, surrogates[1:], 1 + len(guide.rows), *slots)
        if len(rules):
            slots[1][enumeration.ROW, 1 + len(guide.rows) :] = NO_ROW  # A rule must not pass for a surrogate.
            enumeration.seat(constants, columns, rules[: HOT // 2], HOT - len(rules[: HOT // 2]), *slots)

        picks = np.zeros((len(values), budget), np.int64)
        needs, path, depth = table(budget + 1), np.zeros(budget + 1, np.int64), 0
        turns = itertools.cycle(reversed(range(HOT, SLOTS)))
        while depth >= 0:
            checkpoint()
            depth, refuter = enumeration.search(constants, columns, *slots, needs, path, depth, margin, picks, values)
            if refuter != NO_ROW:
                enumeration.seat(constants, columns, np.array([refuter]), next(turns), *slots)
        return picks
