"""A run in progress: the wiring between an algorithm, its clock and its recording."""

import math
from collections.abc import Callable
from contextlib import closing, nullcontext, suppress
from dataclasses import replace
from functools import partial
from importlib import import_module

import numpy as np

from subviz.algorithms.catalog import CATALOG, fastest_exact
from subviz.algorithms.core.algorithm import Algorithm
from subviz.algorithms.core.events import Ended, Event, Improved, Refuted, Steps
from subviz.algorithms.core.search import MEMORY_LIMIT, Search
from subviz.algorithms.core.steering import Chooser
from subviz.algorithms.own.method import Method
from subviz.algorithms.paper.greedy import certify
from subviz.bip import backends
from subviz.problem import compiled
from subviz.problem.conversion import Conversion
from subviz.problem.errors import BackendError, InputError, Stopped
from subviz.problem.instance import Instance
from subviz.problem.objective import Objective
from subviz.problem.objectives.function.oracle import ABSENT
from subviz.problem.tolerance import Tolerance
from subviz.problem.types import Fixing, Subset
from subviz.runs import referee
from subviz.runs.control import Control
from subviz.runs.recording import DETAIL_EVENTS, MEASURE_OF, Recorder, Recording
from subviz.runs.run import Run, conclude
from subviz.runs.settings import Settings
from subviz.runs.warmup import kernels_for
from subviz.runs.watchdog import Halted, watched

_UNSTEERED_SECONDS = 2.0


def check_solvable(instance: Instance, settings: Settings) -> None:
    if not settings.entry.suits(instance.data):
        raise InputError(f"{settings.algorithm} needs benefits, costs or covers. Use {fastest_exact(instance.data)}.")
    if settings.entry.foreign and not isinstance(settings.entry.run, Method):
        raise InputError(f"A file holds no code, so {settings.algorithm} cannot be run from it. Add the method first.")
    if not instance.data.computable:
        raise InputError(f"{ABSENT} Solve it from the script that has the function.")
    if settings.given and not instance.allowed.admits(settings.given):
        raise InputError(
            f"The given set {objection}."
            if (objection := instance.rules.objection(settings.given))
            else f"The given set is no choice of {instance.k:,} sites that respects the kept and excluded ones."
        )


