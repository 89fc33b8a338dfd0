"""Telling the user that something went wrong. The dialogs do not block, so the window lives on."""

import traceback
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from subviz.files.folders import user_folder
from subviz.problem.errors import InputError
from subviz.runs.run import software_versions

_LOG_BYTES = 1_000_000
_MOST_DIALOGS = 3
"""An exception in a paint method comes again with every frame."""


def log_path() -> Path:
    return user_folder() / "errors.log"


def report_exception(parent: QWidget, error: BaseException) -> None:
    """Bad input gets its own message. Anything else is logged, and shown with details to copy."""
    if isinstance(error, InputError):
        tell(parent, str(error))
        return
    versions = ", ".join(f"{name} {version}" for name, version in software_versions().items())
    details = f"{datetime.now():%Y-%m-%d %H:%M:%S}, {versions}\n{''.join(traceback.format_exception(error))}\n"
    with suppress(OSError):
        log = log_path()
        log.parent.mkdir(parents=True, exist_ok=True)
        full = log.exists() and log.stat().st_size > _LOG_BYTES
        with log.open("w" if full else "a", encoding="utf-8", errors="replace") as file:
            file.write(details)
    summary = f"Something unexpected happened: {type(error).__name__}: {error}"
    tell(parent, f"{summary}\n\nWhat was found so far is kept. The details are also in {log_path()}.", details)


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
