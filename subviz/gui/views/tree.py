"""The search tree. Only what is in sight is painted, and no finer than the pixels can show."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QTimer, Signal
from PySide6.QtGui import QFontMetricsF, QPainter

from subviz.algorithms.events import NO_NODE
from subviz.gui import theme
from subviz.gui.canvas import Align, ZoomCanvas, draw_text
from subviz.gui.marks import Key, draw_dots, draw_mark, draw_segments, pen
from subviz.gui.views.base import StateView
from subviz.gui.views.node_styles import collapsed_key, finder_key, node_keys
from subviz.gui.views.tree_layout import Layout, lay_out
from subviz.gui.widgets import choice, holder, row, switch, tool
from subviz.problem.types import Floats, Ints
from subviz.runs.state import State
from subviz.runs.tree import Status
from subviz.runs.wording import decisions_text, in_terms

_CELL = 3
"""Of the nodes that are too small for a shape, one is drawn in each square of so many pixels."""
_LEAST_RADIUS = 2.6
_MOST_SHAPES = 900
_MOST_EDGES = 2500
_MOST_LABELS = 150
_SAMPLED_LEAVES, _SAMPLED_UNTIL_ZOOM = 20_000, 12
"""From afar, so many leaves are more than there are pixels for, and stand for the rest."""
_AUTO_COLLAPSE = 150
"""Closed subtrees collapse in a tree with more nodes than this, until the user chooses."""


class _Scene(NamedTuple):
    """The nodes that were drawn, by their places in the layout, and the pixels of every node."""

    layout: Layout
    drawn: Ints
    x: Floats
    y: Floats
    radius: Floats


class TreeView(StateView, ZoomCanvas):
    picked = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._laid_out: tuple[object, Layout, Floats] | None = None
        self._scene: _Scene | None = None
        self._picture: object = None
        self._soon = QTimer(self, singleShot=True, interval=12)
        self._soon.timeout.connect(self.update)
        self._collapse_chosen = False
        self.arrangement = choice("Place nodes by", ["By depth", "By bound"], self.fit)
        self.collapse = switch(
            "Collapse", "Draw each closed subtree as one triangle, with its size", self._choose_collapse
        )
        self.follow = switch("Follow", "Zoom in, and keep the current node in sight", self._choose_follow)
        fit = tool("Fit", "Show the whole tree", self.fit)
        self.tools = holder(row(self.arrangement, self.collapse, self.follow, fit, spacing=2))

    def show_state(self, state: State, selected: int = NO_NODE) -> None:
        if state.timeline is not self.state.timeline:
            self.zoom, self._laid_out, self._scene = 1.0, None, None
        super().show_state(state, selected)

    def redraw(self) -> None:
        """Past the detail budget the tree stands still, and costs nothing."""
        state = self.state
        picture = (id(state.timeline), state.tree_moment, state.node, self.selected, state.stamp.value)
        if picture != self._picture or self._scene is None:
            self._picture = picture
            if state.timeline.tree.count(state.tree_moment) < _SAMPLED_LEAVES:
                self.update()
            elif not self._soon.isActive():  # A large tree gets a turn of the event loop to itself.
                self._soon.start()

    def fit(self) -> None:
        self.follow.setChecked(False)
        super().fit()

    def moved(self) -> None:
        self.follow.setChecked(False)

    def clicked(self, point: QPointF) -> None:
        self.picked.emit(self._node_at(point))

    def position_of(self, node: int) -> QPointF | None:
        scene = self._scene
        place = scene.layout.place_of(node) if scene else None
        return QPointF(scene.x[place], scene.y[place]) if scene and place is not None else None

    def placeholder(self) -> str:
        return "" if self.state.timeline.tree.count(self.state.cursor) else "No tree has been started at this step."

    def keys(self) -> list[Key]:
        layout, _ = self._layout()
        present = np.bincount(layout.status, minlength=len(Status)) > 0
        keys = [
            key
            for status, key in node_keys(self.state.timeline.algorithm).items()
            if present[status] or status <= Status.BRANCHED
        ]
        return [*keys, finder_key(), *[collapsed_key()] * bool(layout.hidden.any())]

    def tip_at(self, point: QPointF) -> str:
        node, timeline = self._node_at(point), self.state.timeline
        if node == NO_NODE:
            return ""
        bound = in_terms(timeline.terms, timeline.tree.bounds(np.array([node]), self.state.tree_moment)[0])
        return f"Node {node}: {decisions_text(timeline.instance, timeline.tree.decisions(node))}\nBound {bound}"

    def draw(self, painter: QPainter, area: QRectF) -> None:
        layout, height = self._layout()
        self._scene = scene = self._project(layout, height)
        if self.follow.isChecked() and (point := self.position_of(self.state.node)):
            self.pan(area.center() - point)
            self._scene = scene = self._project(layout, height)
        if self.arrangement.currentIndex():
            self._draw_bound_axis(painter, area)
        self._draw_edges(painter, scene)
        self._draw_nodes(painter, scene)
        self._draw_labels(painter, scene)

    def _layout(self) -> tuple[Layout, Floats]:
        """The layout, and each node's height from 0 at the top to 1."""
        state, tree, by_bound = self.state, self.state.timeline.tree, self.arrangement.currentIndex()
        if not self._collapse_chosen:
            self.collapse.setChecked(tree.count(state.cursor) > _AUTO_COLLAPSE)
        unfolded = [node for node in (state.node, self.selected) if 0 <= node < tree.count(state.tree_moment)]
        stride = 1 if self.zoom > _SAMPLED_UNTIL_ZOOM else tree.count(state.tree_moment) // _SAMPLED_LEAVES + 1
        key = (stride, state.tree_moment, self.collapse.isChecked(), unfolded, by_bound, state.stamp.value * by_bound)
        if self._laid_out is None or self._laid_out[0] != key:
            layout = lay_out(tree, state.tree_moment, self.collapse.isChecked(), unfolded, stride)
            height = layout.depth / max(layout.depth[-1], 1)
            if by_bound:
                bounds = tree.bounds(layout.nodes, state.tree_moment)
                top = max(bounds.max(), state.stamp.value)
                # Hopeless nodes far below the incumbent would squeeze the rest, so they rest on a floor.
                self._bound_range = (
                    top,
                    max(min(bounds.min(), state.stamp.value), 1.6 * state.stamp.value - 0.6 * top),
                )
                height = np.minimum(self._height_of(bounds), 1.0)
            self._laid_out = key, layout, height
        return self._laid_out[1:]

    def _height_of(self, bounds: Floats) -> Floats:
        top, bottom = self._bound_range
        return (top - bounds) / ((top - bottom) or 1.0)

    def _inner_frame(self, layout: Layout) -> QRectF:
        """A small tree does not stretch over the whole area."""
        unit, by_bound = self.line_height, self.arrangement.currentIndex()
        leaves, levels = float(layout.width[0]), max(int(layout.depth[-1]), 1)
        self.most_zoom = max(1.5, 6 * unit * leaves / self.area.width(), 3 * unit * levels / self.area.height())
        self.most_zoom_down = 30.0 if by_bound else 3.5 * unit * (levels + 1) / self.area.height()
        frame = self.frame().adjusted(5 * unit * by_bound, unit, 0, -1.8 * unit)
        spare = max(frame.width() - 6 * unit * leaves * self.zoom, 0) / 2
        below = 0 if by_bound else max(frame.height() - 5 * unit * levels, 0)
        return frame.adjusted(spare, 0, -spare, -below)

    def _project(self, layout: Layout, height: Floats) -> _Scene:
        frame, area = self._inner_frame(layout), self.area
        leaf = frame.width() / layout.width[0]
        x, y = frame.x() + layout.x * leaf, frame.y() + height * frame.height()
        level = np.inf if self.arrangement.currentIndex() else frame.height() / max(layout.depth[-1], 1)
        radius = np.minimum(layout.width * (0.4 * leaf), min(0.42 * self.line_height, max(0.42 * level, _LEAST_RADIUS)))
        seen = np.flatnonzero(
            (x > area.left() - 9) & (x < area.right() + 9) & (y > area.top() - 9) & (y < area.bottom() + 9)
        )
        columns = int(area.width() + 20) // _CELL + 1
        cell = ((y[seen] - area.top() + 9) / _CELL).astype(np.int64) * columns + (
            (x[seen] - area.left() + 9) / _CELL
        ).astype(np.int64)
        cells = np.full(columns * (int(area.height() + 20) // _CELL + 1), -1)
        cells[cell] = seen
        for wins in (
            layout.status[seen] <= Status.BRANCHED,
            layout.status[seen] == Status.OPEN,
            radius[seen] >= _LEAST_RADIUS,
            layout.found[seen],
        ):
            cells[cell[wins]] = seen[wins]
        return _Scene(layout, cells[cells >= 0], x, y, radius)

    def _draw_edges(self, painter: QPainter, scene: _Scene) -> None:
        layout, drawn, x, y, radius = scene
        colours, area = theme.current(), self.area
        # Edges that leave the view matter too, as far as they start at a node with a shape.
        shaped = np.zeros(len(x), dtype=bool)
        shaped[drawn[radius[drawn] >= _LEAST_RADIUS]] = True
        leaving = np.flatnonzero(shaped[layout.above] & ((x < area.left()) | (x > area.right()) | (y > area.bottom())))
        ends = np.concatenate([drawn, leaving])
        if len(ends) > _MOST_EDGES:
            ends = ends[np.argpartition(-layout.width[ends], _MOST_EDGES)[:_MOST_EDGES]]
        starts = layout.above[ends]
        draw_segments(
            painter,
            x[starts],
            y[starts],
            x[ends],
            y[ends],
            pen(theme.blend(colours.muted, 0.45 if len(ends) < 600 else 0.28)),
        )
        for node, colour in ((self.selected, colours.accent), (self.state.node, colours.current)):
            place = layout.place_of(node)
            painter.setPen(pen(colour, 2))
            while place:
                start = int(layout.above[place])
                painter.drawLine(QLineF(x[start], y[start], x[place], y[place]))
                place = start

    def _draw_nodes(self, painter: QPainter, scene: _Scene) -> None:
        layout, drawn, x, y, radius = scene
        colours, keys = theme.current(), node_keys(self.state.timeline.algorithm)
        shaped = drawn[radius[drawn] >= _LEAST_RADIUS]
        shaped = shaped[np.argsort(-layout.width[shaped], kind="stable")[:_MOST_SHAPES]]
        dots = np.setdiff1d(drawn, shaped, assume_unique=True)
        for status, key in reversed(keys.items()):
            alike = dots[layout.status[dots] == status]
            draw_dots(painter, x[alike], y[alike], key.colour, _CELL - 0.5)
        triangle = collapsed_key()
        for place in shaped.tolist():
            key = triangle if layout.hidden[place] else keys[layout.status[place]]
            draw_mark(painter, key.shape, key.colour, QPointF(x[place], y[place]), radius[place])
        for place in drawn[layout.found[drawn]].tolist():
            draw_mark(painter, "star", colours.best, QPointF(x[place], y[place]), max(radius[place], 4.5))
        for node, colour in ((self.state.node, colours.current), (self.selected, colours.accent)):
            if point := self.position_of(node):
                draw_mark(painter, "halo", colour, point, 0.42 * self.line_height + 4.5)

    def _draw_labels(self, painter: QPainter, scene: _Scene) -> None:
        """What each edge fixed, and each triangle's count, wherever no other label is in the way."""
        layout, drawn, x, y, radius = scene
        colours, timeline, unit = theme.current(), self.state.timeline, self.line_height
        metrics, taken = QFontMetricsF(painter.font()), list[QRectF]()
        fans = timeline.algorithm.tree == "best-first"
        roomy = drawn[(radius[drawn] >= 0.3 * unit) & (drawn > 0)]
        for place in roomy[np.argsort(-layout.width[roomy], kind="stable")[:_MOST_LABELS]].tolist():
            node, start = layout.nodes[place], layout.above[place]
            here, towards = QPointF(x[place], y[place]), QPointF(x[start] - x[place], y[start] - y[place])
            length = float(np.hypot(towards.x(), towards.y()))
            decision = [(int(timeline.tree.site[node]), bool(timeline.tree.included[node]))]
            labels = [(f"{layout.hidden[place] + 1:,}", here + QPointF(0, unit), colours.muted)] * bool(
                layout.hidden[place]
            )
            if length > 1.9 * unit:
                # In a fan of edges, a label stays by its child.
                back = min(0.5, (1.6 * unit if fans else length) / length, 2 * unit / max(abs(towards.y()), 1))
                labels.append((decisions_text(timeline.instance, decision), here + towards * back, colours.text))
            for text, centre, colour in labels:
                box = QRectF(0, 0, min(metrics.horizontalAdvance(text), 7 * unit) + 2, 0.8 * unit)
                box.moveCenter(centre)
                if not any(map(box.intersects, taken)):
                    taken.append(box)
                    painter.fillRect(box, theme.faded(colours.surface, 0.85))
                    draw_text(painter, box, text, colour)

    def _draw_bound_axis(self, painter: QPainter, area: QRectF) -> None:
        colours, unit, terms = theme.current(), self.line_height, self.state.timeline.terms
        frame, (top, bottom) = self._inner_frame(self._layout()[0]), self._bound_range
        best = frame.y() + frame.height() * float(self._height_of(np.array(self.state.stamp.value)))
        levels = [
            y for y in np.arange(best % (3 * unit), area.bottom(), 3 * unit) if frame.top() - unit < y <= frame.bottom()
        ]
        for y in levels:
            is_best = abs(y - best) < 1
            value = in_terms(terms, top - (y - frame.y()) / frame.height() * (top - bottom))
            painter.setPen(pen(colours.best, 1.6, dashed=True) if is_best else pen(colours.grid))
            painter.drawLine(QLineF(area.left() + 4.8 * unit, y, area.right(), y))
            box = QRectF(area.left(), y - unit / 2, 4.6 * unit, unit)
            draw_text(painter, box, value, colours.best if is_best else colours.muted, Align.AlignRight)
        draw_text(
            painter, QRectF(area.left(), best + 0.4 * unit, 4.6 * unit, unit), "best", colours.best, Align.AlignRight
        )

    def _node_at(self, point: QPointF) -> int:
        if self._scene is None or len(self._scene.drawn) == 0:
            return NO_NODE
        layout, drawn, x, y, _ = self._scene
        distances = np.hypot(x[drawn] - point.x(), y[drawn] - point.y())
        return int(layout.nodes[drawn[distances.argmin()]]) if distances.min() <= self.line_height else NO_NODE

    def _choose_collapse(self) -> None:
        self._collapse_chosen = True
        self.update()

    def _choose_follow(self) -> None:
        if self.follow.isChecked():
            self.zoom = max(self.zoom, self.most_zoom / 3)
        self.update()
