"""A study's tables of means, and its list of runs."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from subviz.algorithms.catalog import CATALOG
from subviz.gui.kit.widgets import Line, column
from subviz.gui.study.sheet import Entry, Sheet
from subviz.runs import wording
from subviz.study import markup
from subviz.study.findings import Findings, cut_short
from subviz.study.results import Result
from subviz.study.tables import Row, Table

_FACTOR = (
    "The mean, over the classes, of this algorithm's mean divided by that of the one with 1.00. "
    "With > the true factor is larger, with < smaller, and with ~ either."
)


class MeansPage(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.sheet, self._note = Sheet(name), Line(role="muted")
        self.setLayout(column(self.sheet, self._note, margin=2, spacing=3))

    def show_table(self, table: Table | None, findings: Findings) -> None:
        if table is None:
            self.sheet.show_rows((), 0, lambda _: [])
            self._note.setText("None of this study's algorithms has a search tree, so there are no nodes.")
            return
        self.sheet.show_rows(
            markup.headings(table), len(table.rows), lambda row: _means(table, table.rows[row], findings)
        )
        longest = max(len(markup.labels(row)[0]) for row in table.rows)
        self.sheet.size_columns([min(longest, 24), len(str(max(group.n for group in findings.groups))) + 1, 3])
        self._note.setText(f"{table.title}. {table.note}")


def _means(table: Table, row: Row, findings: Findings) -> list[Entry]:
    texts = markup.texts(table, row)
    entries = [Entry(text, "muted" if row.published else "plain") for text in texts]
    for place, name in enumerate(table.algorithms, markup.LABEL_COLUMNS):
        entry, cell = entries[place], row.cells.get(name)
        if cell is None:
            entry = entry._replace(look="muted", tip="No result")
        elif row.group is None:
            entry = entry._replace(tip=_FACTOR)
        elif not row.published:
            results = findings.of(row.group, name)
            tip = f"{cell.solved} of {cell.runs} proven optimal. Double-click to explore the slowest run."
            failed, slowest = any(each.failed for each in results), max(results, key=findings.seconds)
            entry = Entry(entry.text, "danger" if failed else "best" if cell.best else "plain", tip, slowest)
        entries[place] = entry
    return entries


_FIGURES: dict[str, tuple[str, Callable[[Any], str]]] = {
    "Value": ("value", lambda value: wording.number(value, 7)),
    "Gap": ("gap", wording.percent),
    "Time": ("seconds", wording.duration),
    "Nodes": ("nodes", "{:,}".format),
    "BIP solves": ("bip_solves", "{:,}".format),
    "Oracle calls": ("oracle_calls", "{:,}".format),
}
_HEADINGS = ("Instance", "k", "Algorithm", "Status", *_FIGURES)


class RunsPage(QWidget):
    """Every run, in the order in which they ended, until the user sorts them."""

    def __init__(self, findings: Findings) -> None:
        super().__init__()
        self.sheet, self._findings = Sheet("Runs"), findings
        header = self.sheet.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.sortIndicatorChanged.connect(self._fill)
        note = Line("A row for each run as it ends. Double-click one to watch it in Explore.", "muted")
        self.setLayout(column(self.sheet, note, margin=2, spacing=3))

    def show_findings(self, findings: Findings) -> None:
        self._findings = findings
        self._fill()

    def _fill(self) -> None:
        header, results = self.sheet.horizontalHeader(), self._findings.results
        if (place := header.sortIndicatorSection()) >= 0:
            descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            results = sorted(results, key=lambda result: self._values(result)[place], reverse=descending)
        self.sheet.show_rows(_HEADINGS, len(results), lambda row: self._entries(results[row]))
        self.sheet.size_columns([20, 3])

    def _values(self, result: Result) -> list[Any]:
        case = self._findings.study.cases[result.case]
        status = result.stop_reason if cut_short(result) and not result.failed else result.status
        figures = [getattr(result, key) for key, _ in _FIGURES.values()]
        return [case.name, case.k, CATALOG[result.algorithm].title, status.replace("_", " "), *figures]

    def _entries(self, result: Result) -> list[Entry]:
        values = self._values(result)
        texts = [str(value) for value in values[: -len(_FIGURES)]]
        algorithm = CATALOG[result.algorithm]
        applies = {"nodes": bool(algorithm.tree), "bip_solves": algorithm.uses_pool}
        for key, shown in _FIGURES.values():
            texts.append(shown(getattr(result, key)) if applies.get(key, True) and not result.failed else "–")
        return [Entry(text, "danger" if result.failed else "plain", result.error, result) for text in texts]
