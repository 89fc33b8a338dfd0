"""A location objective with a bonus for certain sites."""

import numpy as np

from subviz.problem.objective import Objective
from subviz.problem.types import Floats, Ints, Subset


class Favouring(Objective):
    """f(S) + bonus × (|S ∩ sites| − needed), which is at least f on every set that has `needed` of these sites.

    So its bounds hold for those sets, and a good bonus makes them far tighter than f's own.
    """

    def __init__(self, plain: Objective, sites: Subset, bonus: float, needed: int) -> None:
        super().__init__(plain.n)
        self.plain, self.sites, self.bonus, self.needed = plain, sites, bonus, needed
        self.checkpoint, self._members = plain.checkpoint, frozenset(sites)

    def value(self, chosen: Subset) -> float:
        return self.plain.value(chosen) + self.bonus * (len(self._members.intersection(chosen)) - self.needed)

    def gains(self, chosen: Subset, candidates: Ints) -> Floats:
        extra = np.isin(candidates, list(self._members.difference(chosen)))
        return self.plain.gains(chosen, candidates) + self.bonus * extra
