"""A read-only table that asks for a row's text only when the row is in sight."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, Literal, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from subviz.gui.kit import theme
from subviz.gui.kit.text import plain_tip
from subviz.study.results import Result

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole


class Entry(NamedTuple):
    text: str
    look: Literal["plain", "best", "muted", "danger"] = "plain"
    tip: str = ""
    result: Result | None = None
    """The run that a double-click opens."""


class Sheet(QTableView):
    chosen = Signal(object)
    """A `Result`."""

    def __init__(self, name: str) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.doubleClicked.connect(self._choose)

    def show_rows(self, headings: Sequence[str], count: int, row: Callable[[int], list[Entry]]) -> None:
        """The user's place in the table is kept while it only grows."""
        self._model.replace(headings, count, row)

    def size_columns(self, letters: Sequence[int]) -> None:
        """The first columns are this many letters wide, and the others share what is left."""
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for column, count in enumerate(letters):
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Fixed)
            header.resizeSection(column, self.fontMetrics().horizontalAdvance("0" * count) + 12)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and (result := self._model.entry(index).result):
            self.chosen.emit(result)


class _Model(QAbstractTableModel):
    def __init__(self, parent: Sheet) -> None:
        super().__init__(parent)
        self._headings: Sequence[str] = ()
        self._count = 0
        self._row: Callable[[int], list[Entry]] = lambda _: []

    def replace(self, headings: Sequence[str], count: int, row: Callable[[int], list[Entry]]) -> None:
        if headings != self._headings or count < self._count:
            self.beginResetModel()
            self._headings, self._count = headings, 0
            self.endResetModel()
        self._row = cache(row)
        if count > self._count:
            self.beginInsertRows(QModelIndex(), self._count, count - 1)
            self._count = count
            self.endInsertRows()
        if count:
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(headings) - 1))

    def entry(self, index: _Index) -> Entry:
        return self._row(index.row())[index.column()]

    def rowCount(self, parent: _Index | None = None) -> int:
        return self._count

    def columnCount(self, parent: _Index | None = None) -> int:
        return len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == _Role.DisplayRole:
            return self._headings[section]
        return _alignment(section) if role == _Role.TextAlignmentRole else None

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        entry, colours = self.entry(index), theme.current()
        match role, entry.look:
            case _Role.DisplayRole, _:
                return entry.text
            case _Role.ToolTipRole, _:
                return plain_tip(entry.tip or entry.text)
            case _Role.TextAlignmentRole, _:
                return _alignment(index.column())
            case _Role.ForegroundRole, "muted" | "danger":
                return QColor(getattr(colours, entry.look))
            case _Role.BackgroundRole, "best":
                return theme.faded(colours.best, 0.13)
            case _Role.FontRole, "best":
                font = QFont()
                font.setBold(True)
                return font
        return None


def _alignment(column: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
