"""A worker process. Pickled jobs arrive on its standard input, and results leave on its standard output."""

import os
import pickle
import signal
import sys
import threading
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import NoReturn

from subviz.study.job import Job

_IDLE_SECONDS = 300
"""On a cluster, nobody dismisses the workers of a study that was killed."""


def serve() -> NoReturn:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a solver prints must stay out of the answers.
    jobs: SimpleQueue[Job] = SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    answer: object = "ready"
    with suppress(Empty, OSError):
        while True:
            pickle.dump(answer, answers)
            answers.flush()
            answer = jobs.get(timeout=_IDLE_SECONDS).perform()
    _leave()


def _listen(jobs: SimpleQueue[Job]) -> None:
    """The input ends when the parent does, however it does. So no worker outlives it, even in mid-run."""
    try:
        with os.fdopen(os.dup(0), "rb") as orders:  # Python aborts at exit if a thread is reading sys.stdin.
            while True:
                jobs.put(pickle.load(orders))
    finally:
        _leave()


def _leave() -> NoReturn:
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(os.getpid(), signal.SIGKILL)  # This takes along a solver that PuLP has started.
    os._exit(0)


if __name__ == "__main__":
    serve()
