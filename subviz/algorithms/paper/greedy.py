"""The greedy algorithm, with Minoux's lazy evaluation."""

import heapq
from collections.abc import Callable
from typing import TypeAlias

from subviz.algorithms.core.events import NO_NODE, Bounded, Picked, Steps
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.steering import Offer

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

Noted: TypeAlias = list[tuple[float, int, int]]
"""A heap of each free site's gain, negated, with the site and the turn at which the gain was noted."""


def greedy(search: Search) -> Steps[None]:
    """Greedy on its own, with a bound that gives its gap a meaning."""
    ceiling = yield from greedy_start(search)
    yield certify(search, "greedy.4", ceiling)


def greedy_start(search: Search) -> Steps[float]:
    """Make greedy's set the incumbent. Return the least upper bound that was met on the way."""
    f, budget = search.f, search.budget(search.root)
    chosen, free = search.root.inside, search.root.free(f.n)
    value = f.value(chosen)
    # Step 1. Gains only fall as S grows, so an old one is an upper bound on the new one.
    noted = [(-gain, site, 0) for gain, site in zip(f.gains(chosen, free).tolist(), free.tolist(), strict=True)]
    heapq.heapify(noted)
    ceiling = value + _largest(noted, budget)
    search.tighten(ceiling)
    for turn in range(budget):  # Step 2
        gain_of, evaluated = f.marginal(chosen), 0 if turn else len(free)
        while noted[0][2] < turn:
            heapq.heapreplace(noted, (-gain_of(noted[0][1]), noted[0][1], turn))
            evaluated += 1
        ceiling = min(ceiling, value + _largest(noted, budget))
        if search.steered_by == "site":
            yield from _let_the_user_pick(search, noted, gain_of)
        loss, site, _ = heapq.heappop(noted)
        chosen = (*chosen, site)
        search.best, value = search.given or chosen, f.value(chosen)
        yield Picked("greedy.2", site, abs(loss), value, evaluated)
    yield search.offer("greedy.3", chosen, value)
    return ceiling


def certify(search: Search, step: str, ceiling: float) -> Bounded:
    """Bound the optimum by `ceiling`, by the incumbent's own largest gains, and by f(N)."""
    f, free = search.f, search.root.free(search.f.n)
    bound, source = min(
        (min(ceiling, search.value + f.h_mod(search.best, free, search.budget(search.root))), "h_mod"),
        (search.value_of_all(), "all"),
    )
    search.tighten(bound)
    return Bounded(step, NO_NODE, source, bound)


def _let_the_user_pick(search: Search, noted: Noted, gain_of: Callable[[int], float]) -> Steps[None]:
    """Put the user's site on top of the heap, from where it is taken at once."""
    (site,) = yield from search.choose(Offer("greedy.2", "site", (noted[0][1],), sorted(entry[1] for entry in noted)))
    if site != noted[0][1]:
        noted[:] = [(-gain_of(site), site, 0), *sorted(entry for entry in noted if entry[1] != site)]


def _largest(noted: Noted, count: int) -> float:
    """The sum of the largest noted gains."""
    return -sum(entry[0] for entry in heapq.nsmallest(count, noted))
