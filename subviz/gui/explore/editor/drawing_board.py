"""The map of a sketch, on which points are dragged, added and removed."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from subviz.gui.kit import theme
from subviz.gui.kit.marks import draw_mark
from subviz.gui.views.site_map import MapView
from subviz.runs.state import State
from subviz.teaching.sketch import MapSketch, Point

Key = Qt.Key
_ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, 1), Key.Key_Down: (0, -1)}
HELP = (
    "Drag a point. Click an empty place to add one, and right-click a point to remove it. "
    "Keys: Page Down selects the next point, the arrows move it, Delete removes it, and S or C adds one beside it."
)


class DrawingBoard(MapView):
    edited = Signal(object, bool)
    """A function that gives the new sketch, and whether that goes on with the same gesture."""
    selection_changed = Signal()

    def __init__(self, state: State, sketch: MapSketch) -> None:
        super().__init__(state)
        self.sketch, self.adding, self.hint = sketch, "site", "Drag it, or right-click to remove it."
        self.held: tuple[str, int] | None = None
        """The selected point: its kind and its place."""
        self._dragging, self._moved = False, False
        self.setAccessibleName("The map")
        self.setAccessibleDescription(HELP)

    @property
    def point(self) -> Point | None:
        points = self.sketch.points(self.held[0]) if self.held else ()
        return points[self.held[1]] if self.held and self.held[1] < len(points) else None

    def frame_anew(self) -> None:
        """What is in sight then stays put while the points move."""
        points = np.array([(point.x, point.y) for point in self.sketch.sites + self.sketch.clients])
        low, high = points.min(axis=0), points.max(axis=0)
        margin = 0.15 * max(high - low) or self.sketch.radius
        self.corners = np.array([low - margin, high + margin])

    def change(self, point: Point | None, *, going_on: bool = False) -> None:
        if self.held and self.point:
            held, sketch = self.held, self.sketch
            self.edited.emit(lambda: sketch.changed(*held, point), going_on)
            self._hold(held if point else None)

    def draw(self, painter: QPainter, area: QRectF) -> None:
        super().draw(painter, area)
        if self.point and self.projection:
            (x,), (y,) = self.projection.pixels(np.array([[self.point.x, self.point.y]]))
            draw_mark(painter, "halo", theme.current().accent, QPointF(x, y), 0.8 * self.line_height)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._hold(self._point_at(event.position()))
        if event.button() == Qt.MouseButton.RightButton:
            self.change(None)
        elif self.held is None and self.projection:
            self._add(self.adding, *self._snapped(*self.projection.place_at(event.position())))
        self._dragging, self._moved = event.button() == Qt.MouseButton.LeftButton, False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragging and self.point and self.projection and self.area.contains(event.position()):
            x, y = self._snapped(*self.projection.place_at(event.position()))
            self.change(self.point._replace(x=x, y=y), going_on=self._moved)
            self._moved = True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._dragging = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        assert self.corners is not None
        key, step, middle = Key(event.key()), float(np.ptp(self.corners[:, 0])) / 100, self.corners.mean(axis=0)
        x, y = (self.point.x, self.point.y) if self.point else middle.tolist()
        if key in (Key.Key_PageDown, Key.Key_PageUp):
            order = [(kind, place) for kind in ("site", "client") for place in range(len(self.sketch.points(kind)))]
            now = order.index(self.held) if self.held in order else -(key == Key.Key_PageDown)
            self._hold(order[(now + (1 if key == Key.Key_PageDown else -1)) % len(order)])
        elif key in _ARROWS and self.point:
            x, y = self._snapped(x + step * _ARROWS[key][0], y + step * _ARROWS[key][1])
            self.change(self.point._replace(x=x, y=y), going_on=event.isAutoRepeat())
        elif key in (Key.Key_Delete, Key.Key_Backspace):
            self.change(None)
        elif key in (Key.Key_S, Key.Key_C) and not event.modifiers():
            self._add("site" if key == Key.Key_S else "client", *self._snapped(x + 4 * step, y))
        else:
            super().keyPressEvent(event)

    def _add(self, kind: str, x: float, y: float) -> None:
        sketch = self.sketch
        self.edited.emit(lambda: sketch.added(kind, x, y), False)
        self._hold((kind, len(sketch.points(kind))))

    def _hold(self, held: tuple[str, int] | None) -> None:
        self.held = held
        self.selection_changed.emit()
        self.update()

    def _point_at(self, position: QPointF) -> tuple[str, int] | None:
        assert self.projection
        nearest: list[tuple[float, str, int]] = []
        for kind, points in (("site", self.places.sites), ("client", self.places.clients)):
            x, y = self.projection.pixels(points)
            distances = np.hypot(x - position.x(), y - position.y()) - 2 * (kind == "site")
            nearest.append((distances.min(), kind, int(distances.argmin())))
        return min(nearest)[1:] if min(nearest)[0] < 0.7 * self.line_height else None

    def _snapped(self, x: float, y: float) -> tuple[float, float]:
        """To some four digits of the map's width, so that the saved file can be read."""
        assert self.corners is not None
        digits = 3 - int(np.floor(np.log10(np.ptp(self.corners[:, 0]))))
        return round(x, digits), round(y, digits)
