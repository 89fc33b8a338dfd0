"""Worker processes, seen from outside. A job that brings one down costs nothing but its own result."""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from tempfile import TemporaryFile

from subviz.problem.errors import InputError, Stopped
from subviz.study.job import Job
from subviz.study.results import Result

_GONE = (EOFError, OSError, ValueError, pickle.UnpicklingError)
"""What talking to a process that has ended can raise."""


class ProcessPool:
    """Gives each thread that calls `perform` a worker, starting one only if none is idle."""

    def __init__(self) -> None:
        self._workers: list[_Worker] = []
        self._idle: list[_Worker] = []
        self._dismissed = self._compiled = False
        self._roster, self._compiling = threading.Lock(), threading.Lock()

    def perform(self, job: Job) -> Result:
        worker = self._idle_worker() or self._new_worker()
        try:
            result = worker.perform(job)
        except _GONE:
            return job.failure("crashed", f"The worker crashed or ran out of memory ({worker.end()}).")
        self._idle.append(worker)
        return result

    def dismiss(self) -> None:
        """End every worker now. The results of jobs in progress mean nothing."""
        with self._roster:
            self._dismissed = True
        for worker in self._workers:
            worker.end()

    def _idle_worker(self) -> "_Worker | None":
        with self._roster:
            while self._idle:
                if (worker := self._idle.pop()).alive:
                    return worker
        return None

    def _new_worker(self) -> "_Worker":
        with self._compiling:  # The first starts alone, so that the others find its kernels in the cache.
            if not self._compiled:
                worker, self._compiled = self._start(), True
                return worker
        return self._start()

    def _start(self, tries: int = 2) -> "_Worker":
        with self._roster:
            if self._dismissed:
                raise Stopped("stopped")
            worker = _Worker()
            self._workers.append(worker)
        try:
            worker.wait_until_ready()
        except _GONE:
            ending = worker.end()
            if tries > 1:
                return self._start(tries - 1)
            raise InputError(f"A worker process cannot start ({ending}). Install subviz again.") from None
        return worker


class _Worker:
    """A fresh interpreter, which imports neither Qt nor its parent's main module, and hears no Ctrl-C."""

    def __init__(self) -> None:
        self._log = TemporaryFile()  # noqa: SIM115 - `end` closes it
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "subviz.study.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert self._process.stdin and self._process.stdout
        self._jobs, self._answers = self._process.stdin, self._process.stdout
        self._ending = ""
        self._lock = threading.Lock()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def wait_until_ready(self) -> None:
        pickle.load(self._answers)

    def perform(self, job: Job) -> Result:
        pickle.dump(job, self._jobs, pickle.HIGHEST_PROTOCOL)
        self._jobs.flush()
        result: Result = pickle.load(self._answers)
        return result

    def end(self) -> str:
        """Make sure that the process is gone, and say how it went."""
        with self._lock:
            if not self._ending:
                with suppress(OSError):
                    self._jobs.close()
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(0.2)
                self._process.kill()
                code = self._process.wait()
                with self._answers, self._log:
                    self._log.seek(0)
                    last_words = self._log.read().decode("ascii", "ignore").strip().splitlines()[-1:]
                self._ending = ": ".join([f"signal {-code}" if code < 0 else f"exit code {code}", *last_words])
            return self._ending
