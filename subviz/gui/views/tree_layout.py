"""Where the nodes of a tree go, computed a level at a time."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from subviz.problem.types import Flags, Floats, Indices, Ints
from subviz.runs.tree import Tree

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


def lay_out(tree: Tree, moment: int, collapse: bool, unfolded: list[int], stride: int = 1) -> Layout:
    """Place every branched node, and one in `stride` of the leaves. The others keep their room.

    With `collapse`, a closed subtree is one node, unless it found an incumbent or holds an `unfolded` node.
    """
    there = slice(tree.count(moment))
    closed, found = tree.closed[there] <= moment, tree.found[there] <= moment
    wanted = found | (closed & (tree.children[there] > 0))
    wanted[::stride] = wanted[unfolded] = True
    nodes, above, levels = _by_depth(tree, np.flatnonzero(wanted))
    hidden = np.zeros(len(nodes), np.int64)
    if collapse:
        in_play = found | ~closed
        in_play[[0, *unfolded]] = True
        in_play[tree.parent[1 : there.stop][in_play[1:]]] = True
        alive, hidden = in_play[nodes], (tree.children[nodes] * closed[nodes]).astype(np.int64)
        for level in levels[:0:-1]:
            alive[above[level][alive[level]]] = True
            np.add.at(hidden, above[level], hidden[level].copy())
        shown = alive[above]
        hidden = (hidden * ~alive)[shown]
        nodes, above, levels = _by_depth(tree, nodes[shown])

    # A node is one leaf wide, plus this much.
    extra = np.where(hidden, _COLLAPSED_WIDTH - 1.0, np.maximum(tree.children[nodes] * closed[nodes] - 1, 0))
    for level in levels[:0:-1]:
        np.add.at(extra, above[level], extra[level].copy())
    left = (nodes - tree.eldest[nodes[above]]).astype(float)
    left[0] = 0
    for level in levels[1:]:
        parents, before = above[level], np.cumsum(extra[level]) - extra[level]
        first = np.append(True, parents[1:] != parents[:-1])
        left[level] += left[parents] + before - np.maximum.accumulate(before * first)
    width, status = extra + 1, tree.statuses(nodes, moment)
    return Layout(nodes, above, left + width / 2, width, tree.depth[nodes], status, found[nodes], hidden)


def _by_depth(tree: Tree, nodes: Ints) -> tuple[Ints, Ints, list[slice]]:
    """The nodes in order of depth, the place of each one's parent, and the places of each level."""
    depth = tree.depth[nodes]
    # NumPy sorts small integers by radix, in linear time.
    nodes = nodes[np.argsort(depth.astype(np.min_scalar_type(depth.max())), kind="stable")]
    place = np.empty(nodes.max() + 1, np.int64)
    place[nodes] = np.arange(len(nodes))
    ends = np.cumsum(np.bincount(depth)).tolist()
    return nodes, place[np.maximum(tree.parent[nodes], 0)], [slice(*pair) for pair in pairwise([0, *ends])]
