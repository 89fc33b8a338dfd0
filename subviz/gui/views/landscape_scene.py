"""A landscape in pixels: a dot on a stem for each set, or their density where dots would smear."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from subviz.gui.kit import theme
from subviz.gui.kit.marks import draw_dots, draw_segments, path_through, pen
from subviz.problem.types import Flags, Floats, Indices, Ints

_MOST_DOTS = 1200
_SHADES = 32
_CELL = 2
"""The side of a square of the density, in pixels."""


class Scene:
    """The sets fill `frame` from left to right, of which `area` is in sight. It spans the values `low` to `high`."""

    def __init__(self, values: Floats, frame: QRectF, area: QRectF, low: float, high: float) -> None:
        self._values, self._frame, self.area, self.low, self.high = values, frame, area, low, high
        self.step = frame.width() / len(values)
        first, last = ((edge - frame.left()) / self.step for edge in (area.left(), area.right()))
        self.seen = np.arange(max(math.floor(first), 0), min(math.ceil(last), len(values)))
        self.dense = len(self.seen) > _MOST_DOTS
        self.dot = min(max(1.5 * self.step, 2.0 if area.height() < 150 else 3.2), 9.0)

    def x(self, places: Ints | Indices) -> Floats:
        return self._frame.left() + (places + 0.5) * self.step

    def y(self, values: Floats) -> Floats:
        """What lies off the scale rests at its edge."""
        shares: Floats = np.clip((values - self.low) / (self.high - self.low), 0, 1)
        return self.area.bottom() - shares * self.area.height()

    def point(self, place: int, value: float) -> QPointF:
        share = min(max((value - self.low) / (self.high - self.low), 0), 1)
        return QPointF(self._frame.left() + (place + 0.5) * self.step, self.area.bottom() - share * self.area.height())

    def in_sight(self, wanted: Flags) -> Ints:
        return int(self.seen[0]) + np.flatnonzero(wanted[self.seen[0] : self.seen[-1] + 1])

    def place_at(self, point: QPointF, ceilings: Floats) -> int | None:
        """The set whose dot, or whose place on the curve, is nearest."""
        near = self.seen[np.abs(self.x(self.seen) - point.x()) <= max(self.step / 2, 5)]
        if not (len(near) and self.area.adjusted(-4, -6, 4, 6).contains(point)):
            return None
        down = np.minimum(*(np.abs(self.y(heights[near]) - point.y()) for heights in (ceilings, self._values)))
        return int(near[np.hypot(self.x(near) - point.x(), down).argmin()])

    def paint_curve(self, painter: QPainter) -> None:
        places = np.unique(np.append(self.seen[:: len(self.seen) // int(self.area.width() / 2 + 1) + 1], self.seen[-1]))
        x, y = self.x(places), self.y(self._values[places])
        painter.strokePath(path_through(x, y), pen(theme.current().text, 1.8))
        if self.step > 8:
            draw_dots(painter, x, y, theme.current().text, 0.7 * self.dot)

    def paint_stems(self, painter: QPainter, places: Ints, tops: Floats, colour: str) -> None:
        """From each set's value up to its ceiling: by how much it is overrated."""
        if self.step >= 0.6:
            self.paint_spans(painter, places, self._values[places], tops, colour)

    def paint_spans(self, painter: QPainter, places: Ints | Indices, lows: Floats, highs: Floats, colour: str) -> None:
        x, bottom, top = self.x(places), self.y(lows), self.y(highs)
        if len(places) <= _MOST_DOTS:
            style = pen(colour, min(max(0.6 * self.step, 0.8), 5))
            style.setCapStyle(Qt.PenCapStyle.FlatCap)
            draw_segments(painter, x, bottom, x, top, style)
        else:
            self._paint_density(painter, np.cumsum(self._tally(x, top) - self._tally(x, bottom), axis=0), colour, 0.0)

    def paint_dots(self, painter: QPainter, places: Ints, heights: Floats, colour: str) -> None:
        """The last few of a crowd are dots again, so that none is overlooked."""
        x, y = self.x(places), self.y(heights)
        if len(places) <= _MOST_DOTS:
            draw_dots(painter, x, y, colour, self.dot)
        else:
            self._paint_density(painter, self._tally(x, y), colour, 0.3)

    def _tally(self, x: Floats, y: Floats) -> Ints:
        columns, rows = (int(side) // _CELL + 1 for side in (self.area.width(), self.area.height()))
        across = np.clip((x - self.area.left()) / _CELL, 0, columns - 1).astype(np.int64)
        down = np.clip((y - self.area.top()) / _CELL, 0, rows - 1).astype(np.int64)
        return np.bincount(down * columns + across, minlength=rows * columns).reshape(rows, columns)

    def _paint_density(self, painter: QPainter, counts: Ints, colour: str, faintest: float) -> None:
        # The scale follows the sets in a column and not the fullest square, so it stays the same from step to step.
        full = max(len(self.seen) / counts.shape[1] / (12 if faintest else 2), 2)
        steps = np.arange(math.ceil(full) + 1)
        shades = (_SHADES - 1) * (steps > 0) * (faintest + (1 - faintest) * np.sqrt(np.minimum(steps / full, 1)))
        pixels = np.ceil(shades).astype(np.uint8).take(counts, mode="clip")
        rows, columns = pixels.shape
        image, tint = QImage(pixels.data, columns, rows, columns, QImage.Format.Format_Indexed8), QColor(colour).rgb()
        image.setColorTable([255 * shade // (_SHADES - 1) << 24 | tint & 0xFFFFFF for shade in range(_SHADES)])
        corner = self.area.topLeft() - QPointF(0, _CELL / 2)
        painter.drawImage(QRectF(corner.x(), corner.y(), columns * _CELL, rows * _CELL), image.copy())
