"""Giving a figure its title and size, and saving or copying it."""

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QDialog, QLabel, QLineEdit

from subviz.gui.kit.export import FIGURE_SIZE, SIDES, Figure
from subviz.gui.kit.file_dialogs import ask_to_save
from subviz.gui.kit.widgets import STRETCH, button, choice, column, counter, form, holder, label, row

_SIZES = {"Article": FIGURE_SIZE, "Slide": QSize(960, 540), "Column": QSize(420, 320), "Square": QSize(560, 560)}
_PREVIEW = QSize(640, 400)


class ExportDialog(QDialog):
    """`name` is suggested for the file."""

    def __init__(self, figure: Figure, name: str) -> None:
        super().__init__(figure.view.window())
        self._view, self._name = figure.view, name
        self.setWindowTitle("Export a figure")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.title = QLineEdit(figure.title, placeholderText="none")
        self.preset = choice("A usual size", _SIZES, self._use_preset)
        self.across, self.down = (
            counter("Width", *SIDES, figure.size.width()),
            counter("Height", *SIDES, figure.size.height()),
        )
        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.preview.setFixedSize(_PREVIEW)
        self._soon = QTimer(self, singleShot=True, interval=150)
        self._soon.timeout.connect(self._show_preview)
        for signal in (self.title.textChanged, self.across.valueChanged, self.down.valueChanged):
            signal.connect(lambda _: self._soon.start())
        self.copy_button = button("Copy", self._copy, "Put it on the clipboard, to paste into a slide")
        self.save_button = button("Save…", self._save, "As PNG, SVG or PDF", primary=True)
        self.save_button.setDefault(True)
        size = holder(
            row(
                self.preset,
                self.across,
                label("×"),
                self.down,
                label("A PNG has three times as many pixels.", "muted"),
                STRETCH,
            )
        )
        buttons = row(STRETCH, button("Cancel", self.reject), self.copy_button, self.save_button)
        self.setLayout(
            column(self.preview, form(("Title", self.title), ("Size", size)), buttons, margin=12, spacing=10)
        )
        self._show_preview()

    def figure(self) -> Figure:
        return Figure(self._view, self.title.text().strip(), QSize(self.across.value(), self.down.value()))

    def _use_preset(self) -> None:
        size = _SIZES[self.preset.currentText()]
        self.across.setValue(size.width())
        self.down.setValue(size.height())

    def _show_preview(self) -> None:
        ratio = self.devicePixelRatio()
        image = self.figure().image(ratio)
        if image.size().boundedTo(room := _PREVIEW * ratio) != image.size():
            image = image.scaled(room, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        self.preview.setPixmap(QPixmap.fromImage(image))

    def _copy(self) -> None:
        self.figure().copy()
        self.accept()

    def _save(self) -> None:
        if path := ask_to_save(self, "Export figure", self._name, "PNG (*.png);;SVG (*.svg);;PDF (*.pdf)"):
            self.figure().save(path)
            self.accept()