class Session:
    """One thread calls `execute`. Others may read `recording`, take a `snapshot`, and use `control`."""

    def __init__(
        self, instance: Instance, settings: Settings, detail: int = DETAIL_EVENTS, memory_limit: int = MEMORY_LIMIT
    ) -> None:
        self.algorithm = settings.entry
        check_solvable(instance, settings)
        shared = self.algorithm.large_kernels and instance.data.large
        self.instance, self.settings = instance, settings if shared else replace(settings, threads=1)
        self.control = Control(settings.time_limit)
        self.recording = Recording()
        self.conversion: Conversion | None = None
        """Known before the first event."""
        self.failure: BackendError | None = None
        self.chooser: Chooser = self.control.ask
        """Who makes the choices of a steered run."""
        self.checking = False
        """Whether the referee is at work."""
        self._detail, self._memory_limit = detail, memory_limit
        self._scouted = instance.fixing.inside
        """What the run falls back on, if it is stopped before it begins."""

    def execute(self) -> Run:
        """Run to the end, a stop or a back end's `failure`. After an exception, `snapshot` still has what was found."""
        if self.conversion is None:
            self.prepare()
        assert self.conversion
        search, conversion = self._search, self.conversion
        recorder, control = Recorder(self.recording, search, self._detail), self.control
        record, seconds, after = recorder.record, control.seconds, control.after
        reason = "error"

        def emit(event: Event) -> None:
            record(event, seconds())
            after(event)

        search.f.checkpoint, search.emit = control.checkpoint, emit
        if self.settings.steered:
            search.steered_by, search.chooser = self.algorithm.steered_by, self.chooser
        control.start_clock()
        try:
            with watched(control) if self.algorithm.plain else nullcontext(), closing(self._steps(search)) as steps:
                for event in steps:
                    record(event, seconds())
                    after(event)
            reason = "completed"
            if self.settings.steered:
                self._run_unsteered(search.f.twin())
        except Stopped as stop:
            reason = str(stop)
        except Halted:
            reason = control.stop_reason or "stopped"
        except MemoryError:
            reason = "memory_limit"
        except BackendError as error:
            self.failure = BackendError(*error.args)  # Its traceback would keep the search alive.
        finally:
            control.stop_clock()
            search.f.checkpoint = lambda: None
            if self.failure or reason not in ("completed", "error"):
                _salvage(search, recorder, seconds())
            proof = reason == "completed" and self.algorithm.exact and not self.algorithm.plain
            if proof or search.cannot_improve(search.bound):
                search.tighten(search.value)
            fault = self._referee(search) if self.algorithm.foreign and search.value > -math.inf else None
            reason = "refuted" if fault else reason
            recorder.finish(Ended(self.algorithm.last_step if reason == "completed" else "", reason), seconds(), fault)
            if self.algorithm.plain:
                self.recording.lump_phases(self.algorithm)
            del search.list_top, search.emit, self._search  # They would keep A*'s list or the matrix alive.
        return replace(
            conclude(self.instance, self.settings, self.recording, conversion), error=str(self.failure or "")
        )

    def snapshot(self, detail: int = DETAIL_EVENTS) -> Run | None:
        """The run so far, with at most about `detail` events in full. None before its first incumbent."""
        recording = self.recording.thinned(detail)
        if self.conversion is None or not any(isinstance(event, Improved) for event in recording.events):
            return None
        return conclude(self.instance, self.settings, recording, self.conversion)

    def prepare(self) -> None:
        """All that comes before the first event, compilation included. `execute` calls it if need be."""
        instance, settings = self.instance, self.settings
        room, k = instance.allowed.room(), instance.allowed.most
        name = settings.bip if self.algorithm.uses_pool else "native"
        self._backend = backends.factory(name, len(room.sites), room.picks, instance.allowed.ruled)
        self._load(self.algorithm)
        # A set that avoids every huge cost can be as hard to find as the optimum. Only a proof needs it.
        scouts = "greedy", *["lagrangian"] * self.algorithm.exact
        finders: list[Callable[[Objective], Subset]] = [partial(self._scout, name) for name in scouts]
        self.recording.cap, f, conversion = instance.data.pose(k, finders)
        self._search = self._search_on(f, self.control)
        self._search.best = self._scouted
        if conversion.minimizing:  # The methods' own first bounds would be negative costs.
            self._search.tighten(self._search.value_of_all())
        f.calls, self.conversion = 0, conversion

    def _steps(self, search: Search) -> Steps[None]:
        if given := self.settings.given:
            search.given = given
            search.tighten(search.value_of_all())
            yield search.offer("", given, search.f.value(given))
        yield from self.algorithm.run(search)

    def formulation(self) -> tuple[Objective, Conversion] | None:
        """For views, between `prepare` and `execute`. A user's function is not shared: it remembers values."""
        return (self._search.f.twin(), self.conversion) if self.conversion and self.instance.m else None

    def _referee(self, search: Search) -> Refuted | None:
        """Off the clock and the counters. A refuted run gets a valid bound in place of its own."""
        f, exact, self.checking = search.f.twin(), CATALOG[fastest_exact(self.instance.data)], True

        def fresh(fixing: Fixing) -> Search:
            return replace(self._search_on(f, self.control), root=fixing, best=fixing.inside)

        if search.claims:
            self._load(exact)
        seconds = max(referee.SECONDS, self.control.seconds())
        ruling = referee.Referee(search, fresh, exact.run).rule(seconds, lambda: self.control.halted)
        self.recording.checked, self.checking, f.checkpoint = ruling.checked, False, lambda: None
        if ruling.fault:
            valid = replace(fresh(search.root), best=search.best, value=search.value)
            certify(valid, "", math.inf)
            # Where the set is optimal by luck, the optimum would pass for a proof of the method's own.
            found = math.inf if search.cannot_improve(ruling.bound) else search.tolerance.threshold(ruling.bound)
            search.bound = min(valid.bound, found)
        return ruling.fault

    def _load(self, algorithm: Algorithm) -> None:
        for module in compiled.modules(kernels_for(self.instance, algorithm)):
            compiled.load(module)
        for library in algorithm.imports:
            import_module(library)
        if isinstance(algorithm.run, Method) and algorithm.run.source:
            algorithm.run.source.names()  # A worker runs the file now.

    def _search_on(self, f: Objective, control: Control) -> Search:
        allowed, root, settings = self.instance.allowed, self.instance.fixing, self.settings
        lam, random = settings.lambda_for(allowed.most), np.random.default_rng(settings.seed)
        return Search(
            f,
            allowed,
            root,
            Tolerance.of(f, root.outside),
            lam,
            random,
            lambda rows: self._backend(rows, control),
            self._memory_limit,
            threads=settings.threads,
            best=root.inside,
            instance=self.instance,
        )

    def _run_unsteered(self, f: Objective) -> None:
        """For comparison: unrecorded, off the clock, and not much longer than the steered run took."""
        self.control.stop_clock()
        clock = Control(max(_UNSTEERED_SECONDS, 3 * self.control.seconds()))
        search, finished = self._search_on(f, clock), False
        clock.leader, f.checkpoint, search.emit = self.control, clock.checkpoint, lambda _: clock.checkpoint()
        clock.start_clock()
        with suppress(Stopped, BackendError), closing(self._steps(search)) as steps:
            for _ in steps:
                clock.checkpoint()
            finished = True
        if math.isfinite(effort := getattr(search, MEASURE_OF[self.algorithm.steered_by])):
            self.recording.unsteered = effort, finished

    def _scout(self, algorithm: str, f: Objective) -> Subset:
        """The best set that an algorithm finds, on the clock but unrecorded."""
        self._load(CATALOG[algorithm])
        search = self._search_on(f, self.control)
        f.checkpoint = self.control.checkpoint
        self.control.start_clock()
        with suppress(Stopped), closing(CATALOG[algorithm].run(search)) as steps:  # The run itself meets the same stop.
            for _ in steps:
                self.control.checkpoint()
        self.control.stop_clock()
        if self.control.stop_reason:
            self._scouted = max(self._scouted, search.best, key=len)
        return search.best or tuple(search.room().sites[:1].tolist())


def _salvage(search: Search, recorder: Recorder, seconds: float) -> None:
    """Give a run that ended early a whole set, even if greedy had not finished, and a bound no worse than f(N)."""
    f = search.f
    search.tighten(search.value_of_all())
    if search.value == -math.inf:
        room = search.allowed.beyond(search.best)
        chosen = room.filled(
            room.sites[np.argsort(-room.merits(f.gains(room.inside, room.sites), room.sites), kind="stable")]
        )
        recorder.record(search.offer("", chosen, f.value(chosen)), seconds)
