"""Working out landscapes in a thread, at no cost to a solver's clock."""

import time
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from subviz.explaining.landscape import Landscape
from subviz.gui.kit.tasks import Tasks
from subviz.gui.workspace.worker import Worker
from subviz.runs.warmup import Warmup

_AT_ONCE = 0.012
"""So much is done in the window's own thread, so that a picture which keeps up never has to say that it is behind."""
_TURN = 0.1
_TURN_IN_A_RACE, _REST_IN_A_RACE = 0.01, 0.1
"""A solver at full speed gets ten times as long as the picture."""


class LandscapeWorker(QObject):
    """A request gets one turn of work. A view that is still in sight afterwards asks again."""

    progressed = Signal()

    def __init__(self, parent: QObject, warmup: Warmup, workers: Callable[[], list[Worker]]) -> None:
        super().__init__(parent)
        self._warmup, self._workers, self._tasks = warmup, workers, Tasks(self)
        self._wanted: dict[Landscape, None] = {}
        self._held: list[Worker] = []
        self._closed = False

    @property
    def busy(self) -> bool:
        return self._tasks.busy

    def request(self, landscape: Landscape) -> None:
        if landscape.behind and landscape.quick and not (self.busy or any(each.racing for each in self._workers())):
            landscape.work(_AT_ONCE)
        if landscape.behind and not self._closed:
            self._wanted[landscape] = None
            self._next()

    def make_wait(self, worker: Worker) -> None:
        """For a run that starts during a turn."""
        if self.busy:
            self._held.append(worker)
            worker.control.hold(self, 2 * _TURN)

    def shut_down(self) -> None:
        self._closed = True
        self._tasks.wait()

    def _next(self) -> None:
        if self._wanted and not self.busy:
            landscape = next(iter(self._wanted))
            del self._wanted[landscape]
            self._held = self._workers()
            self._tasks.start(partial(self._work, landscape, self._held), self._done)

    def _work(self, landscape: Landscape, workers: list[Worker]) -> None:
        if not self._warmup.wait(["subviz.explaining.landscape"], _TURN):
            return
        racing = any(worker.racing for worker in workers)
        for worker in workers:
            worker.control.hold(self, 2 * _TURN)
        try:
            landscape.work(_TURN_IN_A_RACE if racing else _TURN)
        except Exception as error:  # A user's function may fail on a set that the run never met.
            landscape.failure = str(error) or type(error).__name__
        for worker in workers:
            worker.control.release(self)
        time.sleep(_REST_IN_A_RACE * racing)

    def _done(self, _: None) -> None:
        self._next()
        self.progressed.emit()
