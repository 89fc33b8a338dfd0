"""A user's own set function, and a sampled check that it is non-decreasing and submodular."""

import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.objective import Objective
from subviz.problem.types import Floats, Ints, Subset

SetCallable: TypeAlias = Callable[[frozenset[int]], float]
GainsCallable: TypeAlias = Callable[[frozenset[int], list[int]], Iterable[float]]

ABSENT = "This needs the function itself, which a saved run does not hold, since opening a file never runs code."
_SAMPLES = 60
_LEAST_SPREAD = 1e-6
_SLACK = 1e-9
"""The check allows for this much relative rounding in the user's own arithmetic."""
_MEMORY = 400_000_000
"""The bytes that a run's known values may take."""


@dataclass(frozen=True, eq=False)
class Callables:
    """The user's code, which is never run by two threads at once. Without `value`, it has not come with a file."""

    value: SetCallable | None
    gains: GainsCallable | None = None
    lock: threading.RLock = field(default_factory=threading.RLock)


class FunctionObjective(Objective):
    """It asks for no value twice while memory lasts, and counts only what it asks for."""

    def __init__(self, callables: Callables, n: int, known: dict[int, float]) -> None:
        super().__init__(n)
        self._callables, self.batched = callables, callables.gains is not None
        self.known = known
        """By the bits of a set. Under their complement stands a value that was only worked out from a gain."""
        self._room = _MEMORY // (120 + n // 7)

    def value(self, chosen: Subset) -> float:
        self.checkpoint()
        if (value := self.known.get(key := bits(chosen))) is None:
            if self._callables.value is None:
                raise InputError(ABSENT)
            self.calls += 1
            with self._callables.lock:
                answer = self._callables.value(frozenset(chosen))
            if not (type(value := answer) is float and math.isfinite(value)):
                value = _finite(answer, f"f({_braced(chosen)})", "Return a finite number for every set.")
            self._keep(key, value)
        return value

    def marginal(self, chosen: Subset) -> Callable[[int], float]:
        return (
            (lambda site: float(self.gains(chosen, np.array([site]))[0])) if self.batched else super().marginal(chosen)
        )

    def gains(self, chosen: Subset, candidates: Ints) -> Floats:
        if self._callables.gains is None:
            return super().gains(chosen, candidates)
        base, own, known = self.value(chosen), bits(chosen), self.known
        keys = [own | 1 << site for site in candidates.tolist()]
        values = np.array([known.get(key, known.get(~key, math.nan)) for key in keys], float)
        if len(new := np.flatnonzero(np.isnan(values))):
            values[new] = base + self.ask_for_gains(chosen, candidates[new].tolist())
            for place in new.tolist():
                self._keep(~keys[place], float(values[place]))
        gains: Floats = np.maximum(values - base, 0.0)
        return gains

    def ask_for_gains(self, chosen: Subset, sites: list[int]) -> Floats:
        assert self._callables.gains
        self.calls += len(sites)
        with self._callables.lock:
            answers = self._callables.gains(frozenset(chosen), sites)
        gains = list(answers) if isinstance(answers, Iterable) else []
        if len(gains) != len(sites):
            raise InputError(f"`gains` gave {len(gains)} numbers for {len(sites)} candidates. Return one for each.")
        return np.array([_finite(gain, "A gain", "Return finite numbers.") for gain in gains])

    def _keep(self, key: int, value: float) -> None:
        if len(self.known) < self._room:
            self.known[key] = value


def bits(chosen: Iterable[int]) -> int:
    key = 0
    for site in chosen:
        key |= 1 << int(site)
    return key


def _finite(answer: Any, name: str, remedy: str) -> float:
    try:
        value = float(answer)
    except (TypeError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{name} is {answer!r}. {remedy}")
    return value


def check_submodular(f: FunctionObjective, k: int) -> None:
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
        if f.batched and abs((stated := f.ask_for_gains(larger, [site])[0]) - late) > slack:
            raise InputError(
                f"`gains` says that {site} adds {stated:.12g} to {_braced(larger)}, but by the function it adds "
                f"{late:.12g}. Make the two agree."
            )
        if late > early + slack:
            raise InputError(
                f"The function is not submodular: adding {site} to {_braced(smaller)} gains {early:g}, but "
                f"adding it to the larger set {_braced(larger)} gains {late:g}. Gains must never grow, "
                "not even by rounding."
            )


def _braced(sites: Iterable[int]) -> str:
    return "{" + ", ".join(map(str, sorted(sites))) + "}"
