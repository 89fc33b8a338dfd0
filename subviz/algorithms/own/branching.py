"""Branch-and-bound with someone else's bound and branching rule."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral
from typing import Any, SupportsFloat, SupportsIndex, TypeAlias

from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import MOST_CLAIMS, Search
from subviz.algorithms.core.stack import Stack
from subviz.problem.errors import Misuse
from subviz.problem.types import Floats, Subset, as_array

LISTING = Listing(
    "tree",
    "Branch-and-bound",
    {
        "1": "L ← {(∅, ∅)}.",
        "2": "Take the top node (S^{0}, S^{1}) of the stack L. If there is none, stop.",
        "3": "If only one set is left there, try it as S*, and go to 2.",
        "4": "Ask the method for the node's bound. If that, or an earlier one, is at most f(S*), go to 2.",
        "5": "Choose a free site. Push a child without it, then one with it. Go to 2.",
    },
)
Bound: TypeAlias = Callable[[Subset, Subset, int], SupportsFloat]
Branch: TypeAlias = Callable[[Subset, Subset], SupportsIndex]


@dataclass(slots=True)
class Handed:
    """What the method is given at a node, and what is known there once it has asked."""

    inside: Subset
    free: Subset
    value: float | None = None
    gains: Floats | None = None

    def children(self, site: int) -> "tuple[Handed, Handed]":
        """The one without the site has the same set, and so the same value and gains."""
        place = self.free.index(site)
        free, gains = self.free[:place] + self.free[place + 1 :], self.gains
        if gains is not None:
            gains[place:-1] = gains[place + 1 :]
            gains = gains[:-1]
        return Handed(self.inside, free, self.value, gains), Handed((*self.inside, site), free)


def branch_and_bound(search: Search, caller: str, waiting: list[Handed], bound: Bound, branch: Branch | None) -> None:
    """`waiting` begins with the root. It follows the stack, but keeps the current node on top."""
    start, take, leaf, test, split = (f"{caller}/tree.{step}" for step in LISTING.lines)
    emit, claims, stack = search.emit, search.claims, Stack(search)
    k, ruled = search.k, search.allowed.ruled
    emit(stack.start(start))  # Step 1
    while waiting:
        emit(stack.take(take))  # Step 2
        if ruled:  # A site that is ruled in leaves less room for the others.
            waiting[-1] = Handed(stack.room.inside, tuple(stack.room.sites.tolist()))
        node, handed = stack.current, waiting[-1]
        inside, free, step = handed.inside, handed.free, test
        if stack.hopeless():
            pass
        elif (picks := stack.room.picks if ruled else k - len(inside)) in (0, len(free)):  # Step 3
            chosen, step = inside + free[:picks], leaf
            emit(search.offer(leaf, chosen, value := search.f.value(chosen)))
            stack.limit(leaf, "leaf", value)
        else:
            if (claimed := real(bound(inside, free, picks), "The bound function returned", bound)) < node.bound:
                if len(claims) <= MOST_CLAIMS:  # Step 4
                    claims.append((node.number, node.fixing, claimed))
                emit(stack.limit(test, "claim", claimed))
            if not stack.hopeless():  # Step 5
                site = _largest_gain(search, handed) if branch is None else _free_site(branch, inside, free)
                for event in stack.split(split, site, node.bound):
                    emit(event)
                waiting[-1:] = handed.children(getattr(event, "site", site))  # Whoever steers may choose another.
                continue
        emit(stack.prune(step))
        waiting.pop()


def real(bound: Any, lead: str, function: object = None) -> float:
    """+∞ claims nothing. `function` is the one to blame, if it has returned already."""
    try:
        number = math.nan if isinstance(bound, str) else float(bound)
    except (TypeError, ValueError):
        number = math.nan
    if number > -math.inf:
        return number
    shown = "NaN" if isinstance(bound, float) and math.isnan(bound) else f"{bound!r:.60}"
    raise Misuse(f"{lead} {shown}. A bound must be one number; math.inf claims nothing.", function)


def _largest_gain(search: Search, handed: Handed) -> int:
    if handed.gains is None:
        handed.gains = search.f.gains(handed.inside, as_array(handed.free))
    return handed.free[handed.gains.argmax()]


def _free_site(branch: Branch, inside: Subset, free: Subset) -> int:
    site = branch(inside, free)
    if not isinstance(site, Integral) or int(site) not in free:
        raise Misuse(
            f"The branch function returned {site!r:.60}. It must be a site in `free`, not a place in it.", branch
        )
    return int(site)
