"""Telling and asking the user. The dialogs do not block, so the window lives on."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

_MOST_DIALOGS = 3
"""An exception in a paint method comes again with every frame."""


def ask(parent: QWidget, question: str, answers: dict[str, Callable[[], object]]) -> None:
    """The first answer is the default. Cancel is always there too."""
    box = _box(parent, QMessageBox.Icon.Question, question, QMessageBox.StandardButton.Cancel)
    for text, then in answers.items():
        answer = box.addButton(text, QMessageBox.ButtonRole.AcceptRole)
        answer.clicked.connect(lambda _=False, then=then: then())
        box.setDefaultButton(box.defaultButton() or answer)
    box.open()


def tell(parent: QWidget, message: str, details: str = "") -> None:
    window = parent.window()
    showing = [box.text() for box in window.findChildren(QMessageBox) if box.isVisible()]
    if message in showing or len(showing) >= _MOST_DIALOGS:
        return
    box = _box(parent, QMessageBox.Icon.Warning, message, QMessageBox.StandardButton.Ok)
    box.setDetailedText(details)
    box.open()


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str, button: QMessageBox.StandardButton) -> QMessageBox:
    box = QMessageBox(icon, "subviz", text, button, parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box
