"""Undirected graphs: their shortest paths, by SciPy, and a drawing of them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from subviz.problem.limits import check_size
from subviz.problem.types import Floats, Floats2, Ints, Ints2

Progress = Callable[[float], None]
_BLOCK, _PIVOTS, _MOST_RELAXED, _MOST_APART = 128, 24, 700, 200


@dataclass(frozen=True)
class Graph:
    nodes: int
    edges: Ints2
    """Each once, and none from a node to itself."""
    lengths: Floats

    @classmethod
    def of(cls, nodes: int, ends: Ints2, lengths: Floats) -> "Graph":
        """Of repeated edges, the first counts."""
        ends = np.sort(ends, axis=1)
        first = np.unique(ends[:, 0] * nodes + ends[:, 1], return_index=True)[1]
        first = first[ends[first, 0] != ends[first, 1]]
        return cls(nodes, ends[first], lengths[first])

    @cached_property
    def parts(self) -> Ints:
        """For each node, the number of its connected component."""
        from scipy.sparse.csgraph import connected_components

        return np.array(connected_components(self._matrix(self.lengths), directed=False)[1], np.int64)

    def distances(self, progress: Progress) -> Floats2:
        check_size(self.nodes, self.nodes)
        matrix, distances = self._matrix(self.lengths), np.empty((self.nodes, self.nodes))
        for block in self._blocks(progress):
            distances[block] = _paths(matrix, block)
        return distances

    def within(self, radius: float, progress: Progress) -> tuple[list[Ints], list[Floats]]:
        """For each node, those that are near enough, and how far. A block of nodes sees only its own surroundings."""
        matrix, limit, pairs = self._matrix(self.lengths), radius * (1 + 1e-12), 0
        covers: list[Ints] = []
        lengths: list[Floats] = []
        for block in self._blocks(progress):
            around = np.flatnonzero(_paths(matrix, block, limit=limit, min_only=True) <= limit)
            for row in _paths(matrix[around][:, around], np.searchsorted(around, block), limit=limit):
                near = np.flatnonzero(row <= limit)
                covers.append(around[near])
                lengths.append(row[near])
                check_size(self.nodes, self.nodes, pairs := pairs + len(near))
        return covers, lengths

    def drawing(self, progress: Progress) -> Floats2:
        """Nodes lie about as far apart as their hops say. The components stand in rows, the largest first."""
        matrix, points = self._matrix(np.ones(len(self.edges))), np.zeros((self.nodes, 2))
        members = np.split(np.argsort(self.parts, kind="stable"), np.cumsum(np.bincount(self.parts))[:-1])
        members.sort(key=len, reverse=True)
        for number, own in enumerate(members):
            progress(number / len(members))
            turns = 2 * np.pi * np.arange(len(own)) / len(own)
            ring = len(own) ** 0.5 / 3 * np.column_stack([np.cos(turns), np.sin(turns)])
            drawn = _embedded(matrix[own][:, own]) if len(own) > 3 and number < _MOST_APART else ring
            points[own] = drawn - drawn.min(axis=0)
        sizes = np.array([points[own].max(axis=0) + 1 for own in members])
        width, left, top, height = max(sizes[0, 0], (1.6 * sizes.prod(axis=1).sum()) ** 0.5), 0.0, 0.0, 0.0
        for own, (across, down) in zip(members, sizes.tolist(), strict=True):
            if left and left + across > width:
                left, top, height = 0.0, top + height, 0.0
            points[own] += left, -top - down
            left, height = left + across, max(height, down)
        return points.round(3)

    def _blocks(self, progress: Progress) -> Iterator[Ints]:
        for first in range(0, self.nodes, _BLOCK):
            progress(first / self.nodes)
            yield np.arange(first, min(first + _BLOCK, self.nodes))

    def _matrix(self, lengths: Floats) -> Any:
        """A stored 0 is an edge too."""
        from scipy.sparse import csr_matrix

        starts, ends = np.concatenate([self.edges, self.edges[:, ::-1]]).T
        return csr_matrix((np.tile(lengths, 2), (starts, ends)), (self.nodes, self.nodes))


def _paths(matrix: Any, sources: Any, **limits: Any) -> Floats2:
    from scipy.sparse.csgraph import dijkstra

    found: Floats2 = dijkstra(matrix, indices=sources, **limits)
    return found


def _embedded(matrix: Any) -> Floats2:
    """Pivot MDS (Brandes and Pich) and, for a small graph, stress majorization (Gansner, Koren and North)."""
    nodes = matrix.shape[0]
    hops = [_paths(matrix, 0)]
    while len(hops) < min(_PIVOTS, nodes):
        hops.append(_paths(matrix, int(np.min(hops, axis=0).argmax())))
    squares = np.array(hops).T ** 2
    squares -= squares.mean(axis=0)
    axes, weights, _ = np.linalg.svd(squares - squares.mean(axis=1, keepdims=True), full_matrices=False)
    points: Floats2 = axes[:, :2] * weights[:2] ** 0.5
    points *= max(map(np.max, hops)) / np.ptp(points, axis=0).max()
    points += np.random.default_rng(0).normal(0, 0.12, points.shape)  # Twins would lie on each other.
    if nodes <= _MOST_RELAXED:
        wanted = _paths(matrix, np.arange(nodes)) + np.diag(np.full(nodes, np.inf))
        pull, places = wanted**-2.0, points[:, 0] + 1j * points[:, 1]
        for _ in range(60):
            push = 1 / (wanted * np.maximum(np.abs(places[:, None] - places), 1e-9))
            places = (places + (pull @ places + push.sum(axis=1) * places - push @ places) / pull.sum(axis=1)) / 2
        points = np.column_stack([places.real, places.imag])
    return points
