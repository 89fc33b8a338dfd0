"""Pictures of several runs: where their time went, and where their sets differ."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from subviz.explaining.numbers import counted, duration
from subviz.gui.compare.contest import names_of
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.marks import Key, draw_mark, pen
from subviz.gui.views.site_axis import draw_site_names
from subviz.runs.recording import PHASES
from subviz.runs.state import State
from subviz.runs.timeline import Timeline


class _RunRows(Canvas):
    """A row for each run, after its name."""

    def __init__(self) -> None:
        super().__init__()
        self.timelines: list[Timeline] = []

    def rows(self, painter: QPainter, area: QRectF) -> list[QRectF]:
        names, unit = names_of(self.timelines), self.line_height
        width = min(max(map(painter.fontMetrics().horizontalAdvance, names)) + 10, area.width() / 3)
        height = min(area.height() / len(names), 2.2 * unit)
        for place, name in enumerate(names):
            draw_text(
                painter,
                QRectF(area.left(), area.top() + place * height, width - 6, height),
                name,
                theme.current().text,
                Align.AlignLeft,
            )
        return [
            QRectF(area.left() + width, area.top() + place * height, area.width() - width, height)
            for place in range(len(names))
        ]


class TimeSplit(_RunRows):
    """Shares, since the totals differ a thousandfold."""

    def placeholder(self) -> str:
        return "" if self.timelines else "Where each run's time went appears here."

    def keys(self) -> list[Key]:
        colours = theme.current()
        shades = (
            colours.pool,
            theme.blend(colours.pool, 0.45),
            colours.best,
            colours.cheap,
            theme.blend(colours.muted, 0.5),
        )
        return [Key(phase, shade, "square") for phase, shade in zip(PHASES, shades, strict=True)]

    def draw(self, painter: QPainter, area: QRectF) -> None:
        for timeline, box in zip(self.timelines, self.rows(painter, area), strict=True):
            spent = timeline.recording.phase_seconds
            bar = box.adjusted(0, 0.2 * box.height(), -4.4 * self.line_height, -0.2 * box.height())
            painter.fillRect(bar, QColor(theme.current().grid))
            left = bar.left()
            for key in self.keys():
                width = bar.width() * spent.get(key.text, 0.0) / (sum(spent.values()) or 1.0)
                painter.fillRect(QRectF(left, bar.top(), width, bar.height()), QColor(key.colour))
                left += width
            draw_text(
                painter, box, duration(State.at_end(timeline).stamp.seconds), theme.current().muted, Align.AlignRight
            )


class SetDifferences(_RunRows):
    def placeholder(self) -> str:
        return "" if any(self._sets()) else "The sites that each run chose appear here."

    def keys(self) -> list[Key]:
        return [
            Key("Chosen by every run", theme.current().muted, "disc"),
            Key("Chosen by some only", theme.current().current, "diamond"),
        ]

    def draw(self, painter: QPainter, area: QRectF) -> None:
        colours, sets, unit = theme.current(), self._sets(), self.line_height
        common = set.intersection(*filter(None, sets))
        differing = sorted(set.union(*sets) - common)
        # In a large set, only the differences have room.
        sites = differing + sorted(common) if len(common) <= 40 or not differing else differing
        summary = (
            f"{counted(len(common), 'site')} in common, and {len(differing):,} in dispute."
            if differing
            else "Every run chose the same sites."
        )
        draw_text(painter, QRectF(area.left(), area.top(), area.width(), unit), summary, colours.text, Align.AlignLeft)
        boxes = self.rows(painter, area.adjusted(0, 2.6 * unit, 0, 0))
        width = min(boxes[0].width(), 7 * unit * len(sites))
        middles = boxes[0].left() + (np.arange(len(sites)) + 0.5) * width / len(sites)
        draw_site_names(
            painter,
            self.timelines[0].instance,
            sites,
            QRectF(boxes[0].left(), area.top() + 1.5 * unit, width, unit),
            differing,
        )
        for chosen, box in zip(sets, boxes, strict=True):
            painter.setPen(pen(colours.grid))
            painter.drawLine(QLineF(box.left(), box.center().y(), box.left() + width, box.center().y()))
            for site, x in zip(sites, middles, strict=True):
                if site in chosen:
                    key = self.keys()[site not in common]
                    draw_mark(
                        painter,
                        key.shape,
                        key.colour,
                        QPointF(x, box.center().y()),
                        max(min(0.33 * unit, 0.4 * width / len(sites)), 1),
                    )

    def _sets(self) -> list[set[int]]:
        return [set(State.at_end(timeline).best) for timeline in self.timelines]
