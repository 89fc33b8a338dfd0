"""An aim is the least level at which some set covers enough: a distance, a number of sites or a budget.

Bisection finds it, with a search on coverage at each level. What is left to ask is then an ordinary plan.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from subviz.planning.brief import Brief, possible_sizes
from subviz.planning.moves import most_kept
from subviz.planning.searches import Searches
from subviz.planning.service import SLACK, levels, with_radius
from subviz.problem.data import Data, Travel
from subviz.problem.errors import Stopped
from subviz.problem.objectives.location.costs import Costs
from subviz.problem.objectives.location.coverage import Coverage
from subviz.problem.types import Checkpoint, Fixing, Floats, Floats2, Subset
from subviz.runs.run import relative_gap

_FIRST_SECONDS, _GROWTH = 0.5, 4
_PENNY = 1e-9
"""Two sums of money that differ by less than this share count as the same."""


class Bisection(ABC):
    """`best` reaches the level `high`, and no allowed set reaches `refuted`."""

    def __init__(self, brief: Brief, checkpoint: Checkpoint, clock: Callable[[], float]) -> None:
        self.brief, self._checkpoint, self._clock = brief, checkpoint, clock
        self.best: Subset = ()
        self.high, self.refuted = math.inf, -1.0
        self.nodes = self.calls = 0
        self._seconds, self._deadline = _FIRST_SECONDS, math.inf

    @property
    def settled(self) -> bool:
        return self._between(self.refuted) is None

    def gap(self, chosen: Subset) -> float:
        """Between a set's level and the least there may be."""
        if self.settled:
            return 0.0
        return max(relative_gap(level, self.least), _PENNY) if (level := self._level(chosen)) < math.inf else 1.0

    @property
    @abstractmethod
    def least(self) -> float:
        """A lower bound on the level."""

    @abstractmethod
    def posed(self) -> Brief:
        """The ordinary plan whose best set is the answer, at the best level so far."""

    @abstractmethod
    def _between(self, above: float) -> float | None:
        """A level to try above this one and below `high`, if there is any."""

    @abstractmethod
    def _attempt(self, level: float) -> Subset:
        """A set that reaches it, or nothing."""

    @abstractmethod
    def _level(self, chosen: Subset) -> float: ...

    def narrow(self, goal: float = -math.inf) -> Iterator[None]:
        """Until it is settled or `goal` is met or refuted, yielding after each gain. A stop is raised.

        A level that takes long is left for later, and an easier one above it is tried first.
        """
        passed = self.refuted
        while self.high > goal * (1 + SLACK) and not (self.settled or self.refuted >= goal >= 0):
            if (level := goal if passed < goal else self._between(passed)) is None:
                passed, self._seconds = self.refuted, self._seconds * _GROWTH
                continue
            self._deadline = self._clock() + self._seconds
            try:
                found = self._attempt(level)
            except _Slow:
                passed = level
                continue
            if found:
                self._take(found)
            else:
                passed = self.refuted = level
            yield

    def _take(self, chosen: Subset) -> None:
        self.best = tuple(sorted(chosen))
        self.high = self._level(self.best)

    def _reaching(self, coverage: Coverage, size: float, share: float) -> Subset:
        """Where everyone is needed, all weights may as well be 1, which prunes better."""
        if share == 1:
            coverage = replace(coverage, weights=np.sign(coverage.weights))
        searches = Searches(self._on(coverage), self._check)
        try:
            return searches.reaching(size, share * coverage.weights.sum(), self.brief.max_moves)
        finally:
            nodes, calls = searches.effort
            self.nodes, self.calls = self.nodes + nodes, self.calls + calls

    def _on(self, data: Data) -> Brief:
        instance = replace(self.brief.instance, data=data, optimum=None)
        return replace(self.brief, instance=instance, target=None, farthest=None, fairest=False)

    def _check(self) -> None:
        self._checkpoint()
        if self._clock() > self._deadline:
            raise _Slow("time_limit")


class _Slow(Stopped):
    """One level has had its time."""


