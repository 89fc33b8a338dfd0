"""A tour of everything that the window offers, found by looking at it."""

import math
import re
import time
import zlib
from functools import partial

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QMenu,
    QMessageBox,
    QProgressDialog,
    QPushButton,
    QTabBar,
    QWidget,
)

from subviz.algorithms.naming import key_of
from subviz.gui.kit.canvas import Canvas
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.plot import Plot
from subviz.gui.kit.table import Table
from tests.gui.audit import faults

PHASES = ("before", "during", "after")
_LEFT_OUT = re.compile(r"Quit|folder|Theme|Presentation")
"""They end the tour, start another program, or are set for a whole tour, since restyling is slow."""
_ELSEWHERE = re.compile(r"Examples|Learn ▸ \d|lesson|Help|Generate|Practise|Open…|Add saved")
_ONWARD = re.compile(r"^(Save…|Start|Generate|Add|Use .*|Discard them|OK)$")


def offers(window):
    """Each menu entry, tab, choice, button and picture that can be used now, by a name of its own."""
    found, texts = {}, set()

    def enter(path, menu):
        menu.aboutToShow.emit()
        for entry in menu.actions():
            if entry.isVisible() and entry.isEnabled() and (text := entry.text().replace("&", "")):
                if entry.menu():
                    enter(f"{path} ▸ {text}", entry.menu())
                elif text not in texts:  # A button's menu often repeats one of the bar.
                    texts.add(text)
                    found[f"{path} ▸ {text}"] = entry.trigger

    for entry in window.menuBar().actions():
        enter(entry.text().replace("&", ""), entry.menu())
    for each in window.pages.currentWidget().findChildren(QWidget):
        if not (each.isVisible() and each.isEnabled()):
            continue
        if isinstance(each, QTabBar):
            found |= {
                f"tab {each.tabText(tab)} of {each.tabText(0)}": partial(each.setCurrentIndex, tab)
                for tab in range(each.count())
            }
        elif isinstance(each, QComboBox):
            usable = (row for row in range(each.count()) if each.model().item(row).isEnabled())
            found |= {f"choose {each.itemText(row)}": partial(_choose, each, row) for row in usable}
        elif isinstance(each, QAbstractButton) and (menu := getattr(each, "menu", lambda: None)()):
            enter(f"button {each.text() or '⋮'}", menu)
        elif isinstance(each, QAbstractButton):
            found[f"button {each.text() or each.accessibleName()}"] = partial(_click, each, each.rect().center())
        elif isinstance(each, Canvas | Plot | Table):
            target = each if isinstance(each, Canvas) else each.viewport()
            spot = QPoint(target.width() * 3 // 5, 8 if isinstance(each, Table) else target.height() // 2)
            found[f"click {type(each).__name__}"] = partial(_click, target, spot)
    return {name: do for name, do in found.items() if not _LEFT_OUT.search(name)}


def _open(kind):
    return [each for each in QApplication.topLevelWidgets() if isinstance(each, kind) and each.isVisible()]


def _choose(box, row):
    box.setCurrentIndex(row)
    box.activated.emit(row)


def _click(widget, spot):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=spot)


