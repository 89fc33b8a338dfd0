"""The bases of views that paint themselves: one that stands still, and one that zooms and pans."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from subviz.gui.kit import theme
from subviz.gui.kit.marks import Key, draw_legend, legend_height
from subviz.gui.kit.text import plain_tip

Align = Qt.AlignmentFlag
_ONE_LINE = Align.AlignVCenter.value | Qt.TextFlag.TextDontClip.value | Qt.TextFlag.TextSingleLine.value
_LEAST_POINTS = 7.0


class Canvas(QWidget):
    """A subclass paints in `draw`, into whatever area it is given: the screen's or a figure's."""

    def __init__(self) -> None:
        super().__init__()
        self.with_legend = True
        self.note = ""
        """A line above the drawing."""
        self.area = QRectF()
        """Where the latest drawing went."""
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(100, 60)

    def placeholder(self) -> str:
        """What to say while there is nothing to draw."""
        return ""

    def keys(self) -> Sequence[Key]:
        return ()

    def draw(self, painter: QPainter, area: QRectF) -> None:
        raise NotImplementedError

    def tip_at(self, point: QPointF) -> str:
        return ""

    @property
    def line_height(self) -> float:
        return QFontMetricsF(self.font()).height()

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        whole = QRectF(0, 0, size.width(), size.height())
        painter.fillRect(whole, QColor(theme.current().surface))
        painter.setFont(self.font())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        inner = whole.adjusted(6, 4, -6, -4)
        if message := self.placeholder():
            painter.setPen(QColor(theme.current().muted))
            painter.drawText(inner.adjusted(16, 0, -16, 0), Align.AlignCenter | Qt.TextFlag.TextWordWrap, message)
            return
        keys = self.keys() if self.with_legend else ()
        height = legend_height(QFontMetricsF(self.font()), keys, inner.width())
        draw_legend(painter, keys, inner.adjusted(0, inner.height() - height + 3, 0, 0))
        above = 1.4 * self.line_height * bool(self.note)
        if self.note:
            line = QRectF(inner.left(), inner.top(), inner.width(), self.line_height)
            draw_text(painter, line, self.note, theme.current().muted, Align.AlignLeft)
        self.area = inner.adjusted(0, above, 0, -height)
        painter.setClipRect(self.area)
        if self.area.height() > 20:
            self.draw(painter, self.area)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint_figure(painter, self.size())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and not self.placeholder():
            QToolTip.showText(event.globalPos(), plain_tip(self.tip_at(QPointF(event.pos()))), self)
            return True
        return super().event(event)


def draw_text(painter: QPainter, box: QRectF, text: str, colour: str, align: Align = Align.AlignHCenter) -> None:
    """One line. If it is too long, it gets smaller type where that is enough, and else it is shortened."""
    painter.setPen(QColor(colour))
    font, room = painter.font(), box.width() + 1
    if QFontMetricsF(font).horizontalAdvance(text) > room:
        smaller = fitted(font, [text], room)
        if QFontMetricsF(smaller).horizontalAdvance(text) <= room:
            painter.setFont(smaller)
        else:
            text = QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, room)
    painter.drawText(box, align.value | _ONE_LINE, text)
    painter.setFont(font)


def fitted(font: QFont, texts: Iterable[str], width: float) -> QFont:
    """The font, made smaller until each text fits, but never too small to read."""
    font, widest = QFont(font), max(texts, key=QFontMetricsF(font).horizontalAdvance, default="")
    while QFontMetricsF(font).horizontalAdvance(widest) > width and font.pointSizeF() > _LEAST_POINTS:
        font.setPointSizeF(max(font.pointSizeF() - 0.5, _LEAST_POINTS))
    return font


class ZoomCanvas(Canvas):
    """The drawing is laid out in a `frame` that the wheel enlarges and dragging moves."""

    def __init__(self) -> None:
        super().__init__()
        self.zoom = 1.0
        self.most_zoom, self.most_zoom_down = 200.0, 200.0
        self._centre = QPointF(0.5, 0.5)
        """The point of the frame, as shares of its sides, that lies in the middle of the area."""
        self._pressed: QPointF | None = None
        self._dragged = False
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleDescription("Scroll or press + and - to zoom, drag to pan, and press 0 to fit.")

    def clicked(self, point: QPointF) -> None:
        """A click that was no drag."""

    def moved(self) -> None:
        """The user dragged the drawing."""

    def frame(self) -> QRectF:
        across = min(self.zoom, self.most_zoom)
        down = min(across, max(self.most_zoom_down, 1.0))
        self._centre = QPointF(_within(self._centre.x(), across), _within(self._centre.y(), down))
        width, height = self.area.width() * across, self.area.height() * down
        corner = self.area.center() - QPointF(self._centre.x() * width, self._centre.y() * height)
        return QRectF(corner.x(), corner.y(), width, height)

    def pan(self, by: QPointF) -> None:
        frame = self.frame()
        if not frame.isEmpty():
            self._centre -= QPointF(by.x() / frame.width(), by.y() / frame.height())

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        before, around = self.frame(), around or self.area.center()
        if before.isEmpty():
            return
        share = (around.x() - before.x()) / before.width(), (around.y() - before.y()) / before.height()
        self.zoom = min(max(self.zoom * factor, 1.0), self.most_zoom)
        after = self.frame()
        self.pan(around - after.topLeft() - QPointF(share[0] * after.width(), share[1] * after.height()))
        self.update()

    def fit(self) -> None:
        self.zoom = 1.0
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom_by(1.3 ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        factor = {"+": 1.5, "=": 1.5, "-": 1 / 1.5, "0": 0.0}.get(event.text())
        if factor is None:
            super().keyPressEvent(event)
        else:
            self.zoom_by(factor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._dragged = (
            event.position() if event.button() == Qt.MouseButton.LeftButton else None,
            False,
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and (self._dragged or (event.position() - self._pressed).manhattanLength() > 4):
            self.pan(event.position() - self._pressed)
            self._pressed, self._dragged = event.position(), True
            self.moved()
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and not self._dragged and not self.placeholder():
            self.clicked(event.position())
        self._pressed = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()


def _within(centre: float, zoom: float) -> float:
    """Keep the frame over the whole area."""
    return min(max(centre, 0.5 / zoom), 1 - 0.5 / zoom)
