"""A* search, with h_mod (Chen, Chen and Weinberger), or with the smaller of that and h_dom (Sakaue and Ishihata).

A node is a set S. Its children add one site with a higher number than any in S, so each set is met once.
"""

import numpy as np

from subviz.algorithms.core.events import Emptied, Expanded, Rooted, Steps, Taken, within
from subviz.algorithms.core.frontier import Frontier
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.paper import greedy
from subviz.problem.types import Fixing, Floats, Ints, Subset


def listing(h: str) -> Listing:
    rest = "h_{mod}(S)" if h == "mod" else "min{h_{mod}(S), h_{dom}(S)}"
    return Listing(
        "astar",
        f"A*-{h.upper()}, where f̄(S) = f(S) + {rest}",
        {
            "0": "S* ← greedy's set.",
            "1": "L ← {∅}.",
            "2": "If L is empty, S* is optimal: stop.",
            "3": "Take from L the node S with the largest f̄. If f̄(S) ≤ f(S*), go to 2.",
            "4": "Let greedy fill S up to a set S′. If f(S′) > f(S*), then S* ← S′.",
            "5": "Each child T adds to S one site with a higher number than any in S. "
            "Put those with f̄(T) > f(S*) into L. Go to 2.",
        },
        (greedy.LISTING,),
    )


def astar(search: Search, dominant: bool) -> Steps[None]:
    yield from within("astar.0", greedy.greedy_start(search))
    f, root, k, ruled = search.f, search.room(), search.k, search.allowed.ruled
    free, sites, places = root.sites, tuple(root.sites.tolist()), np.arange(len(root.sites))
    bound = f.value(root.inside) + search.h(root, dominant)
    frontier = Frontier(search, sites, bound)  # Step 1
    yield Rooted("astar.1", bound)
    while search.list_size:  # Step 2
        search.tighten(bound := frontier.largest_bound())  # Step 3
        if search.cannot_improve(bound):  # Nor can any other node.
            yield Emptied("astar.3", bound, frontier.clear())
            return
        if search.steered_by == "node":  # Any node may be taken, so long as the list's largest bound counts.
            (node,) = yield from search.choose(frontier.offer("astar.3"))
            frontier.put_first(node)
        node, chosen, after = frontier.pop()
        yield Taken("astar.3", node)
        if ruled:
            yield search.offer("astar.4", *search.complete(search.allowed.room(Fixing((), chosen), free)))  # Step 4
            children, bounds = _children_that_fit(search, chosen, free, after, dominant)  # Step 5
            added = tuple(free[children].tolist())
        else:  # The same, in compiled code.
            yield search.offer("astar.4", *f.complete(chosen, free, picks := k - len(chosen)))
            later = slice(after, None if picks else 0)
            children, bounds, added = (
                places[later],
                f.child_bounds(chosen, free[later], picks or 1, dominant),
                sites[later],
            )
        threshold = search.tolerance.threshold(search.value)
        frontier.push_children(children, bounds, threshold)
        yield Expanded("astar.5", node, added, tuple(bounds.tolist()), threshold)


def _children_that_fit(search: Search, chosen: Subset, free: Ints, after: int, dominant: bool) -> tuple[Ints, Floats]:
    """The places and bounds of those below which, with the later sites, there is an allowed set."""
    places = np.searchsorted(free, search.allowed.room(Fixing((), chosen), free[after:]).sites).tolist()
    rooms = {place: search.allowed.room(Fixing((), (*chosen, int(free[place]))), free[place + 1 :]) for place in places}
    bounds = {
        at: search.f.value(room.inside) + search.h(room, dominant) for at, room in rooms.items() if not room.empty
    }
    return np.array(list(bounds), np.int64), np.array(list(bounds.values()), float)
