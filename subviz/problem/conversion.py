"""From the function f that the algorithms maximize back to the user's terms."""

import math
from dataclasses import dataclass
from typing import TypeVar

from subviz.problem.types import Floats

Number = TypeVar("Number", float, Floats)


@dataclass(frozen=True)
class Conversion:
    """How a value of f reads to the user. For costs, f is the saving against `ceiling`."""

    ceiling: float | None = None
    penalty: float = 0.0
    """What an unserved client adds to a cost: more than all the served ones can cost together."""
    blur: float = 0.0
    """Costs that differ by less than this cannot be told apart through f."""
    floor: float = 0.0
    """The cost if every client had its cheapest site."""

    @property
    def minimizing(self) -> bool:
        return self.ceiling is not None

    def shown(self, value: Number) -> Number:
        return value if self.ceiling is None else self.ceiling - value

    def plotted(self, value: Number, best: float) -> Number:
        """In the user's terms, without the penalties for as many unserved clients as the `best` value has."""
        return self.shown(value + (self.split(best)[1] if math.isfinite(best) else 0) * self.penalty)

    def split(self, value: float) -> tuple[float, int]:
        """A value of f in the user's terms without penalties, and the number of penalties in it."""
        shown = self.shown(value)
        # Served clients cost at most half a penalty, so a quarter is room for rounding.
        unserved = max(math.floor(shown / self.penalty + 0.25), 0) if self.penalty else 0
        return shown - unserved * self.penalty, unserved
