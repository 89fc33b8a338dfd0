"""The first rows of the file, with the roles of its columns and its faults marked."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics

from subviz.gui.dialogs.importing.messages import reworded
from subviz.gui.kit import theme
from subviz.gui.kit.text import plain_tip
from subviz.problem.tables.citing import column_letters
from subviz.problem.tables.numerals import is_numeral
from subviz.readers.complaints import Fault
from subviz.readers.grid import Row
from subviz.readers.reading import Reading

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_PARTS = {"client_column": "clients", "site_column": "sites", "value_column": "values", "weight_column": "weights"}
_SHOWN_COLUMNS = 200
_SHOWN_LETTERS = 80


class Preview(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._rows: list[int] = []
        self._columns: list[int] = []
        self._cells: list[list[str]] = []
        self._faults: dict[tuple[int, int], Fault] = {}
        self._parts: dict[int, str] = {}
        self._header = 0

    def present(self, rows: list[Row], reading: Reading, faults: list[Fault]) -> None:
        self.beginResetModel()
        width = min(max((row.width for row in rows), default=0), _SHOWN_COLUMNS)
        self._rows = [row.number for row in rows]
        self._columns = sorted({*range(width), *(fault.column for fault in faults)})
        self._cells = [row.cells(max(self._columns) + 1) for row in rows]
        self._faults = {(fault.row, fault.column): fault for fault in faults}
        self._header = int(reading.found.get("header_row", 0))
        self._parts = self._column_parts(reading)
        self.endResetModel()

    def widths(self) -> list[int]:
        """For each column, in pixels. A title does not count, and the view's own measuring is far slower."""
        bold = QFontMetrics(_bold())
        rows = [cells for row, cells in zip(self._rows, self._cells, strict=True) if row >= self._header]
        widths = []
        for section, column in enumerate(self._columns):
            texts = (cells[column][:_SHOWN_LETTERS] for cells in rows if column < len(cells))
            longest = max([self.headerData(section, Qt.Orientation.Horizontal), *texts], key=len)
            widths.append(bold.horizontalAdvance(longest + "MM"))
        return widths

    def index_of(self, fault: Fault) -> QModelIndex:
        if fault.row not in self._rows:
            return QModelIndex()
        return self.index(self._rows.index(fault.row), self._columns.index(fault.column))

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self._columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self._rows[section])
        column = self._columns[section]
        return column_letters(column) + (f" · {self._parts[column]}" if column in self._parts else "")

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column, cells = self._rows[index.row()], self._columns[index.column()], self._cells[index.row()]
        text = cells[column][:_SHOWN_LETTERS] if column < len(cells) else ""
        fault, colours = self._faults.get((row, column)), theme.current()
        match role:
            case _Role.DisplayRole:
                return f"⚠ {text}" if fault else text
            case _Role.ToolTipRole if fault:
                return plain_tip(reworded(str(fault)))
            case _Role.BackgroundRole if fault:
                return QColor(theme.blend(colours.danger, 0.28))
            case _Role.BackgroundRole if row == self._header or (column in self._parts and row > self._header):
                return QColor(theme.blend(colours.accent, 0.16 if row == self._header else 0.07))
            case _Role.ForegroundRole if row < self._header:
                return QColor(colours.muted)
            case _Role.FontRole if row == self._header:
                return _bold()
            case _Role.TextAlignmentRole if is_numeral(text) and self._parts.get(column) not in ("clients", "sites"):
                return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def _column_parts(self, reading: Reading) -> dict[int, str]:
        """What the columns are used as. An option with offers of its own is about another file."""
        names = self._cells[self._rows.index(self._header)] if self._header in self._rows else []
        keys = {str(column + 1): column for column in self._columns}
        keys |= {name: column for column, name in enumerate(names)}
        used = {reading.found.get(o, ""): part for o, part in _PARTS.items() if o not in reading.offers}
        used |= dict.fromkeys(reading.options.ignore_columns, "left out")
        return {keys[key]: part for key, part in used.items() if key and key in keys}


def _bold() -> QFont:
    font = QFont()
    font.setBold(True)
    return font
