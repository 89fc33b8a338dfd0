"""What is wrong with the window as it stands: text that is cut or in the way, and panels that disagree.

It reads what is painted, so a new view is checked unasked.
"""

import re
from contextlib import contextmanager
from itertools import combinations
from typing import NamedTuple
from unittest.mock import patch

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QFontMetricsF, QPainter, QTextDocument
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QListWidget,
    QTabBar,
    QTextBrowser,
    QWidget,
)

from subviz.explaining.numbers import value_text
from subviz.gui.kit.widgets import Line
from subviz.gui.views.tables import ListView
from subviz.gui.views.tree import TreeView
from subviz.runs.state import State


class Ink(NamedTuple):
    widget: QWidget
    text: str
    box: QRectF
    room: QRectF


def faults(window):
    for _ in range(4):  # A change of size goes up through the layouts, one at a time.
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    with _watching() as (inks, elided):
        window.repaint()
    widgets = [each for each in window.findChildren(QWidget) if each.isVisible() and each.window() is window]
    texts = [ink.text for ink in inks] + [text for each in widgets for text in _own_texts(each)]
    found = [f"elided: {text}" for text in elided]
    found += [f"runs into a number: {text}" for text in texts if re.search(r"\d\. \d", text)]
    found += [f"cut off in {type(each).__name__}: {text}" for each in widgets for text in _cut_off(each)]
    found += _misplaced(inks)
    if hasattr(window, "explore"):
        found += ["the window outgrew 1280×720"] * (window.width() > 1280 or window.height() > 720)
        found += _disagreements(window.explore, inks, texts) if window.explore.board.isVisible() else []
    return found


@contextmanager
def _watching():
    inks, elided, painted = [], [], []
    draw_text, draw_contents = QPainter.drawText, QTextDocument.drawContents

    def note(painter, text, box):
        if painter.device().devType() == 1 and text.strip():  # A widget, and not a picture that is kept for later.
            widget = painted[-1]
            room, mapped = QRectF(widget.rect()), painter.transform().mapRect
            room = room.intersected(mapped(painter.clipBoundingRect())) if painter.hasClipping() else room
            inks.append(Ink(widget, text, mapped(box), room))

    def drawing(painter, place, *rest):
        metrics, text = QFontMetricsF(painter.font()), rest[-1]
        if isinstance(place, QPointF):
            box = QRectF(place.x(), place.y() - metrics.ascent(), metrics.horizontalAdvance(text), metrics.height())
        else:
            box = metrics.boundingRect(QRectF(place), int(getattr(rest[0], "value", rest[0])), text)
        note(painter, text, box.adjusted(1, 0.2 * metrics.height(), -1, -0.15 * metrics.height()))
        return draw_text(painter, place, *rest)

    def typesetting(document, painter, *rest):
        box = QRectF(0, 0, document.idealWidth(), document.size().height())
        note(painter, document.toPlainText(), box.adjusted(1, 3, -1, -3))
        return draw_contents(document, painter, *rest)

    def eliding(original):
        def elide(metrics, text, *rest):
            shown = original(metrics, text, *rest)
            elided.extend([text] * (shown != text))
            return shown

        return elide

    with (
        patch.object(QPainter, "drawText", drawing),
        patch.object(QTextDocument, "drawContents", typesetting),
        patch.object(QFontMetrics, "elidedText", eliding(QFontMetrics.elidedText)),
        patch.object(QFontMetricsF, "elidedText", eliding(QFontMetricsF.elidedText)),
    ):
        QApplication.instance().installEventFilter(watcher := _Watcher(painted))
        try:
            yield inks, elided
        finally:
            QApplication.instance().removeEventFilter(watcher)


class _Watcher(QObject):
    def __init__(self, painted):
        super().__init__()
        self._painted = painted

    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            self._painted.append(watched)
        return False


def _own_texts(widget):
    if isinstance(widget, QTextBrowser):
        return [widget.toPlainText()]
    if isinstance(widget, QLabel) and widget.textFormat() == Qt.TextFormat.RichText:
        return [re.sub("<[^>]*>", "", widget.text().replace("<br>", "\n"))]
    return [widget.text()] if isinstance(widget, QLabel) else []


