"""Any view as PNG, SVG or PDF."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPoint, QRect, QSize, QSizeF
from PySide6.QtGui import QColor, QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QStackedWidget, QWidget

from subviz.files.disk import PathLike, write_bytes
from subviz.gui.kit import theme
from subviz.gui.kit.file_dialogs import ask_to_save
from subviz.problem.errors import InputError

FIGURE_SIZE = QSize(640, 400)
_PNG_SCALE = 3


def export_with_dialog(view: QWidget, name: str) -> None:
    if path := ask_to_save(view, "Export figure", name, "PNG (*.png);;SVG (*.svg);;PDF (*.pdf)"):
        export_figure(view, path)


def export_figure(view: QWidget, path: PathLike) -> None:
    """Plots and drawings, which have `paint_figure`, come out light and at one size; tables as they are."""
    suffix = Path(path).suffix.lower()
    if suffix not in _DEVICES:
        raise InputError(f"{path}: A figure cannot be written as '{suffix}'. End its name in .png, .svg or .pdf.")
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    shown = (isinstance(view, QStackedWidget) and view.currentWidget()) or view
    paint_figure = getattr(shown, "paint_figure", None)
    size = FIGURE_SIZE if paint_figure else view.size()
    # Fonts are sized in points, so the device must have the screen's resolution.
    with _DEVICES[suffix](buffer, size, view.logicalDpiX()) as painter:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        painter.fillRect(QRect(QPoint(), size), QColor((theme.LIGHT if paint_figure else theme.current()).surface))
        if paint_figure:
            with theme.on_paper():
                paint_figure(painter, size)
            getattr(shown, "restyle", shown.update)()
        else:
            view.render(painter, QPoint(), renderFlags=QWidget.RenderFlag.DrawChildren)
    write_bytes(path, bytes(buffer.data().data()))


@contextmanager
def _png(buffer: QBuffer, size: QSize, dpi: int) -> Iterator[QPainter]:
    image = QImage(size * _PNG_SCALE, QImage.Format.Format_RGB32)
    image.setDotsPerMeterX(round(dpi / 0.0254))
    image.setDotsPerMeterY(round(dpi / 0.0254))
    with QPainter(image) as painter:
        painter.scale(_PNG_SCALE, _PNG_SCALE)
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
