"""The beat at which live views are refreshed."""

from collections.abc import Callable
from time import perf_counter, thread_time

from PySide6.QtCore import QObject, QTimer

from subviz.runs.timeline import Timeline

_FASTEST, _SLOWEST = 0.025, 0.5
_SOLVER_SHARE = 9
"""A solver at full speed gets this many times the processor time that drawing takes. They share one GIL."""
_INDEXING_SECONDS = 0.008


class Pulse(QObject):
    """Calls `beat` until that returns False. While `sparing` holds, it slows down as drawing gets dearer."""

    def __init__(self, parent: QObject, beat: Callable[[], bool], sparing: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._beat, self._sparing, self._spent = beat, sparing, thread_time()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._tick)

    def wake(self) -> None:
        self._spent = thread_time()
        self._timer.start(5)

    def stop(self) -> None:
        self._timer.stop()

    def _tick(self) -> None:
        cost, self._spent = thread_time() - self._spent, thread_time()
        going = True
        try:
            going = self._beat()
        finally:
            if going and not self._timer.isActive():
                wait = min(max(_SOLVER_SHARE * cost, _FASTEST), _SLOWEST) if self._sparing() else _FASTEST
                self._timer.start(round(1000 * wait))


def index_briefly(timeline: Timeline) -> None:
    """Take in new events, but no more than leaves the window responsive."""
    deadline = perf_counter() + _INDEXING_SECONDS
    while timeline.behind and perf_counter() < deadline:
        timeline.catch_up(250)
