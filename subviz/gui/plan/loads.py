"""Where there is no map: a bar for each chosen site, as long as what it does."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.marks import Key
from subviz.gui.views.base import StateView
from subviz.planning import wording as say
from subviz.planning.outcome import rated
from subviz.planning.service import mean_level, trips
from subviz.problem.nouns import plural
from subviz.problem.types import Ints, Subset
from subviz.runs.state import State

_MOST_BARS = 40


class LoadsView(StateView, Canvas):
    site_clicked = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self.beyond: tuple[str, Ints] = "", np.empty(0, np.int64)
        self.today: Subset = ()
        self._bars: tuple[object, list[tuple[float, float, int, str]]] = None, []
        self._rows: list[tuple[QRectF, int]] = []

    def placeholder(self) -> str:
        return (
            "" if self.state.best else f"A bar for each chosen {self.state.timeline.instance.words.site} appears here."
        )

    def keys(self) -> list[Key]:
        instance, colours = self.state.timeline.instance, theme.current()
        served = f"{say.capital(say.demand(instance))} that it serves"
        own = Key(
            served if instance.data.by_best_site else "What the plan would lose without it", colours.accent, "square"
        )
        return [own, *[Key(self.beyond[0], colours.danger, "square")] * bool(len(self.beyond[1]))]

    def bars(self) -> list[tuple[float, float, int, str]]:
        """From the longest down: the length, the part that is beyond the limit, the site, and a remark."""
        instance, chosen = self.state.timeline.instance, self.state.best
        if self._bars[0] != (key := (instance, chosen, self.beyond[0])):
            bars = map(self._load, chosen) if instance.data.by_best_site else map(self._loss, chosen[: 4 * _MOST_BARS])
            self._bars = key, sorted(bars, key=lambda bar: -bar[0])
        return self._bars[1]

    def _load(self, site: int) -> tuple[float, float, int, str]:
        instance, chosen, far = self.state.timeline.instance, self.state.best, self.beyond[1]
        service = trips(instance, chosen)
        weight, own = service.load(site)[1], service.site == site
        remark = f"{say.amount(weight)} ({say.share(weight / (service.weights.sum() or 1))})"
        if instance.data.travel and weight:
            remark += f", mean {say.trip(instance, mean_level(service, site))}"
        return weight, float(service.weights[far][own[far]].sum()), site, remark

    def _loss(self, site: int) -> tuple[float, float, int, str]:
        instance, chosen = self.state.timeline.instance, self.state.best
        loss = rated(instance, chosen).value - rated(instance, tuple(each for each in chosen if each != site)).value
        return loss, 0.0, site, say.amount(loss)

    def draw(self, painter: QPainter, area: QRectF) -> None:
        instance, colours, metrics, line = (
            self.state.timeline.instance,
            theme.current(),
            painter.fontMetrics(),
            self.line_height,
        )
        room, count = min(max(int(area.height() / (1.15 * line)), 2), _MOST_BARS), len(self.state.best)
        bars = self.bars()[: room if count <= room else room - 1]
        step = min(area.height() / min(count, room), 2.4 * line)
        names = [instance.sites[site] + " (new)" * bool(self.today and site not in self.today) for *_, site, _ in bars]
        left = min(max(map(metrics.horizontalAdvance, names)) + 8, 0.35 * area.width())
        right = max(metrics.horizontalAdvance(remark) for *_, remark in bars) + 10
        right *= left + right < 0.8 * area.width()
        scale, self._rows = (area.width() - left - right) / (bars[0][0] or 1), []
        for place, (name, (length, far, site, remark)) in enumerate(zip(names, bars, strict=True)):
            box = QRectF(area.left(), area.top() + place * step, area.width(), step)
            self._rows.append((box, site))
            draw_text(painter, QRectF(box.left(), box.top(), left - 6, step), name, colours.text, Align.AlignRight)
            bar = QRectF(box.left() + left, box.top() + 0.18 * step, max(length * scale, 1), 0.64 * step)
            painter.fillRect(bar, QColor(colours.accent))
            painter.fillRect(bar.adjusted((length - far) * scale, 0, 0, 0) if far else QRectF(), QColor(colours.danger))
            if right:
                draw_text(
                    painter, QRectF(bar.right() + 6, box.top(), right - 6, step), remark, colours.muted, Align.AlignLeft
                )
        if rest := count - len(bars):
            box = QRectF(area.left(), area.top() + len(bars) * step, area.width(), step)
            draw_text(
                painter, box, f"… and {rest:,} more {plural(instance.words.site)}", colours.muted, Align.AlignLeft
            )

    def site_at(self, point: QPointF) -> int | None:
        return next((site for box, site in self._rows if box.contains(point) and site in self.state.best), None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (site := self.site_at(event.position())) is not None:
            self.site_clicked.emit(site)
