"""Ending a plain function that has stopped calling `search`, and so would never hear of a stop."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from subviz.runs.control import Control

_GRACE = 0.15
"""By then any call of ours has refused to begin, so the exception lands in the method's own code."""


class Halted(BaseException):
    """Not an Exception, so that a method's own `except Exception` lets it through."""


@contextmanager
def watched(control: Control) -> Iterator[None]:
    """Raises `Halted` in this thread, once a stop or the time limit has gone unheeded."""
    thread, over, aiming = ctypes.c_ulong(threading.get_ident()), threading.Event(), threading.Lock()
    interrupt = ctypes.pythonapi.PyThreadState_SetAsyncExc

    def watch() -> None:
        due = None
        while not over.wait(0.05):
            if control.seconds_left() < 0:
                control.stop("time_limit")
            if control.stop_reason and monotonic() > (due := due or monotonic() + _GRACE):
                with aiming:
                    if not over.is_set():
                        # Until it lands, the method is in compiled code, which cannot be interrupted.
                        control.blocked, due = True, monotonic() + _GRACE
                        interrupt(thread, ctypes.py_object(Halted))

    def disarm() -> None:
        """One that is on its way lands here. To withdraw it would leave Python 3.11 spinning under a debugger."""
        with aiming:
            over.set()
        dog.join()

    dog = threading.Thread(target=watch, name="subviz watchdog")
    dog.start()
    try:
        try:
            yield
        finally:
            disarm()
    finally:
        disarm()  # The last one may have landed in the first try.
        control.blocked = False
