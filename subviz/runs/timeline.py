"""An index of a recording, from which the state at any cursor is read without replaying anything."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from time import perf_counter
from typing import NamedTuple

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.bip.model import Rows
from subviz.problem.conversion import Conversion, Number
from subviz.problem.instance import Instance
from subviz.problem.objective import Objective
from subviz.problem.tolerance import Tolerance
from subviz.problem.types import Floats, Subset
from subviz.runs.recording import WIDTH, Recording, Stamp
from subviz.runs.run import Run
from subviz.runs.settings import Settings
from subviz.runs.tree import NEVER, Tree

LANDMARKS: dict[str, tuple[type, ...]] = {
    "incumbent": (ev.Improved,),
    "pruning": (ev.Pruned, ev.Emptied),
    "BIP solve": (ev.Solved,),
    "node": (ev.Taken,),
}


def is_landmark(name: str, event: ev.Event) -> bool:
    """A* prunes a child as it makes it, so there an expansion can be a pruning too."""
    if name == "pruning" and isinstance(event, ev.Expanded):
        return min(event.bounds, default=math.inf) <= event.threshold
    return isinstance(event, LANDMARKS[name])


class Constraint(NamedTuple):
    chosen: Subset
    value: float
    origin: str
    moment: int


class Timeline:
    """It follows a recording that may still grow. Without one, it stands for a run that has not begun."""

    def __init__(self, instance: Instance, settings: Settings, recording: Recording | None = None) -> None:
        self.instance, self.settings, self.algorithm = instance, settings, settings.entry
        self.recording = recording or Recording()
        self.events: list[ev.Event] = []
        """Those that are indexed so far."""
        self.tree = Tree(instance.fixing)
        self.constraints: list[Constraint] = []
        self.rows = Rows(instance.allowed)
        """The coefficients of the first constraints. They are not recorded, but derived on demand."""
        self.detail_ends = NEVER
        """The first moment from which the recording has only samples and incumbents."""
        self.run: Run | None = None
        """Set once the run has ended."""
        self._untold_run: Run | None = None
        self._fault: tuple[int, ev.Refuted] | None = None
        self._moments: defaultdict[type, list[int]] = defaultdict(list)
        self._stamps = np.empty((WIDTH, 0))

    @classmethod
    def of(cls, run: Run) -> "Timeline":
        timeline = cls(run.instance, run.settings, run.recording)
        timeline.run = run
        timeline.prepare()
        timeline.catch_up()
        return timeline

    def retold(self) -> "Timeline":
        """The same run, of which nothing is known until `tell` is called."""
        timeline = self.sibling(self.settings, self.recording)
        timeline._untold_run = self.run
        return timeline

    def sibling(self, settings: Settings, recording: Recording) -> "Timeline":
        """Another with the same f, which is not built again."""
        timeline = Timeline(self.instance, settings, recording)
        timeline._formulation = self._formulation
        return timeline

    def tell(self, until: int = NEVER) -> None:
        self.catch_up(max(until + 1 - len(self), 0))
        if self._untold_run and not self.behind:
            self.run = self._untold_run

    def __len__(self) -> int:
        return len(self.events)

    def __bool__(self) -> bool:
        return True

    def prepare(self, given: tuple[Objective, Conversion] | None = None) -> None:
        """Build the objective now, which on large data is work for a thread. A session must be prepared first."""
        self._formulation = given or self._formulation

    @property
    def prepared(self) -> bool:
        return "_formulation" in vars(self)

    @cached_property
    def _formulation(self) -> tuple[Objective, Conversion]:
        return self.instance.data.formulate(self.recording.cap)

    @property
    def f(self) -> Objective:
        """For views that show gains. It is not the solver's own, so its oracle calls do not count."""
        return self._formulation[0]

    @property
    def conversion(self) -> Conversion:
        return self._formulation[1] if self.events or self.prepared else Conversion()

    def plotted(self, value: Number) -> Number:
        return self.conversion.plotted(value, self.column("value")[-1] if self.events else -math.inf)

    @cached_property
    def margin(self) -> float:
        """Values that differ by no more than this are a tie."""
        return Tolerance.of(self.f, self.instance.fixing.outside).margin

    @property
    def behind(self) -> int:
        return len(self.recording.events) - len(self.events)

    def catch_up(self, most: int = NEVER) -> None:
        first = len(self.events)
        new = self.recording.events[first : first + most]
        end = first + len(new)
        if end > self._stamps.shape[1]:
            self._stamps = np.concatenate([self._stamps, np.empty((WIDTH, end))], axis=1)
        self._stamps[:, first:end] = np.array(self.recording.stamps[first * WIDTH : end * WIDTH]).reshape(-1, WIDTH).T
        for moment, event in enumerate(new, first):
            self._moments[type(event)].append(moment)
            if type(event) is ev.Sampled:
                self.detail_ends = min(self.detail_ends, moment)
            elif type(event) is ev.Added:
                pairs = zip(event.sets, event.values, strict=True)
                self.constraints += [Constraint(*pair, event.origin, moment) for pair in pairs]
            elif moment < self.detail_ends:
                self.tree.apply(moment, event)
        self.events += new

    def derive_rows(self, count: int, seconds: float) -> bool:
        """Work for about so long toward having `count` rows. Return whether they are there."""
        deadline, batch = perf_counter() + seconds, 1 + 2_000_000 // (self.instance.n * (self.instance.m or 2_000_000))
        while self.rows.count < count and perf_counter() < deadline:
            self.rows.add(
                *self.f.cuts([row.chosen for row in self.constraints[self.rows.count : self.rows.count + batch]])
            )
        return self.rows.count >= count

    def column(self, name: str) -> Floats:
        """One field of `Stamp`, for every event."""
        column: Floats = self._stamps[Stamp._fields.index(name), : len(self.events)]
        return column

    def moments(self, kind: type, until: int = NEVER) -> Sequence[int]:
        moments = self._moments[kind]
        return moments[: bisect_right(moments, until)]

    def latest(self, kinds: Iterable[type], until: int) -> int:
        """The last moment of one of these kinds, or -1."""
        places = ((self._moments[kind], bisect_right(self._moments[kind], until)) for kind in kinds)
        return max((moments[place - 1] for moments, place in places if place), default=-1)

    def next_landmark(self, name: str, after: int, direction: int = 1) -> int | None:
        found = []
        for kind in (*LANDMARKS[name], *[ev.Expanded] * (name == "pruning")):
            moments = self._moments[kind]
            first = bisect_right(moments, after) if direction > 0 else bisect_left(moments, after) - 1
            ahead = (moments[place] for place in range(first, len(moments) if direction > 0 else -1, direction))
            found.append(next((moment for moment in ahead if is_landmark(name, self.events[moment])), None))
        return min(
            (moment for moment in found if moment is not None), key=lambda moment: direction * moment, default=None
        )

    @property
    def fault(self) -> tuple[int, ev.Refuted] | None:
        """The step at which a refuted bound was claimed, or else the refutation's own; and that."""
        if not self._moments[ev.Refuted]:
            return None
        if self._fault is None:
            last = self._moments[ev.Refuted][0]
            refuted = self.events[last]
            assert isinstance(refuted, ev.Refuted)
            claims = (moment for moment in self._moments[ev.Bounded] if moment < self.detail_ends)
            wanted = refuted.node, "claim", refuted.bound
            self._fault = next((moment for moment in claims if self.events[moment][1:] == wanted), last), refuted
        return self._fault

    def moment_at(self, measure: str, amount: float) -> int:
        """The last moment at which a counter or the clock had not passed an amount; at least the first."""
        return min(max(int(np.searchsorted(self.column(measure), amount, side="right")) - 1, 0), len(self) - 1)
