"""The kernels of A*'s list.

Place p of the heap holds `bounds[p]` and `entries[p]`, which is the node's number and its link. A link is
BASE × (the turn at which the parent was expanded) + 1 + (the place of the node's last site); the root's is 0.
`links[turn]` is the link of the node expanded at that turn.
"""

from __future__ import annotations

from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Floats, Ints, Ints2

BASE = 1 << 20


@inner
def _before(bound: float, node: int, other_bound: float, other_node: int) -> bool:
    return bound > other_bound or (bound == other_bound and node > other_node)


@inner
def _rise(bounds: Floats, entries: Ints2, place: int, bound: float, node: int, link: int) -> None:
    while place > 0:
        parent = (place - 1) // 2
        if not _before(bound, node, bounds[parent], entries[parent, 0]):
            break
        bounds[place], entries[place, 0], entries[place, 1] = (bounds[parent], entries[parent, 0], entries[parent, 1])
        place = parent
    bounds[place], entries[place, 0], entries[place, 1] = bound, node, link


@kernel
def push(
    bounds: Floats, entries: Ints2, size: int, new: Floats, threshold: float, first_node: int, turn: int, places: Ints
) -> int:
    """Return the new size."""
    for child in range(len(new)):
        if new[child] > threshold:
            _rise(bounds, entries, size, new[child], first_node + child, BASE * turn + 1 + places[child])
            size += 1
    return size


@kernel
def pop(
    bounds: Floats, entries: Ints2, size: int, links: Ints, turn: int, sites: Ints, path: Ints
) -> tuple[int, int, int]:
    """Write the first node's sites into `path`. Return its number, first candidate and depth."""
    node, link = entries[0, 0], entries[0, 1]
    size -= 1
    place = 0
    while 2 * place + 1 < size:  # The hole sinks to a leaf, and the last entry rises from there.
        child = 2 * place + 1
        if child + 1 < size and _before(bounds[child + 1], entries[child + 1, 0], bounds[child], entries[child, 0]):
            child += 1
        bounds[place], entries[place, 0], entries[place, 1] = (bounds[child], entries[child, 0], entries[child, 1])
        place = child
    _rise(bounds, entries, place, bounds[size], entries[size, 0], entries[size, 1])
    links[turn], after, depth = link, link % BASE, 0
    while link:
        path[depth], link, depth = sites[link % BASE - 1], links[link // BASE], depth + 1
    return node, after, depth
