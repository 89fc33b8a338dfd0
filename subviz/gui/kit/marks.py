"""Shapes and legends, shared by the plots and the painted views."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pyqtgraph as pg
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF, QTextDocument

from subviz.gui.kit import theme
from subviz.gui.kit.text import typeset
from subviz.problem.types import Floats

Shape: TypeAlias = Literal[
    "dot", "disc", "ring", "halo", "square", "frame", "diamond", "triangle", "wedge", "star", "cross", "line", "dashes"
]
_CORNERS = {"diamond": (4, 0.0, 1.25), "triangle": (3, 0.0, 1.3), "wedge": (3, math.pi, 1.3), "star": (10, 0.0, 1.6)}
_CROWD = 700
_SWATCH, _SPACING = 18.0, 10.0


class Key(NamedTuple):
    """One entry of a legend. Only our own text may be `symbolic`, which typesets it."""

    text: str
    colour: str
    shape: Shape = "line"
    symbolic: bool = False


def pen(colour: str | QColor, width: float = 1.0, *, dashed: bool = False) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)


def draw_mark(painter: QPainter, shape: Shape, colour: str, centre: QPointF, radius: float) -> None:
    hollow = shape in ("ring", "halo", "frame", "cross", "line", "dashes")
    painter.setPen(pen(colour, min(2.0, 0.4 * radius), dashed=shape == "dashes") if hollow else Qt.PenStyle.NoPen)
    painter.setBrush(
        Qt.BrushStyle.NoBrush if shape in ("halo", "frame") else QColor(theme.current().surface if hollow else colour)
    )
    if shape in ("dot", "disc", "ring", "halo"):
        radius *= 0.5 if shape == "dot" else 1
        painter.drawEllipse(centre, radius, radius)
    elif shape in ("square", "frame"):
        painter.drawRect(QRectF(centre.x() - 0.9 * radius, centre.y() - 0.9 * radius, 1.8 * radius, 1.8 * radius))
    elif shape in _CORNERS:
        painter.drawPolygon(_polygon(shape, round(radius * 2) / 2).translated(centre))
    else:
        for arm in [(0.8, 0.8), (0.8, -0.8)] if shape == "cross" else [(1.6, 0.0)]:
            painter.drawLine(centre - QPointF(*arm) * radius, centre + QPointF(*arm) * radius)


@cache
def _polygon(shape: str, radius: float) -> QPolygonF:
    corners, turn, reach = _CORNERS[shape]
    points = []
    for corner in range(corners):
        angle = turn + 2 * math.pi * corner / corners
        length = radius * reach * (0.5 if shape == "star" and corner % 2 else 1)
        points.append(QPointF(length * math.sin(angle), -length * math.cos(angle)))
    return QPolygonF(points)


def path_through(x: Floats, y: Floats, connect: str = "all") -> QPainterPath:
    """With `connect="pairs"`, a separate line for each two points."""
    path: QPainterPath = pg.arrayToQPath(x, y, connect, finiteCheck=False)
    return path


def draw_segments(painter: QPainter, x1: Floats, y1: Floats, x2: Floats, y2: Floats, style: QPen) -> None:
    """Many lines at once. In a crowd they are not smoothed, which is ten times faster."""
    x, y = np.column_stack([x1, x2]).ravel(), np.column_stack([y1, y2]).ravel()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(x1) < _CROWD)
    painter.setPen(style)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPath(path_through(x, y, "pairs"))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def draw_dots(painter: QPainter, x: Floats, y: Floats, colour: str, size: float, *, crowded: bool = False) -> None:
    """Many points at once: round ones, or in a crowd square ones."""
    if crowded or len(x) >= _CROWD:
        squares = PrimitiveArray(QRectF, 4)
        squares.resize(len(x))
        squares.ndarray()[:] = np.column_stack([x - size / 2, y - size / 2, np.full((len(x), 2), max(round(size), 1))])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawRects(*squares.drawargs())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    elif len(x):
        style = pen(colour, size)
        style.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(style)
        painter.drawPointsNp(np.ascontiguousarray(x), np.ascontiguousarray(y))  # type: ignore[arg-type]


def legend_height(metrics: QFontMetricsF, keys: Sequence[Key], width: float) -> float:
    return max((corner.y() + metrics.height() + 3 for _, corner in _flow(metrics, keys, width)), default=0.0)


def draw_legend(painter: QPainter, keys: Sequence[Key], area: QRectF) -> None:
    """From left to right, in as many lines as it takes."""
    metrics = QFontMetricsF(painter.font())
    for key, corner in _flow(metrics, keys, area.width()):
        origin = area.topLeft() + corner
        draw_mark(painter, key.shape, key.colour, origin + QPointF(8, metrics.height() / 2), 4.5)
        painter.setPen(QColor(theme.current().muted))
        if key.symbolic:
            draw_symbols(painter, origin + QPointF(_SWATCH, 0), key.text)
        else:
            painter.drawText(origin + QPointF(_SWATCH, metrics.ascent()), key.text)


def draw_symbols(painter: QPainter, corner: QPointF, markup: str, width: float = -1) -> float:
    """Typeset text, in the painter's font and colour. It wraps at a width. Return its height."""
    document = QTextDocument(documentMargin=0, defaultFont=painter.font(), textWidth=width)
    document.setHtml(f'<span style="color: {painter.pen().color().name()}">{typeset(markup)}</span>')
    painter.translate(corner)
    document.drawContents(painter)
    painter.translate(-corner)
    return document.size().height()


def _flow(metrics: QFontMetricsF, keys: Sequence[Key], width: float) -> Iterator[tuple[Key, QPointF]]:
    x = y = 0.0
    for key in keys:
        visible = re.sub(r"[_^]\{(.*?)\}", r"\1", key.text) if key.symbolic else key.text
        size = _SWATCH + metrics.horizontalAdvance(visible)
        if x and x + size > width:
            x, y = 0.0, y + metrics.height() + 1
        yield key, QPointF(x, y)
        x += size + _SPACING
