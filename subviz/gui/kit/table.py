"""A virtual table: only the rows in sight are ever made."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, draw_text
from subviz.gui.kit.text import plain_tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()


class Column(NamedTuple):
    title: str
    tip: str
    width: int = 0
    """In digits. A column with none takes the room that is left."""
    numeric: bool = False
    end_matters: bool = False
    """Text that does not fit loses its start instead."""


class Row(NamedTuple):
    cells: Sequence[str]
    colour: str = ""
    """Of the first cell's text."""
    bold: Collection[int] = ()
    bar: float | None = None
    """The share of the last cell that a bar fills."""


class Table(QTableView):
    chosen = Signal(int)
    opened = Signal(int)

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self.placeholder = ""
        self._model = _Model(self, columns)
        self.setModel(self._model)
        self.setItemDelegate(_Cells(self))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.horizontalHeader().setHighlightSections(False)
        self._quiet = False
        self.selectionModel().selectionChanged.connect(self._announce)
        self.activated.connect(lambda index: self.opened.emit(index.row()))

    def show_rows(self, count: int, row_at: Callable[[int], Row], selected: int | None = None) -> None:
        """The scroll position stays, unless the selection has moved."""
        self._quiet = True
        self._fit_to_font()
        self._model.replace(count, row_at)
        if selected is None:
            self.clearSelection()
        elif self.selected_row() != selected:
            self.selectRow(selected)
        self._quiet = False
        self.viewport().update()

    def widen(self, place: int, text: str) -> None:
        """Give a column its usual width, or more if this text needs it."""
        metrics = self.fontMetrics()
        usual = metrics.horizontalAdvance("0" * self._model.columns[place].width)
        self.setColumnWidth(place, max(usual, metrics.horizontalAdvance(text)) + 10)

    def selected_row(self) -> int | None:
        return next((index.row() for index in self.selectionModel().selectedRows()), None)

    def row_at(self, row: int) -> Row:
        return self._model.row_at(row)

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
        if self.verticalHeader().defaultSectionSize() == metrics.height() + 5:
            return
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 5)
        for place, column in enumerate(self._model.columns):
            if column.width:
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
        self._make_row: Callable[[int], Row] = lambda _: Row(())
        self._made: dict[int, Row] = {}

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

    def row_at(self, row: int) -> Row:
        if row not in self._made:
            self._made[row] = self._make_row(row)
        return self._made[row]

    def rowCount(self, parent: Index = _TOP) -> int:
        return self.count

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> str | None:
        if role not in (Role.DisplayRole, Role.AccessibleTextRole, Role.ToolTipRole):
            return None
        text = self.row_at(index.row()).cells[index.column()]
        return plain_tip(text) if role == Role.ToolTipRole else text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        column = self.columns[section]
        if role == Role.TextAlignmentRole:
            return (Align.AlignRight if column.numeric else Align.AlignLeft) | Align.AlignVCenter
        return column.title if role == Role.DisplayRole else plain_tip(column.tip) if role == Role.ToolTipRole else None


class _Cells(QStyledItemDelegate):
    """Paints a cell in one call, where the default would ask the model about seven roles."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, row, place = theme.current(), self._table.row_at(index.row()), index.column()
        box = QRectF(option.rect)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, theme.faded(colours.accent, 0.2))
        box.adjust(5, 0, -5, 0)
        if row.bar is not None and place == len(row.cells) - 1:
            bar = box.adjusted(0, 5, -box.width() * (1 - row.bar), -5)
            painter.fillRect(bar, QColor(colours.bound))
        font = QFont(self._table.font())
        font.setBold(place in row.bold)
        column, text = self._table._model.columns[place], row.cells[place]
        if not column.width and QFontMetricsF(font).horizontalAdvance(text) > box.width():
            font.setPointSizeF(0.78 * font.pointSizeF())  # A long set is shrunk before it is cut.
        painter.setFont(font)
        if column.end_matters:
            text = QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideLeft, box.width())
        align = Align.AlignRight if column.numeric else Align.AlignLeft
        draw_text(painter, box, text, (place == 0 and row.colour) or colours.text, align)
