"""The search tree of a run. Each node notes when things happened to it, so any moment can be read off at once."""

from collections import defaultdict
from enum import IntEnum

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.problem.types import Fixing, Floats, Indices, Ints

NEVER = 2**31 - 1
_BLOCK = 20_000


class Status(IntEnum):
    OPEN = 0
    CURRENT = 1
    BRANCHED = 2
    LEAF = 3
    PRUNED_BY_INHERITED = 4
    PRUNED_BY_HEURISTIC = 5
    PRUNED_BY_RELAXATION = 6
    SEARCHED = 7


_PRUNED_BY = {
    "inherited": Status.PRUNED_BY_INHERITED,
    "h_mod": Status.PRUNED_BY_HEURISTIC,
    "h_dom": Status.PRUNED_BY_HEURISTIC,
    "leaf": Status.LEAF,
    "rules": Status.PRUNED_BY_HEURISTIC,
    "search": Status.SEARCHED,
}
_COLUMNS = {
    "parent": -1,
    "site": -1,
    "included": 1,
    "depth": 0,
    "eldest": 0,
    "children": 0,
    "born": NEVER,
    "taken": NEVER,
    "closed": NEVER,
    "found": NEVER,
    "fate": Status.PRUNED_BY_HEURISTIC,
    "first_bound": 0.0,
    "last_bound": 0.0,
}


class Tree:
    """An array for each of `_COLUMNS`, indexed by node. Moments are indices of events."""

    parent: Indices
    site: Indices
    included: Indices
    """Whether the edge from the parent rules its site in, or out."""
    depth: Indices
    eldest: Indices
    children: Indices
    """How many. They have consecutive numbers, from `eldest` on."""
    born: Indices
    taken: Indices
    closed: Indices
    found: Indices
    """When the node first gave a new incumbent."""
    fate: Indices
    """The node's status once it has closed."""
    first_bound: Floats
    """In A*, the node's f̄. Elsewhere the least bound on its sets, which may be less than the one it is handed."""
    last_bound: Floats

    def __init__(self, root: Fixing) -> None:
        self._root, self.size, self._current = root, 0, ev.NO_NODE
        self._blank_until = 0
        self._fixed: defaultdict[int, list[tuple[int, ev.Fixed]]] = defaultdict(list)
        for name, blank in _COLUMNS.items():
            setattr(self, name, np.empty(0, float if isinstance(blank, float) else np.int32))

    def apply(self, moment: int, event: ev.Event) -> None:
        match event:
            case ev.Taken():
                self._current = event.node
                self.taken[event.node] = moment
            case ev.Expanded():
                children = self._add(moment, event.node, len(event.sites))
                self.site[children], self.first_bound[children] = event.sites, event.bounds
                self.closed[children] = np.where(self.first_bound[children] > event.threshold, NEVER, moment)
                self.last_bound[children] = self.first_bound[children]
                self._close(moment, event.node, Status.BRANCHED if event.sites else Status.LEAF)
            case ev.Split():
                children = self._add(moment, event.node, 2)
                self.site[children], self.included[children.start] = event.site, 0
                self._close(moment, event.node, Status.BRANCHED, event.bound)
                self.first_bound[children] = self.last_bound[children] = self.last_bound[event.node]
            case ev.Bounded(node=node, bound=bound) | ev.Solved(node=node, z=bound) if node != ev.NO_NODE:
                self.last_bound[node] = min(self.last_bound[node], bound)
            case ev.Pruned():
                self._close(moment, event.node, _PRUNED_BY.get(event.source, Status.PRUNED_BY_RELAXATION), event.bound)
            case ev.Improved() if self._current != ev.NO_NODE:
                self.found[self._current] = min(self.found[self._current], moment)
            case ev.Fixed():
                self._fixed[event.node].append((moment, event))
            case ev.Rooted():
                root = self._add(moment, ev.NO_NODE, 1)
                self.first_bound[root] = self.last_bound[root] = event.bound
            case ev.Emptied():
                waiting = np.flatnonzero(self.closed[: self.size] == NEVER)
                self.closed[waiting], self.fate[waiting] = moment, Status.PRUNED_BY_INHERITED

    def count(self, moment: int) -> int:
        """Nodes are numbered as they are made, so those that exist at a moment are the first ones."""
        return int(np.searchsorted(self.born[: self.size], np.int32(moment), side="right"))

    def statuses(self, nodes: Ints, moment: int) -> Indices:
        statuses: Indices = np.where(self.closed[nodes] <= moment, self.fate[nodes], self.taken[nodes] <= moment)
        return statuses

    def status(self, node: int, moment: int) -> Status:
        return Status(self.statuses(np.array([node]), moment)[0])

    def bounds(self, nodes: Ints, moment: int) -> Floats:
        return np.where(self.closed[nodes] <= moment, self.last_bound[nodes], self.first_bound[nodes])

    def waiting(self, moment: int) -> Ints:
        """The nodes in the list L, oldest first."""
        there = slice(self.count(moment))
        return np.flatnonzero((self.taken[there] > moment) & (self.closed[there] > moment))

    def path(self, node: int) -> list[int]:
        """From the root down to the node."""
        nodes = [node]
        while nodes[-1] > 0:
            nodes.append(int(self.parent[nodes[-1]]))
        return nodes[::-1]

    def decision(self, node: int) -> tuple[int, bool]:
        """The site on the edge into a node, and whether it was ruled in."""
        return int(self.site[node]), bool(self.included[node])

    def decisions(self, node: int) -> list[tuple[int, bool]]:
        return [self.decision(step) for step in self.path(node)[1:]]

    def fixing(self, node: int, moment: int) -> Fixing:
        """All that is decided at a node: by the user, by branching, and by reduced costs up to a moment."""
        outside, inside = map(list, self._root)
        for step in self.path(node):
            if step:
                (inside if self.included[step] else outside).append(int(self.site[step]))
            for when, fixed in self._fixed.get(step, ()):
                if when <= moment:
                    outside += fixed.outside
                    inside += fixed.inside
        return Fixing(tuple(outside), tuple(inside))

    def _add(self, moment: int, parent: int, count: int) -> slice:
        new = slice(self.size, self.size + count)
        if new.stop > self._blank_until:
            self._make_room(new.stop + min(new.stop, _BLOCK))
        self.parent[new], self.born[new] = parent, moment
        if parent != ev.NO_NODE:
            self.depth[new], self.eldest[parent], self.children[parent] = (self.depth[parent] + 1, new.start, count)
        self.size = new.stop
        return new

    def _make_room(self, size: int) -> None:
        """Memory is reserved generously but touched a block at a time, so that no step is slow."""
        for name, blank in _COLUMNS.items():
            column = getattr(self, name)
            if size > len(column):
                setattr(self, name, larger := np.empty(6 * size, column.dtype))
                larger[: self.size], column = column[: self.size], larger
            column[self.size : size] = blank
        self._blank_until = size

    def _close(self, moment: int, node: int, fate: Status, bound: float | None = None) -> None:
        self.closed[node], self.fate[node], self._current = moment, fate, ev.NO_NODE
        if bound is not None:
            self.last_bound[node] = min(self.last_bound[node], bound)
