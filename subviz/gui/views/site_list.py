"""An instance of which only the sites are known: a user's own function."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from subviz.explaining.numbers import priced
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.marks import Key, draw_mark
from subviz.gui.views.site_marks import SitePicture
from subviz.runs.state import State


class SiteListView(SitePicture, Canvas):
    site_clicked = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._boxes: dict[int, QRectF] = {}

    def keys(self) -> list[Key]:
        return [Key("Site", theme.current().muted, "ring"), *(key for key, _ in self.marks())]

    def draw(self, painter: QPainter, area: QRectF) -> None:
        """If not all have room, the marked ones come first."""
        colours, instance, unit = theme.current(), self.state.timeline.instance, self.line_height
        marks, longest = self.marks(), max((priced(instance, site) for site in range(instance.n)), key=len)
        width = min(painter.fontMetrics().horizontalAdvance(longest), 9 * unit) + 2.2 * unit
        columns, rows = max(int(area.width() / width), 1), max(int(area.height() / (1.3 * unit)) - 1, 1)
        wanted = dict.fromkeys([*self.state.best, *self.state.focus, *range(min(instance.n, columns * rows))])
        shown = sorted(list(wanted)[: columns * rows])
        height, self._boxes = min((area.height() - unit) / math.ceil(len(shown) / columns), 2.2 * unit), {}
        for place, site in enumerate(shown):
            row, column = divmod(place, columns)
            self._boxes[site] = box = QRectF(area.left() + column * width, area.top() + row * height, width, height)
            centre = QPointF(box.left() + 0.7 * unit, box.center().y())
            draw_mark(painter, "ring", colours.muted, centre, 0.25 * unit)
            for key in (key for key, sites in marks if site in sites):
                draw_mark(painter, key.shape, key.colour, centre, (0.5 if key.shape == "frame" else 0.33) * unit)
            colour = colours.text if site in self.state.focus else colours.muted
            draw_text(painter, box.adjusted(1.5 * unit, 0, -4, 0), priced(instance, site), colour, Align.AlignLeft)
        if rest := instance.n - len(shown):
            last = QRectF(area.left(), area.bottom() - unit, area.width(), unit)
            draw_text(painter, last, f"… and {rest:,} more", colours.muted)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        for site, box in self._boxes.items():
            if event.button() == Qt.MouseButton.LeftButton and box.contains(event.position()):
                self.site_clicked.emit(site)
