"""The public `subviz.Search`. It is a front for the inner one, which so stays free to change."""

import math
from collections.abc import Callable, Iterable
from operator import index
from typing import SupportsFloat, SupportsIndex, TypeAlias

import numpy as np

from subviz.algorithms.core import search as inner
from subviz.algorithms.core.events import NO_NODE, Bounded, Drew, Improved, Said, Solved, Steps, within
from subviz.algorithms.core.pool import Pool
from subviz.algorithms.own import branching
from subviz.algorithms.paper import icg
from subviz.problem.errors import Misuse
from subviz.problem.instance import Instance
from subviz.problem.objectives.location.preferences import Preferences
from subviz.problem.types import Fixing, Floats, Floats2, Ints, Subset, as_array

Sites: TypeAlias = Iterable[SupportsIndex]
_MOST_LETTERS = 500
_MARKS = bool, np.bool_


class Search:
    """All that a method works with. Each call is counted and recorded, and may pause or end the run.

    Sites are the numbers 0 to n − 1, and f is always maximized: for costs it is a saving.
    """

    def __init__(self, search: inner.Search, lines: Iterable[str]) -> None:
        assert search.instance
        self.instance: Instance = search.instance
        self.n, self.k = search.f.n, search.k
        """With a budget, k is the most sites that fit."""
        self.costs: Floats = 1 / search.room().merits(np.ones(self.n), np.arange(self.n))
        """Each site's share of the budget, or 1 without one. None is quite 0, so a gain can be divided by it."""
        self.kept: Subset = search.root.inside
        """The sites that every set must have. They count toward k."""
        self.free: Subset = tuple(search.root.free(self.n).tolist())
        """Those that are neither kept nor excluded."""
        self.random: np.random.Generator = search.random
        self._search, self._f, self._lines = search, search.f, list(lines)
        self._step, self._used = "", set[str]()
        self._nodes: list[branching.Handed] = []
        """The last is the one that a bound is asked for. Its sets need no check, and its answers are kept."""

    @property
    def best(self) -> Subset:
        """The best set that was offered; () before the first."""
        return self._search.best if self._search.value > -math.inf else ()

    @property
    def best_value(self) -> float:
        """−∞ before the first offer."""
        return self._search.value

    def value(self, sites: Sites) -> float:
        """f of any sites."""
        self._f.checkpoint()
        if not self._nodes or sites is not (node := self._nodes[-1]).inside:
            return float(self._f.value(self._distinct(sites, "value")))
        if node.value is None:
            node.value = float(self._f.value(node.inside))
        return node.value

    def gains(self, sites: Sites, candidates: Sites) -> Floats:
        """What each candidate alone would add to the sites."""
        self._f.checkpoint()
        if not self._nodes or sites is not (node := self._nodes[-1]).inside or candidates is not node.free:
            return self._f.gains(self._distinct(sites, "gains"), as_array(self._numbers(candidates, "gains")))
        if node.gains is None:
            node.gains = self._f.gains(node.inside, as_array(node.free))
        return node.gains.copy()

    def benefits(self) -> tuple[Ints, Ints, Floats]:
        """Clients, sites and amounts, for another solver: f sums each client's largest amount among the sites."""
        if not isinstance(self._f, Preferences):
            raise Misuse("benefits() is for benefits, costs and coverage. Here, use value and gains.")
        return self._f.entries()

    def allows(self, sites: Sites) -> bool:
        """Whether these sites are a whole set: by k, the kept and excluded sites, the budget and the groups."""
        self._f.checkpoint()
        return self._search.allowed.admits(self._numbers(sites, "allows"), self._search.root)

    def fitting(self, sites: Sites) -> Subset:
        """The other sites that some allowed set has together with these and the kept ones."""
        self._f.checkpoint()
        inside, outside = tuple(dict.fromkeys(self.kept + self._numbers(sites, "fitting"))), self._search.root.outside
        room = self._search.allowed.room(Fixing(outside, inside))
        return tuple(room.sites.tolist()) if room.picks > 0 and set(inside).isdisjoint(outside) else ()

    def rules(self) -> tuple[Floats2, Floats, Floats]:
        """For another solver: k, the budget and the groups as least ≤ matrix · y ≤ most, where y marks a set."""
        return self._search.allowed.rows()

    def offer(self, sites: Sites) -> bool:
        """Try an allowed set as the best set, and return whether it is the new one."""
        self._f.checkpoint()
        chosen = self._allowed(sites, "offer() got")
        self._search.emit(event := self._search.offer(self._step, chosen, self._f.value(chosen)))
        return isinstance(event, Improved)

    def bound(self, z: SupportsFloat) -> None:
        """Claim that no allowed set beats z. The run is optimal once such a claim meets its best value."""
        self._f.checkpoint()
        search, claimed = self._search, branching.real(z, "bound() got")
        if claimed < math.inf:
            # A claim that is no tighter than the last is true if that is.
            if not (search.claims and search.claims[-1][0] == NO_NODE and search.claims[-1][2] <= claimed):
                search.claims[inner.MOST_CLAIMS :] = []
                search.claims.append((NO_NODE, search.root, claimed))
            search.tighten(claimed)
            search.emit(Bounded(self._step, NO_NODE, "claim", claimed))

    def say(self, text: object, line: int | None = None) -> None:
        """Make a step with a sentence of its own. `line` is a numbered line of the docstring, which stays marked."""
        self._f.checkpoint()
        if line is not None:
            if str(line) not in self._lines:
                raise Misuse(f"say() got line {line!r}, which the docstring lacks. Begin a line there with '{line}.'.")
            self._step = f"own.{line}"
        self._search.emit(Said(self._step, str(text)[:_MOST_LETTERS]))

    def branch_and_bound(self, bound: branching.Bound, branch: branching.Branch | None = None) -> None:
        """Search depth first, with our stack and tree.

        `bound(inside, free, picks)` is an upper bound on f of `inside` with any `picks` of `free`. With a budget or
        groups, `free` has the sites that still fit, and `picks` is the most of them that fit together.
        `branch(inside, free)` is the free site to split on; by default the one that gains most.
        """
        caller, self._nodes = self._once("branch_and_bound"), [branching.Handed(self.kept, self.free)]
        branching.branch_and_bound(self._search, caller, self._nodes, bound, branch)

    def generate_constraints(self, draw: Callable[[Subset], Iterable[Sites]]) -> None:
        """Run ICG. `draw(pick)` gives the sets that get a constraint together with the BIP's pick."""

        def drawing(_search: inner.Search, _pool: Pool, solved: Solved) -> Steps[tuple[Subset, ...]]:
            drawn = draw(solved.chosen)
            if not isinstance(drawn, Iterable):
                raise Misuse(f"draw() returned {drawn!r}. Return a list of sets, which may be empty.")
            sets = [self._allowed(each, "draw() gave") for each in drawn]
            yield Drew("draw", tuple(dict.fromkeys(sets)), len(sets))
            return tuple(dict.fromkeys(sets))

        for event in within(
            self._once("generate_constraints"), icg.improved_constraint_generation(self._search, drawing)
        ):
            self._search.emit(event)

    def _once(self, name: str) -> str:
        """The step within which it runs."""
        self._f.checkpoint()
        if name in self._used:
            raise Misuse(f"{name}() was called twice. A run has room for one call.")
        self._used.add(name)
        return self._step or f"own.{self._lines[-1]}"

    def _numbers(self, sites: Sites, caller: str) -> Subset:
        try:
            given = sites.tolist() if isinstance(sites, np.ndarray) else tuple(sites)
            if given and isinstance(given[0], _MARKS):  # A mask would pass for the sites 0 and 1.
                raise TypeError
            numbers = tuple(map(index, given))
        except TypeError:
            raise Misuse(
                f"{caller.partition('(')[0]}() needs a list of sites' numbers, and got {sites!r:.60}."
            ) from None
        if numbers and not 0 <= min(numbers) <= max(numbers) < self.n:
            wrong = next(site for site in numbers if not 0 <= site < self.n)
            raise Misuse(f"There is no site {wrong}. Sites are the numbers 0 to {self.n - 1}.")
        return numbers

    def _distinct(self, sites: Sites, caller: str) -> Subset:
        return tuple(dict.fromkeys(self._numbers(sites, caller)))

    def _allowed(self, sites: Sites, lead: str) -> Subset:
        chosen, (outside, inside) = tuple(sorted(self._numbers(sites, lead))), self._search.root
        if self._search.allowed.admits(chosen, self._search.root):
            return chosen
        if len(set(chosen)) < len(chosen):
            fault = "has a site twice"
        elif len(chosen) != self.k and (self._search.allowed.exact or not 0 < len(chosen) <= self.instance.k):
            fault = f"has {len(chosen)} sites where k is {self.instance.k}"
        elif lacking := set(inside).difference(chosen):
            fault = f"lacks the kept site {min(lacking)}"
        elif excluded := set(outside).intersection(chosen):
            fault = f"has the excluded site {min(excluded)}"
        else:
            fault = self.instance.rules.objection(chosen)
        raise Misuse(
            f"{lead} {list(chosen)!s:.80}, which is not allowed: it {fault}. "
            + (
                "Build a set with search.fitting(), or ask search.allows()."
                if self._search.allowed.ruled
                else "A set is search.kept, filled up to search.k sites from search.free."
            )
        )
