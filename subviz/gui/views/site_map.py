"""An instance with coordinates: its clients, its sites, and who serves whom."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter

from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, ZoomCanvas, draw_text
from subviz.gui.kit.marks import Key, draw_dots, draw_mark, draw_segments, pen
from subviz.gui.views.base import StateView
from subviz.gui.views.site_marks import focus_colour, site_marks
from subviz.problem.data import Places
from subviz.problem.service import UNSERVED, Service
from subviz.problem.types import Flags, Floats, Floats2
from subviz.runs.state import State
from subviz.runs.wording import counted, number

_KILOMETRES_PER_DEGREE = 111.195
_MOST_RINGS = 400
_MOST_LINES = 4000
_MOST_NAMES = 60
_FIELD_CELLS, _DARKEST = 90, 0.55


class MapView(StateView, ZoomCanvas):
    site_clicked = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._served: tuple[object, Service] | None = None
        self._sites: tuple[Floats, Floats] = (np.empty(0), np.empty(0))

    def keys(self) -> list[Key]:
        colours, words = theme.current(), self.state.timeline.instance.data.words
        if self.state.timeline.instance.data.picture == "field":
            field = Key("Uncertainty that is left, interpolated", theme.blend(colours.bound, _DARKEST), "square")
            return [
                Key(words.site.capitalize(), colours.muted, "ring"),
                field,
                *(key for key, _ in site_marks(self.state)),
            ]
        keys = [
            Key(words.site.capitalize(), colours.muted, "ring"),
            Key(words.served if self.state.focus else words.client.capitalize(), self._client_colour(), "dot"),
        ]
        if self.state.focus and len(self._service().unserved):
            keys.append(Key(words.unserved, colours.danger, "dot"))
        return keys + [key for key, _ in site_marks(self.state)]

    def position_of(self, site: int) -> QPointF:
        return QPointF(self._sites[0][site], self._sites[1][site])

    def clicked(self, point: QPointF) -> None:
        if (site := self._site_at(point)) is not None:
            self.site_clicked.emit(site)

    def tip_at(self, point: QPointF) -> str:
        if (site := self._site_at(point)) is None:
            return ""
        (clients, weight), words = self._service().load(site), self.state.timeline.instance.data.words
        load = (
            f"\nServes {counted(clients, words.client)}, of weight {number(weight)}" if site in self.state.focus else ""
        )
        return (
            f"{words.site.capitalize()} {self.state.timeline.instance.sites[site]}{load}\nClick to keep or exclude it."
        )

    def draw(self, painter: QPainter, area: QRectF) -> None:
        colours, instance, service = theme.current(), self.state.timeline.instance, self._service()
        assert instance.places
        (x, y), self._sites, scale = self._project(instance.places)
        served, colour = service.site != UNSERVED, focus_colour(self.state)
        if instance.data.picture == "field":
            self._draw_field(painter, x, y, 1 - service.amount)
            self._draw_sites(painter)
            return
        if instance.places.radius is not None:
            reach = scale * instance.places.radius / (_KILOMETRES_PER_DEGREE if instance.places.geographic else 1)
            painter.setPen(pen(theme.faded(colour, 0.6)))
            painter.setBrush(theme.faded(colour, 0.1))
            for site in service.selected:
                painter.drawEllipse(self.position_of(site), reach, reach)
        else:
            lines = np.flatnonzero(served & self._in_sight(x, y, 200))
            lines = lines[:: len(lines) // _MOST_LINES + 1]
            to_x, to_y = (coordinate[service.site[lines]] for coordinate in self._sites)
            draw_segments(painter, x[lines], y[lines], to_x, to_y, pen(theme.blend(colour, 0.45)))
        seen, size = self._in_sight(x, y), 7.0 if instance.m < 60 else 4.0 if instance.m < 1500 else 2.0
        lacking = ~served & bool(service.selected)
        draw_dots(painter, x[seen & ~lacking], y[seen & ~lacking], self._client_colour(), size)
        draw_dots(painter, x[seen & lacking], y[seen & lacking], colours.danger, size)
        self._draw_sites(painter)

    def _draw_field(self, painter: QPainter, x: Floats, y: Floats, shares: Floats) -> None:
        """Between the places, a mean of their shares in which the nearest count most."""
        some, area = slice(None, None, len(x) // _MOST_RINGS + 1), self.area
        columns, rows = _FIELD_CELLS, max(round(_FIELD_CELLS * area.height() / area.width()), 1)
        across = area.left() + (np.arange(columns) + 0.5) * area.width() / columns
        down = area.top() + (np.arange(rows) + 0.5) * area.height() / rows
        squares = (down[:, None, None] - y[some]) ** 2 + (across[None, :, None] - x[some]) ** 2
        weights = 1 / (squares + 25) ** 2
        opacity = 255 * _DARKEST * np.clip(weights @ shares[some] / weights.sum(axis=2), 0, 1)
        pixels = opacity.astype(np.uint32) << 24 | QColor(theme.current().bound).rgb() & 0xFFFFFF
        image = QImage(pixels.data, columns, rows, 4 * columns, QImage.Format.Format_ARGB32)
        smooth = Qt.TransformationMode.SmoothTransformation
        painter.drawImage(area, image.scaled(6 * columns, 6 * rows, Qt.AspectRatioMode.IgnoreAspectRatio, smooth))

    def _draw_sites(self, painter: QPainter) -> None:
        colours, unit = theme.current(), self.line_height
        seen = np.flatnonzero(self._in_sight(*self._sites))
        radius = min(0.3 * unit, self.area.height() / 55) * (1 if len(seen) < 150 else 0.7)
        for site in seen.tolist() if len(seen) <= _MOST_RINGS else ():
            draw_mark(painter, "ring", colours.muted, self.position_of(site), radius)
        if len(seen) > _MOST_RINGS and self.state.timeline.instance.n != self.state.timeline.instance.m:
            draw_dots(painter, self._sites[0][seen], self._sites[1][seen], colours.muted, 2.5)
        for key, sites in site_marks(self.state):
            size = {"frame": 1.7, "cross": 1.0}.get(key.shape, 1.25) * max(radius, 4)
            if key.shape == "cross" and len(sites) > _MOST_RINGS:
                draw_dots(painter, self._sites[0][list(sites)], self._sites[1][list(sites)], key.colour, 2.5)
                continue
            for site in sites:
                draw_mark(painter, key.shape, key.colour, self.position_of(site), size)
        chosen = [*self.state.focus, *self.state.best]
        room = self.area.width() * self.area.height() / (25 * unit**2)
        metrics, taken = QFontMetricsF(painter.font()), list[QRectF]()
        for site in (chosen + (seen.tolist() if len(seen) <= room else []))[: 2 * _MOST_NAMES]:
            name, point = self.state.timeline.instance.sites[site], self.position_of(site)
            box = QRectF(
                point.x() + 2 * radius, point.y() - unit, min(metrics.horizontalAdvance(name), 9 * unit) + 2, 0.9 * unit
            )
            box.moveTop(max(box.top(), self.area.top()))
            if box.right() > self.area.right():
                box.moveRight(point.x() - 2 * radius)
            if not any(map(box.intersects, taken)):
                taken.append(box)
                if site in chosen:
                    painter.fillRect(box, theme.faded(colours.surface, 0.75))
                draw_text(painter, box, name, colours.text if site in chosen else colours.muted, Align.AlignLeft)

    def _project(self, places: Places) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats], float]:
        """Pixels of the clients and of the sites, and the pixels in one unit of y. Both axes have one scale."""
        both = np.concatenate([places.clients, places.sites]).T.copy()
        if places.geographic:
            both[0] *= np.cos(np.radians(both[1].mean()))
        low, high = both.min(axis=1), both.max(axis=1)
        frame, span = self.frame().adjusted(14, 14, -14, -10), np.maximum(high - low, 1e-12)
        scale = max(min(frame.width() / span[0], frame.height() / span[1]), 0.0)
        pixels: Floats2 = (both - (low + high)[:, None] / 2) * scale
        x, y, m = frame.center().x() + pixels[0], frame.center().y() - pixels[1], len(places.clients)
        return (x[:m], y[:m]), (x[m:], y[m:]), scale

    def _in_sight(self, x: Floats, y: Floats, margin: float = 8) -> Flags:
        area = self.area.adjusted(-margin, -margin, margin, margin)
        return (x > area.left()) & (x < area.right()) & (y > area.top()) & (y < area.bottom())

    def _service(self) -> Service:
        key = self.state.timeline.instance, self.state.focus
        if self._served is None or self._served[0] != key:
            self._served = key, key[0].service(key[1])
        return self._served[1]

    def _client_colour(self) -> str:
        return theme.blend(theme.current().bound, 0.75)

    def _site_at(self, point: QPointF) -> int | None:
        if len(self._sites[0]) != self.state.timeline.instance.n:
            return None
        distances = np.hypot(self._sites[0] - point.x(), self._sites[1] - point.y())
        return int(distances.argmin()) if distances.min() <= self.line_height else None
