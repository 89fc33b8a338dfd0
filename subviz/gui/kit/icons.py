"""Small icons, drawn so that they need no font or icon theme. Their grey suits both light and dark."""

from functools import cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap, QPolygonF

Outline = list[tuple[float, float]]


def _box(left: float, top: float, width: float, height: float) -> Outline:
    return [(left, top), (left + width, top), (left + width, top + height), (left, top + height)]


def _mirrored(outlines: list[Outline]) -> list[Outline]:
    return [[(16 - x, y) for x, y in outline] for outline in outlines]


_FORWARD: list[Outline] = [[(6, 3), (11.5, 8), (6, 13), (4.6, 11.6), (8.6, 8), (4.6, 4.4)]]
_LAST = [[(x - 1.5, y) for x, y in _FORWARD[0]], _box(11, 3, 2, 10)]
_OUTLINES: dict[str, list[Outline]] = {
    "play": [[(4, 2.5), (13, 8), (4, 13.5)]],
    "pause": [_box(4, 3, 3, 10), _box(9, 3, 3, 10)],
    "forward": _FORWARD,
    "back": _mirrored(_FORWARD),
    "last": _LAST,
    "first": _mirrored(_LAST),
    "more": [_box(7, top, 2.2, 2.2) for top in (2.5, 7, 11.5)],
}


@cache
def icon(name: str) -> QIcon:
    pixmap = QPixmap(64, 64)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor("#78839a"))
        for outline in _OUTLINES[name]:
            painter.drawPolygon(QPolygonF([QPointF(*corner) * 4 for corner in outline]))
    return QIcon(pixmap)
