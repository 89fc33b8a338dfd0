"""The base of every pyqtgraph plot: themed, with a legend, exportable, and leaving the user's zoom alone."""

import html
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QMouseEvent, QPainter, QResizeEvent

from subviz.gui import theme
from subviz.gui.marks import Key, draw_legend, legend_height
from subviz.problem.types import Floats

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Curve(NamedTuple):
    x: Floats
    y: Floats
    colour: str
    dashed: bool = False
    stepped: bool = True
    """The value holds until the next point. Otherwise points are marked, and joined by straight lines."""


class Plot(pg.PlotWidget):
    """A subclass draws everything in `redraw`, by calling `show_curves`. That is called again for a new theme."""

    def __init__(self) -> None:
        super().__init__(axisItems={side: _Axis(side) for side in ("left", "bottom")}, enableMenu=False)
        self.log_x = self.log_y = False
        self._zoomed = False
        self._axes = ("", "", False, False)
        self._lines: list[Any] = []
        self._legend = _Legend()
        self._message = pg.TextItem(anchor=(0.5, 0.5))
        item, self.box = self.getPlotItem(), self.getViewBox()
        item.layout.removeItem(item.titleLabel)
        item.layout.addItem(self._legend, 0, 1)
        item.setContentsMargins(2, 4, 12, 2)
        item.hideButtons()
        self._message.setParentItem(self.box)
        self.box.disableAutoRange()
        self.box.sigRangeChangedManually.connect(self._keep_zoom)
        self.box.sigResized.connect(self._centre_message)
        self.setAccessibleDescription("Scroll to zoom, drag to pan, and double-click to fit.")
        self._style()
        theme.changed.connect(self.restyle)

    def redraw(self) -> None:
        raise NotImplementedError

    def show_curves(
        self,
        curves: Sequence[Curve],
        keys: Sequence[Key],
        titles: tuple[str, str],
        *,
        log_x: bool = False,
        log_y: bool = False,
        y_range: tuple[float, float] | None = None,
        message: str = "",
    ) -> None:
        """Replace all curves. Points that cannot be drawn are left out. `message` stands in an empty plot."""
        self.log_x, self.log_y = log_x, log_y
        if self._axes != (*titles, log_x, log_y):
            self._axes, self._zoomed = (*titles, log_x, log_y), False
            self._label_axes()
        self._legend.show_keys(keys)
        while len(self._lines) < len(curves):
            self._lines.append((pg.PlotCurveItem(antialias=True), pg.ScatterPlotItem(size=6, pen=None)))
            for part in self._lines[-1]:
                self.box.addItem(part)
        drawn = [self._draw(curve, *parts) for curve, parts in zip(curves, self._lines, strict=False)]
        for parts in self._lines[len(curves) :]:
            for part in parts:
                part.hide()
        xs, ys = (np.concatenate([np.empty(0), *(points[axis] for points in drawn)]) for axis in (0, 1))
        self._message.setText("" if len(xs) else message, theme.current().muted)
        for side in ("left", "bottom"):
            self.getAxis(side).show_values(len(xs) > 0)
        if not self._zoomed:
            self.box.setRange(
                xRange=_span(xs, 0.015), yRange=_span(np.array(y_range) if y_range else ys, 0.06), padding=0
            )

    def placed(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Data as the view's coordinates, which on a log axis are exponents."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.log10(x) if self.log_x else x, np.log10(y) if self.log_y else y

    def fit(self) -> None:
        self._zoomed = False
        self.redraw()

    def restyle(self) -> None:
        self._style()
        self.redraw()

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        before, scene = self.size(), self.scene()
        self._lay_out(size)
        self.restyle()
        # The first painting tells the axes how wide their labels are.
        self.grab()
        self._lay_out(size)
        exporting = [item for item in scene.items() if hasattr(item, "setExportMode")]
        for item in exporting:
            item.setExportMode(True, {"antialias": True, "painter": painter, "resolutionScale": 1.0})
        area = QRectF(0, 0, size.width(), size.height())
        scene.render(painter, area, area)
        for item in exporting:
            item.setExportMode(False)
        self._lay_out(before)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and "box" in vars(self):
            self._style()

    def _lay_out(self, size: QSize) -> None:
        self.resize(size)
        self.viewport().resize(size)
        self.resizeEvent(QResizeEvent(size, size))
        self.getPlotItem().layout.activate()
        self.scene().prepareForPaint()

    def _draw(self, curve: Curve, line: Any, dots: Any) -> tuple[Floats, Floats]:
        x, y = self.placed(np.asarray(curve.x, float), np.asarray(curve.y, float))
        drawable = np.isfinite(x) & np.isfinite(y)
        x, y = x[drawable], y[drawable]
        style = Qt.PenStyle.DashLine if curve.dashed else Qt.PenStyle.SolidLine
        points = staircase(x, y) if curve.stepped else (x, y)
        line.setData(*points, pen=pg.mkPen(curve.colour, width=1.8, style=style), skipFiniteCheck=True)
        line.show()
        dots.setVisible(not curve.stepped or len(x) == 1)
        if dots.isVisible():
            dots.setData(x, y, brush=curve.colour)
        return x, y

    def _style(self) -> None:
        colours = theme.current()
        self.setBackground(colours.surface)
        self._legend.setFont(self.font())
        self._message.setFont(self.font())
        for side in ("left", "bottom"):
            axis = self.getAxis(side)
            axis.setPen(colours.border)
            axis.setTextPen(colours.muted)
            axis.setTickPen(colours.grid)
            axis.setTickFont(self.font())
            axis.label.setFont(self.font())
        self._label_axes()

    def _label_axes(self) -> None:
        x_title, y_title, log_x, log_y = self._axes
        for side, title, log in (("bottom", x_title, log_x), ("left", y_title, log_y)):
            axis = self.getAxis(side)
            axis.setLabel(html.escape(title) or " ", color=theme.current().muted)
            axis.logMode, axis.picture = log, None

    def _keep_zoom(self) -> None:
        self._zoomed = True

    def _centre_message(self) -> None:
        self._message.setPos(self.box.width() / 2, self.box.height() / 2)


def staircase(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    return np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]


def _span(values: Floats, padding: float) -> tuple[float, float]:
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    room = (high - low) * padding if high - low > 1e-10 * abs(high) else abs(high) * 0.01 or 0.5
    return low - room, high + room


class _Axis(pg.AxisItem):
    """One level of ticks with a faint grid, and labels in full, never scaled by a hidden factor."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setGrid(255)
        self.setZValue(-1000)
        self.setStyle(tickTextOffset=4, hideOverlappingLabels=False)
        self._has_values = True

    def show_values(self, shown: bool) -> None:
        if shown != self._has_values:
            self._has_values, self.picture = shown, None
            self.update()

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        if not (self._has_values and math.isfinite(high - low) and high > low):
            return []
        line = QFontMetricsF(self.style["tickFont"] or self.font()).height()
        rough = (high - low) / max(pixels / (line * (2.0 if self.orientation == "left" else 4.8)), 2)
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        if self.logMode and high - low > 0.7:
            step = max(step, 1)
            if high - low < 2.2:
                marks = (
                    decade + math.log10(lead)
                    for decade in range(math.floor(low), math.ceil(high))
                    for lead in (1, 2, 5)
                )
                return [(step, [mark for mark in marks if low <= mark <= high])]
        return [(step, [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [_power_of_ten(value) for value in values]
        decimals = max(0, -math.floor(math.log10(spacing) + 1e-9))
        return [f"{value + 0.0:,.{decimals}f}" if decimals < 7 else f"{value:.12g}" for value in values]


def _power_of_ten(exponent: float) -> str:
    if -3 <= exponent < 5:
        return f"{float(f'{10**exponent:.3g}'):,g}"
    whole = math.floor(exponent + 1e-9)
    lead = f"{10 ** (exponent - whole):.3g}"
    return f"{'' if lead == '1' else lead + '·'}10{str(whole).translate(_SUPERSCRIPTS)}"


class _Legend(pg.GraphicsWidget):
    """Above the plot, where it hides no curve."""

    def __init__(self) -> None:
        super().__init__()
        self._keys: Sequence[Key] = ()

    def show_keys(self, keys: Sequence[Key]) -> None:
        if keys != self._keys:
            self._keys = keys
            self.resizeEvent(None)
            self.update()

    def resizeEvent(self, event: object) -> None:
        height = legend_height(QFontMetricsF(self.font()), self._keys, self.width()) + 2
        self.setFixedHeight(height)
        if parent := self.parentItem():
            parent.layout.setRowFixedHeight(0, height)

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self.font())
        painter.setPen(QColor(theme.current().muted))
        draw_legend(painter, self._keys, self.rect())
