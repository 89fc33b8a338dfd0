"""A tree in pixels. Only what is in sight is painted, and no finer than the pixels can show."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from subviz.algorithms.core.events import NO_NODE
from subviz.explaining.numbers import decisions_text, value_text
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, draw_text
from subviz.gui.kit.marks import draw_dots, draw_mark, draw_segments, pen
from subviz.gui.views.node_styles import collapsed_key, node_keys
from subviz.gui.views.tree_layout import Layout
from subviz.problem.types import Floats, Ints, Subset
from subviz.runs.state import State
from subviz.runs.tree import Status

_CELL = 3
"""Of the nodes that are too small for a shape, one is drawn in each square of so many pixels."""
_MARGIN, _HALO = 9, 5
_LEAST_RADIUS = 2.6
_MOST_SHAPES, _MOST_EDGES, _MOST_LABELS = 900, 2500, 150


class Scene:
    """Its arrays are indexed by places in the layout.

    The whole tree fills `frame`, of which `area` is in sight. `level` is the pixels between two depths.
    """

    def __init__(self, layout: Layout, height: Floats, frame: QRectF, area: QRectF, font: QFont, level: float) -> None:
        self._layout, self._area, self._font, self._level = layout, area, font, level
        self._unit = unit = QFontMetricsF(font).height()
        leaf = frame.width() / layout.width[0]
        self._room = layout.width * leaf
        self._x, self._y = frame.x() + layout.x * leaf, frame.y() + height * frame.height()
        self._radius = np.minimum(layout.width * (0.4 * leaf), min(0.42 * unit, max(0.42 * level, _LEAST_RADIUS)))
        self._drawn = self._one_for_each_cell()

    def position_of(self, node: int) -> QPointF | None:
        place = self._layout.place_of(node)
        return None if place is None else self._point(place)

    def node_at(self, point: QPointF) -> int:
        distances = np.hypot(self._x[self._drawn] - point.x(), self._y[self._drawn] - point.y())
        near = distances.min(initial=np.inf) <= self._unit
        return int(self._layout.nodes[self._drawn[distances.argmin()]]) if near else NO_NODE

    def paint(self, painter: QPainter, state: State, selected: int, asked: Subset, axis: QRectF) -> None:
        """Labels keep off the `axis`."""
        painter.setFont(self._font)
        current = theme.current().danger if state.fault else theme.current().current
        marked = [(selected, theme.current().text), (state.node, current)]
        self._paint_edges(painter)
        for node, colour in marked:
            painter.setPen(pen(colour, 2))
            place = self._layout.place_of(node)
            while place:
                painter.drawLine(QLineF(self._point(place), self._point(place := int(self._layout.above[place]))))
        taken = [axis, *self._paint_question(painter, state, asked)]
        self._paint_labels(painter, state, taken, ringed := (selected, state.node))
        self._paint_bounds(painter, state, taken, ringed)
        self._paint_nodes(painter, state)
        for node, colour in marked:
            if point := self.position_of(node):
                draw_mark(painter, "halo", colour, point, 0.42 * self._unit + _HALO - 0.5)

    def _point(self, place: int) -> QPointF:
        return QPointF(self._x[place], self._y[place])

    def _one_for_each_cell(self) -> Ints:
        area = self._area.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)
        x, y, layout = self._x - area.left(), self._y - area.top(), self._layout
        seen = np.flatnonzero((x > 0) & (x < area.width()) & (y > 0) & (y < area.height()))
        columns, rows = (int(side) // _CELL + 1 for side in (area.width(), area.height()))
        cell = (y[seen] / _CELL).astype(np.int64) * columns + (x[seen] / _CELL).astype(np.int64)
        cells = np.full(columns * rows, -1)
        cells[cell] = seen
        status, shaped = layout.status[seen], self._radius[seen] >= _LEAST_RADIUS
        for weightier in (status <= Status.BRANCHED, status == Status.OPEN, shaped, layout.found[seen]):
            cells[cell[weightier]] = seen[weightier]
        return cells[cells >= 0]

    def _widest(self, places: Ints, count: int) -> Ints:
        return places[np.argsort(-self._layout.width[places], kind="stable")[:count]]

    def _paint_edges(self, painter: QPainter) -> None:
        layout, drawn, x, y, area = self._layout, self._drawn, self._x, self._y, self._area
        # Edges that leave the view matter too, as far as they start at a node with a shape.
        shaped = np.zeros(len(x), dtype=bool)
        shaped[drawn[self._radius[drawn] >= _LEAST_RADIUS]] = True
        leaving = np.flatnonzero(shaped[layout.above] & ((x < area.left()) | (x > area.right()) | (y > area.bottom())))
        ends = self._widest(np.concatenate([drawn, leaving]), _MOST_EDGES)
        starts, colour = layout.above[ends], theme.blend(theme.current().muted, 0.45 if len(ends) < 600 else 0.28)
        draw_segments(painter, x[starts], y[starts], x[ends], y[ends], pen(colour))

    def _paint_nodes(self, painter: QPainter, state: State) -> None:
        layout, drawn, radius = self._layout, self._drawn, self._radius
        keys, triangle = node_keys(state.timeline.algorithm), collapsed_key()
        shaped = self._widest(drawn[radius[drawn] >= _LEAST_RADIUS], _MOST_SHAPES)
        dots = np.setdiff1d(drawn, shaped, assume_unique=True)
        for status, key in reversed(keys.items()):
            alike = dots[layout.status[dots] == status]
            draw_dots(painter, self._x[alike], self._y[alike], key.colour, _CELL - 0.5)
        for place in shaped.tolist():
            key = triangle if layout.hidden[place] else keys[layout.status[place]]
            draw_mark(painter, key.shape, key.colour, self._point(place), radius[place])
        for place in drawn[layout.found[drawn]].tolist():
            draw_mark(painter, "star", theme.current().best, self._point(place), max(radius[place], 4.5))

    def _paint_question(self, painter: QPainter, state: State, asked: Subset) -> list[QRectF]:
        """The current node's child with this site, which is not made yet. Return the room that it takes."""
        if not asked or (parent := self.position_of(state.node)) is None:
            return []
        colours, unit = theme.current(), self._unit
        child = parent + QPointF(0, min(self._level, 6 * unit))
        painter.setPen(pen(colours.current, 2, dashed=True))
        painter.drawLine(QLineF(parent, child))
        draw_mark(painter, "ring", colours.current, child, 0.7 * unit)
        box = QRectF(child - QPointF(unit, unit), child + QPointF(unit, unit))
        draw_text(painter, box, "?", colours.text)
        name = decisions_text(state.timeline.instance, [(asked[0], True)])
        draw_text(painter, box.adjusted(2 * unit, 0, 8 * unit, 0), name, colours.text, Align.AlignLeft)
        return [box.adjusted(0, 0, 2 * unit, 0), QRectF(parent, child).adjusted(-1, 0, 1, 0)]

    def _put(
        self, painter: QPainter, text: str, box: QRectF, centres: list[QPointF], colour: str, taken: list[QRectF]
    ) -> None:
        """At the first of these places that is free, if any."""
        for centre in centres:
            box.moveCenter(centre)
            if self._area.contains(box) and not any(map(box.intersects, taken)):
                taken.append(box)
                painter.fillRect(box, theme.faded(theme.current().surface, 0.85))
                draw_text(painter, box, text, colour)
                return

    def _paint_labels(self, painter: QPainter, state: State, taken: list[QRectF], ringed: tuple[int, int]) -> None:
        """What each edge fixed, and each triangle's count, wherever no other label is in the way."""
        layout, drawn, unit = self._layout, self._drawn, self._unit
        colours, timeline, metrics = theme.current(), state.timeline, QFontMetricsF(painter.font())
        for place in self._widest(drawn[(self._radius[drawn] >= 0.3 * unit) & (drawn > 0)], _MOST_LABELS).tolist():
            node, here = layout.nodes[place], self._point(place)
            edge = QLineF(here, self._point(layout.above[place]))
            labels = []
            if layout.hidden[place]:
                labels.append((f"{layout.hidden[place] + 1:,}", here + QPointF(0, unit), colours.muted))
            name = decisions_text(timeline.instance, [timeline.tree.decision(node)])
            if timeline.algorithm.tree == "best-first":  # In a fan of edges, only a label at the child is clear.
                labels.append((name, here - QPointF(0, unit + _HALO * (node in ringed)), colours.text))
            elif edge.length() > 1.5 * unit:
                centre = edge.pointAt(min(0.5, 2 * unit / max(abs(edge.dy()), 1)))
                # Where siblings are close, each label moves to the outside of its edge.
                lack = metrics.horizontalAdvance(name) / 2 + 3 - abs(edge.x2() - centre.x())
                labels.append((name, centre - QPointF(math.copysign(max(lack, 0), edge.dx()), 0), colours.text))
            for text, centre, colour in labels:
                box = QRectF(0, 0, min(metrics.horizontalAdvance(text), 7 * unit) + 4, 0.8 * unit)
                self._put(painter, text, box, [centre], colour, taken)

    def _paint_bounds(self, painter: QPainter, state: State, taken: list[QRectF], ringed: tuple[int, int]) -> None:
        """Under or beside each node, as far as the other labels and the nodes leave room."""
        layout, drawn, timeline, font = self._layout, self._drawn, state.timeline, painter.font()
        places = self._widest(drawn[self._radius[drawn] >= 0.3 * self._unit], _MOST_LABELS)
        if len(drawn) > 2 * _MOST_LABELS:
            return
        for place in drawn.tolist():
            reach = QPointF(self._radius[place], self._radius[place])
            taken.append(QRectF(self._point(place) - reach, self._point(place) + reach))
        small = QFont(font)
        small.setPointSizeF(0.86 * font.pointSizeF())
        painter.setFont(small)
        metrics = QFontMetricsF(small)
        for place, bound in zip(places.tolist(), state.node_bounds(layout.nodes[places]).tolist(), strict=True):
            text, gap = value_text(timeline.conversion, bound), self._radius[place] + 2
            gap += _HALO * (layout.nodes[place] in ringed)
            box = QRectF(0, 0, metrics.horizontalAdvance(text) + 3, 0.8 * metrics.height())
            below, beside = QPointF(0, gap + box.height() / 2), QPointF(gap + box.width() / 2, 0)
            leaf = layout.status[place] != Status.BRANCHED
            if box.width() > self._room[place]:  # It could be taken for a neighbour's.
                continue
            centres = [
                self._point(place) + shift for shift in ((below, beside, -beside) if leaf else (beside, -beside))
            ]
            loose = bound > state.first_bound + timeline.margin
            self._put(painter, text, box, centres, theme.current().muted if loose else theme.current().bound, taken)
        painter.setFont(font)
