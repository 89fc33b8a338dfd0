"""The search tree, by depth or by bound."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QTimer, Signal
from PySide6.QtGui import QFont, QPainter

from subviz.algorithms.core import events as ev
from subviz.algorithms.core.events import NO_NODE
from subviz.explaining.numbers import decisions_text, value_text
from subviz.explaining.results import room_left
from subviz.gui.kit import theme
from subviz.gui.kit.axis import round_step
from subviz.gui.kit.canvas import Align, ZoomCanvas, draw_text
from subviz.gui.kit.marks import Key, pen
from subviz.gui.kit.widgets import choice, holder, row, switch, tool
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.gui.views.node_styles import collapsed_key, finder_key, node_keys
from subviz.gui.views.tree_layout import Layout, lay_out
from subviz.gui.views.tree_scene import Scene
from subviz.problem.types import Floats
from subviz.runs.state import State
from subviz.runs.tree import Status

_SAMPLED_LEAVES, _SAMPLED_UNTIL_ZOOM = 20_000, 12
"""From afar, so many leaves are more than there are pixels for, and stand for the rest."""
_CHANGES = (ev.Rooted, ev.Taken, ev.Solved, ev.Bounded, ev.Split, ev.Expanded, ev.Pruned, ev.Emptied)
_LEAST_POINTS = 8.5
_AUTO_COLLAPSE = 150
"""Closed subtrees collapse in a tree with more nodes than this, until the user chooses."""


class TreeView(StateView, ZoomCanvas):
    picked = Signal(object)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._laid_out: tuple[object, Layout, Floats] | None = None
        self._scene: Scene | None = None
        self._picture: object = None
        self._bound_range, self._floored = (0.0, 0.0), False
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

    def show_state(self, state: State, selected: Selection = NOTHING) -> None:
        if state.timeline is not self.state.timeline:
            self.zoom, self._laid_out, self._scene = 1.0, None, None
        super().show_state(state, selected)

    def likeness(self) -> object:
        """Past the detail budget the tree stands still, and costs nothing."""
        state, loose = self.state, self._is_loose()
        return state.timeline.latest(_CHANGES, state.tree_moment), state.node, self.selected, state.stamp.value, loose

    def redraw(self) -> None:
        picture = id(self.state.timeline), self.likeness()
        if picture != self._picture or self._scene is None:
            self._picture = picture
            if self.state.timeline.tree.count(self.state.tree_moment) < _SAMPLED_LEAVES:
                self.update()
            elif not self._soon.isActive():  # A large tree gets a turn of the event loop to itself.
                self._soon.start()

    def fit(self) -> None:
        self.follow.setChecked(False)
        super().fit()

    def moved(self) -> None:
        self.follow.setChecked(False)

    def clicked(self, point: QPointF) -> None:
        self.picked.emit(Selection(self.node_at(point)))

    def position_of(self, node: int) -> QPointF | None:
        return self._scene.position_of(node) if self._scene else None

    def node_at(self, point: QPointF) -> int:
        return self._scene.node_at(point) if self._scene else NO_NODE

    def placeholder(self) -> str:
        return "" if self.state.timeline.tree.count(self.state.cursor) else "The search tree grows here."

    def keys(self) -> list[Key]:
        layout, _ = self._layout()
        present = np.bincount(layout.status, minlength=len(Status)) > 0
        colours, looks = theme.current(), node_keys(self.state.timeline.algorithm)
        if self.state.node != NO_NODE:  # Sentences name the two circled nodes by their numbers.
            name, colour = (", at fault", colours.danger) if self.state.fault else ("", colours.current)
            looks[Status.CURRENT] = Key(f"Node {self.state.node}{name}", colour, "halo")
        keys = [key for status, key in looks.items() if present[status] or status <= Status.BRANCHED]
        keys += [Key(f"Node {self.selected.node}", colours.text, "halo")] * (self.selected.node != NO_NODE)
        keys += [finder_key(), *[collapsed_key()] * bool(layout.hidden.any())]
        keys += [Key("f̄ is weaker than greedy's bound", theme.current().muted, "dot", True)] * self._is_loose()
        return keys + [Key("Best value", theme.current().best, "dashes")] * self.arrangement.currentIndex()

    def tip_at(self, point: QPointF) -> str:
        node, timeline = self.node_at(point), self.state.timeline
        if node == NO_NODE:
            return ""
        bound = value_text(timeline.conversion, self.state.node_bounds(np.array([node]))[0])
        lines = [f"Node {node}: {decisions_text(timeline.instance, timeline.tree.decisions(node))}", f"Bound {bound}"]
        left = room_left(timeline.instance, self.state.fixing(node))
        return "\n".join(lines + [f"It has {left}"] * bool(left))

    def draw(self, painter: QPainter, area: QRectF) -> None:
        layout, height = self._layout()
        self._scene = scene = self._project(layout, height)
        if self.follow.isChecked() and (point := self.position_of(self.state.node)):
            self.pan(area.center() - point)
            self._scene = scene = self._project(layout, height)
        if self.arrangement.currentIndex():
            self._draw_bound_axis(painter, area)
        axis = QRectF(area.left(), area.top(), 4.6 * self.line_height * self.arrangement.currentIndex(), area.height())
        scene.paint(painter, self.state, self.selected.node, self.selected.asked, axis)

    def _is_loose(self) -> bool:
        """A* orders its list by its own f̄, also where the bound that it started with says more."""
        timeline = self.state.timeline
        return timeline.tree.size > 0 and bool(timeline.tree.first_bound[0] > self.state.first_bound + timeline.margin)

    def _levels(self, layout: Layout) -> int:
        """A child that a question is about needs room too."""
        asked = self.state.timeline.tree.depth[self.state.node] + 1 if self.selected.asked else 1
        return int(max(layout.depth[-1], asked))

    def _layout(self) -> tuple[Layout, Floats]:
        """The layout, and each node's height from 0 at the top to 1."""
        state, tree, by_bound = self.state, self.state.timeline.tree, self.arrangement.currentIndex()
        if not self._collapse_chosen:
            self.collapse.setChecked(tree.count(state.cursor) > _AUTO_COLLAPSE)
        unfolded = [node for node in (state.node, self.selected.node) if 0 <= node < tree.count(state.tree_moment)]
        stride = 1 if self.zoom > _SAMPLED_UNTIL_ZOOM else tree.count(state.tree_moment) // _SAMPLED_LEAVES + 1
        look = (stride, self.collapse.isChecked(), unfolded, by_bound, self.selected.asked)
        key = (state.tree_moment, look, state.stamp.value * by_bound)
        if self._laid_out is None or self._laid_out[0] != key:
            layout = lay_out(tree, state.tree_moment, self.collapse.isChecked(), unfolded, stride)
            height = layout.depth / self._levels(layout)
            if by_bound:
                bounds = state.node_bounds(layout.nodes)
                best = state.stamp.value if state.stamp.value > -math.inf else bounds.min()
                top = max(bounds.max(), best)
                # Hopeless nodes far below the incumbent would squeeze the rest, so they rest on a floor.
                self._bound_range = top, max(min(bounds.min(), best), 2 * best - top)
                self._floored = bool(bounds.min() < self._bound_range[1])
                height = np.minimum(self._height_of(bounds), 1.0)
            self._laid_out = key, layout, height
        return self._laid_out[1:]

    def _height_of(self, bounds: Floats) -> Floats:
        top, bottom = self._bound_range
        return (top - bounds) / ((top - bottom) or 1.0)

    def _inner_frame(self, layout: Layout) -> QRectF:
        """A small tree does not stretch over the whole area."""
        unit, by_bound = self.line_height, self.arrangement.currentIndex()
        leaves, levels = float(layout.width[0]), self._levels(layout)
        self.most_zoom = max(1.5, 6 * unit * leaves / self.area.width(), 3 * unit * levels / self.area.height())
        self.most_zoom_down = 30.0 if by_bound else 3.5 * unit * (levels + 1) / self.area.height()
        frame = self.frame().adjusted(5 * unit * by_bound, unit, 0, -1.8 * unit)
        spare = max(frame.width() - 6 * unit * leaves * self.zoom, 0) / 2
        below = 0 if by_bound else max(frame.height() - 8 * unit * levels, 0)
        return frame.adjusted(spare, 0, -spare, -below)

    def _project(self, layout: Layout, height: Floats) -> Scene:
        frame = self._inner_frame(layout)
        level = np.inf if self.arrangement.currentIndex() else frame.height() / self._levels(layout)
        # Large type, as in presentation mode, shrinks before any node loses its bound.
        stamp = self.state.stamp
        sample = (
            value_text(self.state.timeline.conversion, stamp.value if stamp.value > -math.inf else stamp.bound) + "0"
        )
        font = QFont(self.font())
        across = frame.width() / layout.width[0] / self.fontMetrics().horizontalAdvance(sample)
        share = min(1.1 * across, level / (3 * self.line_height), 1)
        font.setPointSizeF(max(share * font.pointSizeF(), min(font.pointSizeF(), _LEAST_POINTS)))
        return Scene(layout, height, frame, self.area, font, level)

    def _draw_bound_axis(self, painter: QPainter, area: QRectF) -> None:
        colours, unit, conversion, best = (
            theme.current(),
            self.line_height,
            self.state.timeline.conversion,
            self.state.stamp.value,
        )
        frame, (top, bottom) = self._inner_frame(self._layout()[0]), self._bound_range
        rules = [(best, value_text(conversion, best), colours.best)] * (best > -math.inf)
        if self._floored:
            rules.append((bottom, "far worse", colours.muted))
        if top > bottom and frame.height() > unit:
            step = round_step((top - bottom) * 2 * unit / frame.height())
            low, high = sorted((conversion.shown(bottom) / step, conversion.shown(top) / step))
            ticks = (conversion.shown(step * count) for count in range(math.ceil(low), math.floor(high) + 1))
            rules += [(tick, value_text(conversion, tick), colours.muted) for tick in ticks]
        taken: list[float] = []
        for bound, text, colour in rules:
            y = frame.y() + frame.height() * float(self._height_of(np.array(bound)))
            if area.top() < y < area.bottom() and all(abs(y - other) > unit for other in taken):
                taken.append(y)
                painter.setPen(pen(colour, 1.6, dashed=True) if bound == best else pen(colours.grid))
                painter.drawLine(QLineF(area.left() + 4.8 * unit, y, area.right(), y))
                draw_text(painter, QRectF(area.left(), y - unit / 2, 4.6 * unit, unit), text, colour, Align.AlignRight)

    def _choose_collapse(self) -> None:
        self._collapse_chosen = True
        self.update()

    def _choose_follow(self) -> None:
        if self.follow.isChecked():
            self.zoom = max(self.zoom, self.most_zoom / 3)
        self.update()
