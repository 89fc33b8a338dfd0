"""The events of a run, each stamped with the counters as they stood. Its size is bounded."""

import math
import struct
from array import array
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from subviz.algorithms.core import events as ev
from subviz.algorithms.core.algorithm import Algorithm
from subviz.algorithms.core.search import Search

DETAIL_EVENTS = 200_000
DETAIL_NUMBERS = 5_000_000
"""The numbers that the events' lists may hold together, which binds first when n or k is large."""
LIST_TOP = 20

PHASES = ("Reduced BIPs", "SUB-ICG and rows", "Greedy and local search", "Node bounds", "Other")
_PHASE_OF: dict[type, str] = {
    ev.Solved: PHASES[0],
    **dict.fromkeys((ev.Rated, ev.Drew, ev.Added), PHASES[1]),
    **dict.fromkeys((ev.Picked, ev.Completed, ev.Swapped, ev.Improved, ev.Declined), PHASES[2]),
    **dict.fromkeys((ev.Bounded, ev.Expanded, ev.Fixed), PHASES[3]),
}

MEASURE_OF = {"site": "value", "node": "expanded", "constraint": "bip_solves", "branch": "nodes"}
"""For each kind of choice, the field of `Stamp` by which a user's are judged."""


class Stamp(NamedTuple):
    """The counters after an event. All are floats, so that they pack into one array."""

    seconds: float
    steps: float
    """Events so far, kept or not."""
    value: float
    bound: float
    nodes: float
    expanded: float
    oracle_calls: float
    bip_solves: float
    q_size: float
    pool_size: float
    list_size: float


WIDTH = len(Stamp._fields)
REAL_COLUMNS = ("seconds", "value", "bound")
"""The others are counts."""
_PACK = struct.Struct(f"{WIDTH}d").pack
_WITHOUT_LISTS = frozenset((ev.Taken, ev.Bounded, ev.Pruned, ev.Split))
_BEFORE_THE_START = Stamp(*[0.0] * WIDTH)._replace(value=-math.inf, bound=math.inf)


@dataclass(eq=False)
class Recording:
    """One thread appends while others read: an event's stamp is always there before the event."""

    events: list[ev.Event] = field(default_factory=list)
    stamps: "array[float]" = field(default_factory=lambda: array("d"))
    phase_seconds: dict[str, float] = field(default_factory=dict)
    """Where the solver's time went, by `PHASES`. Filled in at the end."""
    cap: float = math.inf
    """With the instance, it defines the f whose values the events hold: see `formulate`."""
    unsteered: tuple[float, bool] | None = None
    """For a steered run: what the algorithm comes to on its own, by `MEASURE_OF`, and whether that is its last word."""
    checked: bool | None = None
    """For a foreign method: whether the referee upheld all its claims, or None if it did not get that far."""

    def stamp(self, index: int) -> Stamp:
        return Stamp(*self.stamps[index * WIDTH : (index + 1) * WIDTH]) if index >= 0 else _BEFORE_THE_START

    def note(self, event: ev.Event, **counters: float) -> None:
        """Add an event that no algorithm gave. The other counters stay as they are."""
        self.stamps.extend(self.last_stamp()._replace(steps=len(self.events) + 1, **counters))
        self.events.append(event)

    def lump_phases(self, algorithm: Algorithm) -> None:
        """What a plain function does before a step is its own affair, except in our tree or our ICG."""
        for phase in PHASES[2:3] * (not algorithm.uses_pool) + PHASES[3:4] * (not algorithm.tree):
            self.phase_seconds[PHASES[-1]] += self.phase_seconds[phase]
            self.phase_seconds[phase] = 0.0

    def last_stamp(self) -> Stamp:
        return self.stamp(len(self.events) - 1)

    def thinned(self, detail: int) -> "Recording":
        """A copy of the first events and, of the rest, every incumbent, a few hundred samples and the last."""
        events = self.events[:]
        copy = replace(self, events=events[:detail], stamps=self.stamps[: min(detail, len(events)) * WIDTH])
        stride = len(events) // 300 + 1
        for index, event in enumerate(events[detail:], detail):
            whole = type(event) in (ev.Improved, ev.Refuted, ev.Ended)
            sampled = (index - detail) % stride == 0 or index == len(events) - 1
            for kept in [ev.Sampled(event.step, (), (), ())] * sampled + [event] * whole:
                copy.events.append(kept)
                copy.stamps.extend(self.stamp(index))
        return copy


class Recorder:
    """Keeps every event up to a budget. After that, every incumbent and ever rarer samples."""

    def __init__(self, recording: Recording, search: Search, budget: int = DETAIL_EVENTS) -> None:
        self._recording, self._search, self._budget = recording, search, budget
        self._steps = self._numbers = 0
        self._next_sample = budget + 1
        self._clock = 0.0
        self._seconds: defaultdict[type, float] = defaultdict(float)

    def record(self, event: ev.Event, seconds: float) -> None:
        self._steps = steps = self._steps + 1
        self._seconds[kind := type(event)] += seconds - self._clock
        self._clock = seconds
        if steps <= self._budget:
            self._keep(event, seconds)
            if kind not in _WITHOUT_LISTS:
                self._numbers += _numbers_in(event)
                if self._numbers > DETAIL_NUMBERS:
                    self._budget, self._next_sample = steps, steps + 1
        elif steps >= self._next_sample:
            self._sample(event.step, seconds)
            if kind is ev.Improved:
                self._keep(event, seconds)
        elif kind is ev.Improved:
            self._keep(event, seconds)

    def finish(self, event: ev.Ended, seconds: float, fault: ev.Refuted | None = None) -> None:
        if self._steps > self._budget:
            self._sample(event.step, seconds)
        if fault:
            self._steps += 1
            self._keep(fault, seconds)
        self._steps += 1
        # Time after the last event belongs to work that was cut short, which only a BIP makes long.
        self._seconds[ev.Solved if self._search.pool_size else ev.Ended] += seconds - self._clock
        phases = dict.fromkeys(PHASES, 0.0)
        for kind, spent in self._seconds.items():
            phases[_PHASE_OF.get(kind, PHASES[-1])] += spent
        self._recording.phase_seconds = phases
        self._keep(event, seconds)

    def _sample(self, step: str, seconds: float) -> None:
        # The gaps grow with the run, so that even 10¹⁰ events leave only a few thousand samples.
        self._next_sample = self._steps + 50 + (self._steps - self._budget) // 400
        top = self._search.list_top(LIST_TOP)
        outside = tuple(fixing.outside[-LIST_TOP:] for fixing, _ in top)
        inside = tuple(fixing.inside[-LIST_TOP:] for fixing, _ in top)
        self._keep(ev.Sampled(step, outside, inside, tuple(bound for _, bound in top)), seconds)

    def _keep(self, event: ev.Event, seconds: float) -> None:
        s = self._search
        stamp = _PACK(seconds, self._steps, s.value, s.bound, s.nodes, s.expanded, s.f.calls, s.bip_solves, s.q_size,
                      s.pool_size, s.list_size)  # fmt: skip
        self._recording.stamps.frombytes(stamp)
        self._recording.events.append(event)


def _numbers_in(event: ev.Event) -> int:
    match event:
        case ev.Expanded():
            return 2 * len(event.sites)
        case ev.Declined() | ev.Improved() | ev.Swapped() | ev.Completed() | ev.Solved():
            return len(event.chosen)
        case ev.Drew() | ev.Added():
            return sum(map(len, event.sets))
        case ev.Said():
            return len(event.text) // 8
        case ev.Fixed():
            return len(event.outside) + len(event.inside)
    return 0
