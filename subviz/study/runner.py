"""Doing the runs that a study's folder still lacks."""

from collections import defaultdict, deque
from collections.abc import Callable
from contextlib import closing
from functools import lru_cache
from statistics import fmean
from time import sleep

from subviz.bip import backends
from subviz.files.settings_json import fingerprint
from subviz.problem.errors import InputError
from subviz.study.design import Study
from subviz.study.executors import Executor, Promise
from subviz.study.folder import Folder
from subviz.study.job import Job
from subviz.study.results import Result

_NAP = 0.02
_QUEUED = 4
"""Jobs handed out for each that can run: so many that no worker waits, so few that they fit in memory."""


class Runner:
    """One thread calls `execute`. Any other may read `results` and `progress`, and call `stop`."""

    def __init__(self, study: Study, folder: Folder) -> None:
        self.study, self.folder = study, folder
        self.results: list[Result] = []
        self._stopped = False
        self._width = self._resumed = 0

    def stop(self) -> None:
        """Abandon the runs in progress. They are done afresh on resuming."""
        self._stopped = True

    def execute(self, open_executor: Callable[[], Executor], watch: Callable[[], None] = lambda: None) -> None:
        """Run to the end or to a stop, calling `watch` often."""
        backends.factory(self.study.bip, 1, 1)  # An absent solver is one message, not a row for each run.
        for name, settings in self.study.variants.items():
            backends.factory(settings.bip, 1, 1)
            if settings.entry.foreign and not fingerprint(settings):
                raise InputError(
                    f"A study holds no code. To resume it, add the method {name}, or give its command again."
                )
        with closing(open_executor()) as executor, self.folder.adding(self.study) as add:
            self.results = self.folder.results(self.study)
            self._resumed = len(self.results)
            instance = lru_cache(1)(self.folder.instance)
            waiting = deque(self._missing())
            promises: list[Promise] = []
            while (waiting or promises) and not self._stopped:
                self._width = executor.width()
                while waiting and len(promises) < _QUEUED * self._width:
                    case, algorithm = waiting.popleft()
                    own, settings = self.study.cases[case], self.study.settings(algorithm)
                    promises.append(
                        executor.submit(Job(case, algorithm, own.maker or instance(own), settings, own.fingerprint))
                    )
                watch()
                sleep(_NAP)
                for promise in [promise for promise in promises if promise.done()]:
                    promises.remove(promise)
                    add(result := promise.result())
                    self.results.append(result)

    def progress(self) -> str:
        done = f"{len(self.results):,} of {self.study.size:,} runs"
        if not self._width:
            return f"{done}, waiting for workers…"
        if len(self.results) == self._resumed:
            return f"{done}, starting…"
        return f"{done}, about {rough_duration(self.seconds_left())} left"

    def seconds_left(self) -> float:
        """Expects a run to take as long as its like: in the same class if there is one, or else anywhere."""
        cases = self.study.cases
        seen: defaultdict[object, list[float]] = defaultdict(list)
        for result in self.results[:]:
            for like in ((cases[result.case].group, result.algorithm), result.algorithm, None):
                seen[like].append(result.seconds + _NAP)
        means = {like: fmean(times) for like, times in seen.items()}
        expected = [
            means.get((cases[case].group, algorithm)) or means.get(algorithm) or means.get(None, 0.0)
            for case, algorithm in self._missing()
        ]
        return max([sum(expected) / max(self._width, 1), *expected])

    def _missing(self) -> list[tuple[int, str]]:
        done = {(result.case, result.algorithm) for result in self.results[:]}
        return [run for run in self.study.runs() if run not in done]


def rough_duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.1f} h"
