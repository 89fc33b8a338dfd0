"""Constraint generation, iteration by iteration: each set S(t) with z(t) and f(S(t))."""

import math
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QWheelEvent

from subviz.algorithms.core import events as ev
from subviz.explaining.numbers import set_name, value_text
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.marks import Key, draw_mark, draw_symbols, pen
from subviz.gui.views.base import StateView
from subviz.gui.views.site_axis import draw_site_names
from subviz.problem.types import Subset
from subviz.runs.state import State


class _Line(NamedTuple):
    moment: int
    name: str
    chosen: Subset
    z: float
    value: float
    improved: bool


class IterationsView(StateView, Canvas):
    """The latest iterations, or earlier ones after a turn of the wheel. A click goes to that iteration."""

    sought = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._back = 0
        self._rows: list[tuple[QRectF, _Line]] = []

    def placeholder(self) -> str:
        return "" if self.state.pool_size else "The sets that the BIPs choose appear here, one row for each."

    def keys(self) -> list[Key]:
        colours = theme.current()
        return [
            Key("Site of the set", colours.muted, "disc"),
            Key("New since the row above", colours.pool, "diamond"),
            Key("Best set", colours.best, "star"),
            Key("Earlier best", _earlier(), "star"),
        ]

    def draw(self, painter: QPainter, area: QRectF) -> None:
        colours, timeline, unit = theme.current(), self.state.timeline, self.line_height
        lines = _lines(self.state)
        room = max(int((area.height() - 1.3 * unit) / (1.1 * unit)), 1)
        self._back = min(self._back, max(len(lines) - room, 0))
        last = len(lines) - self._back
        height = min((area.height() - 1.3 * unit) / min(len(lines), room), 1.7 * unit)
        wide = max(
            painter.fontMetrics().horizontalAdvance(value_text(timeline.conversion, self.state.stamp.value))
            + 1.4 * unit,
            4 * unit,
        )
        grid = area.adjusted(3.6 * unit, 1.3 * unit, -2 * wide - unit, 0)
        step = grid.width() / timeline.instance.n
        draw_site_names(
            painter, timeline.instance, range(timeline.instance.n), QRectF(grid.left(), area.top(), grid.width(), unit)
        )
        for left, text, colour in (
            (grid.left() - 1.1 * unit, "t", colours.muted),
            (grid.right() + wide - 1.4 * unit, "z^{(t)}", colours.bound),
            (
                grid.right() + 2 * wide - 2.6 * unit,
                "cost" if timeline.conversion.minimizing else "f(S^{(t)})",
                colours.text,
            ),
        ):
            painter.setPen(QColor(colour))
            draw_symbols(painter, QPointF(left, area.top()), text)
        self._rows, radius = [], min(max(0.42 * step, 1.5), 0.3 * unit)
        for place, t in enumerate(range(max(last - room, 0), last)):
            _, name, chosen, z, value, improved = lines[t]
            before = set(lines[max(t - 1, 0)].chosen)
            box = QRectF(area.left(), grid.top() + place * height, area.width(), height)
            self._rows.append((box, lines[t]))
            if t == len(lines) - 1:
                painter.fillRect(box, theme.faded(colours.current, 0.16))
            y = box.center().y()
            painter.setPen(pen(colours.grid))
            painter.drawLine(QLineF(grid.left(), y, grid.right(), y))
            for site in chosen:
                centre = QPointF(grid.left() + (site + 0.5) * step, y)
                draw_mark(
                    painter, *(("disc", colours.muted) if site in before else ("diamond", colours.pool)), centre, radius
                )
            for left, width, text, colour in (
                (area.left(), 3.1 * unit, name, colours.muted),
                (grid.right(), wide, value_text(timeline.conversion, z), colours.bound),
                (grid.right() + wide, wide, value_text(timeline.conversion, value), colours.text),
            ):
                draw_text(painter, QRectF(left, box.top(), width, height), text, colour, Align.AlignRight)
            if improved:
                colour = colours.best if chosen == self.state.best else _earlier()
                draw_mark(painter, "star", colour, QPointF(area.right() - 0.45 * unit, y), 0.25 * unit)

    def tip_at(self, point: QPointF) -> str:
        line = self._line_at(point)
        return set_name(self.state.timeline.instance, line.chosen, 40) if line else ""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (line := self._line_at(event.position())) and not self.placeholder():
            self._back = 0
            self.sought.emit(line.moment)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._back = max(self._back + round(event.angleDelta().y() / 40), 0)
        self.update()

    def _line_at(self, point: QPointF) -> _Line | None:
        return next(
            (line for box, line in self._rows if box.contains(point) and line.moment <= self.state.cursor), None
        )


def _lines(state: State) -> list[_Line]:
    """One for each BIP, and one for each best set that no BIP gave: greedy's, and those that were drawn."""
    timeline, lines, t = state.timeline, list[_Line](), 0
    for moment in sorted([*timeline.moments(ev.Solved, state.cursor), *timeline.moments(ev.Improved, state.cursor)]):
        match timeline.events[moment]:
            case ev.Solved(chosen=chosen, z=z, value=value):
                lines.append(_Line(moment, str(t := t + 1), chosen, z, value, False))
            case ev.Improved(chosen=chosen) if lines and lines[-1].chosen == chosen:
                lines[-1] = lines[-1]._replace(improved=True)
            case ev.Improved(step=step, chosen=chosen, value=value):
                name = "greedy" if step.endswith("greedy.3") else "yours" if step in ("", "cg.4", "icg.4") else "drawn"
                lines.append(_Line(moment, name, chosen, math.inf, value, True))
    return lines


def _earlier() -> str:
    return theme.blend(theme.current().best, 0.35)
