"""A virtual table: only the rows in sight are ever made."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, draw_text
from subviz.gui.kit.text import plain_tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
_FIGURE_ROWS, _MOST_ENTRIES = 40, 30


class Column(NamedTuple):
    title: str
    tip: str = ""
    width: int = 0
    """In digits. The columns with none share the room that is left."""
    numeric: bool = False
    listing: str = ""
    """What parts the entries of a list. One that does not fit keeps its last entries, and counts the others."""


class Cell(NamedTuple):
    text: str = ""
    colour: str = ""
    bold: bool = False
    tint: str = ""
    """A colour that shows faintly behind the text."""
    bar: float | None = None
    """The share of the cell that a bar fills."""
    tip: str = ""


Row: TypeAlias = Sequence[Cell | str]


class Table(QTableView):
    """Its signals name a row. With `by_cell`, single cells are selected, and `currentIndex` tells the column."""

    chosen = Signal(int)
    opened = Signal(int)
    entered_by_key = Signal(QModelIndex)

    def __init__(self, columns: Sequence[Column] = (), *, by_cell: bool = False) -> None:
        super().__init__(showGrid=False)
        self.placeholder = ""
        self._model, self._fitted, self._quiet = _Model(self, columns), object(), False
        self.setModel(self._model)
        self.setItemDelegate(_Cells(self))
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectItems if by_cell else self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.horizontalHeader().setHighlightSections(False)
        self.selectionModel().selectionChanged.connect(self._announce)
        self.doubleClicked.connect(lambda index: self.opened.emit(index.row()))
        theme.changed.connect(self.restyle)

    @property
    def columns(self) -> Sequence[Column]:
        return self._model.columns

    def set_columns(self, columns: Sequence[Column]) -> None:
        """Other columns empty the table."""
        if columns != self.columns:
            self._model.reset(columns)

    def show_rows(self, count: int, row_at: Callable[[int], Row]) -> None:
        """The scroll position and the selection stay."""
        self._quiet = True
        self._fit_to_font()
        self._model.replace(count, row_at)
        self._quiet = False
        self.viewport().update()

    def mark_row(self, row: int | None) -> None:
        """Select a row, or none, without a signal."""
        self._quiet = True
        if row is None:
            self.clearSelection()
        elif self.selected_row() != row:
            self.selectRow(row)
        self._quiet = False

    def widen(self, place: int, text: str) -> None:
        """Give a column its usual width, or more if this text needs it."""
        metrics = self.fontMetrics()
        usual = metrics.horizontalAdvance("0" * self.columns[place].width)
        self.setColumnWidth(place, max(usual, metrics.horizontalAdvance(text)) + 10)

    def selected_row(self) -> int | None:
        return next((index.row() for index in self.selectedIndexes()), None)

    def cell(self, row: int, column: int) -> Cell:
        return self._model.cell(row, column)

    def restyle(self) -> None:
        self._model.forget()

    def figure_height(self, width: int) -> int:
        return (min(self._model.count, _FIGURE_ROWS + 1) + 1) * self.verticalHeader().defaultSectionSize() + 6

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        """The first rows, with no scroll bar and no selection."""
        colours, count, height = theme.current(), self._model.count, self.verticalHeader().defaultSectionSize()
        fixed = sum(self.columnWidth(place) for place, column in enumerate(self.columns) if column.width)
        free = sum(not column.width for column in self.columns)
        shrink = min((size.width() - 100 * free) / max(fixed, 1), 1.0)
        left = 0.0
        for place, column in enumerate(self.columns):
            width = shrink * self.columnWidth(place) if column.width else (size.width() - shrink * fixed) / free
            cells = [Cell(column.title, colours.muted), *(self.cell(row, place) for row in range(count)[:_FIGURE_ROWS])]
            for row, cell in enumerate(cells):
                _draw_cell(painter, QRectF(left, row * height, width, height), cell, column, self.font())
            left += width
        painter.fillRect(QRectF(0, height, size.width(), 1), QColor(colours.border))
        if count > _FIGURE_ROWS:
            rest = Cell(f"… and {count - _FIGURE_ROWS:,} more", colours.muted)
            _draw_cell(painter, QRectF(0, (_FIGURE_ROWS + 1) * height, left, height), rest, Column(""), self.font())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.opened.emit(self.currentIndex().row())
            self.entered_by_key.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._model.count:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.current().muted))
                box = self.viewport().rect().adjusted(12, 0, -12, 0)
                painter.drawText(box, Align.AlignCenter | Qt.TextFlag.TextWordWrap, self.placeholder)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and self.model():
            self._fit_to_font()

    def _fit_to_font(self) -> None:
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        if self._fitted == (fitted := (metrics.height(), self.columns)):
            return
        self._fitted = fitted
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 5)
        for place, column in enumerate(self.columns):
            if column.width:
                header.setSectionResizeMode(place, QHeaderView.ResizeMode.Interactive)
                header.resizeSection(place, column.width * metrics.horizontalAdvance("0") + 10)
            else:
                header.setSectionResizeMode(place, QHeaderView.ResizeMode.Stretch)

    def _announce(self) -> None:
        if not self._quiet and (row := self.selected_row()) is not None:
            self.chosen.emit(row)


class _Model(QAbstractTableModel):
    def __init__(self, table: Table, columns: Sequence[Column]) -> None:
        super().__init__(table)
        self.columns, self.count = columns, 0
        self._make_row: Callable[[int], Row] = lambda _: ()
        self._made: dict[int, list[Cell]] = {}

    def reset(self, columns: Sequence[Column]) -> None:
        self.beginResetModel()
        self.columns, self.count = columns, 0
        self.endResetModel()

    def replace(self, count: int, make_row: Callable[[int], Row]) -> None:
        if count < self.count:
            self.beginRemoveRows(_TOP, count, self.count - 1)
            self.count = count
            self.endRemoveRows()
        self._make_row, self._made = make_row, {}
        if count > self.count:
            self.beginInsertRows(_TOP, self.count, count - 1)
            self.count = count
            self.endInsertRows()
        if count:
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(self.columns) - 1))

    def forget(self) -> None:
        """Rows are made again, in the colours of a new theme."""
        self._made = {}

    def cell(self, row: int, column: int) -> Cell:
        if row not in self._made:
            self._made[row] = [Cell(cell) if isinstance(cell, str) else cell for cell in self._make_row(row)]
        return self._made[row][column]

    def rowCount(self, parent: Index = _TOP) -> int:
        return self.count

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> str | None:
        if role not in (Role.DisplayRole, Role.AccessibleTextRole, Role.ToolTipRole):
            return None
        cell = self.cell(index.row(), index.column())
        return plain_tip(cell.tip or cell.text) if role == Role.ToolTipRole else cell.text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        column = self.columns[section]
        if role == Role.TextAlignmentRole:
            return _alignment(column) | Align.AlignVCenter
        return column.title if role == Role.DisplayRole else plain_tip(column.tip) if role == Role.ToolTipRole else None


class _Cells(QStyledItemDelegate):
    """Paints a cell in one call, where the default would ask the model about seven roles."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        box, table = QRectF(option.rect), self._table
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, theme.faded(theme.current().accent, 0.2))
        _draw_cell(painter, box, table.cell(index.row(), index.column()), table.columns[index.column()], table.font())


def _draw_cell(painter: QPainter, box: QRectF, cell: Cell, column: Column, usual: QFont) -> None:
    colours, font, text = theme.current(), QFont(usual), cell.text
    if cell.tint:
        painter.fillRect(box, theme.faded(cell.tint, 0.13))
    box = box.adjusted(5, 0, -5, 0)
    if cell.bar is not None:
        painter.fillRect(box.adjusted(0, 5, -box.width() * (1 - cell.bar), -5), QColor(colours.bound))
    font.setBold(cell.bold)
    if column.listing and QFontMetricsF(font).horizontalAdvance(text) > box.width():
        font.setPointSizeF(0.78 * font.pointSizeF())  # A long set is shrunk before it is cut.
    painter.setFont(font)
    entries, left_out = text.split(column.listing) if column.listing else [], 0
    while left_out + 1 < len(entries) and QFontMetricsF(font).horizontalAdvance(text) > box.width():
        left_out = max(left_out + 1, len(entries) - _MOST_ENTRIES)
        text = f"({left_out} more) {column.listing.join(entries[left_out:])}"
    draw_text(painter, box, text, cell.colour or colours.text, _alignment(column))


def _alignment(column: Column) -> Align:
    return Align.AlignRight if column.numeric else Align.AlignLeft
