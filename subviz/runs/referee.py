"""Checking each bound that a foreign method has claimed, with an exact method of our own."""

import math
from collections.abc import Callable, Iterator
from contextlib import closing
from time import perf_counter
from typing import NamedTuple

from subviz.algorithms.core.events import NO_NODE, Refuted, Steps
from subviz.algorithms.core.search import MOST_CLAIMS, Claim, Search
from subviz.problem.errors import Stopped
from subviz.problem.subtree import Subtree
from subviz.problem.types import Fixing, Subset

SECONDS = 10.0
"""It gets this long, or as long as the run took if that is more."""
_ROUNDING = 1000
"""Someone else's sums may be off by so many margins. That is forgiven, unless it has cost the run a better set."""


class Ruling(NamedTuple):
    checked: bool | None
    """None if the time did not suffice."""
    fault: Refuted | None = None
    bound: float = math.inf
    """One of the referee's own."""


class Referee:
    def __init__(
        self, claimed: Search, fresh: Callable[[Fixing], Search], exact: Callable[[Search], Steps[None]]
    ) -> None:
        """`fresh` gives a search of these sets on an f of its own, and `exact` is the algorithm for it."""
        self._claimed, self._fresh, self._exact = claimed, fresh, exact
        self._whole, self._margin = fresh(claimed.root), claimed.tolerance.margin

    def rule(self, seconds: float, halted: Callable[[], bool]) -> Ruling:
        """The most telling fault is one that cuts off the optimum, so that is sought first."""
        claimed, whole, deadline = self._claimed, self._whole, perf_counter() + seconds

        def checkpoint() -> None:
            if halted() or perf_counter() > deadline:
                raise Stopped("stopped")

        whole.f.checkpoint, finished = checkpoint, len(claimed.claims) <= MOST_CLAIMS
        fault = None
        try:
            if claimed.claims:
                self._solve(whole, lambda: False)
            fault = self._beaten_by(whole.best, whole.value) or next(self._harmless_faults(), None)
        except Stopped:
            finished = False
        for chosen, value in ((whole.best, whole.value), (claimed.best, claimed.value)):
            fault = fault or self._beaten_by(chosen, value)
        return Ruling(False if fault else finished or None, fault, whole.bound)

    def _beaten_by(self, chosen: Subset, value: float) -> Refuted | None:
        """The first claim on this set that is too low. The run's last bound stands for those that were not noted."""
        claimed, members = self._claimed, set(chosen)
        slack = self._margin * (1 if value > claimed.value + self._margin else _ROUNDING)
        last: Claim = NO_NODE, claimed.root, claimed.bound
        for node, (outside, inside), bound in (*claimed.claims, last):
            if value > bound + slack and members.issuperset(inside) and members.isdisjoint(outside):
                return Refuted("", node, bound, tuple(sorted(chosen)), value)
        return None

    def _harmless_faults(self) -> Iterator[Refuted]:
        """Each claim below the optimum is held against the best of its own sets."""
        for _, fixing, bound in self._claimed.claims:
            threshold = bound + _ROUNDING * self._margin
            if threshold < self._whole.value and (chosen := self._better(fixing, threshold)):
                yield from filter(None, [self._beaten_by(chosen, self._whole.f.value(chosen))])

    def _better(self, fixing: Fixing, threshold: float) -> Subset | None:
        f, room = self._whole.f, self._whole.allowed.room(fixing)
        subtree = Subtree.of(f, room, None) if room.picks else None
        if subtree and subtree.searchable:
            return next((each for each in subtree.better_sets(lambda: threshold) if f.value(each) > threshold), None)
        search = self._fresh(fixing)
        self._solve(search, lambda: not search.value <= threshold < search.bound)
        return search.best if search.value > threshold else None

    def _solve(self, search: Search, settled: Callable[[], bool]) -> None:
        with closing(self._exact(search)) as steps:
            for _ in steps:
                search.f.checkpoint()
                if settled():
                    return
        search.tighten(search.value)
