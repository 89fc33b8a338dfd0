"""A study's tables of means, and its list of runs."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from subviz.explaining.numbers import duration, number, percent
from subviz.gui.kit import theme
from subviz.gui.kit.table import Cell, Column, Table
from subviz.gui.kit.widgets import Line, column, label
from subviz.study import markup, tables
from subviz.study.findings import Findings, cut_short
from subviz.study.results import Result


class MeansPage(QWidget):
    chosen = Signal(object)
    """The slowest `Result` behind a cell."""

    def __init__(self, name: str, findings: Findings) -> None:
        super().__init__()
        self._findings = findings
        self._table: tables.Table | None = None
        self.sheet, self.factors, self.note = Table(by_cell=True), Table(), label(role="muted", wrap=True)
        self.sheet.setAccessibleName(name)
        self.sheet.opened.connect(self._choose)
        self.factors.setAccessibleName("Average factors")
        self.factors.horizontalHeader().hide()
        self.factors.setSelectionMode(Table.SelectionMode.NoSelection)
        self.factors.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for part in (self.sheet, self.factors):  # So that their columns line up.
            part.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.factors.verticalScrollBar().setStyleSheet("QScrollBar::handle { background: transparent; }")
        self.factors.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sheet.horizontalScrollBar().valueChanged.connect(self.factors.horizontalScrollBar().setValue)
        self._needs: list[int] = []
        self.setLayout(column(self.sheet, self.factors, self.note, margin=2, spacing=2))

    def show_table(self, table: tables.Table | None, findings: Findings) -> None:
        """The average factors stay in sight, under the rows that scroll."""
        self._table, self._findings = table, findings
        factors = [row for row in table.rows if row.group is None] if table else []
        self.factors.setVisible(bool(factors))
        if table is None:
            self.sheet.set_columns(())
            self.note.setText("None of this study's algorithms has a search tree, so there are no nodes.")
            return
        longest = max(len(markup.labels(table, row)[0]) for row in table.rows)
        widths = [min(longest, 24), len(str(max(group.n for group in findings.groups))) + 1, 3]
        for part, rows in ((self.sheet, table.rows[: len(table.rows) - len(factors)]), (self.factors, factors)):
            part.set_columns(_columns(markup.headings(table), widths))
            part.show_rows(len(rows), partial(_means, table, rows, findings))
        self.factors.setFixedHeight(len(factors) * self.factors.verticalHeader().defaultSectionSize() + 1)
        lines = [markup.headings(table), *(markup.texts(table, row) for row in table.rows)]
        longest_texts = (max(texts, key=len) for texts in list(zip(*lines, strict=True))[markup.LABEL_COLUMNS :])
        self._needs = [round(1.15 * self.fontMetrics().horizontalAdvance(text)) + 14 for text in longest_texts]
        self._share_room()
        same = table.says_nothing and findings.results
        self.note.setText("On each instance, all found the same value." if same else f"{table.title}. {table.note}")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_room()

    def _share_room(self) -> None:
        """Each algorithm gets what its texts need, and a share of the rest. Too many of them scroll."""
        labels, bar = sum(map(self.sheet.columnWidth, range(markup.LABEL_COLUMNS))), self.sheet.verticalScrollBar()
        spare = max(self.width() - bar.sizeHint().width() - 8 - labels - sum(self._needs), 0)
        for part in (self.sheet, self.factors):
            for place, need in enumerate(self._needs[: len(part.columns)], markup.LABEL_COLUMNS):
                part.horizontalHeader().setSectionResizeMode(place, QHeaderView.ResizeMode.Interactive)
                part.setColumnWidth(place, need + spare // len(self._needs))

    def _choose(self, place: int) -> None:
        assert self._table
        row, algorithm = self._table.rows[place], self.sheet.currentIndex().column() - markup.LABEL_COLUMNS
        ours = row.group and not row.published and algorithm >= 0
        if ours and row.group and (results := self._findings.of(row.group, self._table.algorithms[algorithm])):
            self.chosen.emit(max(results, key=self._findings.seconds))


def _columns(headings: list[str], widths: list[int]) -> list[Column]:
    """The first ones have these widths, and the others share what is left."""
    widths = widths + [0] * (len(headings) - len(widths))
    return [Column(title, width=widths[place], numeric=place > 0) for place, title in enumerate(headings)]


def _means(table: tables.Table, rows: Sequence[tables.Row], findings: Findings, number: int) -> list[Cell]:
    colours, row = theme.current(), rows[number]
    cells = [
        Cell(text, colours.muted * row.published, tint=colours.muted * (row.group is None))
        for text in markup.texts(table, row)
    ]
    for place, name in enumerate(table.algorithms, markup.LABEL_COLUMNS):
        cell, mean = cells[place], row.cells.get(name)
        if mean is None:
            cell = cell._replace(colour=colours.muted, tip="No result")
        elif row.published:
            cell = cell._replace(bold=mean.best)
        elif row.group:
            tip = f"{mean.solved} of {mean.runs} proven optimal. Double-click to explore the slowest run."
            failed = any(each.failed for each in findings.of(row.group, name))
            best = mean.best and not failed
            cell = Cell(cell.text, colours.danger * failed, best, colours.best * best, tip=tip)
        cells[place] = cell
    return cells


_FIGURES: dict[str, tuple[str, Callable[[Any], str]]] = {
    "Value": ("value", lambda value: number(value, 7)),
    "Gap": ("gap", percent),
    "Time": ("seconds", duration),
    "Nodes": ("nodes", "{:,}".format),
    "BIP solves": ("bip_solves", "{:,}".format),
    "Oracle calls": ("oracle_calls", "{:,}".format),
}


class RunsPage(QWidget):
    """Every run, in the order in which they ended, until the user sorts them."""

    chosen = Signal(object)

    def __init__(self, findings: Findings) -> None:
        super().__init__()
        self.sheet = Table(_columns(["Instance", "k", "Algorithm", "Status", *_FIGURES], [20, 3]))
        self.sheet.setAccessibleName("Runs")
        self._findings, self._results = findings, list[Result]()
        header = self.sheet.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self._fill)
        self.sheet.opened.connect(lambda row: self.chosen.emit(self._results[row]))
        note = Line("A row for each run as it ends. Double-click one to watch it in Explore.", "muted")
        self.setLayout(column(self.sheet, note, margin=2, spacing=3))

    def show_findings(self, findings: Findings) -> None:
        self._findings = findings
        self._fill()

    def _fill(self) -> None:
        header, results = self.sheet.horizontalHeader(), list(self._findings.results)
        if (place := header.sortIndicatorSection()) >= 0:
            descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            results.sort(key=lambda result: self._values(result)[place], reverse=descending)
        self._results = results
        self.sheet.show_rows(len(results), lambda row: self._cells(results[row]))

    def _values(self, result: Result) -> list[Any]:
        case = self._findings.study.cases[result.case]
        status = result.stop_reason if cut_short(result) and not result.failed else result.status
        figures = [getattr(result, key) for key, _ in _FIGURES.values()]
        return [case.name, case.k, self._findings.titles[result.algorithm], status.replace("_", " "), *figures]

    def _cells(self, result: Result) -> list[Cell]:
        values = self._values(result)
        texts = [str(value) for value in values[: -len(_FIGURES)]]
        applies = {"nodes": result.algorithm in self._findings.trees}
        applies |= {key: bool(getattr(result, key)) for key in ("bip_solves", "oracle_calls")}
        for key, shown in _FIGURES.values():
            texts.append(shown(getattr(result, key)) if applies.get(key, True) and not result.failed else "–")
        return [Cell(text, theme.current().danger * result.failed, tip=result.error) for text in texts]
