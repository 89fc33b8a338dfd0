"""Placing labels beside what they name, where nothing else is in the way."""

import math
from functools import cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from subviz.gui.kit import theme
from subviz.gui.kit.canvas import draw_text
from subviz.gui.kit.marks import pen
from subviz.problem.types import Floats, Floats2, Ints

_RINGS = 12
_TIE = 14
"""The length of the line from the end of a curve to its name."""
_FREE, _AVOIDED, _TAKEN = range(3)
_ADJACENT = ((1, -1), (1, 0), (0, -1), (-1, -1), (1, 1), (-1, 0), (0, 1), (-1, 1))
_ACROSS, _DOWN = np.linspace(0.02, 0.98, 5), np.linspace(0.05, 0.95, 3)


class Labels:
    """The labels of one drawing, all inside `area`. The first to come get the best places."""

    def __init__(self, painter: QPainter, area: QRectF) -> None:
        self._painter, self._area = painter, area
        self._pixels = np.zeros((max(math.ceil(area.height()), 0) + 1, max(math.ceil(area.width()), 0) + 1), np.uint8)
        self.rivals: tuple[Floats, Floats] = (np.empty(0), np.empty(0))
        """Points whose name a label must not seem to be. Only as a last resort is it nearer to one of them."""
        self.strict = False
        """Whether that holds however far away the rival is, and even at the price of lying on a crowd."""
        self.placed: list[tuple[str, QRectF]] = []

    def reserve(self, centre: QPointF, radius: float) -> None:
        """Keep labels off a mark."""
        self.block(QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius))

    def reserve_each(self, x: Floats, y: Floats, radius: int) -> None:
        around = np.arange(-radius, radius + 1)
        rows, columns = self._places_of(x, y)
        rows = np.clip(rows[:, None] + around, 0, len(self._pixels) - 1)
        columns = np.clip(columns[:, None] + around, 0, self._pixels.shape[1] - 1)
        self._pixels[rows[:, :, None], columns[:, None, :]] = _TAKEN

    def repeat(self, text: str, point: QPointF, shift: QRectF, colour: str) -> None:
        """Where it was before, as seen from its point, if that is still free. Much faster than seeking a place."""
        box = shift.translated(point)
        if self._area.contains(box) and self._pixels[self._cells(box)].max(initial=0) < _TAKEN:
            apart = max(shift.left(), -shift.right(), shift.top(), -shift.bottom()) > box.height()
            self._draw(text, box, colour, point if apart else None)

    def block(self, box: QRectF) -> None:
        self._pixels[self._cells(box)] = _TAKEN

    def avoid(self, x: Floats, y: Floats, radii: Floats | float) -> None:
        """Keep labels off a crowd of marks, except those that `insist` and have no other place."""
        crowd, reaches = np.zeros(self._pixels.shape, bool), np.ceil(radii + 0.5 + np.zeros(len(x)))
        rows, columns = self._places_of(x, y)
        for reach in range(int(reaches.max(initial=0)), 0, -1):  # The crowd spreads by a pixel each time.
            crowd[rows[reaches == reach], columns[reaches == reach]] = True
            for spreading in (crowd, crowd.T):
                spreading[1:] |= spreading[:-1]
                spreading[:-1] |= spreading[1:]
        np.maximum(self._pixels, crowd, out=self._pixels)

    def put(self, text: str, point: QPointF, colour: str, gap: float = 6.0, rings: int = _RINGS) -> bool:
        """As near as there is room, within so many lines' distance. One that is not adjacent gets a pointer."""
        return self._put(text, point, colour, gap, rings, _FREE, True)

    def insist(self, text: str, point: QPointF, colour: str, gap: float) -> bool:
        """However far away, if need be."""
        anywhere = int(max(self._area.width(), self._area.height()) / (0.6 * self._painter.fontMetrics().height()))
        tries = [(2 * _RINGS, _FREE, True), *[(_RINGS, _AVOIDED, True)] * self.strict, (anywhere, _AVOIDED, False)]
        return any(self._put(text, point, colour, gap, *each) for each in tries)

    def _put(self, text: str, point: QPointF, colour: str, gap: float, rings: int, allowed: int, honest: bool) -> bool:
        metrics = QFontMetricsF(self._painter.font())
        unit = metrics.height()
        width, height = min(metrics.horizontalAdvance(text), 0.6 * self._area.width()) + 4, 0.95 * unit
        ring, across, down, reach = _places(rings)
        reach = reach * (gap + ring * 0.6 * unit)
        left = point.x() + across * (reach + width / 2) - width / 2
        top = point.y() + down * (reach + height / 2) - height / 2
        for place in self._promising(left, top, width, height, allowed):
            box = QRectF(left[place], top[place], width, height)
            free = self._area.contains(box) and self._pixels[self._cells(box)].max(initial=0) <= allowed
            if free and (not honest or not self._misleads(box, point, np.inf if self.strict else 1.5 * unit)):
                self._draw(text, box, colour, point if ring[place] else None)
                return True
        return False

    def _promising(self, left: Floats, top: Floats, width: float, height: float, allowed: int) -> Ints:
        """The boxes in which a few pixels are free. In a crowd, that rules out hundreds at once."""
        rows = (top[:, None] + (height * _DOWN - self._area.top())).astype(int)
        columns = (left[:, None] + (width * _ACROSS - self._area.left())).astype(int)
        inside = (rows[:, 0] >= 0) & (columns[:, 0] >= 0) & (rows[:, -1] < len(self._pixels))
        places = np.flatnonzero(inside & (columns[:, -1] < self._pixels.shape[1]))
        free = self._pixels[rows[places, :, None], columns[places, None, :]].max(axis=(1, 2)) <= allowed
        return np.compress(free, places)

    def _misleads(self, box: QRectF, point: QPointF, near: float) -> bool:
        x, y = np.append(self.rivals[0], point.x()), np.append(self.rivals[1], point.y())
        *others, own = np.hypot(x - np.clip(x, box.left(), box.right()), y - np.clip(y, box.top(), box.bottom()))
        return bool(min(others, default=np.inf) < min(own - 1, near))

    def _places_of(self, x: Floats, y: Floats) -> tuple[Ints, Ints]:
        rows = np.clip((y - self._area.top()).astype(int), 0, len(self._pixels) - 1)
        return rows, np.clip((x - self._area.left()).astype(int), 0, self._pixels.shape[1] - 1)

    def _cells(self, box: QRectF) -> tuple[slice, slice]:
        box = box.translated(-self._area.topLeft())
        ends = ((box.top(), box.bottom()), (box.left(), box.right()))
        rows, columns = (slice(max(math.floor(low), 0), max(math.ceil(high), 0)) for low, high in ends)
        return rows, columns

    def _draw(self, text: str, box: QRectF, colour: str, pointer: QPointF | None) -> None:
        self.block(box)
        self.placed.append((text, box))
        if pointer:
            x, y = min(max(pointer.x(), box.left()), box.right()), min(max(pointer.y(), box.top()), box.bottom())
            self._painter.setPen(pen(theme.faded(colour, 0.85)))
            self._painter.drawLine(QLineF(pointer, QPointF(x, y)))
        self._painter.fillRect(box, theme.faded(theme.current().surface, 0.82))
        draw_text(self._painter, box, text, colour)


