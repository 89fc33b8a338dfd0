"""A user's own set function, and a sampled check that it is non-decreasing and submodular."""

import math
from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.objective import Objective
from subviz.problem.types import Subset

SetCallable: TypeAlias = Callable[[frozenset[int]], float]

_SAMPLES = 60
_LEAST_SPREAD = 1e-6
_SLACK = 1e-9
"""The check allows for this much relative rounding in the user's own arithmetic."""


class FunctionObjective(Objective):
    def __init__(self, function: SetCallable, n: int) -> None:
        super().__init__(n)
        self._function = function

    def value(self, chosen: Subset) -> float:
        self.checkpoint()
        self.calls += 1
        answer = self._function(frozenset(chosen))
        try:
            value = float(answer)
        except (TypeError, ValueError):
            value = math.nan
        if not math.isfinite(value):
            raise InputError(f"f({_braced(chosen)}) is {answer!r}. Return a finite number for every set.")
        return value


def check_submodular(f: Objective, k: int) -> None:
    """Compare gains at random sets A ⊂ B, and refuse f with the sets that prove it unfit."""
    random = np.random.default_rng(0)
    empty, full = f.value(()), f.value(tuple(range(f.n)))
    if 0 < abs(full - empty) < _LEAST_SPREAD * abs(empty):
        raise InputError(
            f"f(∅) is {empty:g}, beside which rounding drowns the {full - empty:g} that sites add. Subtract f(∅)."
        )
    slack = _SLACK * max(abs(empty), abs(full))
    for sample in range(_SAMPLES):
        site, *others = random.permutation(f.n).tolist()
        # Half of the samples stay at the sizes that a search visits.
        larger = tuple(others[: random.integers(min(f.n, k + 1) if sample % 2 else f.n)])
        smaller = larger[: random.integers(max(len(larger), 1))]
        early, late = (f.value((*base, site)) - f.value(base) for base in (smaller, larger))
        for base, gain in ((smaller, early), (larger, late)):
            if gain < -slack:
                raise InputError(
                    f"The function decreases: adding {site} to {_braced(base)} changes it by {gain:g}. "
                    "The algorithms need a non-decreasing function."
                )
        if late > early + slack:
            raise InputError(
                f"The function is not submodular: adding {site} to {_braced(smaller)} gains {early:g}, but "
                f"adding it to the larger set {_braced(larger)} gains {late:g}. Gains must never grow, "
                "not even by rounding."
            )


def _braced(sites: Iterable[int]) -> str:
    return "{" + ", ".join(map(str, sorted(sites))) + "}"
