"""The matrix of a sketch, into which numbers are typed or pasted."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from subviz.gui.kit import theme
from subviz.problem.errors import InputError
from subviz.problem.types import Subset
from subviz.readers import ReadOptions, read_instance
from subviz.teaching.sketch import TableSketch

HELP = "A row for each client, and a column for each site. Type into a cell, or paste a whole table with Ctrl+V. "
HELP += "The matrix is an instance of its own, apart from the map."


class MatrixSheet(QTableWidget):
    edited = Signal(object, bool)
    """As the drawing board's."""

    def __init__(self, sketch: TableSketch) -> None:
        super().__init__()
        self.sketch = sketch
        self.setAccessibleName("The matrix")
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.horizontalHeader().setDefaultSectionSize(9 * self.fontMetrics().horizontalAdvance("0"))
        self.itemChanged.connect(self._typed)

    def fill(self, greedy: Subset, best: Subset) -> None:
        sketch, colours = self.sketch, theme.current()
        self.blockSignals(True)
        self.setRowCount(len(sketch.clients))
        self.setColumnCount(len(sketch.sites) + 1)
        self.setVerticalHeaderLabels(sketch.clients)
        names = [name + " ◆" * (site in greedy) + " ★" * (site in best) for site, name in enumerate(sketch.sites)]
        self.setHorizontalHeaderLabels([*names, "Weight"])
        for client, row in enumerate(sketch.rows):
            for site, number in enumerate((*row, sketch.weights[client])):
                if (item := self.item(client, site)) is None:
                    self.setItem(client, site, item := QTableWidgetItem())
                    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                if item.text() != (text := f"{number:.5g}"):  # Setting it would undo what is being typed there.
                    item.setText(text)
                tint = colours.best if site in best else colours.current if site in greedy else colours.surface
                item.setBackground(QColor(colours.window if site == len(row) else theme.blend(tint, 0.14)))
        self.blockSignals(False)

    def add(self, kind: str) -> None:
        self.edited.emit(lambda: self.sketch.added(kind), False)

    def remove(self, kind: str) -> None:
        """The present one, or else the last."""
        count = len(self.sketch.sites if kind == "site" else self.sketch.clients)
        place = self.currentColumn() if kind == "site" else self.currentRow()
        self.edited.emit(lambda: self.sketch.removed(kind, place if 0 <= place < count else count - 1), False)

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if len(text.split()) == 1 and not set(text) & {",", ";"} and self.currentItem():
            self.currentItem().setText(text)
        else:
            self.edited.emit(lambda: self._pasted(text), False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        else:
            super().keyPressEvent(event)

    def _pasted(self, text: str) -> TableSketch:
        try:
            read = read_instance("pasted.txt", text.encode(), ReadOptions(k=1, values=self.sketch.rule))
        except InputError as error:
            raise InputError(
                f"The clipboard holds no table that can be used. {str(error).removeprefix('pasted.txt: ')}"
            ) from error
        return replace(TableSketch.of(read, self.sketch.rule), k=self.sketch.k)

    def _typed(self, item: QTableWidgetItem) -> None:
        client, site, text = item.row(), item.column(), item.text()

        def changed() -> TableSketch:
            try:
                number = float(text.replace(",", ".") or 0)
            except ValueError:
                raise InputError(f"'{text}' is not a number. Type one such as 7 or 0.5.") from None
            return self.sketch.changed(client, site, number)

        self.edited.emit(changed, False)
