"""The one place where values of f are compared."""

from dataclasses import dataclass

from subviz.problem.objective import Objective
from subviz.problem.types import Subset

RELATIVE = 1e-12
"""A few thousand rounding errors: enough to see a tie as a tie, and independent of the data's units."""


@dataclass(frozen=True, slots=True)
class Tolerance:
    """Two values tie when they differ by at most `margin`. In a tie, the set that came first stays."""

    margin: float

    @classmethod
    def of(cls, f: Objective, excluded: Subset = ()) -> "Tolerance":
        """Relative to the largest value that f takes, which is at ∅ or at all the sites that are not excluded."""
        allowed = tuple(sorted(set(range(f.n)).difference(excluded)))
        return cls(RELATIVE * max(abs(f.value(())), abs(f.value(allowed))))

    def beats(self, value: float, other: float) -> bool:
        return value > other + self.margin

    def threshold(self, value: float) -> float:
        """What must be exceeded to beat `value`, for kernels that compare many numbers."""
        return value + self.margin
