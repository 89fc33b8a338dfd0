"""A search for the best few sets, which any exact algorithm here can carry out."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from subviz.algorithms.core.events import Declined, Improved
from subviz.algorithms.core.search import Search
from subviz.problem.allowed import Allowed
from subviz.problem.objective import Objective
from subviz.problem.types import Subset

_MOST_LEAVING = 24


@dataclass(slots=True)
class Shortlist(Search):
    """The last of the `wanted` sets is the incumbent, so a bound that prunes leaves no better set unlisted."""

    listed: dict[Subset, float] = field(default_factory=dict)
    """From the best down."""
    whole: Allowed = field(kw_only=True)
    """The instance's sets, of which `allowed` may be a part."""
    enough: float = math.inf
    """A value above this ends the search."""

    @property
    def plain(self) -> bool:
        return self.wanted == 1

    def offer(self, step: str, chosen: Subset, value: float) -> Improved | Declined:
        chosen = tuple(sorted(chosen))
        if chosen in self.listed or not self.tolerance.beats(value, self.value):
            return Declined(step, chosen, value)
        if self.wanted > 1 and not self.whole.exact and self.whole.beyond(chosen).picks:  # It is a part of another.
            return Declined(step, chosen, value)
        ranked = list(self.listed.items())
        place = next((at for at, (_, other) in enumerate(ranked) if self.tolerance.beats(value, other)), len(ranked))
        self.listed = dict([*ranked[:place], (chosen, value), *ranked[place:]][: self.wanted])
        self.best = self.given = next(reversed(self.listed))
        self.value = self.listed[self.best] if len(self.listed) == self.wanted else -math.inf
        self.bound = max(self.bound, self.value)
        return Improved(step, chosen, value)

    def fill(self, f: Objective) -> None:
        """With the neighbours of its sets, as far as exchanges lead to enough, so that it can prune from the start."""
        seen = set[Subset]()
        while self.wanted > 1 and (fresh := next((each for each in self.listed if each not in seen), None)):
            seen.add(fresh)
            for neighbour, value in _neighbours(
                f, self.allowed, fresh, self.wanted, None if len(seen) > 3 else _MOST_LEAVING
            ):
                self.offer("", neighbour, value)
            if len(self.listed) == self.wanted and len(seen) >= 3:
                return


def _neighbours(
    f: Objective, allowed: Allowed, chosen: Subset, count: int, most: int | None
) -> Iterator[tuple[Subset, float]]:
    for leaving in [site for site in chosen if site not in allowed.root.inside][:most]:
        room = allowed.beyond(tuple(site for site in chosen if site != leaving))
        others = room.sites[room.sites != leaving]
        values = f.value(room.inside) + f.gains(room.inside, others)
        for place in np.argsort(-values, kind="stable")[:count].tolist():
            if not allowed.ruled or allowed.admits((*room.inside, int(others[place]))):
                yield (*room.inside, int(others[place])), float(values[place])