class Tour:
    """From one scene it takes each offer, and then those that this has brought up, and comes back."""

    def __init__(self, app, finished, phase, tab, patience=0.12):
        """`finished` is the timeline of a run like the one that the tour is to watch."""
        self.app, self.window, self.instance, self.algorithm = (
            app,
            app.window,
            finished.instance,
            key_of(finished.algorithm),
        )
        self.phase, self.tab, self.patience = phase, tab, patience
        self.faults, self.taken = {}, []
        self._finished, self._scene = finished, None

    def take(self, wanted=lambda name: True):
        self._come_back()
        self._look("the scene")
        seen = set(first := offers(self.window))
        for name in filter(wanted, first):
            self._come_back()
            found = offers(self.window)
            trail, name = [], name if name in found else None
            while name:
                trail.append(name)
                self._do(found[name], " → ".join(trail))
                # Another tab has a tour of its own.
                found = offers(self.window) if self.window.pages.currentWidget() is self.tab else {}
                fresh = [each for each in found.keys() - seen if re.match("button|tab|choose|click", each)]
                fresh.sort(key=lambda name: (bool(re.search("Close|inish|Stop", name)), name))
                whole = wanted(trail[0]) == "whole" and len(trail) < 8
                name = next((each for each in fresh if wanted(each) or (whole and not each.startswith("choose"))), None)
                seen.add(name)
        return self.faults

    def _do(self, perform, trail):
        self.taken.append(trail)
        perform()
        self._calm()
        for _ in range(3):
            for dialog in _open(QDialog):
                self._answer(dialog, trail)
                self._calm()
        for menu in _open(QMenu):
            menu.actions()[-2].trigger()
            menu.close()
            self._calm()
        self._look(trail)

    def _answer(self, dialog, trail):
        if isinstance(dialog, QMessageBox) and dialog.icon() == QMessageBox.Icon.Warning:
            self.faults.setdefault(f"error: {dialog.text()} {dialog.detailedText()}", trail)
        elif not isinstance(dialog, QMessageBox | QProgressDialog):
            self._look(trail, dialog)
        buttons = [each for each in dialog.findChildren(QPushButton) if _ONWARD.match(each.text().replace("&", ""))]
        if isinstance(dialog, QProgressDialog):
            dialog.cancel()
        elif buttons := [each for each in buttons if each.isVisible() and each.isEnabled()]:
            buttons[-1].click()
        else:
            dialog.close()

    def _look(self, trail, window=None):
        for fault in faults(window or self.window):
            self.faults.setdefault(fault, trail)

    def _calm(self):
        """Short work may end. Longer work is looked at as it goes."""
        app, window, deadline = self.app, self.window, time.monotonic() + self.patience

        def calm():
            control = app.player.worker and app.player.worker.control
            waits = control and (control.offer or (control.paused and control.waiting)) and app.player.at_end
            ending = control and control.stop_reason
            working = (control and not waits) or ending or any(tab.busy for tab in window.pages.existing.values())
            painting = any(isinstance(each, QProgressDialog) for each in _open(QDialog))
            lasting = working or painting or app.workspace.landscape_worker.busy
            return not app.workspace.tasks.busy and (not lasting or time.monotonic() > deadline)

        app.until(calm)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def _signature(self):
        app, player = self.app, self.app.player
        staged = app.explore.trial, bool(app.explore.lesson.moments), self.window.pages.currentWidget()
        panel = app.explore.algorithm_panel
        worker = player.worker and (player.worker, player.worker.control.stop_reason)
        running = player.timeline, player.cursor, worker, player.solving, player.replaying, player.speed
        return (
            app.workspace.instance,
            panel.algorithm.currentData(),
            *staged,
            *running,
            self.tab is not app.explore and app.compare.contest.timelines[:],
        )

    def _come_back(self):
        app, player, window = self.app, self.app.player, self.window
        for card in self.tab.findChildren(FigureCard):
            card.restore()
        if self._scene == self._signature():
            return
        if compare := window.pages.existing.get("Compare"):
            compare.clear()
            compare.entrants.time_limit.setValue(0.1)
        player.set_pause_at(frozenset())
        window.pages.setCurrentWidget(self.tab)
        app.prepare(self.instance, self.algorithm)
        app.explore.algorithm_panel.options.show_settings(app.workspace.methods.settings(self.algorithm))
        if self.phase == "during" and self.tab is app.explore:
            app.explore.begin(insist=True, stepping=True)
            for _ in range((steps := min(len(self._finished) // 2, 100)) - 1):
                player.worker.control.step()
            app.until(lambda: player.cursor + 1 == steps)
        elif self.phase != "before":
            app.explore.show_run(self._finished)
        if self.phase != "before" and self.tab is compare:
            compare.contest.add([self._finished])
        if self.phase == "during" and self.tab is compare:
            compare.go.click()
        player.set_speed(math.inf)
        if self.phase != "during" or self.tab is app.explore:
            self._calm()
        self._scene = self._signature()


def share(parts, part, *, acting=False, rare=None):
    """One of so many parts of all offers.

    With `acting`, trying a set and steering are followed through as well. `rare` is another share, for the offers
    that leave the instance behind.
    """

    def wanted(name):
        if acting and re.match(r"Learn ▸ (Try|Steer)", name):
            return "whole"
        return rare(name) if rare and _ELSEWHERE.search(name) else zlib.crc32(name.encode()) % parts == part

    return wanted
