"""An instance without coordinates: its matrix, with a row for each client and a column for each site."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter

from subviz.explaining.numbers import counted, number, site_terms
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.marks import Key, draw_dots, draw_mark, pen
from subviz.gui.views.site_axis import draw_site_names
from subviz.gui.views.site_marks import SitePicture
from subviz.problem.instance import Instance
from subviz.problem.service import UNSERVED
from subviz.problem.types import Ints
from subviz.runs.state import State

_MOST_CELLS = 400
"""Along each side. A larger matrix is sampled."""
_SHARP = 900
"""Pixels along each side of the image, so that viewers of an exported figure do not blur its cells."""


class HeatMapView(SitePicture, Canvas):
    site_clicked = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._image: tuple[object, QImage] | None = None
        self._grid = QRectF()

    def keys(self) -> list[Key]:
        colours, instance = theme.current(), self.state.timeline.instance
        keys = [Key(instance.words.shade, theme.blend(colours.bound, 0.7), "square")]
        keys += [Key("Serves this client", colours.text, "dot")] * self._shows_serving()
        keys += [Key(instance.words.level, colours.muted, "square")] * bool(instance.words.level)
        return keys + [key for key, _ in self.marks()]

    def draw(self, painter: QPainter, area: QRectF) -> None:
        colours, instance, unit = theme.current(), self.state.timeline.instance, self.line_height
        named = instance.m * unit < area.height() - 2.4 * unit
        widest = (
            max(painter.fontMetrics().horizontalAdvance(name) for name in instance.clients) + 6 if named else 1.2 * unit
        )
        aside = min(4 * unit, area.width() / 6) if instance.words.level else 0
        self._grid = grid = area.adjusted(min(widest, area.width() / 4), 1.2 * unit, -2 - aside, -1.2 * unit)
        across, down = grid.width() / instance.n, grid.height() / instance.m
        painter.drawImage(grid, self._shades())
        draw_site_names(
            painter,
            instance,
            range(instance.n),
            QRectF(grid.left(), grid.bottom() + 2, grid.width(), unit),
            self.state.focus,
        )
        if named:
            self._draw_cells_in_words(painter, area)
        else:
            painter.rotate(-90)
            draw_text(
                painter,
                QRectF(-grid.bottom(), area.left(), grid.height(), unit),
                counted(instance.m, instance.words.client),
                colours.muted,
            )
            painter.rotate(90)
        for key, sites in self.marks():
            for site in sites[:_MOST_CELLS]:
                strip = QRectF(grid.left() + site * across, grid.top(), across, grid.height())
                if key.shape == "cross":
                    painter.fillRect(strip, theme.faded(colours.surface, 0.75))
                size = min(max(0.4 * across, 2.5), 0.3 * unit) * (1.5 if key.shape == "frame" else 1)
                draw_mark(painter, key.shape, key.colour, QPointF(strip.center().x(), grid.top() - 0.6 * unit), size)
        painter.setPen(pen(self.focus_colour(), min(2, across / 3)))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRects(
            [QRectF(grid.left() + site * across, grid.top(), across, grid.height()) for site in self.state.focus]
        )
        if aside:
            self._draw_levels(painter, QRectF(grid.right() + 4, grid.top(), aside - 2, grid.height()))
        if self._shows_serving():
            serving = instance.service(self.state.focus).site
            served = np.flatnonzero(serving != UNSERVED)
            x = grid.left() + (serving[served] + (0.12 if self._has_room_for_numbers() else 0.5)) * across
            draw_dots(painter, x, grid.top() + (served + 0.5) * down, colours.text, min(max(0.7 * down, 1.5), 5))

    def tip_at(self, point: QPointF) -> str:
        instance, cell = self.state.timeline.instance, self._cell_at(point)
        if cell is None:
            return ""
        client, site = cell
        words = instance.words
        amount = _cell_text(instance, client, site) or words.unserved.lower()
        pair = f"{words.client.capitalize()} {instance.clients[client]}, {words.site} {instance.sites[site]}"
        return "\n".join([f"{pair}: {amount}", *site_terms(instance, site), self.hint])

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (cell := self._cell_at(event.position())):
            self.site_clicked.emit(cell[1])

    def _shows_serving(self) -> bool:
        instance = self.state.timeline.instance
        return bool(self.state.focus) and instance.data.by_best_site and instance.m <= _MOST_CELLS

    def _draw_levels(self, painter: QPainter, strip: QRectF) -> None:
        """A bar for each client's amount."""
        instance = self.state.timeline.instance
        clients = _spaced(instance.m)
        height, shares = (
            strip.height() / len(clients),
            instance.service(self.state.focus).amount[clients]
            / (instance.data.most_amount(instance.allowed.most) or 1),
        )
        painter.fillRect(strip, QColor(theme.current().grid))
        for place, share in enumerate(shares.tolist()):
            bar = QRectF(
                strip.left(), strip.top() + (place + 0.1) * height, min(share, 1) * strip.width(), 0.8 * height
            )
            painter.fillRect(bar, QColor(theme.current().muted))

    def _has_room_for_numbers(self) -> bool:
        instance, unit = self.state.timeline.instance, self.line_height
        return self._grid.width() > 3.2 * unit * instance.n and self._grid.height() > unit * instance.m

    def _draw_cells_in_words(self, painter: QPainter, area: QRectF) -> None:
        colours, instance, grid = theme.current(), self.state.timeline.instance, self._grid
        across, down = grid.width() / instance.n, grid.height() / instance.m
        for client, name in enumerate(instance.clients):
            top = grid.top() + client * down
            draw_text(
                painter,
                QRectF(area.left(), top, grid.left() - area.left() - 4, down),
                name,
                colours.muted,
                Align.AlignRight,
            )
            for site in range(instance.n) if self._has_room_for_numbers() else ():
                draw_text(
                    painter,
                    QRectF(grid.left() + site * across, top, across, down),
                    _cell_text(instance, client, site),
                    colours.text,
                )

    def _cell_at(self, point: QPointF) -> tuple[int, int] | None:
        instance, grid = self.state.timeline.instance, self._grid
        if grid.isEmpty() or not grid.adjusted(0, -self.line_height, -0.01, -0.01).contains(point):
            return None
        client = math.floor((point.y() - grid.top()) / grid.height() * instance.m)
        return max(client, 0), math.floor((point.x() - grid.left()) / grid.width() * instance.n)

    def _shades(self) -> QImage:
        colours, instance = theme.current(), self.state.timeline.instance
        selected = tuple(sorted(self.state.focus)) if instance.data.picture == "field" else ()
        if self._image is None or self._image[0] != (instance.data, colours, selected):
            clients, sites = map(_spaced, instance.data.shape)
            levels = np.ascontiguousarray(255 * instance.data.shades(clients, sites, selected), dtype=np.uint8)
            rows, columns = levels.shape
            image = QImage(levels.data, columns, rows, columns, QImage.Format.Format_Indexed8)
            image.setColorTable(
                [QColor(theme.blend(colours.bound, 0.03 + 0.67 * level / 255)).rgb() for level in range(256)]
            )
            sharp = image.convertToFormat(QImage.Format.Format_RGB32).scaled(
                columns * (_SHARP // columns), rows * (_SHARP // rows)
            )
            self._image = (instance.data, colours, selected), sharp
        return self._image[1]


def _spaced(count: int) -> Ints:
    return np.linspace(0, count, min(count, _MOST_CELLS), endpoint=False, dtype=np.int64)


def _cell_text(instance: Instance, client: int, site: int) -> str:
    cell = instance.data.cell(client, site)
    return "" if cell is None else number(cell, 3) if math.isfinite(cell) else "∞"
