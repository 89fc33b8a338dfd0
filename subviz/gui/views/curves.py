"""The plots of one run: its bounds, and the size of its pool. A click moves the cursor."""

import math

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter

from subviz.explaining.numbers import duration, gap_between, value_text
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, draw_text
from subviz.gui.kit.marks import Key, path_through, pen
from subviz.gui.kit.plot import Curve, Plot
from subviz.gui.kit.widgets import choice, holder, row
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.runs.curves import MEASURES, closing_range, curve
from subviz.runs.state import State


class _CursorPlot(StateView, Plot):
    """What lies after the cursor is drawn faintly."""

    sought = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state, self.measure = state, "steps"
        self._hovered: float | None = None
        self._pressed = QPointF()

    def readout(self, state: State) -> list[str]:
        raise NotImplementedError

    def show_state(self, state: State, selected: Selection = NOTHING) -> None:
        if state.timeline is not self.state.timeline:
            self.forget_zoom()
        super().show_state(state, selected)

    def curves_of(self, quantities: dict[str, str]) -> list[Curve]:
        """For each name and colour, the future; then, in the same order, the past."""
        timeline, cursor = self.state.timeline, self.state.cursor
        future = slice(max(cursor, 0), None if cursor < len(timeline) - 1 else 0)
        return [
            Curve(*curve(timeline, self.measure, name, moments), theme.blend(colour, strength))
            for moments, strength in ((future, 0.28), (slice(cursor + 1), 1.0))
            for name, colour in quantities.items()
        ]

    def paint_in_front(self, painter: QPainter) -> None:
        colours, area, timeline = theme.current(), self.box.rect(), self.state.timeline
        if 0 <= self.state.cursor < len(timeline) - 1:
            self._draw_rule(painter, self.state, colours.current)
        if self._hovered is None or not self.state.event or not self.underMouse():
            return
        state = State(timeline, timeline.moment_at(self.measure, self._hovered))
        x = self._draw_rule(painter, state, colours.muted)
        lines, metrics = (
            [f"Step {state.stamp.steps:,.0f}, {duration(state.stamp.seconds)}", *self.readout(state)],
            QFontMetricsF(painter.font()),
        )
        box = QRectF(0, 4, max(map(metrics.horizontalAdvance, lines)) + 10, len(lines) * metrics.height() + 6)
        box.moveLeft(x + 6 if x + 6 + box.width() < area.width() else max(x - 6 - box.width(), 0))
        painter.setPen(pen(colours.border))
        painter.setBrush(theme.faded(colours.surface, 0.94))
        painter.drawRoundedRect(box, 4, 4)
        for place, line in enumerate(lines):
            draw_text(
                painter,
                QRectF(box.left() + 5, 7 + place * metrics.height(), box.width(), metrics.height()),
                line,
                colours.text,
                Align.AlignLeft,
            )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._hovered = self._amount_at(event)
        self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._pressed = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        clicked = (
            event.button() == Qt.MouseButton.LeftButton and (event.position() - self._pressed).manhattanLength() < 4
        )
        if clicked and self.state.event and (amount := self._amount_at(event)) is not None:
            self.sought.emit(self.state.timeline.moment_at(self.measure, amount))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._hovered = None
        self.viewport().update()

    def _amount_at(self, event: QMouseEvent) -> float | None:
        point = self.mapToScene(event.position().toPoint())
        if not self.box.sceneBoundingRect().contains(point):
            return None
        amount = float(self.box.mapSceneToView(point).x())
        return amount if self.measure == "seconds" else amount + 0.5

    def _draw_rule(self, painter: QPainter, state: State, colour: str) -> float:
        x = float(self.to_pixels(np.array([getattr(state.stamp, self.measure)]), np.zeros(1))[0][0])
        painter.setPen(pen(colour, 1.4))
        painter.drawLine(QLineF(x, 0, x, self.box.height()))
        return x


