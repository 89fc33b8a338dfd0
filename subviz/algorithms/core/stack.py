"""The stack L of a depth-first branch-and-bound, which also keeps the global bound."""

from dataclasses import dataclass

from subviz.algorithms.core.events import Bounded, Fixed, Pruned, Rooted, Split, Steps, Taken
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.steering import Offer
from subviz.problem.allowed import Room
from subviz.problem.types import Fixing, Subset


@dataclass(slots=True)
class Node:
    number: int
    fixing: Fixing
    bound: float
    """The least upper bound known for the sets below this node."""
    source: str = "inherited"


class Stack:
    """Each method changes the stack or its current node, and gives the event that says so."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._waiting: list[tuple[Node, float]] = []
        """Each node with the largest bound from the bottom of the stack up to it."""
        self._made = 0
        self.current = Node(0, search.root, search.bound)
        self._ruled, self._room = search.allowed.ruled, search.room()
        search.list_top = lambda count: [(node.fixing, node.bound) for node, _ in self._waiting[: -count - 1 : -1]]

    def __bool__(self) -> bool:
        return bool(self._waiting)

    @property
    def room(self) -> Room:
        """The current node's."""
        if self._room.fixing is not self.current.fixing:
            self._room = self._search.allowed.room(self.current.fixing)
        return self._room

    def start(self, step: str) -> Rooted:
        """Push the root. It inherits the bound known so far, where the paper writes ∞."""
        self._push(self._search.root, self._search.bound)
        return Rooted(step, self._search.bound)

    def take(self, step: str) -> Taken:
        self.current, _ = self._waiting.pop()
        self._search.list_size -= 1
        self._search.nodes += 1
        return Taken(step, self.current.number)

    def limit(self, step: str, source: str, bound: float) -> Bounded:
        """Note an upper bound for the current node."""
        if bound < self.current.bound:
            self.current.bound, self.current.source = bound, source
            self._search.tighten(max(bound, self._largest()))
        return Bounded(step, self.current.number, source, bound)

    def fix(self, step: str, outside: Subset, inside: Subset) -> Fixed:
        self.current.fixing = self.current.fixing.excluding(*outside).including(*inside)
        return Fixed(step, self.current.number, outside, inside)

    def hopeless(self) -> bool:
        search = self._search
        if self._ruled and self.room.empty:
            self.current.bound, self.current.source = max(search.value, search.f.value(())), "rules"
            return True
        return search.cannot_improve(self.current.bound)

    def only_set(self) -> Subset | None:
        """The current node's set, if its fixing leaves no choice."""
        return self.room.only_set()

    def prune(self, step: str) -> Pruned:
        self._search.tighten(self._largest())
        return Pruned(step, self.current.number, self.current.source, self.current.bound)

    def split(self, step: str, site: int, bound: float) -> Steps[None]:
        """Both children inherit `bound`. The one with the site is pushed last, so it is taken first."""
        node, search = self.current, self._search
        if search.steered_by == "branch":  # Any candidate divides the node's sets in two.
            (site,) = yield from search.choose(Offer(step, "branch", (site,), self.room.sites.tolist()))
        self._push(node.fixing.excluding(site), bound)
        self._push(node.fixing.including(site), bound)
        search.expanded += 1
        yield Split(step, node.number, site, bound)

    def _push(self, fixing: Fixing, bound: float) -> None:
        self._waiting.append((Node(self._made, fixing, bound), max(bound, self._largest())))
        self._made += 1
        self._search.list_size += 1

    def _largest(self) -> float:
        return self._waiting[-1][1] if self._waiting else self._search.value