class Nearest(Bisection):
    """The least farthest trip: the p-center problem."""

    def __init__(self, brief: Brief, checkpoint: Checkpoint, clock: Callable[[], float]) -> None:
        super().__init__(brief, checkpoint, clock)
        instance, travel = brief.instance, brief.instance.data
        assert isinstance(travel, Travel)
        self._travel, self._open = travel, np.setdiff1d(np.arange(instance.n), instance.fixing.outside)
        costs = self._costs.matrix[np.ix_(travel.weights > 0, self._open)]
        self.floor = float(costs.min(axis=1).max(initial=0))
        """The farthest trip if every site were open."""
        self._take(self._spread() if brief.max_moves is None else most_kept(instance.allowed, brief.baseline))
        self._levels: Floats = np.unique(costs[(costs >= self.floor) & (costs < self.high)])

    @cached_property
    def _costs(self) -> Costs:
        travel, (m, n) = self._travel, self._travel.shape
        return (
            travel if isinstance(travel, Costs) else Costs(travel.between(np.arange(m), np.arange(n)), travel.weights)
        )

    def _spread(self) -> Subset:
        """A first set: always add the site that is nearest to the farthest client."""
        room, matrix, counting = self.brief.instance.allowed.room(), self._costs.matrix, self._travel.weights > 0
        paid = np.where(counting, matrix[:, list(room.inside)].min(axis=1, initial=math.inf), -1)
        while room.picks:
            room = room.adding(site := int(room.sites[matrix[paid.argmax(), room.sites].argmin()]))
            paid = np.minimum(paid, matrix[:, site])
        return room.inside

    @property
    def least(self) -> float:
        return float(self._untried(self.refuted).min(initial=self.high))

    def posed(self) -> Brief:
        """Costs beyond the level are unreachable, and a plan serves as many as it can before all else."""
        costs, most = self._costs, self.high if self.brief.farthest is None else self.brief.farthest
        matrix: Floats2 = np.where(costs.matrix <= most * (1 + SLACK), costs.matrix, math.inf)
        matrix[costs.weights == 0] = 0
        return self._on(Costs(matrix, costs.weights))

    def _untried(self, above: float) -> Floats:
        return self._levels[np.searchsorted(self._levels, above, "right") : np.searchsorted(self._levels, self.high)]

    def _between(self, above: float) -> float | None:
        return float(untried[len(untried) // 2]) if len(untried := self._untried(above)) else None

    def _attempt(self, level: float) -> Subset:
        slack = SLACK * (level == self.brief.farthest)
        return self._reaching(Coverage.within(level, self._costs, slack), self.brief.size, 1.0)

    def _level(self, chosen: Subset) -> float:
        return levels(replace(self.brief.instance, data=self._costs), chosen).farthest


class Fewest(Bisection):
    """The fewest sites, or the cheapest, that meet the target."""

    def __init__(self, brief: Brief, checkpoint: Checkpoint, clock: Callable[[], float]) -> None:
        super().__init__(brief, checkpoint, clock)
        instance, coverage = brief.instance, with_radius(brief.instance, brief.within).data
        assert isinstance(coverage, Coverage) and brief.target
        self._coverage, self._share, self._priced = coverage, brief.target / 100, instance.budget is not None
        self._lowest = (
            instance.rules.least_budget(instance.n, instance.fixing) if self._priced else possible_sizes(instance)[0]
        )
        everything = tuple(np.setdiff1d(np.arange(instance.n), instance.fixing.outside).tolist())
        self.most = coverage.service(everything)
        """If every site were open."""
        moving = brief.max_moves is not None and brief.moves(everything) > brief.max_moves
        if moving or self.most.mean < self._share * (1 - SLACK):
            self.refuted = brief.size
        elif instance.allowed.admits(everything):
            self._take(everything)

    @property
    def least(self) -> float:
        return max(self.refuted + (not self._priced), self._lowest)

    def posed(self) -> Brief:
        return self._on(self._coverage).at(min(self.high, self.brief.size))

    def part(self, fixing: Fixing) -> "Fewest":
        """The same aim with more sites fixed, for which nothing less will do either. InputError: it has no set."""
        instance = self._on(self._coverage).instance
        part = Fewest(
            replace(self.brief, instance=instance.widest(fixing, instance.rules)), self._checkpoint, self._clock
        )
        part.refuted = max(part.refuted, self.refuted)
        return part

    def _between(self, above: float) -> float | None:
        """It rises by doubling, since small sets are quick to rule out."""
        top = self.brief.size if not self.best else self.high * (1 - _PENNY) if self._priced else self.high - 1
        if above >= top or top < self._lowest or self.high == 0:
            return None
        if not self.best or (self._priced and above > 0.98 * top):
            return top
        middle = (above + top) / 2 if self._priced else (above + top + 1) // 2
        return max(min(middle, 2 * above or middle), self._lowest)

    def _attempt(self, level: float) -> Subset:
        return self._reaching(self._coverage, level, self._share)

    def _level(self, chosen: Subset) -> float:
        return self.brief.instance.rules.spent(chosen) or 0.0 if self._priced else len(chosen)
