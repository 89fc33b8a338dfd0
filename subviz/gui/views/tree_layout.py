"""Where the nodes of a tree go, computed a level at a time."""

from dataclasses import dataclass

import numpy as np

from subviz.problem.types import Flags, Floats, Indices, Ints
from subviz.runs.tree import Status, Tree

_COLLAPSED_WIDTH = 2
"""Room for a triangle's count, in leaves."""


@dataclass(frozen=True, eq=False)
class Layout:
    """The nodes that are shown, by depth. Widths are counted in leaves."""

    nodes: Ints
    above: Ints
    """The place in these arrays of each node's parent; the root's own for the root."""
    x: Floats
    width: Floats
    depth: Indices
    status: Indices
    found: Flags
    hidden: Ints
    """How many nodes a collapsed one stands for, besides itself."""

    def place_of(self, node: int) -> int | None:
        return next(iter(np.flatnonzero(self.nodes == node).tolist()), None)


def lay_out(tree: Tree, moment: int, collapse: bool, unfolded: list[int]) -> Layout:
    """With `collapse`, a closed subtree is one node, unless it found an incumbent or holds an `unfolded` node."""
    status = tree.statuses(moment)
    parent, found = tree.parent[: len(status)], tree.found[: len(status)] <= moment
    nodes, hidden = np.arange(len(status)), np.zeros(len(status), np.int64)
    if collapse:
        alive = found | (status <= Status.CURRENT)
        alive[[0, *unfolded]] = True
        for level in _levels(tree, nodes)[:0:-1]:
            alive[parent[level[alive[level]]]] = True
            np.add.at(hidden, parent[level], hidden[level] + 1)
        hidden[alive] = 0
        nodes = np.flatnonzero(alive[np.maximum(parent, 0)])
    levels = _levels(tree, nodes)
    width, left = np.zeros(len(status)), np.zeros(len(status))
    for level in levels[::-1]:
        width[level] = np.maximum(width[level], 1 + (_COLLAPSED_WIDTH - 1) * (hidden[level] > 0))
        if level[0]:
            np.add.at(width, parent[level], width[level])
    for level in levels[1:]:
        # Siblings have consecutive numbers, and share their parent's width in that order.
        parents, before = parent[level], np.cumsum(width[level]) - width[level]
        eldest = np.append(True, parents[1:] != parents[:-1])
        left[level] = left[parents] + before - np.maximum.accumulate(before * eldest)
    nodes = np.concatenate(levels)
    place = np.zeros(len(status), np.int64)
    place[nodes] = np.arange(len(nodes))
    width = width[nodes]
    above = place[np.maximum(parent[nodes], 0)]
    return Layout(
        nodes,
        above,
        left[nodes] + width / 2,
        width,
        tree.depth[nodes],
        status[nodes],
        found[nodes],
        hidden[nodes],
    )


def _levels(tree: Tree, nodes: Ints) -> list[Ints]:
    depth = tree.depth[nodes]
    # NumPy sorts small integers by radix, in linear time.
    order = np.argsort(depth.astype(np.min_scalar_type(depth.max())), kind="stable")
    return np.split(nodes[order], np.cumsum(np.bincount(depth))[:-1])
