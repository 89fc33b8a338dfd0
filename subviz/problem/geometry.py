"""Distances that are worked out from coordinates when they are needed, a compact block of clients at a time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from subviz.problem.types import Floats, Floats2, Ints

EARTH_RADIUS = 6371.0088
ROUNDINGS: dict[str, Callable[[Floats], Floats]] = {
    "none": lambda lengths: lengths,
    "nearest": lambda lengths: np.floor(lengths + 0.5),
    "floor": np.floor,
    "ceil": np.ceil,
}
METRICS: dict[str, Callable[[Floats], Floats]] = {
    "plane": np.sqrt,
    "att": lambda squares: np.sqrt(squares / 10),
    "globe": lambda squares: 2 * EARTH_RADIUS * np.arcsin(np.minimum(np.sqrt(squares) / 2, 1)),
    "globe-metres": lambda squares: 1000 * METRICS["globe"](squares),
}
_LEAF = 32


class Ruler(NamedTuple):
    """Each distance rises with the straight line between two points in space: on the globe, with their chord."""

    metric: str = "plane"
    rounding: str = "none"

    def in_space(self, points: Floats2) -> Floats2:
        """A row for each axis."""
        if not self.metric.startswith("globe"):
            return points.T.copy()
        east, north = np.radians(points).T
        return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])

    def lengths(self, squares: Floats) -> Floats:
        return ROUNDINGS[self.rounding](METRICS[self.metric](squares))


def squares_between(these: Floats2, those: Floats2) -> Floats2:
    """A row for each of these."""
    squares: Floats2 = np.subtract.outer(these[0], those[0])
    squares *= squares
    for ours, theirs in zip(these[1:], those[1:], strict=True):
        along = np.subtract.outer(ours, theirs)
        along *= along
        squares += along
    return squares


def spatial_order(points: Floats2) -> Ints:
    """That of the leaves of a k-d tree, so that any run of it lies close together."""
    order, parts = np.arange(points.shape[1]), [(0, points.shape[1])]
    while parts:
        first, last = parts.pop()
        if last - first > _LEAF:
            own, half = points[:, order[first:last]], _LEAF << ((last - first - 1) // _LEAF).bit_length() - 1
            order[first:last] = order[first:last][np.argpartition(own[np.ptp(own, axis=1).argmax()], half)]
            parts += [(first, first + half), (first + half, last)]
    return order


def candidates(block: Floats2, sites: Floats2, depth: int) -> Ints:
    """The places of some sites, among which are the `depth` nearest to each point of the block.

    The block lies within r of its centre, and `depth` sites within R. So none that is needed lies beyond R + 2r.
    """
    centre = (block.min(axis=1, keepdims=True) + block.max(axis=1, keepdims=True)) / 2
    squares = squares_between(centre, sites)[0]
    reach = np.sqrt(np.partition(squares, depth - 1)[depth - 1]) + 2 * np.sqrt(squares_between(centre, block).max())
    return np.flatnonzero(squares <= reach * reach * (1 + 1e-9))
