"""Handing all that lies below a node to an objective's compiled search, where nobody could follow it step by step."""

import math
from collections.abc import Callable

from subviz.algorithms.core.events import Steps
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.stack import Stack
from subviz.problem.subtree import Subtree

_FEW_SETS = 200_000
_NODES_IF_FEW, _NODES_IF_MANY = 2000, 12
"""How many nodes are taken step by step: all that anyone would watch on a small instance, and else the first few."""


def is_late(search: Search, if_many: int = _NODES_IF_MANY) -> bool:
    free, budget = search.f.n - sum(map(len, search.root)), search.k - len(search.root.inside)
    few = min(budget, free - budget) < 11 and math.comb(free, budget) <= _FEW_SETS
    return search.nodes > (_NODES_IF_FEW if few else if_many)


def search_below(
    step: str,
    search: Search,
    stack: Stack,
    subtree: Subtree,
    cutoff: Callable[[float], float] | None = None,
    work: float = math.inf,
) -> Steps[bool]:
    """Return whether that has closed the current node. `cutoff` tells what must be exceeded to beat a value."""
    if not subtree.searchable:
        return False
    cutoff, before = cutoff or search.tolerance.threshold, search.nodes
    try:
        for chosen in subtree.better_sets(lambda: cutoff(search.value), work):
            search.nodes = before + subtree.nodes
            yield search.offer(step, chosen, search.f.value(chosen))
    finally:
        search.nodes = before + subtree.nodes
    if subtree.searched:
        stack.limit(step, "search", search.value)
    return subtree.searched
