"""A run in progress: the wiring between an algorithm, its clock and its recording."""

import math
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial

import numpy as np

from subviz.algorithms.catalog import CATALOG, Algorithm, fastest_exact
from subviz.algorithms.core.events import Ended, Improved, Steps
from subviz.algorithms.core.search import MEMORY_LIMIT, Search
from subviz.algorithms.core.steering import Chooser
from subviz.bip import backends
from subviz.problem import compiled
from subviz.problem.conversion import Conversion
from subviz.problem.errors import BackendError, InputError, Stopped
from subviz.problem.instance import Instance
from subviz.problem.objective import Objective
from subviz.problem.objectives.function.oracle import ABSENT
from subviz.problem.tolerance import Tolerance
from subviz.problem.types import Subset
from subviz.runs.control import Control
from subviz.runs.recording import DETAIL_EVENTS, MEASURE_OF, Recorder, Recording
from subviz.runs.run import Run, conclude
from subviz.runs.settings import Settings
from subviz.runs.warmup import kernels_for

_UNSTEERED_SECONDS = 2.0


def check_solvable(instance: Instance, settings: Settings) -> None:
    if not CATALOG[settings.algorithm].suits(instance.data):
        raise InputError(f"{settings.algorithm} needs benefits, costs or covers. Use {fastest_exact(instance.data)}.")
    if not instance.data.computable:
        raise InputError(f"{ABSENT} Solve it from the script that has the function.")
    if settings.given and not instance.fixing.admits(settings.given, instance.n, instance.k):
        raise InputError(f"The given set is no choice of {instance.k} sites that respects the kept and excluded ones.")


class Session:
    """One thread calls `execute`. Others may read `recording`, take a `snapshot`, and use `control`."""

    def __init__(
        self, instance: Instance, settings: Settings, detail: int = DETAIL_EVENTS, memory_limit: int = MEMORY_LIMIT
    ) -> None:
        self.algorithm = CATALOG[settings.algorithm]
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
        search.f.checkpoint = control.checkpoint
        if self.settings.steered:
            search.steered_by, search.chooser = self.algorithm.steered_by, self.chooser
        control.start_clock()
        try:
            with closing(self._steps(search)) as steps:
                for event in steps:
                    record(event, seconds())
                    after(event)
            reason = "completed"
            if self.settings.steered:
                self._run_unsteered(search.f.twin())
        except Stopped as stop:
            reason = str(stop)
        except MemoryError:
            reason = "memory_limit"
        except BackendError as error:
            self.failure = BackendError(*error.args)  # Its traceback would keep the search alive.
        finally:
            control.stop_clock()
            search.f.checkpoint = lambda: None
            if self.failure or reason not in ("completed", "error"):
                _salvage(search, recorder, seconds())
            if (reason == "completed" and self.algorithm.exact) or search.cannot_improve(search.bound):
                search.tighten(search.value)
            recorder.finish(Ended(self.algorithm.last_step if reason == "completed" else "", reason), seconds())
            del search.list_top, self._search  # Either would keep A*'s list or the matrix alive.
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
        (outside, inside), n, k = instance.fixing, instance.n, instance.k
        name = settings.bip if self.algorithm.uses_pool else "native"
        self._backend = backends.factory(name, n - len(outside) - len(inside), k - len(inside))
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

    def _load(self, algorithm: Algorithm) -> None:
        for module in compiled.modules(kernels_for(self.instance.data, algorithm)):
            compiled.load(module)

    def _search_on(self, f: Objective, control: Control) -> Search:
        k, root, settings = self.instance.k, self.instance.fixing, self.settings
        lam, random = settings.lambda_for(k), np.random.default_rng(settings.seed)
        return Search(
            f,
            k,
            root,
            Tolerance.of(f, root.outside),
            lam,
            random,
            lambda rows: self._backend(rows, control),
            self._memory_limit,
            threads=settings.threads,
            best=root.inside,
        )

    def _run_unsteered(self, f: Objective) -> None:
        """For comparison: unrecorded, off the clock, and not much longer than the steered run took."""
        self.control.stop_clock()
        clock = Control(max(_UNSTEERED_SECONDS, 3 * self.control.seconds()))
        search, finished = self._search_on(f, clock), False
        clock.leader, f.checkpoint = self.control, clock.checkpoint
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
        return search.best or tuple(self.instance.fixing.free(f.n)[:1].tolist())


def _salvage(search: Search, recorder: Recorder, seconds: float) -> None:
    """Give a run that ended early k sites, even if greedy had not finished, and a bound no worse than f(N)."""
    f, free = search.f, search.root.free(search.f.n)
    search.tighten(search.value_of_all())
    if search.value == -math.inf:
        rest = np.setdiff1d(free, search.best)
        ranked = rest[np.argsort(-f.gains(search.best, rest), kind="stable")]
        chosen = (*search.best, *ranked[: search.k - len(search.best)].tolist())
        recorder.record(search.offer("", chosen, f.value(chosen)), seconds)
