"""Asking for a file's name."""

import re
from pathlib import Path

from PySide6.QtWidgets import (
    QFileDialog,
    QWidget,
)


def ask_to_open(parent: QWidget, title: str, filters: str) -> list[str]:
    return QFileDialog.getOpenFileNames(parent, title, "", filters)[0]


def ask_to_save(parent: QWidget, title: str, name: str, filters: str) -> Path | None:
    """`name` is a suggestion without a suffix, and `filters` like "PNG (*.png);;PDF (*.pdf)"."""
    suffixes = re.findall(r"\*(\.\w+)", filters)
    suggestion = (re.sub(r"[^\w=+.-]+", "-", name).strip("-.") or "subviz") + suffixes[0]
    path, chosen = QFileDialog.getSaveFileName(parent, title, suggestion, filters)
    if not path or Path(path).suffix.lower() in suffixes:
        return Path(path) if path else None
    completed = Path(path + (re.findall(r"\*(\.\w+)", chosen) or suffixes)[0])
    # The dialog asked about overwriting only the name as it was typed.
    return ask_to_save(parent, title, completed.stem, filters) if completed.exists() else completed
