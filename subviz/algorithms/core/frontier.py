"""A*'s list L: a binary heap in arrays, at 24 bytes a node, since it holds tens of millions of them."""

import heapq

import numpy as np

from subviz.algorithms.core import heap
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.steering import Offer
from subviz.problem.types import Fixing, Floats, Ints, Subset

_MOST_GROWTH = 2_000_000
"""Arrays grow by at most this many entries at a time, so that growing never delays a Stop."""


class Frontier:
    """The largest bound comes first, and among equal ones the newest node.

    A node's set is not stored, only a link to its parent and its last site, as `heap` describes.
    """

    def __init__(self, search: Search, sites: Subset, root_bound: float) -> None:
        self._search, self._sites = search, sites
        self._bounds = np.full(1024, root_bound)
        self._entries = np.zeros((1024, 2), np.int64)
        self._links = np.zeros(1024, np.int64)
        self._site_numbers = np.array(sites, np.int64)
        self._path = np.empty(search.k, np.int64)
        search.nodes = search.list_size = 1
        search.list_top = self._top

    def largest_bound(self) -> float:
        return float(self._bounds[0])

    def offer(self, step: str) -> Offer:
        """The nodes that could hold a better set, from the largest bound down."""
        bounds, nodes = self._bounds[: self._search.list_size], self._entries[: self._search.list_size, 0]
        order = np.lexsort((-nodes, -bounds))
        hopeful = order[bounds[order] > self._search.tolerance.threshold(self._search.value)]
        return Offer(step, "node", (int(nodes[0]),), nodes[hopeful].tolist())

    def put_first(self, node: int) -> None:
        """For the next `pop` alone. Its ancestors in the heap each move down a place."""
        path = [int(np.flatnonzero(self._entries[: self._search.list_size, 0] == node)[0])]
        while path[-1]:
            path.append((path[-1] - 1) // 2)
        moved = [*path[1:], path[0]]
        self._bounds[path], self._entries[path] = self._bounds[moved], self._entries[moved]

    def pop(self) -> tuple[int, Subset, int]:
        """The first node's number and set, and the place among the sites of its first candidate."""
        search = self._search
        node, after, depth = heap.pop(
            self._bounds, self._entries, search.list_size, self._links, search.expanded, self._site_numbers, self._path
        )
        search.list_size -= 1
        return node, search.root.inside + tuple(self._path[:depth].tolist()), after

    def push_children(self, places: Ints, bounds: Floats, threshold: float) -> None:
        """Of the children of the node last popped, keep those whose bound is above the threshold."""
        search = self._search
        if search.list_size + len(bounds) > len(self._bounds) or search.expanded + 2 > len(self._links):
            self._grow(search.list_size + len(bounds))
        search.list_size = heap.push(
            self._bounds, self._entries, search.list_size, bounds, threshold, search.nodes, search.expanded, places
        )
        search.nodes += len(bounds)
        search.expanded += 1

    def clear(self) -> int:
        dropped, self._search.list_size = self._search.list_size, 0
        return dropped

    def _grow(self, size: int) -> None:
        nodes, links = (
            have if needed <= have else needed + min(needed, _MOST_GROWTH)
            for needed, have in ((size, len(self._bounds)), (self._search.expanded + 2, len(self._links)))
        )
        self._search.claim(24 * nodes + 8 * links)
        # In place: a copy would double the memory for a moment.
        self._bounds.resize(nodes, refcheck=False)
        self._entries.resize((nodes, 2), refcheck=False)
        self._links.resize(links, refcheck=False)

    def _top(self, count: int) -> list[tuple[Fixing, float]]:
        size, top = self._search.list_size, list[tuple[Fixing, float]]()
        reached = [(-float(self._bounds[0]), 0)] if size else []
        while reached and len(top) < count:
            loss, place = heapq.heappop(reached)
            chosen, link = list[int](), int(self._entries[place, 1])
            while link:
                chosen.append(self._sites[link % heap.BASE - 1])
                link = int(self._links[link // heap.BASE])
            top.append((self._search.root.including(*reversed(chosen)), -loss))
            for child in range(2 * place + 1, min(2 * place + 3, size)):
                heapq.heappush(reached, (-float(self._bounds[child]), child))
        return top
