"""One call of SUB-ICG: the rates, the sets that it mixes, and the sets that it drew."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from subviz.algorithms.core import events as ev
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.marks import draw_mark, draw_symbols
from subviz.gui.views.base import StateView
from subviz.gui.views.site_axis import draw_site_names
from subviz.runs.state import State

_MOST_TIGHT = 2


class DrawsView(StateView, Canvas):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state

    def placeholder(self) -> str:
        return "" if self.state.latest(ev.Rated) else "SUB-ICG's latest draw appears here."

    def draw(self, painter: QPainter, area: QRectF) -> None:
        colours, timeline, unit = theme.current(), self.state.timeline, self.line_height
        rated = self.state.latest(ev.Rated)
        assert rated
        grid = area.adjusted(3.6 * unit, 0, 0, 0)
        step = grid.width() / len(rated.sites)
        middles = {site: grid.left() + (place + 0.5) * step for place, site in enumerate(rated.sites)}
        draw_site_names(
            painter, timeline.instance, rated.sites, QRectF(grid.left(), area.top(), grid.width(), unit), rated.sites
        )
        y = area.top() + 3.2 * unit
        for site, rate in zip(rated.sites, rated.rates, strict=True):
            height = 1.1 * unit * rate / (max(rated.rates) or 1)
            painter.fillRect(
                QRectF(middles[site] - 0.3 * step, y - height, 0.6 * step, height),
                QColor(theme.blend(colours.muted, 0.5)),
            )
            if step > 2 * unit:
                draw_text(
                    painter,
                    QRectF(middles[site] - step / 2, y - height - unit, step, unit),
                    f"{rate:.2f}",
                    colours.muted,
                )
        self._name(painter, area, y - 0.6 * unit, "Rate p_{i}")
        parents = [("S♮", timeline.constraints[row].chosen, colours.pool) for row in rated.tight[:_MOST_TIGHT]]
        for name, chosen, colour in [*parents, ("S^{(t)}", rated.chosen, colours.current)]:
            y += 1.1 * unit
            self._name(painter, area, y - 0.4 * unit, name)
            for site in middles.keys() & set(chosen):
                draw_mark(painter, "disc", colour, QPointF(middles[site], y - 0.4 * unit), min(0.3 * unit, 0.45 * step))
        drew = self.state.latest(ev.Drew) if not isinstance(self.state.event, ev.Rated) else None
        rest = QRectF(area.left(), y + 0.3 * unit, area.width(), area.bottom() - y - 0.3 * unit)
        if drew is None or not drew.sets or rest.height() < 5:
            return
        shown = drew.sets[: int(rest.height())]
        height = min(rest.height() / len(shown), unit)
        for place, text in enumerate((f"{len(drew.sets):,}", "drawn")):
            draw_text(
                painter,
                QRectF(rest.left(), rest.top() + place * unit, 3.4 * unit, unit),
                text,
                colours.text,
                Align.AlignLeft,
            )
        for place, chosen in enumerate(shown):
            for site in middles.keys() & set(chosen):
                cell = QRectF(middles[site] - 0.3 * step, rest.top() + place * height, 0.6 * step, height * 0.8)
                painter.fillRect(cell, QColor(colours.bound))

    def tip_at(self, point: QPointF) -> str:
        return (
            "Each thin row is a drawn set. Its sites come from a set whose constraint is tight and from the BIP's "
            "solution, and a site with a higher rate is more likely to be taken."
        )

    def _name(self, painter: QPainter, area: QRectF, middle: float, markup: str) -> None:
        painter.setPen(QColor(theme.current().text))
        draw_symbols(painter, QPointF(area.left(), middle - self.line_height / 2), markup)
