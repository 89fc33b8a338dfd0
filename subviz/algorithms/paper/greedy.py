"""The greedy algorithm, with Minoux's lazy evaluation."""

import heapq
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from subviz.algorithms.core.events import NO_NODE, Bounded, Completed, Picked, Steps
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.steering import Offer
from subviz.problem.allowed import Room

LISTING = Listing(
    "greedy",
    "Greedy",
    {
        "1": "Start from S = ∅, and note each site's gain f({i} | S).",
        "2": "Renew the largest noted gain until it stays the largest, and add its site to S. Repeat until |S| = k.",
        "3": "S* ← S.",
        "4": "No k sites add more to a set than its k largest gains. Report the least such bound.",
    },
)

Noted: TypeAlias = list[tuple[float, int, int, float]]
"""A heap of each candidate's merit, negated, with the site, the turn at which its gain was noted, and that gain."""


def greedy(search: Search) -> Steps[None]:
    """Greedy on its own, with a bound that gives its gap a meaning."""
    ceiling = yield from greedy_start(search)
    yield certify(search, "greedy.4", ceiling)


def greedy_start(search: Search) -> Steps[float]:
    """Make greedy's set the incumbent. Return the least upper bound that was met on the way."""
    f, root = search.f, search.room()
    value, room = f.value(root.inside), root
    # Step 1. Gains only fall as S grows, so an old one is an upper bound on the new one.
    gains, rates = f.gains(root.inside, root.sites), root.merits(np.ones(f.n), np.arange(f.n)).tolist()
    noted = [
        (-gain * rates[site], site, 0, gain) for gain, site in zip(gains.tolist(), root.sites.tolist(), strict=True)
    ]
    heapq.heapify(noted)
    unfit: Noted = []
    ceiling = value + _largest(root, noted, unfit)
    search.tighten(ceiling)
    while room.picks:  # Step 2
        turn = len(room.inside) - len(root.inside)
        gain_of, evaluated = f.marginal(room.inside), 0 if turn else len(root.sites)
        if search.allowed.ruled and len(room.sites) < len(noted):
            fitting = set(room.sites.tolist())
            unfit += [entry for entry in noted if entry[1] not in fitting]
            noted = sorted(entry for entry in noted if entry[1] in fitting)
        while noted[0][2] < turn:
            gain = gain_of(site := noted[0][1])
            heapq.heapreplace(noted, (-gain * rates[site], site, turn, gain))
            evaluated += 1
        ceiling = min(ceiling, value + _largest(root, noted, unfit))
        if search.steered_by == "site":
            yield from _let_the_user_pick(search, noted, gain_of)
        _, site, _, gain = heapq.heappop(noted)
        room = room.adding(site)
        search.best, value = search.given or room.inside, f.value(room.inside)
        yield Picked("greedy.2", site, abs(gain), value, evaluated)
    yield search.offer("greedy.3", room.inside, value)
    if not search.allowed.exact and len(gains) and (dear := int(root.sites[gains.argmax()])) not in room.inside:
        yield Completed("greedy.3", *(rival := search.complete(root.adding(dear))))  # Step 3
        yield search.offer("greedy.3", *rival)
    return ceiling


def certify(search: Search, step: str, ceiling: float) -> Bounded:
    """Bound the optimum by `ceiling`, by the incumbent's own largest gains, and by f(N)."""
    f, room, ruled = search.f, search.room(), search.allowed.ruled
    h_mod = room.best_total(f.gains(search.best, room.sites)) if ruled else f.h_mod(search.best, room.sites, room.picks)
    bound, source = min((min(ceiling, search.value + h_mod), "h_mod"), (search.value_of_all(), "all"))
    search.tighten(bound)
    return Bounded(step, NO_NODE, source, bound)


def _let_the_user_pick(search: Search, noted: Noted, gain_of: Callable[[int], float]) -> Steps[None]:
    """Put the user's site on top of the heap, from where it is taken at once."""
    (site,) = yield from search.choose(Offer("greedy.2", "site", (noted[0][1],), sorted(entry[1] for entry in noted)))
    if site != noted[0][1]:
        noted[:] = [(0.0, site, 0, gain_of(site)), *sorted(entry for entry in noted if entry[1] != site)]


def _largest(root: Room, noted: Noted, unfit: Noted) -> float:
    """The best total of the noted gains. Another set may have a site that no longer fits greedy's."""
    if not root.allowed.ruled:
        return sum(entry[3] for entry in heapq.nsmallest(root.picks, noted))
    gains = np.zeros(root.allowed.n)
    gains[[entry[1] for entry in noted + unfit]] = [entry[3] for entry in noted + unfit]
    return root.best_total(gains[root.sites])
