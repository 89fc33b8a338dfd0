"""Sources above and targets below, with the links of the chosen sources and each target's chance to be reached."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from subviz.explaining.numbers import counted, number
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Canvas, draw_text
from subviz.gui.kit.marks import Key, draw_mark, draw_segments, pen
from subviz.gui.views.site_axis import draw_site_names
from subviz.gui.views.site_marks import SitePicture
from subviz.problem.types import Ints
from subviz.runs.state import State

_MOST_SHOWN, _MOST_LINKS = 400, 6000
"""Of more targets, or sources, than this, evenly spaced ones stand for the rest."""
_STRENGTHS = 4


class NetworkView(SitePicture, Canvas):
    site_clicked = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._sources = self._targets = QRectF()

    def keys(self) -> list[Key]:
        colours, words = theme.current(), self.state.timeline.instance.words
        keys = [
            Key(words.site.capitalize(), colours.muted, "ring"),
            Key("Link, darker if likelier", self._link_colour()),
        ]
        return keys + [Key(words.level, colours.bound, "square")] + [key for key, _ in self.marks()]

    def draw(self, painter: QPainter, area: QRectF) -> None:
        colours, instance, unit = theme.current(), self.state.timeline.instance, self.line_height
        self._sources = QRectF(area.left(), area.top() + unit, area.width(), unit)
        bars = min(0.3 * area.height(), 5 * unit)
        self._targets = QRectF(area.left(), area.bottom() - unit - bars, area.width(), bars)
        targets = np.linspace(0, instance.m, min(instance.m, _MOST_SHOWN), endpoint=False, dtype=int)
        self._draw_links(painter, targets)
        draw_site_names(painter, instance, range(instance.n), self._sources.translated(0, -unit), self.state.focus)
        radius = min(max(0.4 * area.width() / instance.n, 1.2), 0.3 * unit)
        for site in range(0, instance.n, instance.n // _MOST_SHOWN + 1):
            draw_mark(painter, "ring", colours.muted, self.position_of(site), radius)
        for key, sites in self.marks():
            for site in sites[:_MOST_SHOWN]:
                draw_mark(
                    painter,
                    key.shape,
                    key.colour,
                    self.position_of(site),
                    max(radius, 4) * (1.2 + 0.5 * (key.shape == "frame")),
                )
        step, chances = area.width() / len(targets), instance.service(self.state.focus).amount[targets]
        for place, chance in enumerate(chances.tolist()):
            bar = QRectF(area.left() + (place + 0.1) * step, self._targets.top(), 0.8 * step, bars)
            painter.fillRect(bar, QColor(colours.grid))
            painter.fillRect(bar.adjusted(0, 0, 0, (chance - 1) * bars), QColor(colours.bound))
        caption = counted(instance.m, instance.words.client) + f", of which {len(targets)} are drawn" * (
            len(targets) < instance.m
        )
        draw_text(painter, QRectF(area.left(), area.bottom() - unit, area.width(), unit), caption, colours.muted)

    def position_of(self, site: int) -> QPointF:
        across = (site + 0.5) / self.state.timeline.instance.n
        return QPointF(self._sources.left() + across * self._sources.width(), self._sources.center().y())

    def tip_at(self, point: QPointF) -> str:
        instance = self.state.timeline.instance
        if (site := _slot(point, self._sources.adjusted(0, -self.line_height, 0, 0), instance.n)) is not None:
            return f"{instance.words.site.capitalize()} {instance.sites[site]}\n{self.hint}"
        if (place := _slot(point, self._targets, shown := min(instance.m, _MOST_SHOWN))) is not None:
            target = place * instance.m // shown
            chance = number(instance.service(self.state.focus).amount[target], 3)
            words = instance.words
            return f"{words.client.capitalize()} {instance.clients[target]}: {words.amount} {chance}"
        return ""

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        site = _slot(
            event.position(), self._sources.adjusted(0, -self.line_height, 0, 0), self.state.timeline.instance.n
        )
        if event.button() == Qt.MouseButton.LeftButton and site is not None:
            self.site_clicked.emit(site)

    def _link_colour(self) -> str:
        return self.focus_colour() if self.state.focus else theme.blend(theme.current().muted, 0.6)

    def _draw_links(self, painter: QPainter, targets: Ints) -> None:
        """Those of the current set or, before there is one, of all sources."""
        instance = self.state.timeline.instance
        sites = np.array(self.state.focus or range(0, instance.n, instance.n // _MOST_SHOWN + 1))
        strengths = instance.data.shades(targets, sites, ())
        ends, starts = (places[:: len(places) // _MOST_LINKS + 1] for places in np.nonzero(strengths))
        top = self._sources.left() + (sites[starts] + 0.5) * self._sources.width() / instance.n
        bottom = self._targets.left() + (ends + 0.5) * self._targets.width() / len(targets)
        classes = np.ceil(_STRENGTHS * strengths[ends, starts])
        for strength in range(1, _STRENGTHS + 1):
            alike, colour = classes == strength, theme.blend(self._link_colour(), 0.9 * (strength / _STRENGTHS) ** 1.5)
            above, below = (np.full(alike.sum(), y) for y in (self._sources.center().y(), self._targets.top() - 1))
            draw_segments(painter, top[alike], above, bottom[alike], below, pen(colour))


def _slot(point: QPointF, strip: QRectF, count: int) -> int | None:
    inside = strip.adjusted(0, 0, -0.01, 0).contains(point) and not strip.isEmpty()
    return math.floor((point.x() - strip.left()) / strip.width() * count) if inside else None
