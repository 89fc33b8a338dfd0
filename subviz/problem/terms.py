"""From the user's terms to the function f that the algorithms maximize, and back."""

import math
from dataclasses import dataclass
from typing import TypeVar

from subviz.problem.data import Benefits, Costs, Coverage, SetFunction
from subviz.problem.instance import Instance
from subviz.problem.objective import Objective
from subviz.problem.objectives.function.oracle import FunctionObjective
from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.objectives.location.regrets import Regrets
from subviz.problem.types import Floats

Number = TypeVar("Number", float, Floats)


@dataclass(frozen=True)
class Terms:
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

    def split(self, value: float) -> tuple[float, int]:
        """A value of f in the user's terms without penalties, and the number of penalties in it."""
        shown = self.shown(value)
        # Served clients cost at most half a penalty, so a quarter is room for rounding.
        unserved = max(math.floor(shown / self.penalty + 0.25), 0) if self.penalty else 0
        return shown - unserved * self.penalty, unserved


def formulate(instance: Instance, cap: float = math.inf) -> tuple[Objective, Terms]:
    """A fresh objective, with its own count of oracle calls. No client's regret counts for more than `cap`."""
    match instance.data:
        case SetFunction(function, n):
            return FunctionObjective(function, n), Terms()
        case Benefits(matrix, weights):
            return MatrixObjective.dense(matrix * weights[:, None]), Terms()
        case Coverage(start, items, weights):
            return MatrixObjective.sparse(start, items, weights[items], len(weights)), Terms()
        case Costs():
            regrets = Regrets.of(instance.data, cap)
            worst = float(regrets.matrix.max(axis=1).sum())
            return regrets.savings(), Terms(regrets.floor + worst, regrets.penalty, regrets.blur(), regrets.floor)
