"""Which sets are allowed. Algorithms ask this, and do not count to k themselves.

Every bound here is a constant plus the best total of some prices over the allowed sets, which a `Room` gives.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from subviz.problem import allowed_kernels as kernels
from subviz.problem.allowed_kernels import NEED, SPACE
from subviz.problem.objective import top_sum
from subviz.problem.types import Fixing, Floats, Floats2, Indices2, Ints, Ints2, Subset, as_array

Terms = tuple[Floats, Ints, Ints2, float]
"""A room as kernels take it: the costs, the groups, the quota, and what is left."""
NO_TERMS: Terms = np.empty(0), np.empty(0, np.int64), np.empty((3, 0), np.int64), 0.0


@dataclass(frozen=True, eq=False)
class Allowed:
    """Sets of exactly k sites or, with a budget, of at most k."""

    n: int
    k: int
    root: Fixing = Fixing()  # noqa: RUF009 - it is a tuple
    costs: Floats | None = None
    """In whole units, as the budget is, so that their sums are exact."""
    budget: float = 0.0
    groups: Ints | None = None
    """Each site's place in `limits`, or −1."""
    limits: tuple[tuple[int, int], ...] = ()
    """Each group's least and most."""

    @cached_property
    def ruled(self) -> bool:
        """Whether there is more to it than k."""
        return self.costs is not None or self.groups is not None

    @property
    def exact(self) -> bool:
        return self.costs is None

    @cached_property
    def most(self) -> int:
        """The size of the largest allowed set."""
        return self.k if self.exact else len(self.root.inside) + self.room().picks

    def room(self, fixing: Fixing | None = None, among: Ints | None = None) -> "Room":
        """The sets below a node, by default the root. With `among`, they add only such sites."""
        return (RuledRoom if self.ruled else Room)(self, self.root if fixing is None else fixing, among)

    def beyond(self, chosen: Subset) -> "Room":
        """What can be added to a set that has the kept sites."""
        return self.room(Fixing(self.root.outside, chosen))

    def admits(self, chosen: Subset, fixing: Fixing | None = None) -> bool:
        if not (fixing or self.root).admits(chosen, self.n, self.k if self.exact else len(chosen)):
            return False
        return not self.ruled or (bool(chosen) and not RuledRoom(self, Fixing((), chosen), as_array(())).empty)

    def rows(self) -> tuple[Floats2, Floats, Floats]:
        """For an integer program: least ≤ matrix · y ≤ most. The count comes first, then any budget, as 1."""
        rows = [(np.ones(self.n), self.k if self.exact else -math.inf, float(self.most))]
        if self.costs is not None:
            rows.append((self.costs / (self.budget or 1), -math.inf, self.budget / (self.budget or 1)))
        rows += [(np.equal(self.group_of, group) * 1.0, *limits) for group, limits in enumerate(self.limits)]
        matrix, least, most = (np.array(part, float) for part in zip(*rows, strict=True))
        return matrix, least, most

    def every_full_set(self, most: int) -> Indices2 | None:
        """With rules: the picks of each set to which nothing can be added, padded with n. None if too many."""
        room = self.room()
        assert isinstance(room, RuledRoom)
        sets = np.full((most + 1, room.picks), self.n, np.int32)
        count = kernels.every_full_set(room.cheapest_first, *room.terms, self.exact, 150 * most, sets)
        return None if count < 0 else sets[:count]

    @cached_property
    def cost_of(self) -> Floats:
        return np.zeros(self.n) if self.costs is None else self.costs

    @cached_property
    def group_of(self) -> Ints:
        """The sites without a group are in a last one, which has no limits."""
        return np.zeros(self.n, np.int64) if self.groups is None else self.groups % (len(self.limits) + 1)

    @cached_property
    def by_cost(self) -> Ints:
        return np.argsort(self.cost_of, kind="stable")

    @cached_property
    def quota(self) -> Ints2:
        return np.array([*zip(*self.limits, (0, self.n), strict=True), [0] * (len(self.limits) + 1)], np.int64)


