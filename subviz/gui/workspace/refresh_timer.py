"""The beat at which live views are refreshed."""

from collections.abc import Callable
from time import perf_counter

from PySide6.QtCore import QObject, QTimer

from subviz.gui.workspace.worker import Worker
from subviz.runs.control import Control

_FASTEST, _SLOWEST = 0.025, 0.5
_SOLVER_SHARE = 8
"""A solver at full speed gets this many times as long as a frame takes."""
_LONGEST_HOLD = 0.1
_INDEXING_SECONDS, _BATCH = 0.008, 250


class RefreshTimer(QObject):
    """Indexes a worker's new events and then calls `beat`, again and again until that returns False.

    A solver at full speed takes turns with this, so that its times are as they would be unwatched. Frames then
    come less often as they get dearer.
    """

    def __init__(self, parent: QObject, beat: Callable[[], bool], worker: Callable[[], Worker | None]) -> None:
        super().__init__(parent)
        self._beat, self._worker = beat, worker
        self._began, self._going = 0.0, False
        self._held: Control | None = None
        self._next_beat, self._after_painting = QTimer(self, singleShot=True), QTimer(self, singleShot=True)
        self._next_beat.timeout.connect(self._tick)
        self._after_painting.timeout.connect(self._rest)

    def wake(self) -> None:
        self._next_beat.start(5)

    def stop(self) -> None:
        self._next_beat.stop()
        self._after_painting.stop()

    def _tick(self) -> None:
        self._began, worker = perf_counter(), self._worker()
        self._held = worker.control if worker and worker.racing else None
        if self._held:
            self._held.hold(self, _LONGEST_HOLD)
        while worker and worker.timeline.behind:
            worker.timeline.catch_up(_BATCH)
            if perf_counter() - self._began > _INDEXING_SECONDS:  # Let the window answer, and go on.
                self._next_beat.start(1)
                return
        self._going = True
        self._after_painting.start(0)
        self._going = self._beat()

    def _rest(self) -> None:
        wait = _FASTEST
        if self._held:
            self._held.release(self)
            wait = min(max(_SOLVER_SHARE * (perf_counter() - self._began), _FASTEST), _SLOWEST)
        if self._going and not self._next_beat.isActive():
            self._next_beat.start(round(1000 * wait))
