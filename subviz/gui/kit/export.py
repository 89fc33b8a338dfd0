"""Any view as a figure: PNG, SVG, PDF, or a picture on the clipboard."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import NamedTuple, Protocol, runtime_checkable

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPoint, QRect, QRectF, QSize, QSizeF
from PySide6.QtGui import QColor, QFont, QGuiApplication, QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QStackedWidget, QWidget

from subviz.files.writing import write_bytes
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, draw_text
from subviz.problem.checks import whole_number
from subviz.problem.errors import InputError
from subviz.problem.legible import legible_lines
from subviz.readers.disk import PathLike

FIGURE_SIZE = QSize(640, 400)
SIDES = (160, 4000)
_PNG_SCALE = 3


@runtime_checkable
class Drawable(Protocol):
    """Every view is. Text and tables also have `figure_height(width)`, and come out whole."""

    def paint_figure(self, painter: QPainter, size: QSize) -> None: ...


class Figure(NamedTuple):
    """It comes out light, whatever the window's theme."""

    view: QWidget
    title: str = ""
    size: QSize = FIGURE_SIZE

    def changed(self, title: str | None, size: Sequence[int] | None) -> "Figure":
        """With another title, or another width and height, where they are given."""
        sides = [whole_number(side, "A side of the figure", *SIDES) for side in size or ()]
        return Figure(self.view, self.title if title is None else title, QSize(*sides) if sides else self.size)

    def save(self, path: PathLike) -> None:
        suffix = Path(path).suffix.lower()
        if suffix not in _DEVICES:
            raise InputError(f"{path}: A figure cannot be written as '{suffix}'. End its name in .png, .svg or .pdf.")
        write_bytes(path, self.encoded(suffix))

    def encoded(self, suffix: str) -> bytes:
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        self._paint(lambda size, dpi: _DEVICES[suffix](buffer, size, dpi))
        content = bytes(buffer.data().data())
        # Qt copies a label's control characters into the XML, which forbids them.
        return legible_lines(content.decode(errors="replace")).encode() if suffix == ".svg" else content

    def image(self, scale: float = _PNG_SCALE) -> QImage:
        image = QImage()
        self._paint(lambda size, dpi: _raster(image, size, dpi, scale))
        return image

    def copy(self) -> None:
        QGuiApplication.clipboard().setImage(self.image())

    def _paint(self, device: Callable[[QSize, int], AbstractContextManager[QPainter]]) -> None:
        view = (isinstance(self.view, QStackedWidget) and self.view.currentWidget()) or self.view
        restyle = getattr(view, "restyle", view.update) if theme.current().dark else view.update
        heading, width = round(1.9 * view.fontMetrics().height()) if self.title else 0, self.size.width()
        with theme.on_paper():
            restyle()
            height = getattr(view, "figure_height", lambda _: self.size.height() - heading)(width)
            # Fonts are sized in points, so the device must have the screen's resolution.
            with device(QSize(width, heading + height), view.logicalDpiX()) as painter:
                painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
                painter.fillRect(QRect(0, 0, width, heading + height), QColor(theme.LIGHT.surface))
                if self.title:
                    painter.setFont(QFont(view.font().families(), view.font().pointSize() + 1, QFont.Weight.DemiBold))
                    draw_text(painter, QRectF(6, 0, width - 12, heading), self.title, theme.LIGHT.text, Align.AlignLeft)
                painter.translate(0, heading)
                assert isinstance(view, Drawable)
                view.paint_figure(painter, QSize(width, height))
        restyle()


@contextmanager
def _raster(image: QImage, size: QSize, dpi: int, scale: float) -> Iterator[QPainter]:
    image.swap(QImage(size * scale, QImage.Format.Format_RGB32))
    image.setDotsPerMeterX(round(dpi / 0.0254))
    image.setDotsPerMeterY(round(dpi / 0.0254))
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        yield painter


@contextmanager
def _png(buffer: QBuffer, size: QSize, dpi: int) -> Iterator[QPainter]:
    with _raster(image := QImage(), size, dpi, _PNG_SCALE) as painter:
        yield painter
    image.save(buffer, "PNG")  # type: ignore[call-overload]


@contextmanager
def _svg(buffer: QBuffer, size: QSize, dpi: int) -> Iterator[QPainter]:
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # The default, Tiny, cannot clip.
    generator.setOutputDevice(buffer)
    generator.setResolution(dpi)
    generator.setSize(size)
    generator.setViewBox(QRect(QPoint(), size))
    generator.setTitle("subviz")
    with QPainter(generator) as painter:
        yield painter


@contextmanager
def _pdf(buffer: QBuffer, size: QSize, dpi: int) -> Iterator[QPainter]:
    writer = QPdfWriter(buffer)
    writer.setResolution(dpi)
    writer.setPageSize(QPageSize(QSizeF(size) / dpi, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        yield painter


_DEVICES: dict[str, Callable[[QBuffer, QSize, int], AbstractContextManager[QPainter]]] = {
    ".png": _png,
    ".svg": _svg,
    ".pdf": _pdf,
}