def beside(ends: list[tuple[QPointF, float]], line: float, area: QRectF) -> list[QRectF | None]:
    """A box of the given width to the right of each point. Boxes that would meet keep the order of their points."""
    boxes = [
        QRectF(min(end.x() + _TIE, area.right() - width), max(end.y() - line / 2, area.top()), width, line)
        for end, width in ends
    ]
    order = [boxes[place] for place in sorted(range(len(ends)), key=lambda place: ends[place][0].y())]

    def meeting(box: QRectF, others: list[QRectF]) -> list[QRectF]:
        return [other for other in others if other.left() - _TIE < box.right() and box.left() - _TIE < other.right()]

    for place, box in enumerate(order):
        box.moveTop(max([box.top(), *(above.bottom() for above in meeting(box, order[:place]))]))
    for place, box in reversed(list(enumerate(order))):
        box.moveBottom(min([box.bottom(), area.bottom(), *(below.top() for below in meeting(box, order[place + 1 :]))]))
    return [box if box.top() >= area.top() - 1 else None for box in boxes]


@cache
def _places(rings: int) -> Floats2:
    """Each one's ring, its direction across and down, and its share of the ring's gap. Outer rings have more."""
    between = [(across * a, down * b) for across, down in _ADJACENT if across and down for a, b in ((1, 0.5), (0.5, 1))]
    places = [
        (ring, across, down, 0.85 if across and down else 1)
        for ring in range(rings)
        for across, down in (*_ADJACENT, *between * (ring > 1))
    ]
    return np.reshape(places, (-1, 4)).T
