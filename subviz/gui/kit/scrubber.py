"""The slider of a timeline."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSlider, QStyle

from subviz.gui.kit import theme
from subviz.gui.kit.marks import draw_mark

_HANDLE = 12


class Scrubber(QSlider):
    """A slider that goes where it is clicked, and carries a green mark at each of `marks`."""

    def __init__(self, name: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.marks: list[int] = []
        self.setAccessibleName(name)
        self.setMinimumSize(80, 26)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position = round(event.position().x()) - _HANDLE // 2
        self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), position, self.width() - _HANDLE))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for x in {round(mark / max(self.maximum(), 1) * (self.width() - _HANDLE)) for mark in self.marks}:
                draw_mark(painter, "wedge", theme.current().best, QPointF(x + _HANDLE / 2, 3), 3.5)
