"""The base of every plot: themed, with a legend, exportable, and leaving the user's zoom alone.

pyqtgraph lays out the axes, and zooms and pans. The curves are painted here, in pixels and thinned to them:
its own curve items need cosmetic pens, which many SVG viewers scale with the data.
"""

import html
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QMouseEvent, QPainter, QResizeEvent

from subviz.gui.kit import theme
from subviz.gui.kit.axis import Axis
from subviz.gui.kit.canvas import draw_text, fitted
from subviz.gui.kit.labels import beside
from subviz.gui.kit.marks import Key, Shape, draw_legend, draw_mark, legend_height, path_through, pen
from subviz.problem.types import Floats

_FAR = 1e4
"""Pixels beyond the edge at which points are held, since Qt is slow to clip very long lines."""


class Curve(NamedTuple):
    x: Floats
    y: Floats
    colour: str
    dashed: bool = False
    stepped: bool = True
    """The value holds until the next point. Otherwise points are marked, and joined by straight lines."""
    name: str = ""
    """Written at the curve's end."""
    mark: Shape | None = None
    """That of its points. A stepped curve has it at a few places along its way."""


class Plot(pg.PlotWidget):
    """A subclass draws everything in `redraw`, by calling `show_curves`. That is called again for a new theme."""

    def __init__(self) -> None:
        super().__init__(axisItems={side: Axis(side) for side in ("left", "bottom")}, enableMenu=False)
        self.log_x = self.log_y = False
        self.curves: list[Curve] = []
        """In the view's coordinates."""
        self._zoomed, self._message = False, ""
        self._measured: object = None
        self._axes = ("", "", False, False)
        item, self.box = self.getPlotItem(), self.getViewBox()
        self._legend, self._sheet = _Legend(), _Sheet(self.box, self._paint_sheet)
        item.layout.removeItem(item.titleLabel)
        item.layout.addItem(self._legend, 0, 1)
        item.setContentsMargins(2, 4, 16, 2)
        item.hideButtons()
        self.box.disableAutoRange()
        self.box.sigResized.connect(self._fit_titles)
        self.box.sigRangeChangedManually.connect(self._keep_zoom)
        self.setAccessibleDescription("Scroll to zoom, drag to pan, and double-click to fit.")
        self._style()
        theme.changed.connect(self.restyle)

    def redraw(self) -> None:
        raise NotImplementedError

    def paint_behind(self, painter: QPainter) -> None:
        """For what a subclass adds under the curves, in the pixels of `to_pixels`."""

    def paint_in_front(self, painter: QPainter) -> None:
        """For what a subclass adds over the curves."""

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
        self.curves = []
        for curve in curves:
            x, y = self.placed(np.asarray(curve.x, float), np.asarray(curve.y, float))
            drawable = np.isfinite(x) & np.isfinite(y)
            self.curves.append(curve._replace(x=x[drawable], y=y[drawable]))
        xs = np.concatenate([np.empty(0), *(curve.x for curve in self.curves)])
        ys = np.array(y_range) if y_range else np.concatenate([np.empty(0), *(curve.y for curve in self.curves)])
        self._message = "" if len(xs) else message
        for side in ("left", "bottom"):
            self.getAxis(side).show_values(len(xs) > 0)
        if not self._zoomed:
            left, right = _span(xs, 0.015)
            widest = max(
                (self.fontMetrics().horizontalAdvance(each.name) + 20 for each in curves if each.name), default=0
            )
            names = (right - left) * min(widest / max(self.width() - 70 - widest, 1), 0.6)
            self.box.setRange(xRange=(left, right + names), yRange=_span(ys, 0.06), padding=0)
        self._sheet.update()

    def placed(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Data as the view's coordinates, which on a log axis are exponents."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.log10(x) if self.log_x else x, np.log10(y) if self.log_y else y

    def to_pixels(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        (left, right), (bottom, top) = self.box.viewRange()
        across, down = ((x - left) / (right - left) * self.box.width(), (top - y) / (top - bottom) * self.box.height())
        return np.clip(across, -_FAR, _FAR), np.clip(down, -_FAR, _FAR)

    def outline(self, curve: Curve) -> tuple[Floats, Floats]:
        """The corners of a curve in pixels, with no more of them than can be seen."""
        x, y = self.to_pixels(curve.x, curve.y)
        if not curve.stepped or len(x) < 2:
            return x, y
        column = np.clip(x, -2, self.box.width() + 2).round()
        edge = column[1:] != column[:-1]
        keep = np.append(edge, True) | np.append(True, edge)
        x, y = x[keep], y[keep]
        keep = np.append(True, np.diff(y.round()) != 0)
        keep[-1] = True
        return np.repeat(x[keep], 2)[1:], np.repeat(y[keep], 2)[:-1]

    def forget_zoom(self) -> None:
        self._zoomed = False

    def fit(self) -> None:
        self.forget_zoom()
        self.redraw()

    def restyle(self) -> None:
        self._style()
        self.redraw()

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        if (before := self.size()) != size or self._measured is None:
            self._lay_out(size)
        self.redraw()
        if self._measured != (extent := (size, self.box.viewRange(), self._axes)):
            self._measured = extent
            self.grab()  # The first painting tells the axes how wide their labels are.
            self._lay_out(size)
        area = QRectF(0, 0, size.width(), size.height())
        self.scene().prepareForPaint()
        self.scene().render(painter, area, area)
        if before != size:
            self._lay_out(before)
            self._measured = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and "_sheet" in vars(self):
            self._style()

    def _lay_out(self, size: QSize) -> None:
        self.resize(size)
        self.viewport().resize(size)
        self.resizeEvent(QResizeEvent(size, size))
        self.getPlotItem().layout.activate()
        self.scene().prepareForPaint()

    def _paint_sheet(self, painter: QPainter) -> None:
        colours, area = theme.current(), self.box.rect()
        painter.setFont(self.font())
        ticks = self.getAxis("bottom").ticks(area.width()), self.getAxis("left").ticks(area.height())
        across, down = self.to_pixels(np.array(ticks[0]), np.array(ticks[1]))
        painter.setPen(pen(colours.grid))
        painter.drawLines([QLineF(x, 0, x, area.height()) for x in across])
        painter.drawLines([QLineF(0, y, area.width(), y) for y in down])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.paint_behind(painter)
        for place, curve in enumerate(self.curves):
            x, y = self.outline(curve)
            painter.strokePath(path_through(x, y), pen(curve.colour, 1.8, dashed=curve.dashed))
            if (
                curve.stepped and curve.mark and len(x) > 1
            ):  # Each curve's marks are offset, so that none hides another's.
                along = x[0] + (x[-1] - x[0]) * (np.arange(4) + (place + 0.5) / len(self.curves)) / 4
                x, y = along, y[np.searchsorted(x, along, side="right") - 1]
            for point in zip(x, y, strict=True) if curve.mark or not curve.stepped or len(x) == 1 else ():
                draw_mark(painter, curve.mark or "disc", curve.colour, QPointF(*point), 3.6 if curve.mark else 3)
        self.paint_in_front(painter)
        self._name_curves(painter, area)
        painter.setPen(QColor(colours.muted))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self._message)

    def _name_curves(self, painter: QPainter, area: QRectF) -> None:
        """Names keep the order of their ends, to which they are tied. An end out of sight is marked at the edge."""
        ends, metrics = [], QFontMetricsF(painter.font())
        for curve in (curve for curve in self.curves if curve.name and len(curve.x)):
            x, y = (float(pixels[0]) for pixels in self.to_pixels(curve.x[-1:], curve.y[-1:]))
            end = QPointF(min(max(x, 4), area.width() - 4), min(max(y, 4), area.height() - 4))
            shape: Shape = "wedge" if y > area.height() else "triangle" if y < 0 else curve.mark or "disc"
            draw_mark(painter, shape, curve.colour, end, 3.5)
            ends.append((curve, end))
        boxes = beside(
            [(end, metrics.horizontalAdvance(curve.name) + 4) for curve, end in ends], metrics.height(), area
        )
        for (curve, end), box in zip(ends, boxes, strict=True):
            if box:
                painter.setPen(pen(theme.faded(curve.colour, 0.7)))
                painter.drawLine(QLineF(end, QPointF(min(max(end.x(), box.left()), box.right()), box.center().y())))
                painter.fillRect(box, theme.faded(theme.current().surface, 0.82))
                draw_text(painter, box, curve.name, curve.colour)

    def _style(self) -> None:
        colours = theme.current()
        self.setBackground(colours.surface)
        self._legend.setFont(self.font())
        for side in ("left", "bottom"):
            axis = self.getAxis(side)
            axis.setPen(pen(colours.border))
            axis.setTextPen(colours.muted)
            axis.setTickFont(self.font())
        self._label_axes()

    def _label_axes(self) -> None:
        x_title, y_title, log_x, log_y = self._axes
        for side, title, log in (("bottom", x_title, log_x), ("left", y_title, log_y)):
            axis = self.getAxis(side)
            axis.setLabel(html.escape(title) or " ", color=theme.current().muted)
            axis.logMode, axis.picture = log, None
        self._fit_titles()

    def _fit_titles(self) -> None:
        """A title is centred on its axis, and may reach a little beyond it."""
        for side, title, room in (
            ("bottom", self._axes[0], self.box.width()),
            ("left", self._axes[1], self.box.height()),
        ):
            label, font = self.getAxis(side).label, fitted(self.font(), [title], room + 2 * self.fontMetrics().height())
            if label.font() != font:
                label.setFont(font)
                self.getAxis(side).resizeEvent()

    def _keep_zoom(self) -> None:
        self._zoomed = True


def _span(values: Floats, padding: float) -> tuple[float, float]:
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    room = (high - low) * padding if high - low > 1e-10 * abs(high) else abs(high) * 0.01 or 0.5
    return low - room, high + room


class _Sheet(pg.GraphicsWidget):
    """Covers the view box, and lets the plot paint on it."""

    def __init__(self, box: pg.ViewBox, paint: Callable[[QPainter], None]) -> None:
        super().__init__(box)
        self._paint = paint
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        box.sigResized.connect(self._cover)
        box.sigRangeChanged.connect(self._cover)

    def paint(self, painter: QPainter, *_: object) -> None:
        self._paint(painter)

    def _cover(self, box: pg.ViewBox) -> None:
        self.setGeometry(box.rect())
        self.update()


class _Legend(pg.GraphicsWidget):
    """Above the plot, where it hides no curve."""

    def __init__(self) -> None:
        super().__init__()
        self._keys: Sequence[Key] = ()
        self.setFlag(self.GraphicsItemFlag.ItemClipsToShape)  # Qt's SVG writer keeps the last clip otherwise.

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
