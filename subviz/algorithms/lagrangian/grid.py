"""Integrality: if all benefits are multiples of one unit, so is f, and a bound may be rounded down."""

import math
import sys
from dataclasses import dataclass
from fractions import Fraction

from subviz.algorithms.lagrangian import kernels
from subviz.algorithms.lagrangian.ranking import SLICE
from subviz.problem.matrix import MatrixObjective
from subviz.problem.tolerance import RELATIVE, Tolerance

_MOST_PARTS = 10**7
"""Floats cannot tell fractions with larger denominators apart."""


@dataclass(frozen=True, slots=True)
class Grid:
    """The values that f can take. Without a `unit`, any."""

    tolerance: Tolerance
    unit: float = 0.0
    slack: float = 0.0
    """More than the rounding errors in a bound can add up to."""

    @classmethod
    def of(cls, f: MatrixObjective, tolerance: Tolerance) -> "Grid":
        slack = tolerance.margin * (1 + 4 * (f.clients + f.n) * sys.float_info.epsilon / RELATIVE)
        # Each client may be off the grid by so little that two sets at one grid point still tie.
        error = tolerance.margin / (4 * f.clients)
        for whole in (float(f.values.max()), 1.0):
            if (unit := _common_unit(f, whole, error)) > 4 * slack:
                return cls(tolerance, unit, slack)
        return cls(tolerance)

    def round_down(self, bound: float) -> float:
        return math.floor((bound + self.slack) / self.unit) * self.unit if self.unit else bound

    def cutoff(self, value: float) -> float:
        """The largest bound which shows that `value` cannot be beaten."""
        return value + self.unit - 2 * self.slack if self.unit else self.tolerance.threshold(value)


def _common_unit(f: MatrixObjective, whole: float, error: float) -> float:
    """The largest whole / q of which every benefit is a multiple, or 0. A guess counts only once checked."""
    parts, checked = 1, 0
    while whole and checked < len(f.values):
        f.checkpoint()
        if misfit := kernels.first_misfit(f.values[checked : checked + SLICE], whole / parts, error):
            finer = math.lcm(parts, Fraction(misfit / whole).limit_denominator(_MOST_PARTS).denominator)
            if not parts < finer <= _MOST_PARTS:
                return 0.0
            parts, checked = finer, 0
        else:
            checked += SLICE
    return whole / parts
