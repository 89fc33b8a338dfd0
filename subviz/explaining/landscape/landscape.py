"""Keeping a run's landscape up to date, a few milliseconds at a time."""

import threading
from collections.abc import Generator, Iterator
from time import perf_counter
from weakref import WeakKeyDictionary, WeakValueDictionary

from subviz.algorithms.core import events as ev
from subviz.explaining.landscape.ceilings import Ceilings
from subviz.explaining.landscape.ranked_sets import RankedSets, rank_sets, sample_size
from subviz.problem.tolerance import Tolerance
from subviz.problem.types import Subset
from subviz.runs.timeline import Timeline

_landscapes = WeakKeyDictionary[Timeline, "Landscape"]()
_shared_sets = WeakValueDictionary[tuple[str, float], RankedSets]()
"""Runs on one instance share theirs."""


def landscape_of(timeline: Timeline) -> "Landscape":
    """For a run that has begun. It costs nothing until it is worked on."""
    if timeline not in _landscapes:
        _landscapes[timeline] = Landscape(timeline)
    return _landscapes[timeline]


class Landscape:
    """It has an objective of its own, so its work counts in no run's oracle calls."""

    def __init__(self, timeline: Timeline) -> None:
        self._instance, self._recording, self._f = timeline.instance, timeline.recording, timeline.f.twin()
        self.ceilings: Ceilings | None = None
        """Replaced by one with more sets whenever the run has met some that a sample lacks."""
        self.progress = 0.0
        """The share of the true values that is known."""
        self.failure = ""
        """Why there will be no picture, if f has raised an exception."""
        self._ranked: RankedSets | None = None
        self._met: dict[Subset, None] = {}
        self._work: Iterator[object] | None = None
        self._lock = threading.Lock()

    @property
    def _key(self) -> tuple[str, float]:
        return self._instance.fingerprint, self._recording.cap

    @property
    def behind(self) -> bool:
        return not self.failure and not self.reaches(len(self._recording.events) - 1)

    @property
    def quick(self) -> bool:
        """Whether a step is sure to take only milliseconds: f is small and our own, and the true values are known."""
        return bool(self._instance.m) and not self._instance.data.large and self._key in _shared_sets

    def reaches(self, cursor: int) -> bool:
        return self.ceilings is not None and self.ceilings.done > cursor

    def work(self, seconds: float) -> None:
        """Catch up with the recording for about so long."""
        deadline = perf_counter() + seconds
        with self._lock:
            while (self._work or self.behind) and perf_counter() < deadline:
                work, self._work = self._work or self._catch_up(), None
                if any(perf_counter() > deadline for _ in work):
                    self._work = work

    def finished(self) -> Ceilings:
        self.work(float("inf"))
        assert self.ceilings
        return self.ceilings

    def _catch_up(self) -> Iterator[object]:
        ranked, until = self._ranked or (yield from self._rank_sets()), len(self._recording.events)
        ceilings = self.ceilings
        if (not ranked.whole and self._meet(ceilings.done if ceilings else 0, until)) or ceilings is None:
            ranked = ranked if ranked.whole else (yield from ranked.joined(self._f, list(self._met)))
            margin = Tolerance.of(self._f, self._instance.fixing.outside).margin
            ceilings = Ceilings(ranked, self._f, margin, self._recording)
            if self.ceilings:  # The picture must not go back in time.
                yield from ceilings.follow(self.ceilings.done)
            self.ceilings = ceilings
        yield from ceilings.follow(until)

    def _rank_sets(self) -> Generator[None, None, RankedSets]:
        if (ranked := _shared_sets.get(self._key)) is None:
            work = rank_sets(self._instance, self._f)
            try:
                while True:
                    self.progress = next(work)
                    yield
            except StopIteration as end:
                _shared_sets[self._key] = ranked = end.value
        self._ranked, self.progress = ranked, 1.0
        return ranked

    def _meet(self, start: int, end: int) -> bool:
        """Note the sets of these events, and return whether any was new. Of a long run, only its incumbents fit."""
        known, room = len(self._met), sample_size(self._instance) // 4
        for event in self._recording.events[start:end]:
            if isinstance(event, ev.Refuted) or (isinstance(event, ev.Improved) and len(self._met) < 2 * room):
                self._met[event.chosen] = None
            elif len(self._met) < room:
                sets = event.sets if isinstance(event, ev.Added) else [getattr(event, "chosen", ())]
                self._met |= {tuple(sorted(chosen)): None for chosen in sets if self._is_whole_set(chosen)}
        return len(self._met) > known

    def _is_whole_set(self, chosen: Subset) -> bool:
        allowed = self._instance.allowed
        return len(chosen) == allowed.k if allowed.exact else allowed.admits(chosen)
