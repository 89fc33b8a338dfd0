"""Work that must not hold up the window."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

T = TypeVar("T")


class Tasks(QObject):
    """Runs functions in threads, and hands their outcomes back in the GUI thread.

    The threads touch no Qt object: a timer looks for those that have ended. Call `wait` before closing.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: list[tuple[threading.Thread, list[Callable[[], Any]]]] = []
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._deliver)

    @property
    def busy(self) -> bool:
        return bool(self._running)

    def start(
        self,
        work: Callable[[], T],
        done: Callable[[T], object] = lambda _: None,
        failed: Callable[[Exception], object] | None = None,
    ) -> None:
        """Without `failed`, an exception is raised again in the GUI thread, where it becomes a dialog."""
        outcome: list[Callable[[], Any]] = []

        def perform() -> None:
            try:
                result = work()
                outcome.append(lambda: done(result))
            except Exception as error:
                caught = error
                outcome.append(lambda: (failed or _raise)(caught))

        thread = threading.Thread(target=perform, name="subviz task")
        self._running.append((thread, outcome))
        thread.start()
        self._timer.start()

    def wait(self) -> None:
        """Let all work end, and drop its outcomes."""
        self._timer.stop()
        while self._running:
            self._running.pop()[0].join()

    def _deliver(self) -> None:
        ended = next((task for task in self._running if not task[0].is_alive()), None)
        if ended:
            self._running.remove(ended)
        if not self._running:
            self._timer.stop()
        if ended:
            ended[1].pop()()


def _raise(error: Exception) -> None:
    raise error
