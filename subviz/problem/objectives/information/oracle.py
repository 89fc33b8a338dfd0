"""f(S) = ½ ln det(I + C_SS), for a covariance C in units of the noise."""

import numpy as np

from subviz.problem.kernel_objective import KernelObjective
from subviz.problem.objectives.information import kernels, search_kernels
from subviz.problem.types import Floats, Floats2, Subset

_MOST_ROWS = 150
"""LAPACK factors a larger set sooner."""


class InformationObjective(KernelObjective):
    kernels, search_kernels = kernels, search_kernels

    def __init__(self, scaled: Floats2) -> None:
        n = len(scaled)
        super().__init__(np.arange(n + 1) * n, np.empty(0, np.int32), scaled.ravel(), n)
        self._scaled = scaled

    def blank(self, most: int) -> Floats:
        blank = np.zeros(kernels.LEFT + (most + 1) * self.n)
        blank[kernels.LEFT : kernels.LEFT + self.n] = self._scaled.diagonal()
        return blank

    def work(self, gains: int) -> int:
        """The relaxation takes some n² for each price."""
        return gains * (min(self.n, 128) ** 2 // 4 + 20)

    def first_levels(self, budget: int) -> Floats2:
        levels = np.zeros((search_kernels.PARTS, self.n))
        levels[search_kernels.SHARE], levels[search_kernels.BEND] = budget / self.n, 1.0
        levels[search_kernels.LOG_GAMMA] = -2 * np.log1p(np.sort(self._scaled.diagonal())[-budget] / 2)
        return levels

    def value(self, chosen: Subset) -> float:
        """The sites are taken in order, so that rounding gives a set one value however it was reached."""
        if len(chosen) <= _MOST_ROWS:
            return super().value(tuple(sorted(chosen)))
        self.calls += 1
        return information(self._scaled, tuple(sorted(chosen)))


def information(scaled: Floats2, chosen: Subset) -> float:
    own = np.linalg.eigvalsh(scaled[np.ix_(chosen, chosen)])
    return float(np.log1p(np.maximum(own, 0)).sum() / 2)
