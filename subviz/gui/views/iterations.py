"""Constraint generation, iteration by iteration: each set S(t) with z(t) and f(S(t))."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QWheelEvent

from subviz.algorithms import events as ev
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.marks import Key, draw_mark, draw_symbols, pen
from subviz.gui.views.base import StateView
from subviz.gui.views.site_axis import draw_site_names
from subviz.runs.narration import set_name
from subviz.runs.state import State
from subviz.runs.wording import in_terms


class IterationsView(StateView, Canvas):
    """The latest iterations, or earlier ones after a turn of the wheel. A click goes to that iteration."""

    sought = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._back = 0
        self._rows: list[tuple[QRectF, int]] = []

    def placeholder(self) -> str:
        return "" if self.state.pool_size else "The sets that the BIPs choose appear here, one row for each."

    def keys(self) -> list[Key]:
        colours = theme.current()
        return [
            Key("Site of the set", colours.muted, "disc"),
            Key("New since the row above", colours.pool, "diamond"),
            Key("Set that became the best", colours.best, "star"),
        ]

    def draw(self, painter: QPainter, area: QRectF) -> None:
        colours, timeline, unit = theme.current(), self.state.timeline, self.line_height
        moments = [timeline.constraints[0].moment, *timeline.moments(ev.Solved, self.state.cursor)]
        room = max(int((area.height() - 1.3 * unit) / (1.1 * unit)), 1)
        self._back = min(self._back, max(len(moments) - room, 0))
        last = len(moments) - self._back
        height = min((area.height() - 1.3 * unit) / min(len(moments), room), 1.7 * unit)
        wide = max(
            painter.fontMetrics().horizontalAdvance(in_terms(timeline.terms, self.state.stamp.value)) + 1.4 * unit,
            4 * unit,
        )
        grid = area.adjusted(2.6 * unit, 1.3 * unit, -2 * wide - unit, 0)
        step = grid.width() / timeline.instance.n
        draw_site_names(
            painter, timeline.instance, range(timeline.instance.n), QRectF(grid.left(), area.top(), grid.width(), unit)
        )
        for left, text, colour in (
            (grid.left() - 1.1 * unit, "t", colours.muted),
            (grid.right() + wide - 1.4 * unit, "z^{(t)}", colours.bound),
            (grid.right() + 2 * wide - 2.6 * unit, "cost" if timeline.terms.minimizing else "f(S^{(t)})", colours.text),
        ):
            painter.setPen(QColor(colour))
            draw_symbols(painter, QPointF(left, area.top()), text)
        self._rows, radius = [], min(max(0.42 * step, 1.5), 0.3 * unit)
        for place, t in enumerate(range(max(last - room, 0), last)):
            chosen, z, value = self._iteration(moments[t])
            before = set(self._iteration(moments[max(t - 1, 0)])[0])
            box = QRectF(area.left(), grid.top() + place * height, area.width(), height)
            self._rows.append((box, moments[t]))
            if t == len(moments) - 1:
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
                (area.left(), 2.1 * unit, str(t), colours.muted),
                (grid.right(), wide, in_terms(timeline.terms, z), colours.bound),
                (grid.right() + wide, wide, in_terms(timeline.terms, value), colours.text),
            ):
                draw_text(painter, QRectF(left, box.top(), width, height), text, colour, Align.AlignRight)
            following = timeline.events[moments[t] + 1] if moments[t] < self.state.cursor else None
            if t == 0 or isinstance(following, ev.Improved):
                draw_mark(painter, "star", colours.best, QPointF(area.right() - 0.45 * unit, y), 0.25 * unit)

    def tip_at(self, point: QPointF) -> str:
        moment = self._moment_at(point)
        return "" if moment is None else set_name(self.state.timeline.instance, self._iteration(moment)[0], 40)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (moment := self._moment_at(event.position())) is not None and not self.placeholder():
            self._back = 0
            self.sought.emit(moment)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._back = max(self._back + round(event.angleDelta().y() / 40), 0)
        self.update()

    def _moment_at(self, point: QPointF) -> int | None:
        return next((moment for box, moment in self._rows if box.contains(point) and moment <= self.state.cursor), None)

    def _iteration(self, moment: int) -> tuple[tuple[int, ...], float, float]:
        """The set, z and f. Iteration 0 is greedy's, which has no z."""
        event, first = self.state.timeline.events[moment], self.state.timeline.constraints[0]
        return (
            (event.chosen, event.z, event.value)
            if isinstance(event, ev.Solved)
            else (first.chosen, float("inf"), first.value)
        )
