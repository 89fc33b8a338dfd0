"""Writing a new method's file from a template."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from subviz.files.templates import TEMPLATES, template
from subviz.files.writing import write_bytes
from subviz.gui.kit.file_dialogs import ask_to_save
from subviz.gui.kit.widgets import choice, column, form, label, ok_or_cancel

_HOW = (
    "A method is a Python function of some ten lines. This writes a commented file, which you then open in any editor. "
    "Each time that you save it, the window runs it again, and a referee checks its bounds."
)


class NewMethodDialog(QDialog):
    def __init__(self, parent: QWidget, written: Callable[[Path], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("New method")
        self._written, self.start = written, choice("The template", TEMPLATES)
        parts = label(_HOW, wrap=True), form(("Start from", self.start)), ok_or_cancel(self, "Save…")
        self.setLayout(column(*parts, margin=14, spacing=12))

    def accept(self) -> None:
        name = TEMPLATES[self.start.currentText()]
        if path := ask_to_save(self, "Save the method", f"my_{name}", "Python (*.py)"):
            write_bytes(path, template(name).encode())
            super().accept()
            self._written(path)
