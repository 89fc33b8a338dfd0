"""What an algorithm says as it works. Events carry changes, and `step` names the line that made them.

A step is "listing.number", after those of its callers: "bb-icg.6/sub-icg.2". Nodes are numbered from 0 in the
order in which they are made, and so are the pool's rows. Values are those of f, not the user's terms.
"""

from collections.abc import Generator
from typing import NamedTuple, TypeAlias, TypeVar

from subviz.problem.types import Subset

NO_NODE = -1


class Picked(NamedTuple):
    """Greedy added `site`, after computing `evaluated` gains afresh."""

    step: str
    site: int
    gain: float
    value: float
    evaluated: int


class Completed(NamedTuple):
    """Greedy filled a node's set."""

    step: str
    chosen: Subset
    value: float


class Swapped(NamedTuple):
    step: str
    leaving: int
    entering: int
    chosen: Subset
    value: float


class Improved(NamedTuple):
    """A new incumbent S*."""

    step: str
    chosen: Subset
    value: float


class Declined(NamedTuple):
    """A set that is no better than the incumbent."""

    step: str
    chosen: Subset
    value: float


class Solved(NamedTuple):
    """A reduced BIP over the pool's first `rows` rows has the optimum `z` at `chosen`, where f is `value`."""

    step: str
    node: int
    chosen: Subset
    z: float
    value: float
    rows: int


class Tested(NamedTuple):
    """A bound was compared with the incumbent. It is `closed` if it cannot beat it."""

    step: str
    bound: float
    closed: bool


class Rated(NamedTuple):
    """SUB-ICG's ingredients: the rows S♮ that are tight at S(t), and the rate of each of their sites."""

    step: str
    chosen: Subset
    tight: tuple[int, ...]
    sites: Subset
    rates: tuple[float, ...]


class Drew(NamedTuple):
    """SUB-ICG's result: the different sets among its draws."""

    step: str
    sets: tuple[Subset, ...]
    draws: int


class Added(NamedTuple):
    """New rows of the pool. `origin` is "greedy", "BIP", "SUB-ICG" or, for the user's own set, "you"."""

    step: str
    origin: str
    sets: tuple[Subset, ...]
    values: tuple[float, ...]


class Rooted(NamedTuple):
    """The list L starts with node 0."""

    step: str
    bound: float


class Taken(NamedTuple):
    """A node left the list, and is now the current one."""

    step: str
    node: int


class Bounded(NamedTuple):
    """An upper bound for a node, or with `NO_NODE` for the whole problem. `source` is a key of `SOURCES`."""

    step: str
    node: int
    source: str
    bound: float


class Fixed(NamedTuple):
    """More sites were ruled out and in at a node, since no better set can do otherwise."""

    step: str
    node: int
    outside: Subset
    inside: Subset


class Split(NamedTuple):
    """Two children, which inherit `bound`: first the one without `site`, then the one with it."""

    step: str
    node: int
    site: int
    bound: float


class Expanded(NamedTuple):
    """A* made a child for each site. Those with a bound above `threshold` entered the list."""

    step: str
    node: int
    sites: Subset
    bounds: tuple[float, ...]
    threshold: float


class Pruned(NamedTuple):
    """A node closed, because its bound from `source` cannot beat the incumbent."""

    step: str
    node: int
    source: str
    bound: float


class Emptied(NamedTuple):
    """The largest bound in A*'s list cannot beat the incumbent, so all its `nodes` are pruned."""

    step: str
    bound: float
    nodes: int


class Steered(NamedTuple):
    """The user made a choice of this `kind`, where the algorithm `preferred` its own. Both are as in an `Offer`."""

    step: str
    kind: str
    taken: tuple[int, ...]
    preferred: tuple[int, ...]


class Sampled(NamedTuple):
    """Stands for the events that a long run does not keep. It has the top of the list, node by node."""

    step: str
    outside: tuple[Subset, ...]
    inside: tuple[Subset, ...]
    bounds: tuple[float, ...]


class Said(NamedTuple):
    """A method's own sentence."""

    step: str
    text: str


class Refuted(NamedTuple):
    """The referee has found a set that beats a claimed `bound`: that of a node, or with `NO_NODE` of all sets."""

    step: str
    node: int
    bound: float
    chosen: Subset
    value: float


class Ended(NamedTuple):
    step: str
    reason: str


SOURCES = {
    "inherited": "the bound that it had in the list",
    "bip": "the reduced BIP",
    "h_mod": "h_{mod}",
    "h_dom": "h_{dom}",
    "lagrangian": "the Lagrangian relaxation",
    "relaxation": "the objective's own relaxation",
    "search": "a search of all the nodes below",
    "cuts": "the Lagrangian relaxation with its cuts",
    "leaf": "the value of its only set",
    "all": "the value of all sites together",
    "claim": "the method's own bound",
    "rules": "the budget and the quotas",
}

Event: TypeAlias = (
    Picked
    | Completed
    | Swapped
    | Improved
    | Declined
    | Solved
    | Tested
    | Rated
    | Drew
    | Added
    | Rooted
    | Taken
    | Bounded
    | Fixed
    | Split
    | Expanded
    | Pruned
    | Emptied
    | Steered
    | Sampled
    | Said
    | Refuted
    | Ended
)

T = TypeVar("T")
Steps: TypeAlias = Generator[Event, None, T]
"""Work that yields events and returns a T."""


def within(step: str, callee: Steps[T]) -> Steps[T]:
    """Run a subroutine, and name the caller's step in each of its events."""
    while True:
        try:
            event = next(callee)
        except StopIteration as end:
            result: T = end.value
            return result
        yield event._replace(step=f"{step}/{event.step}")
