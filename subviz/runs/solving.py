"""The front door: solve an instance and wait for the answer."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from subviz.algorithms.catalog import fastest_exact
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.runs.control import Control
from subviz.runs.run import Run
from subviz.runs.session import Session
from subviz.runs.settings import Settings


def solve(
    instance: Instance,
    algorithm: str | None = None,
    *,
    bip: str = "auto",
    seed: int = 0,
    lam: int | None = None,
    time_limit: float | None = None,
) -> Run:
    """Run an algorithm, by default the fastest exact one.

    The time limit or Ctrl-C ends it early, with the best set so far and a valid bound; `stop_reason` tells.
    """
    if not isinstance(instance, Instance):
        raise InputError("solve() takes an Instance. Make one with load, generate or Instance.from_benefits.")
    session = Session(instance, Settings(algorithm or fastest_exact(instance.data), bip, seed, lam, time_limit))
    with stopping_on_interrupt(session.control):
        return session.execute()


@contextmanager
def stopping_on_interrupt(control: Control) -> Iterator[None]:
    """Turn the first Ctrl-C into an orderly stop. A second one raises KeyboardInterrupt as usual."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def interrupt(*_: object) -> None:
        control.stop("interrupted")
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
