"""Jobs on a Dask cluster. Each carries its instance, so the machines need share no disk.

A Dask worker hands its jobs to a process pool, as this machine would. So a job that crashes takes no Dask worker with
it, and threads do not slow one another. When a Dask worker is lost, the scheduler gives its jobs to another.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from time import monotonic
from typing import Any

from subviz.problem.errors import InputError
from subviz.study.executors import Promise
from subviz.study.job import Job
from subviz.study.processes import ProcessPool
from subviz.study.results import Result

_CONNECT_SECONDS = 10
_pools: dict[str, ProcessPool] = {}
"""On a Dask worker, the process pool of each study."""


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("A scheduler needs Dask. Install it with: pip install distributed") from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False, name="subviz")
        except (OSError, TypeError, ValueError) as error:
            raise InputError(f"No scheduler answers at {address} ({error}). Start one with: dask scheduler") from None
        self._study = secrets.token_hex(8)
        self._futures: list[Any] = []
        self._width, self._next_count = 0, 0.0

    def width(self) -> int:
        if monotonic() >= self._next_count:
            with _explained():
                self._width, self._next_count = sum(self._client.nthreads().values()), monotonic() + 1
        return self._width

    def submit(self, job: Job) -> Promise:
        with _explained():
            future = self._client.submit(_perform, self._study, _Parcel(job), pure=False)
        self._futures = [*(other for other in self._futures if not other.done()), future]
        return _Promise(job, future)

    def close(self) -> None:
        with suppress(Exception):  # The cluster may be gone.
            self._client.cancel(self._futures)
            self._client.run(_dismiss, self._study, on_error="ignore")
        self._client.close()


class _Parcel:
    """Keeps Dask from taking a dataclass apart in search of futures."""

    def __init__(self, job: Job) -> None:
        self.job = job


@dataclass(frozen=True)
class _Promise:
    job: Job
    future: Any

    def done(self) -> bool:
        return bool(self.future.done())

    def result(self) -> Result:
        from distributed import KilledWorker

        with _explained():
            try:
                result: Result = self.future.result()
            except KilledWorker:
                return self.job.failure("crashed", "Every Dask worker that took this run was lost.")
        return result


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        reason = " ".join(str(error).split()) or type(error).__name__
        raise InputError(
            f"The cluster failed ({reason}). See that it runs, with this subviz on every machine, and resume."
        ) from error


def _perform(study: str, parcel: _Parcel) -> Result:
    return _pools.setdefault(study, ProcessPool()).perform(parcel.job)


def _dismiss(study: str) -> None:
    """The dismissed pool stays listed, so that a job still on its way starts no worker."""
    _pools.setdefault(study, ProcessPool()).dismiss()
