"""A run as it stood after one event. Every view is a function of this."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.problem.checks import whole_number
from subviz.problem.instance import Instance
from subviz.problem.types import Fixing, Floats, Ints, Subset
from subviz.runs.recording import Stamp
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline

E = TypeVar("E", bound=ev.Event)

_LISTED = 1000
"""How much of the top of A*'s list is put in order."""


class Entry(NamedTuple):
    """A node in the list L. Past the detail budget it has no number."""

    node: int
    decisions: list[tuple[int, bool]]
    bound: float


@dataclass(frozen=True)
class State:
    timeline: Timeline
    cursor: int
    """The index of the last event that has happened, or -1."""

    @classmethod
    def at_end(cls, timeline: Timeline) -> "State":
        return cls(timeline, len(timeline) - 1)

    @classmethod
    def still(cls, instance: Instance, chosen: Subset) -> "State":
        """For a picture of the instance with any set, outside a run."""
        timeline = Timeline(instance, Settings("greedy"))
        timeline.recording.note(ev.Improved("", chosen, math.nan))
        timeline.catch_up()
        return cls.at_end(timeline)

    @classmethod
    def at_step(cls, timeline: Timeline, step: int | None) -> "State":
        """0 is the start, and None the end. Of a step that a long run did not keep, the last kept one before it."""
        last = int(timeline.column("steps")[-1])
        step = last if step is None else whole_number(step, f"The run has {last:,} steps, and the step", 0, last)
        return cls(timeline, timeline.moment_at("steps", step) if step else -1)

    @property
    def event(self) -> ev.Event | None:
        return self.timeline.events[self.cursor] if self.cursor >= 0 else None

    @cached_property
    def stamp(self) -> Stamp:
        return self.timeline.recording.stamp(self.cursor)

    @property
    def detailed(self) -> bool:
        return self.cursor < self.timeline.detail_ends

    @property
    def tree_moment(self) -> int:
        """The tree stands still from where the detail ends."""
        return min(self.cursor, self.timeline.detail_ends)

    @property
    def first_bound(self) -> float:
        """The global bound when the tree began."""
        return self.timeline.recording.stamp(int(self.timeline.tree.born[0])).bound

    @property
    def fault(self) -> ev.Refuted | None:
        """The refutation of the bound that this step claims, or the one that this step is."""
        moment, refuted = self.timeline.fault or (-1, None)
        return refuted if moment == self.cursor or self.event is refuted else None

    def latest(self, kind: type[E]) -> E | None:
        moment = self.timeline.latest([kind], self.cursor)
        event = self.timeline.events[moment] if moment >= 0 else None
        return event if isinstance(event, kind) else None

    @property
    def best(self) -> Subset:
        improved = self.latest(ev.Improved)
        return improved.chosen if improved else ()

    @cached_property
    def node(self) -> int:
        """The node that this step works on, up to and including the step that closes it."""
        taken = self.latest(ev.Taken)
        if taken is None or not self.detailed or isinstance(self.event, ev.Ended):
            return ev.NO_NODE
        return taken.node if self.timeline.tree.closed[taken.node] >= self.cursor else ev.NO_NODE

    def fixing(self, node: int) -> Fixing:
        return self.timeline.instance.fixing if node == ev.NO_NODE else self.timeline.tree.fixing(node, self.cursor)

    def node_bounds(self, nodes: Ints) -> Floats:
        """The least bound of each node so far. The current one may have got some since it was taken."""
        tree = self.timeline.tree
        bounds = tree.bounds(nodes, self.tree_moment)
        if self.node != ev.NO_NODE and tree.closed[self.node] > self.cursor:
            since = self.timeline.events[tree.taken[self.node] : self.cursor + 1]
            own = [
                event.z if isinstance(event, ev.Solved) else event.bound
                for event in since
                if isinstance(event, ev.Solved | ev.Bounded)
            ]
            bounds[nodes == self.node] = min([tree.first_bound[self.node], *own])
        return bounds

    @cached_property
    def focus(self) -> Subset:
        """The set that this step is about."""
        if self.fault:
            return self.fault.chosen
        timeline = self.timeline
        kinds = (ev.Picked, ev.Completed, ev.Swapped, ev.Improved, ev.Declined, ev.Solved, ev.Taken)
        moment = timeline.latest((*kinds, ev.Ended, ev.Sampled, ev.Emptied), self.cursor)
        match timeline.events[moment] if moment >= 0 else None:
            case ev.Picked():
                picks = (timeline.events[pick] for pick in timeline.moments(ev.Picked, moment))
                return timeline.instance.fixing.inside + tuple(
                    pick.site for pick in picks if isinstance(pick, ev.Picked)
                )
            case ev.Taken(node=node):
                return self.fixing(node).inside
            case event:
                return getattr(event, "chosen", self.best)

    @property
    def listed(self) -> int:
        """How many entries of the list L can be shown."""
        sampled = None if self.detailed else self.latest(ev.Sampled)
        return len(sampled.bounds) if sampled else len(self.list_order)

    @cached_property
    def list_order(self) -> Ints:
        """The nodes of L, the next to be taken first."""
        tree = self.timeline.tree
        waiting = tree.waiting(self.cursor if self.detailed else -1)[::-1]
        if self.timeline.algorithm.tree != "best-first":
            return waiting
        bounds = tree.first_bound[waiting]
        if len(waiting) > _LISTED:
            waiting = waiting[bounds >= np.partition(bounds, -_LISTED)[-_LISTED]]
        return waiting[np.argsort(-tree.first_bound[waiting], kind="stable")[:_LISTED]]

    def entry(self, place: int) -> Entry:
        if sampled := None if self.detailed else self.latest(ev.Sampled):
            decisions = [(site, True) for site in sampled.inside[place]]
            decisions += [(site, False) for site in sampled.outside[place]]
            return Entry(ev.NO_NODE, decisions, min(sampled.bounds[place], self.stamp.bound))
        tree, node = self.timeline.tree, int(self.list_order[place])
        return Entry(node, tree.decisions(node), float(tree.first_bound[node]))

    @cached_property
    def pool_size(self) -> int:
        """The constraints that are recorded up to here."""
        return bisect_right(self.timeline.constraints, self.cursor, key=lambda constraint: constraint.moment)

    def slacks(self) -> Floats:
        """How far each constraint is from binding at the latest BIP's solution; below 0 if it cuts that off.

        NaN stands where there is no solution yet, or where `Timeline.derive_rows` has not come to.
        """
        slacks, solved = np.full(self.pool_size, np.nan), self.latest(ev.Solved)
        if solved:
            known = self.timeline.rows.at(solved.chosen)[: self.pool_size] - solved.z
            slacks[: len(known)] = np.where(np.abs(known) <= self.timeline.margin, 0.0, known)
        return slacks
