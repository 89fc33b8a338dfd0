"""BB-ICG+: before a node's BIP, try to close it with a local search and the cheap bound h_dom."""

from subviz.algorithms.core.events import Steps, within
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.stack import Stack
from subviz.algorithms.paper import bb_icg, icg, local_search

LISTING = Listing(
    "bb-icg",
    "BB-ICG+(λ), where f̄(S^{1}) = f(S^{1}) + h_{dom}(S^{1})",
    bb_icg.LISTING.lines
    | {
        "4": "Take the top node (S^{0}, S^{1}), and try LS's set as S*. If min{f̄(S^{1}), z̄} ≤ f(S*), go to 3.",
        "8": "If min{f̄(S^{1}), z} ≤ f(S*), go to 3.",
    },
    (icg.LISTING, local_search.LISTING),
    primed=("4", "8"),
)


def branch_and_bound_plus(search: Search) -> Steps[None]:
    return bb_icg.branch_and_bound(search, screen=_screen)


def _screen(search: Search, stack: Stack) -> Steps[None]:
    """Step 4′. The node keeps the least of its bounds, which turns Step 8 into Step 8′."""
    f, room = search.f, stack.room
    if room.empty:
        return
    found = yield from within("bb-icg.4", local_search.local_search(search, room))
    yield search.offer("bb-icg.4", *found)
    if not stack.hopeless():
        h_dom = f.h_dom(room.inside, room.sites, room.picks)
        yield stack.limit("bb-icg.4", "h_dom", f.value(room.inside) + h_dom)
