"""What every algorithm works on: the function, the incumbent, the global bound and the counters."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from subviz.algorithms.core.events import Declined, Event, Improved, Steered, Steps, Tested
from subviz.algorithms.core.steering import Answer, Choice, Chooser, Offer
from subviz.bip.model import Backend, Rows
from subviz.problem.allowed import Allowed, Room
from subviz.problem.errors import Stopped
from subviz.problem.instance import Instance
from subviz.problem.objective import Objective
from subviz.problem.tolerance import Tolerance
from subviz.problem.types import Fixing, Subset

MEMORY_LIMIT = 1_400_000_000
"""Bytes that a list or a pool may take. With Python, the window and the events, a run stays under 2 GB."""
MOST_CLAIMS = 500_000
"""More than a referee could check in its time."""
Claim: TypeAlias = tuple[int, Fixing, float]
"""A node or `NO_NODE`, its sets, and a bound on them."""


@dataclass(slots=True)
class Search:
    f: Objective
    allowed: Allowed
    root: Fixing
    """The user's excluded and kept sites, or more. Every set that is offered respects them."""
    tolerance: Tolerance
    lam: int
    random: np.random.Generator
    backend_for: Callable[[Rows], Backend]
    memory_limit: int = MEMORY_LIMIT
    threads: int = 1
    steered_by: Choice | None = None
    """The kind of choice that is put to the `chooser`."""
    chooser: Chooser = field(default=lambda offer: None)
    given: Subset = ()
    """A set from the user, which was offered before the algorithm began."""

    best: Subset = ()
    """The incumbent S*; until there is one, what greedy has picked so far."""
    value: float = -math.inf
    bound: float = math.inf

    nodes: int = 0
    """As Table 2 counts them: in A* the nodes bounded, in branch-and-bound those taken from the stack."""
    expanded: int = 0
    bip_solves: int = 0
    q_size: int = 0
    pool_size: int = 0
    list_size: int = 0
    list_top: Callable[[int], list[tuple[Fixing, float]]] = field(default=lambda count: [])
    """The first nodes of the list L, with their bounds."""
    wanted: int = 1
    """How many of the best sets are sought. The incumbent is the last of them."""
    instance: Instance | None = None
    emit: Callable[[Event], None] = field(default=lambda event: None)
    """A plain function hands each of its events to this, where a generator yields it."""
    claims: list[Claim] = field(default_factory=list)
    """The bounds that a plain function has stated, in order, up to `MOST_CLAIMS`."""

    @property
    def plain(self) -> bool:
        """Whether any one best set will do, so that a site may give way to another that is as good."""
        return True

    def offer(self, step: str, chosen: Subset, value: float) -> Improved | Declined:
        """If f(S) > f(S*), then S* ← S."""
        if not self.tolerance.beats(value, self.value):
            return Declined(step, chosen, value)
        self.best, self.value, self.bound = tuple(sorted(chosen)), value, max(self.bound, value)
        return Improved(step, self.best, value)

    def choose(self, offer: Offer) -> Steps[Answer]:
        """Only a real choice is put to the user, and only the user's answer is an event."""
        answer = self.chooser(offer) if len(offer.options) > 1 else None
        if answer is None:
            return offer.preferred
        assert offer.allows(answer)
        yield Steered(offer.step, offer.kind, answer, offer.preferred)
        return answer

    def cannot_improve(self, bound: float) -> bool:
        return not self.tolerance.beats(bound, self.value)

    def test(self, step: str, bound: float) -> Tested:
        return Tested(step, bound, self.cannot_improve(bound))

    def tighten(self, bound: float) -> None:
        """No set beats both `bound` and the incumbent. The global bound never rises, or passes f(S*)."""
        if bound < self.bound:
            self.bound = bound if self.tolerance.beats(bound, self.value) else self.value

    def value_of_all(self) -> float:
        """f of every site that is not excluded, which no set can beat."""
        return self.f.value((*self.root.inside, *self.root.free(self.f.n).tolist()))

    @property
    def k(self) -> int:
        """The most sites in a set."""
        return self.allowed.most

    def room(self) -> Room:
        """That of the root."""
        return self.allowed.room(self.root)

    def complete(self, room: Room) -> tuple[Subset, float]:
        """The set that greedy makes of S¹, and its value."""
        if not self.allowed.ruled:
            return self.f.complete(room.inside, room.sites, room.picks)
        while room.picks:
            merits = room.merits(self.f.gains(room.inside, room.sites), room.sites)
            room = room.adding(int(room.sites[merits.argmax()]))
        return room.inside, self.f.value(room.inside)

    def h(self, room: Room, dominant: bool) -> float:
        """`Objective.h`, whose h_mod is the best total of gains that the rules allow."""
        if not (self.allowed.ruled and room.has_choice):
            return self.f.h(room.inside, room.sites, room.picks, dominant)
        h_mod = room.best_total(self.f.gains(room.inside, room.sites))
        return min(h_mod, self.f.h_dom(room.inside, room.sites, room.picks)) if dominant else h_mod

    def claim(self, size: int) -> None:
        """End the run rather than let a list or pool grow to more bytes than the limit."""
        if size > self.memory_limit:
            raise Stopped("memory_limit")
