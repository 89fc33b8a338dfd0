"""LS(S⁰, S¹): greedy, then the best exchange of one site for another, for as long as it helps."""

from collections.abc import Iterator

import numpy as np

from subviz.algorithms.core.events import Completed, Steps, Swapped, within
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.paper import greedy
from subviz.problem.allowed import Room
from subviz.problem.types import Fixing, Ints, Subset

LISTING = Listing(
    "ls",
    "LS(S^{0}, S^{1})",
    {
        "1": "Let greedy fill S^{1} up, avoiding S^{0}. Call the set S.",
        "2": "Find the best exchange of one free site in S for one outside. If it raises f(S), make it and repeat.",
    },
)
LISTING_ALONE = Listing(
    "ls",
    "Local search",
    LISTING.lines | {"1": "Let greedy choose a set S.", "3": greedy.LISTING.lines["4"]},
    (greedy.LISTING,),
)


def local_search(search: Search, room: Room) -> Steps[tuple[Subset, float]]:
    chosen, value = search.complete(room)
    yield Completed("ls.1", chosen, value)
    while swap := _better_neighbour(search, room.fixing, chosen, value):
        chosen, value = swap.chosen, swap.value
        yield swap
    return chosen, value


def local_search_alone(search: Search) -> Steps[None]:
    """From the root, where each exchange gives a new incumbent."""
    ceiling = yield from within("ls.1", greedy.greedy_start(search))
    yield from improve_incumbent(search)
    yield greedy.certify(search, "ls.3", ceiling)


def improve_incumbent(search: Search) -> Steps[None]:
    chosen, value = search.best, search.value
    if search.allowed.ruled and not search.allowed.admits(chosen):  # In a plan, it may be of another part of the sets.
        return
    while swap := _better_neighbour(search, search.root, chosen, value):
        chosen, value = tuple(sorted(swap.chosen)), swap.value
        yield swap
        yield search.offer("ls.2", swap.chosen, swap.value)


def _better_neighbour(search: Search, fixing: Fixing, chosen: Subset, value: float) -> Swapped | None:
    """Step 2: the best set in NB(S), if it beats S."""
    movable = np.array(sorted(set(chosen) - set(fixing.inside)), np.int64)
    candidates = Fixing(fixing.outside, chosen).free(search.f.n)
    if len(movable) == 0 or len(candidates) == 0:
        return None
    if search.allowed.ruled:
        best = max(_exchanges(search, fixing, chosen, movable), key=lambda swap: swap.value, default=None)
        return best if best and search.tolerance.beats(best.value, value) else None
    leaving, entering = search.f.best_swap(chosen, movable, candidates)
    neighbour = tuple(entering if site == leaving else site for site in chosen)
    better = search.f.value(neighbour)
    return Swapped("ls.2", leaving, entering, neighbour, better) if search.tolerance.beats(better, value) else None


def _exchanges(search: Search, fixing: Fixing, chosen: Subset, movable: Ints) -> Iterator[Swapped]:
    """For each site, the best that the rules allow in its place. Greedy then spends what that leaves."""
    for leaving in movable.tolist():
        room = search.allowed.room(Fixing(fixing.outside, tuple(site for site in chosen if site != leaving)))
        if len(others := room.sites[room.sites != leaving]):
            entering = int(others[search.f.gains(room.inside, others).argmax()])
            yield Swapped("ls.2", leaving, entering, *search.complete(room.adding(entering)))
