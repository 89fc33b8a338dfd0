"""Where jobs go: to this machine's cores, or to a cluster."""

import os
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

from subviz.problem.checks import whole_number
from subviz.study.job import Job
from subviz.study.processes import ProcessPool
from subviz.study.results import Result

MAX_JOBS = 1024


class Promise(Protocol):
    def done(self) -> bool: ...

    def result(self) -> Result: ...


class Executor(Protocol):
    def width(self) -> int:
        """How many jobs run at once."""

    def submit(self, job: Job) -> Promise: ...

    def close(self) -> None:
        """Abandon what is unfinished, and leave nothing running."""


class Cores:
    def __init__(self, jobs: int) -> None:
        self._jobs = whole_number(jobs, "The number of jobs", 1, MAX_JOBS)
        self._processes, self._threads = ProcessPool(), ThreadPoolExecutor(jobs, "subviz study")

    def width(self) -> int:
        return self._jobs

    def submit(self, job: Job) -> Promise:
        return self._threads.submit(self._processes.perform, job)

    def close(self) -> None:
        self._processes.dismiss()
        self._threads.shutdown(cancel_futures=True)


def usual_jobs() -> int:
    """One for each core, but at most four, since each A* may take 1.4 GB."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 4)
