"""Cutting down huge costs before a run, as far as that provably changes no optimum."""

import math
from collections.abc import Callable, Sequence

from subviz.problem.data import Costs
from subviz.problem.instance import Instance
from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.objectives.location.regrets import Regrets
from subviz.problem.types import Subset


def cost_cap(instance: Instance, finders: Sequence[Callable[[MatrixObjective], Subset]]) -> float:
    """The most regret that f needs to tell apart. Each finder gives a good set, and the dearer ones come last.

    The better the known set, the lower the cap; and the lower the cap, the more digits the next search has.
    """
    cap = math.inf
    if not isinstance(instance.data, Costs):
        return cap
    regrets = Regrets.of(instance.data)
    for find in finders:
        while regrets.may_blur(instance.k):
            lower = regrets.cap_from(find(regrets.savings()))
            if lower >= regrets.matrix.max():
                break
            cap, regrets = lower, Regrets.of(instance.data, lower)
    return cap
