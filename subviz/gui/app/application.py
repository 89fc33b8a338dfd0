"""The process around the window: Qt itself, the garbage collector, signals and unexpected exceptions."""

import gc
import os
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack

from PySide6.QtCore import QEvent, QMessageLogContext, QObject, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from subviz.problem.instance import Instance
from subviz.runs.run import Run

SWITCH_INTERVAL = 0.0002
"""A busy worker hands over the GIL this often, in seconds."""


def start_qt() -> QApplication:
    existing = QApplication.instance()
    if isinstance(existing, QApplication):
        return existing
    previous = qInstallMessageHandler(_explain_fatal_start)
    application = QApplication(["subviz"])
    qInstallMessageHandler(previous)
    application.setApplicationName("subviz")
    return application


def run_window(files: Sequence[str], content: Instance | Run | None = None) -> int:
    """A script may go on afterwards, so whatever is changed in the process is put back."""
    application = start_qt()

    from subviz.gui.app.problems import report_exception
    from subviz.gui.app.window import MainWindow

    with ExitStack() as afterwards:
        afterwards.callback(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(SWITCH_INTERVAL)
        window = MainWindow(files, content)
        afterwards.callback(QApplication.sendPostedEvents, None, QEvent.Type.DeferredDelete)
        afterwards.callback(window.deleteLater)
        afterwards.callback(setattr, sys, "excepthook", sys.excepthook)
        sys.excepthook = lambda _kind, error, _traceback: report_exception(window, error)
        # The collector's timer also lets Python see signals while Qt is idle.
        afterwards.callback(Collector(window, lambda: window.busy).stop)
        for number in (signal.SIGINT, signal.SIGTERM):
            before = signal.signal(number, lambda *_: QTimer.singleShot(0, window.close))
            afterwards.callback(signal.signal, number, signal.SIG_DFL if before is None else before)
        window.show()
        return application.exec()


class Collector(QObject):
    """Collects garbage in the GUI thread only: in a worker, it could destroy Qt objects there."""

    def __init__(self, parent: QObject, busy: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._busy, self._ticks = busy, 0
        gc.disable()
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        gc.enable()

    def _collect(self) -> None:
        # A full collection walks every recorded event, so it waits until nothing moves.
        self._ticks += 1
        if self._ticks > 600 and not self._busy():
            self._ticks = 0
            gc.collect()
        else:
            gc.collect(1)


def _explain_fatal_start(kind: QtMsgType, _context: QMessageLogContext, message: str) -> None:
    """Qt aborts after a fatal message, and nothing can catch that. Leave first, with the remedy."""
    if kind == QtMsgType.QtFatalMsg:
        display = os.environ.get("QT_QPA_PLATFORM") or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
        print(
            f"subviz: The window cannot open on the display '{display}'. Check DISPLAY and QT_QPA_PLATFORM, "
            "or use subviz solve, which needs no display.",
            file=sys.stderr,
            flush=True,
        )
        os._exit(2)
