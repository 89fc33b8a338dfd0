"""What a picture of a landscape shows at one step."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.explaining.landscape import captions
from subviz.explaining.landscape.ceilings import NO_ROW, Ceilings, Relief
from subviz.explaining.program import at_each, inequalities
from subviz.problem.types import Flags, Floats, Indices, Subset
from subviz.runs.state import State

_LEAST_SKY, _MOST_SKY = 0.15, 1.8
"""The room above the best set, as multiples of the values' range."""
_MOST_TOUCHED = 100


@dataclass(frozen=True)
class LandscapeState:
    """Sets are named by their places among the ranked sets. `node` or `row` is what the user has selected."""

    ceilings: Ceilings
    state: State
    node: int = ev.NO_NODE
    row: int = NO_ROW

    @cached_property
    def relief(self) -> Relief:
        return self.ceilings.at(self.state.cursor)

    @cached_property
    def scale(self) -> tuple[float, float]:
        """The range of values to draw. It stays put while the ceilings come down into it."""
        values, penalty = self.ceilings.ranked.values, self.state.timeline.conversion.penalty
        best = float(values[-1])
        # The very worst sets, and those that serve fewer clients, would squeeze the rest.
        low = float(values[max(len(values) // 100, int(np.searchsorted(values, best - (penalty or math.inf) / 2)))])
        span = best - low if best - low > 1e3 * self.state.timeline.margin else 0.1 * abs(best) or 1.0
        sky = min(max(self.ceilings.first_top() - best, _LEAST_SKY * span), _MOST_SKY * span)
        if (free := self.state.timeline.conversion.ceiling) is not None and free > best:  # No cost is below 0.
            sky = min(sky, free - best)
        return best - 1.03 * span, best + sky + 0.03 * span

    @cached_property
    def fall(self) -> tuple[Indices, Floats]:
        """The sets whose ceilings have just come down from a finite height, and that height."""
        shown = np.isfinite(self.relief.before) & self._fresh
        return self.relief.lowered[shown], self.relief.before[shown]

    @property
    def _fresh(self) -> bool:
        """Whether the run is still at the node where the ceilings last fell."""
        return self.state.timeline.latest((ev.Taken, ev.Ended, ev.Sampled), self.state.cursor) < self.relief.lowered_at

    @cached_property
    def lit(self) -> Flags | None:
        """The sets below the selected node, or else the current one. The root, which has them all, lights none."""
        state = self.state
        node = state.node if self.node == ev.NO_NODE else self.node
        if node <= 0 or state.timeline.tree.born[node] > state.cursor:
            return None
        lit = np.zeros(len(self.ceilings.ranked), bool)
        lit[self.ceilings.sets_of(node)] = True
        return lit

    @cached_property
    def sides(self) -> Floats | None:
        """The selected constraint's right-hand side at every set."""
        if not 0 <= self.row < self.state.pool_size:
            return None
        (row,) = inequalities(self.state, [self.row])
        return at_each(row, self.ceilings.ranked.members)

    @cached_property
    def touched(self) -> list[int]:
        """The sets at which the selected constraint, or the newest ones, are exact."""
        timeline, sets = self.state.timeline, list[Subset]()
        if self.sides is not None:
            sets = [timeline.constraints[self.row].chosen]
        elif self._fresh and isinstance(added := timeline.events[self.relief.lowered_at], ev.Added):
            sets = list(added.sets[:_MOST_TOUCHED])
        return [place for place in map(self.ceilings.ranked.place_of, sets) if place is not None]

    @cached_property
    def best(self) -> int | None:
        return self.ceilings.ranked.place_of(self.state.best)

    @cached_property
    def pick(self) -> tuple[int, ev.Solved] | None:
        """The latest BIP's set, until its constraint is added."""
        timeline = self.state.timeline
        moment = timeline.latest((ev.Solved, ev.Added, ev.Ended, ev.Sampled), self.state.cursor)
        if moment < 0 or not isinstance(solved := timeline.events[moment], ev.Solved) or self.sides is not None:
            return None
        place = self.ceilings.ranked.place_of(solved.chosen)
        return None if place is None else (place, solved)

    @cached_property
    def caption(self) -> str:
        if self.sides is not None:
            return f"Constraint {self.row + 1} alone. It underrates no set, and is exact at its own."
        if self.node != ev.NO_NODE and self.lit is not None:
            return captions.node_caption(self.ceilings.ranked, self.node, self.lit, self.relief.live)
        return captions.caption(self.ceilings, self.state)
