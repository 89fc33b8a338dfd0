"""Further threads for work that releases the GIL. What they return never depends on who was faster."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Generic, TypeVar

from subviz.problem.errors import Stopped
from subviz.problem.limits import MAX_THREADS
from subviz.problem.types import Checkpoint

T = TypeVar("T")
Work = Callable[[Checkpoint], T]
"""It calls what it is given every few milliseconds, and changes nothing that another thread reads."""


def cores() -> int:
    return min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, MAX_THREADS)


class Job(Generic[T]):
    def __init__(self, work: Work[T], future: Future[T] | None) -> None:
        self._work, self._future = work, future

    def cancel(self) -> bool:
        """Return whether no thread has taken it up."""
        return self._future is None or self._future.cancel()

    def result(self, checkpoint: Checkpoint) -> T:
        """The caller does the work itself if it can."""
        if self._future is None or self.cancel():
            return self._work(checkpoint)
        while True:
            with suppress(TimeoutError):
                return self._future.result(0.02)
            checkpoint()


class ThreadPool:
    """The caller's own thread is one of its `size`."""

    def __init__(self, size: int = 1) -> None:
        self.size, self._dismissed = size, False
        self._pool = ThreadPoolExecutor(size - 1, "subviz pool") if size > 1 else None

    def start(self, work: Work[T]) -> Job[T]:
        return Job(work, self._pool.submit(work, self._checkpoint) if self._pool else None)

    def each(self, works: Iterable[Work[T]], checkpoint: Checkpoint) -> list[T]:
        """The other threads start from the end, and the caller from the front."""
        first, *rest = works
        jobs = [self.start(work) for work in reversed(rest)]
        return [first(checkpoint), *(job.result(checkpoint) for job in reversed(jobs))]

    def dismiss(self) -> None:
        self._dismissed = True
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def _checkpoint(self) -> None:
        if self._dismissed:
            raise Stopped("stopped")


ALONE = ThreadPool()