def _cut_off(widget):
    """What Qt's own widgets have no room for."""
    fits = widget.fontMetrics().horizontalAdvance
    if isinstance(widget, QLabel) and not isinstance(widget, Line) and widget.text():
        tall = widget.wordWrap() and widget.heightForWidth(widget.width()) > widget.height() + 1
        return [widget.text()] * (tall or (not widget.wordWrap() and widget.sizeHint().width() > widget.width() + 1))
    if isinstance(widget, QAbstractButton) and widget.text() and not widget.icon().availableSizes():
        return [widget.text()] * (fits(widget.text().replace("&", "")) + 4 > widget.width())
    if isinstance(widget, QComboBox):
        return [widget.currentText()] * (fits(widget.currentText()) + 22 > widget.width())
    if isinstance(widget, QTabBar):
        return [
            widget.tabText(tab)
            for tab in range(widget.count())
            if widget.tabRect(tab).width() < fits(widget.tabText(tab).replace("&", "")) + 17
        ]
    if isinstance(widget, QHeaderView) and widget.orientation() == Qt.Orientation.Horizontal:
        titles = [str(widget.model().headerData(place, widget.orientation())) for place in range(widget.count())]
        return [title for place, title in enumerate(titles) if fits(title) + 2 > widget.sectionSize(place)]
    if isinstance(widget, QListWidget) and not widget.wordWrap():
        lines = (line for row in range(widget.count()) for line in widget.item(row).text().split("\n"))
        return [line for line in lines if fits(line) > widget.viewport().width()]
    if isinstance(widget, pg.PlotWidget):
        titles = [widget.getAxis(side).label for side in ("left", "bottom")]
        whole = widget.sceneRect().adjusted(-6, -6, 6, 6)
        return [
            title.toPlainText()
            for title in titles
            if not whole.contains(title.sceneBoundingRect().adjusted(1, 1, -1, -1))
        ]
    return []


def _misplaced(inks):
    """A table scrolls, so its cells may be partly out of sight."""
    by_widget = {}
    for ink in inks:
        if not isinstance(ink.widget.parent(), QAbstractItemView):
            by_widget.setdefault(ink.widget, {})[ink.text, ink.box.getRect()] = ink
    for own in by_widget.values():
        yield from (
            f"clipped: {ink.text}" for ink in own.values() if not ink.room.adjusted(-1, -1, 1, 1).contains(ink.box)
        )
        pairs = combinations(own.values(), 2)
        yield from (f"overlapping: {one.text} | {other.text}" for one, other in pairs if one.box.intersects(other.box))


def _disagreements(tab, inks, texts):
    """With the figures at the top, which are the state's own."""
    state, said = tab.player.state, "\n".join(texts)
    timeline, stamp = state.timeline, state.stamp
    best, closed = value_text(timeline.conversion, stamp.value), stamp.bound <= stamp.value
    for claimed in re.findall(r"(?:Best so far,|[Tt]he best so far is) ([\d,.]*\d)", said):
        if not tab.board.staged[1:] and abs(_amount(claimed) - _amount(best)) > 1e-4 * _amount(best):
            yield f"the best value is {best}, but a panel says {claimed}"
    for live in re.findall(r"^(.*?) of \S+ sets could still win(?: \(estimated\))?$", said, re.MULTILINE):
        if closed and live != "0" and not (tab.lesson.moments and tab.board.staged[1:]):
            yield f"the gap is closed, but {live} sets could still win"
    if ("Proven optimal" in said or "That is the proof" in said) and not closed and not tab.lesson.moments:
        yield "a proof is claimed, but the gap is open"
    listed = tab.runs_panel.runs.item(0)
    if timeline.run and timeline.run is getattr(next(reversed(tab._workspace.unsaved.values()), None), "run", None):
        last = value_text(timeline.conversion, State(timeline, len(timeline) - 1).stamp.value)  # It may be rewound.
        yield from [f"the run has ended at {last}, but the list says {listed.text()}"] * (last not in listed.text())
    if timeline.algorithm.tree == "depth-first" and state.detailed and timeline.tree.size:
        yield from _bounds_beyond(state, inks)


def _bounds_beyond(state, inks):
    """No waiting node promises more than the global bound, and no node more than that ever did."""
    conversion = state.timeline.conversion
    sign = -1 if conversion.minimizing else 1
    for ink in inks:
        listed = isinstance(ink.widget.parent(), ListView) and ink.box.left() > ink.widget.width() / 2
        if (listed or isinstance(ink.widget, TreeView)) and re.fullmatch(r"\d[\d,]*\.\d+", ink.text):
            most = conversion.shown(state.stamp.bound if listed else state.first_bound)
            by_depth = listed or ink.widget.arrangement.currentIndex() == 0
            if by_depth and sign * (_amount(ink.text) - most) > 1e-4 * abs(most):
                yield f"a node's bound, {ink.text}, is beyond the global bound, {most}"


def _amount(text):
    return float(re.match(r"[\d,.]*", text)[0].replace(",", "") or "nan")
