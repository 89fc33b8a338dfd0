"""The p-median problem: each client pays its weight times the smallest cost. `inf` is unreachable."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.conversion import Conversion
from subviz.problem.data import Fields, Labelled, Meaning, Travel, Words, names_in, weight_fields
from subviz.problem.objective import Objective
from subviz.problem.objectives.location.benefits import shares_of_range
from subviz.problem.objectives.location.coverage import Coverage
from subviz.problem.objectives.location.regrets import Regrets
from subviz.problem.service import Service, best_sites
from subviz.problem.types import Floats, Floats2, Ints, Subset


def of_costs(
    table: Any, *, weights: Any = None, radius: float | None = None, sites: Names = None, clients: Names = None
) -> Labelled:
    """With a radius, the problem is maximal covering."""
    matrix, client_ids, site_ids = checks.labelled_matrix(table, "cost", clients, sites)
    costs = Costs(matrix, checks.weights_of(weights, client_ids))
    data = costs if radius is None else Coverage.within(checks.real_number(radius, "The radius"), costs)
    return Labelled(data, site_ids, client_ids)


@dataclass(frozen=True, eq=False)
class Costs(Travel):
    matrix: Floats2
    weights: Floats

    kind, version, keys = "loc", 1, ("costs",)
    words = Words("p-median", "cost", "cost", "Low cost")
    meanings = (
        Meaning(
            "cost",
            "Costs",
            "Values are costs: each client pays the smallest among the chosen sites.",
            of_costs,
            ("weights", "radius"),
        ),
    )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.weights), self.matrix.shape[1]

    def formulate(self, cap: float = math.inf) -> tuple[Objective, Conversion]:
        """f is the saving against each client's dearest site. No client's regret counts for more than `cap`."""
        return Regrets.of(self.matrix, self.weights, cap).formulation()

    def pose(self, k: int, finders: list[Callable[[Objective], Subset]]) -> tuple[float, Objective, Conversion]:
        """The cap is the most regret that f needs to tell apart, which provably changes no optimum.

        The better the known set, the lower the cap; and the lower the cap, the more digits the next search has.
        So the dearer finders come last.
        """
        cap, regrets = math.inf, Regrets.of(self.matrix, self.weights)
        for find in finders:
            while regrets.may_blur(k):
                lower = regrets.cap_from(find(regrets.savings()))
                if lower >= regrets.matrix.max():
                    break
                cap, regrets = lower, Regrets.of(self.matrix, self.weights, lower)
        return cap, *regrets.formulation()

    def service(self, selected: Subset) -> Service:
        return Service(selected, *best_sites(self.matrix, selected, minimizing=True), self.weights, minimizing=True)

    def fields(self) -> Fields:
        return weight_fields(self.weights) | {"costs": self.matrix}

    @classmethod
    def restore(cls, fields: Fields) -> Labelled:
        return of_costs(list(map(_null_as_unreachable, fields["costs"])), **names_in(fields, "weights"))

    def between(self, clients: Ints, sites: Ints) -> Floats2:
        return self.matrix[np.ix_(clients, sites)]

    def cell(self, client: int, site: int) -> float:
        return float(self.matrix[client, site])

    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        return (1 - shares_of_range(self.between(clients, sites))) ** 2


def _null_as_unreachable(row: Any) -> Any:
    return [np.inf if cost is None else cost for cost in row] if isinstance(row, list) and None in row else row
