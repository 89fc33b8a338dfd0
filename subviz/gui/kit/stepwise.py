"""Long work that must be done in the GUI thread, because it paints."""

from collections.abc import Callable, Generator
from typing import Generic, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

T = TypeVar("T")


class Stepwise(QProgressDialog, Generic[T]):
    """Takes one step for each turn of the event loop. The work yields the share that is done."""

    def __init__(
        self, parent: QWidget, text: str, work: Generator[float, None, T], done: Callable[[T], object]
    ) -> None:
        super().__init__(text, "Cancel", 0, 1000, parent.window())
        self._work, self._done = work, done
        self.setWindowTitle("subviz")
        self.setAutoReset(False)
        self.show()
        QTimer.singleShot(0, self, self._step)

    def _step(self) -> None:
        going_on = False
        try:
            if not self.wasCanceled():
                self.setValue(round(1000 * next(self._work)))
                going_on = True
        except StopIteration as end:
            self._done(end.value)
        finally:
            if going_on:
                QTimer.singleShot(0, self, self._step)
            else:
                self._work.close()
                self.close()
                self.deleteLater()
