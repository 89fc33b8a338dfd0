"""Working the window as a user does."""

import math
import time

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QMessageBox

import subviz
from subviz.explaining.narration import sentence
from subviz.files.folders import example_path
from subviz.gui.app.window import MainWindow
from subviz.gui.views.base import NOTHING, Selection

LEFT = Qt.MouseButton.LeftButton


def example(name):
    return subviz.load(example_path(name))


class Driver:
    def __init__(self, qtbot, files=()):
        self.qtbot = qtbot
        self.window = MainWindow(files)
        self.window.setWindowState(Qt.WindowState.WindowNoState)  # On a small screen it would be maximized.
        self.window.resize(1280, 720)
        self.window.show()
        self.window.activateWindow()
        self.explore, self.workspace = self.window.explore, self.window.workspace
        self.player, self.board, self.transport = (self.explore.player, self.explore.board, self.explore.transport)
        self.until(QApplication.activeWindow)

    @property
    def compare(self):
        return self.window.pages.compare

    def close(self):
        if self.window:
            self.window.close()
            self.window.deleteLater()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            self.window = None

    def until(self, condition, seconds=60):
        """Sleeping lets the workers have the GIL, which Qt's own wait does not."""
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "waited too long"
            QApplication.processEvents()
            time.sleep(0.002)
        QApplication.processEvents()

    def settle(self):
        self.until(lambda: not self.window.busy and self.player.worker is None)

    def click(self, widget, point=None):
        self.qtbot.mouseClick(widget, LEFT, pos=point.toPoint() if point else widget.rect().center())

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(self.window, getattr(Qt.Key, f"Key_{key}"), modifier)

    def menu(self, text):
        next(each for each in self.window.findChildren(QAction) if text in each.text().replace("&", "")).trigger()

    def prepare(self, instance, algorithm, speed=math.inf):
        self.workspace.set_instance(example(instance) if isinstance(instance, str) else instance)
        self.explore.algorithm_panel.choose(algorithm)
        self.explore.clear()
        self.player.set_speed(speed)

    def run(self, instance, algorithm):
        self.prepare(instance, algorithm)
        self.click(self.transport.run_button)
        self.settle()
        return self.player.timeline.run

    def boxes(self):
        return [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]

    def message(self, answer=None):
        """Wait for a dialog, answer or close it, and return its text."""
        self.until(self.boxes)
        box = self.boxes()[0]
        text = box.text() + box.detailedText()
        if answer:
            self.click(next(button for button in box.buttons() if answer in button.text()))
        else:
            box.close()
        return text


def paint_each_kind_of_step(app, seen=None):
    """Every view of every panel. A kind of step that is in `seen` has been painted for a like algorithm."""
    board, timeline, seen = app.board, app.player.timeline, set() if seen is None else seen
    algorithm = timeline.algorithm
    for moment in {type(event): moment for moment, event in reversed(list(enumerate(timeline.events)))}.values():
        app.player.seek(moment)
        assert sentence(app.player.state)
        if (kind := (type(timeline.events[moment]), algorithm.tree, algorithm.uses_pool)) in seen:
            continue
        seen.add(kind)
        board.view("search").tree.arrangement.setCurrentIndex(moment % 2)
        app.player.select(Selection(row=0) if moment % 3 == 0 else NOTHING)
        for turn in range(5):
            for panel in board.panels:  # Back and forth, so that none is painted twice.
                panel.tabs.setCurrentIndex(min(turn if len(seen) % 2 else 4 - turn, panel.tabs.count() - 1))
            QApplication.processEvents()
        assert board.view("steps").sentence.text()