class BoundsView(_CursorPlot):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.mode = choice("Show the bounds as", ["Values", "Log gap"], self.redraw)
        self.against = choice(
            "Plot the bounds against", [title.removesuffix(" (s)") for title in MEASURES.values()], self.redraw
        )
        self.tools = holder(row(self.mode, self.against, spacing=2))

    def redraw(self) -> None:
        colours, timeline = theme.current(), self.state.timeline
        self.measure = list(MEASURES)[self.against.currentIndex()]
        across, message = MEASURES[self.measure], "The best value and the bound close in on each other here."
        if self.mode.currentIndex():
            keys = [Key("Gap from best to bound", colours.bound)]
            self.show_curves(
                self.curves_of({"gap": colours.bound}), keys, (across, "Gap (%)"), log_y=True, message=message
            )
            return
        bound = "Lower bound" if timeline.instance.data.minimizing else "Upper bound"
        keys = [
            Key(bound, colours.bound),
            Key("Best", colours.best),
            Key("Gap", theme.blend(colours.bound, 0.2), "square"),
        ]
        curves = self.curves_of({"bound": colours.bound, "value": colours.best})
        titles = across, timeline.instance.words.value.capitalize()
        now = [max(timeline.plotted(self.state.stamp.bound), 0.0)] * bool(self.state.best)
        ends = list(filter(math.isfinite, [*(closing_range([timeline]) or ()), *now]))
        self.show_curves(curves, keys, titles, y_range=(min(ends), max(ends)) if ends else None, message=message)

    def paint_behind(self, painter: QPainter) -> None:
        if len(self.curves) < 4 or not all(len(past.x) for past in self.curves[2:]):
            return
        (bound_x, bound_y), (value_x, value_y) = map(self.outline, self.curves[2:])
        x = np.concatenate([np.maximum(bound_x, value_x[0]), value_x[::-1]])
        painter.fillPath(
            path_through(x, np.concatenate([bound_y, value_y[::-1]])), theme.faded(theme.current().bound, 0.13)
        )

    def readout(self, state: State) -> list[str]:
        conversion, stamp = state.timeline.conversion, state.stamp
        return [
            f"Bound {value_text(conversion, stamp.bound)}",
            f"Best {value_text(conversion, stamp.value)}",
            f"Gap {gap_between(conversion, stamp.value, stamp.bound)}",
        ]


class PoolSizeView(_CursorPlot):
    """An algorithm without a pool has the size of its list drawn here instead."""

    def redraw(self) -> None:
        colours, algorithm = theme.current(), self.state.timeline.algorithm
        if algorithm.uses_pool:
            drawn = {
                "pool_size": ("Q⁺: all sets with a constraint", colours.pool),
                "q_size": ("Q: those that greedy and the BIPs gave", colours.muted),
            }
            title, message = "Constraints", "The pool of constraints grows here."
            if not algorithm.draws:
                drawn = {"q_size": ("Q: the sets with a constraint", colours.pool)}
        elif algorithm.tree:
            drawn = {"list_size": ("|L|, open nodes (this method has no pool)", colours.bound)}
            title, message = "Nodes", "This method has no pool. The size of its list appears here."
        else:
            drawn = {"oracle_calls": ("Oracle calls (this method has no pool)", colours.muted)}
            title, message = "Oracle calls", "This method has no pool. Its oracle calls appear here."
        curves = self.curves_of({name: colour for name, (_, colour) in drawn.items()})
        self.show_curves(
            curves, [Key(*entry) for entry in drawn.values()], (MEASURES[self.measure], title), message=message
        )

    def readout(self, state: State) -> list[str]:
        stamp = state.stamp
        if state.timeline.algorithm.uses_pool:
            return [f"|Q⁺| {stamp.pool_size:,.0f}", f"|Q| {stamp.q_size:,.0f}"]
        return [f"|L| {stamp.list_size:,.0f}", f"Oracle calls {stamp.oracle_calls:,.0f}"]
