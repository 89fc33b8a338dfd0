"""Integrality: if all benefits are multiples of one unit, so is f, and a bound may be rounded down."""

import math
import sys
from dataclasses import dataclass
from fractions import Fraction
from weakref import WeakKeyDictionary

import numpy as np

from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.objectives.location.points import PointObjective
from subviz.problem.objectives.location.preferences import Preferences
from subviz.problem.tolerance import RELATIVE, Tolerance

_MOST_PARTS = 10**7
"""Floats cannot tell fractions with larger denominators apart."""
_BLOCK = 20_000
"""The benefits that are checked at a time."""


@dataclass(frozen=True, slots=True)
class Grid:
    """The values that f can take: the multiples of `unit` or, if that is 0, any."""

    tolerance: Tolerance
    unit: float = 0.0
    slack: float = 0.0
    """More than the rounding errors in a bound can add up to."""

    @classmethod
    def of(cls, f: Preferences, tolerance: Tolerance) -> "Grid":
        if f not in _known:
            _known[f] = cls._found(f, tolerance)
        return _known[f]

    @classmethod
    def _found(cls, f: Preferences, tolerance: Tolerance) -> "Grid":
        slack = tolerance.margin * (1 + 4 * (f.clients + f.n) * sys.float_info.epsilon / RELATIVE)
        if isinstance(f, PointObjective):
            return cls(tolerance, unit, slack) if (unit := f.unit) > 4 * slack > 0 else cls(tolerance)
        assert isinstance(f, MatrixObjective)
        # Each benefit may be off the grid by so little that two sets at one grid point still tie.
        error = tolerance.margin / (4 * f.clients)
        for whole in (float(f.values.max()), 1.0):
            if (unit := _common_unit(f, whole, error)) > 4 * slack > 0:
                return cls(tolerance, unit, slack)
        return cls(tolerance)

    def round_down(self, bound: float) -> float:
        return math.floor((bound + self.slack) / self.unit) * self.unit if self.unit and bound < math.inf else bound

    def cutoff(self, value: float) -> float:
        """A bound up to this shows that `value` cannot be beaten."""
        return value + self.unit - 2 * self.slack if self.unit else self.tolerance.threshold(value)


_known = WeakKeyDictionary[Preferences, Grid]()


def _common_unit(f: MatrixObjective, whole: float, error: float) -> float:
    """The largest whole / parts of which every benefit is a multiple, or 0.

    A benefit that does not fit suggests a finer unit, against which all are then checked again.
    """
    parts, checked = 1, 0
    while whole and checked < len(f.values):
        f.checkpoint()
        block, unit = f.values[checked : checked + _BLOCK], whole / parts
        misfits = block[np.abs(block - np.rint(block / unit) * unit) > error]
        if len(misfits) == 0:
            checked += _BLOCK
            continue
        finer = math.lcm(parts, Fraction(misfits[0] / whole).limit_denominator(_MOST_PARTS).denominator)
        if not parts < finer <= _MOST_PARTS or whole / finer <= error:
            return 0.0
        parts, checked = finer, 0
    return whole / parts
