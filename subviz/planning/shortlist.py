"""A search for the best few sets, which any exact algorithm here can carry out."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from subviz.algorithms.core.events import Declined, Improved
from subviz.algorithms.core.search import Search
from subviz.problem.objective import Objective
from subviz.problem.types import Fixing, Subset

_MOST_LEAVING = 24


@dataclass(slots=True)
class Shortlist(Search):
    """The last of the `wanted` sets is the incumbent, so a bound that prunes leaves no better set unlisted."""

    listed: dict[Subset, float] = field(default_factory=dict)
    """From the best down."""
    judge: Callable[[Subset], float | None] | None = None
    """What a set is worth, whatever f says of it; None if it does not count."""

    @property
    def plain(self) -> bool:
        return self.wanted == 1 and self.judge is None

    def offer(self, step: str, chosen: Subset, value: float) -> Improved | Declined:
        chosen = tuple(sorted(chosen))
        worth = None if chosen in self.listed else self.judge(chosen) if self.judge else value
        if worth is None or not self.tolerance.beats(worth, self.value):
            return Declined(step, chosen, value)
        ranked = list(self.listed.items())
        place = next((at for at, (_, other) in enumerate(ranked) if self.tolerance.beats(worth, other)), len(ranked))
        self.listed = dict([*ranked[:place], (chosen, worth), *ranked[place:]][: self.wanted])
        self.best = self.given = next(reversed(self.listed))
        self.value = self.listed[self.best] if len(self.listed) == self.wanted else -math.inf
        self.bound = max(self.bound, self.value)
        return Improved(step, chosen, worth)

    def fill(self, f: Objective) -> None:
        """With the neighbours of its sets, as far as exchanges lead to enough, so that it can prune from the start."""
        seen = set[Subset]()
        while self.wanted > 1 and (fresh := next((each for each in self.listed if each not in seen), None)):
            seen.add(fresh)
            for neighbour, value in _neighbours(
                f, self.root, fresh, self.wanted, None if len(seen) > 3 else _MOST_LEAVING
            ):
                self.offer("", neighbour, value)
            if len(self.listed) == self.wanted and len(seen) >= 3:
                return


def _neighbours(
    f: Objective, root: Fixing, chosen: Subset, count: int, most: int | None
) -> Iterator[tuple[Subset, float]]:
    others = Fixing(root.outside, chosen).free(f.n)
    for leaving in [site for site in chosen if site not in root.inside][:most] if len(others) else ():
        rest = tuple(site for site in chosen if site != leaving)
        values = f.value(rest) + f.gains(rest, others)
        for place in np.argsort(-values, kind="stable")[:count].tolist():
            yield (*rest, int(others[place])), float(values[place])
