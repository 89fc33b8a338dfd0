"""Placing labels beside what they name, where no other is in the way."""

from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QPainter

from subviz.gui.kit import theme
from subviz.gui.kit.canvas import draw_text
from subviz.gui.kit.marks import pen

_RINGS = 12


class Labels:
    """The labels of one drawing, all inside `area`. The first to come get the best places."""

    def __init__(self, painter: QPainter, area: QRectF) -> None:
        self._painter, self._area, self._metrics = painter, area, QFontMetricsF(painter.font())
        self.taken: list[QRectF] = []

    def reserve(self, centre: QPointF, radius: float) -> None:
        """Keep labels off a mark."""
        self.taken.append(QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius))

    def put(self, text: str, point: QPointF, colour: str, gap: float = 6.0, rings: int = _RINGS) -> bool:
        """As near as there is room, within so many lines' distance. One that is not adjacent gets a pointer."""
        unit = self._metrics.height()
        size = QRectF(0, 0, min(self._metrics.horizontalAdvance(text), 0.6 * self._area.width()) + 4, 0.95 * unit)
        for ring in range(rings):
            for box in _around(point, size, gap + ring * 0.6 * unit):
                if self._area.contains(box) and not any(map(box.intersects, self.taken)):
                    self._draw(text, box, colour, point if ring else None)
                    return True
        return False

    def _draw(self, text: str, box: QRectF, colour: str, pointer: QPointF | None) -> None:
        self.taken.append(box)
        if pointer:
            x, y = min(max(pointer.x(), box.left()), box.right()), min(max(pointer.y(), box.top()), box.bottom())
            self._painter.setPen(pen(theme.faded(colour, 0.6)))
            self._painter.drawLine(QLineF(pointer, QPointF(x, y)))
        self._painter.fillRect(box, theme.faded(theme.current().surface, 0.82))
        draw_text(self._painter, box, text, colour)


def _around(point: QPointF, size: QRectF, gap: float) -> Iterator[QRectF]:
    for across, down in ((1, -1), (1, 0), (0, -1), (-1, -1), (1, 1), (-1, 0), (0, 1), (-1, 1)):
        reach = 0.75 * gap if across and down else gap
        shift = QPointF(across * (reach + size.width() / 2), down * (reach + size.height() / 2))
        yield size.translated(point + shift - size.center())