class Room:
    """The allowed sets below one node, where k alone decides."""

    empty = False
    """Whether there is no such set."""
    terms = NO_TERMS

    def __init__(self, allowed: Allowed, fixing: Fixing, among: Ints | None = None) -> None:
        self.allowed, self.fixing, self.inside, self._among = allowed, fixing, fixing.inside, among
        self.picks = allowed.k - len(fixing.inside)
        """The most sites that still fit together: the paper's p."""

    @cached_property
    def sites(self) -> Ints:
        """The candidates, in increasing order."""
        free = self.fixing.free(self.allowed.n)
        return free if self._among is None else np.intersect1d(free, self._among, assume_unique=True)

    @property
    def narrowed(self) -> Fixing:
        """The fixing, with the sites that do not fit ruled out."""
        return self.fixing

    def only_set(self) -> Subset | None:
        """If there is no choice, or none that matters since all the candidates fit."""
        if not self.picks:
            return self.inside
        whole = self.allowed.n - len(self.fixing.outside) == self.allowed.k
        return (*self.inside, *self.sites.tolist()) if whole else None

    @property
    def has_choice(self) -> bool:
        return not self.empty and self.only_set() is None

    def adding(self, site: int) -> "Room":
        return self.allowed.room(self.fixing.including(site), self._among)

    def merits(self, gains: Floats, sites: Ints) -> Floats:
        """What greedy goes by: the gain or, with a budget, the gain for each whole budget that is spent."""
        costs = self.allowed.costs
        return gains if costs is None else gains * (max(self.allowed.budget, 1) / np.maximum(costs[sites], 1e-30))

    def best_total(self, prices: Floats) -> float:
        """No allowed set has a larger total of these, which are one for each candidate."""
        return top_sum(prices, self.picks)

    def filled(self, order: Ints) -> Subset:
        """S¹, with each of these candidates that still fits, and then with any others that do."""
        return (*self.inside, *order[: self.picks].tolist())


class RuledRoom(Room):
    """With a budget or groups. A candidate is a site that some allowed set has. `allowed_kernels._fit` is its twin."""

    def __init__(self, allowed: Allowed, fixing: Fixing, among: Ints | None = None) -> None:
        super().__init__(allowed, fixing, among)
        inside, quota = as_array(fixing.inside), allowed.quota.copy()
        quota[[NEED, SPACE]] -= np.bincount(allowed.group_of[inside], minlength=quota.shape[1])
        self.left = allowed.budget - float(allowed.cost_of[inside].sum())
        self._quota, free = quota, np.full(allowed.n, among is None)
        free[as_array(()) if among is None else among] = True
        free[as_array(fixing.outside)] = free[inside] = False
        sites = allowed.by_cost[free[allowed.by_cost]]
        groups, costs, need = allowed.group_of[sites], allowed.cost_of[sites], np.maximum(quota[NEED], 0)
        ranks = _ranks_within(groups) if allowed.limits else np.arange(len(sites))
        reserved, spare = ranks < need[groups], self.picks - int(need.sum())
        left, edge = self.left - costs[reserved].sum(), np.zeros(len(need))
        edge[groups[reserved]] = costs[reserved]
        others = costs[~reserved & (ranks < quota[SPACE][groups])]
        more = min(spare, int(np.searchsorted(others.cumsum(), left, "right")))
        short = np.count_nonzero(reserved) < need.sum() or (allowed.exact and more < spare)
        self.empty = bool(short or min(spare, left, quota[SPACE].min()) < 0)
        welcome = (need > 0) | ((quota[SPACE] > 0) & (spare > 0))
        self.cheapest_first: Ints = sites[(costs - edge[groups] <= left) & welcome[groups] & (not self.empty)]
        self.sites, self.picks = np.sort(self.cheapest_first), 0 if self.empty else int(need.sum()) + more

    @property
    def terms(self) -> Terms:  # type: ignore[override]
        return self.allowed.cost_of, self.allowed.group_of, self._quota.copy(), self.left

    @property
    def narrowed(self) -> Fixing:
        unfit = np.setdiff1d(self.fixing.free(self.allowed.n), self.sites, assume_unique=True)
        return self.fixing.excluding(*unfit.tolist())

    def only_set(self) -> Subset | None:
        return (*self.inside, *self.sites.tolist()) if self.picks == len(self.sites) and not self.empty else None

    def best_total(self, prices: Floats) -> float:
        return self.margins(prices)[0]

    def margins(self, prices: Floats) -> tuple[float, Floats]:
        """`best_total`, and by how much it falls: a negative margin if that site is forced in, else if it is out."""
        margins = np.empty(len(prices))
        return kernels.best_total(self.sites, prices, *self.terms, self.picks, self.allowed.exact, margins), margins

    def filled(self, order: Ints) -> Subset:
        ranks, picked = np.full(self.allowed.n, len(order)), np.empty(self.picks, np.int64)
        ranks[order] = np.arange(len(order))
        size = kernels.fill(self.cheapest_first.copy(), ranks, *self.terms, self.allowed.exact, picked)
        return (*self.inside, *picked[:size].tolist())


def _ranks_within(groups: Ints) -> Ints:
    order, ranks = np.argsort(groups, kind="stable"), np.empty(len(groups), np.int64)
    ranks[order] = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return ranks
