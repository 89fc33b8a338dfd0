"""Editing the sites' costs and groups, the budget, and the quotas."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QCheckBox, QDialog, QHeaderView, QTableView, QWidget

from subviz.explaining.results import task
from subviz.gui.kit.amounts import AmountBox
from subviz.gui.kit.table import Index, Role
from subviz.gui.kit.widgets import STRETCH, button, column, counter, label, ok_or_cancel, row
from subviz.problem.errors import InputError
from subviz.problem.generators import drawn_costs
from subviz.problem.instance import Instance
from subviz.problem.rules import UNLIMITED, Rules, money
from subviz.problem.tables.money import one_amount
from subviz.readers.layouts.matching import folded

_TOP = QModelIndex()


class _Cells(QAbstractTableModel):
    """Rows of text, of which the columns from `first_open` on can be edited."""

    def __init__(self, titles: Sequence[str], first_open: int, edited: Callable[[], None]) -> None:
        super().__init__()
        self.titles, self.rows, self.first_open, self._edited = titles, list[list[str]](), first_open, edited

    def show_rows(self, rows: list[list[str]]) -> None:
        if rows != self.rows:
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()

    def write(self, top: int, left: int, lines: Sequence[Sequence[str]]) -> None:
        for cells, line in zip(self.rows[top:], lines, strict=False):
            for place, text in zip(range(max(left, self.first_open), len(self.titles)), line, strict=False):
                cells[place] = text.strip()
        self.dataChanged.emit(self.index(top, 0), self.index(len(self.rows) - 1, len(self.titles) - 1))
        self._edited()

    def rowCount(self, parent: Index = _TOP) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> str | None:
        return self.titles[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = Qt.ItemFlag.ItemIsEnabled
        return (
            usual | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
            if index.column() >= self.first_open
            else usual
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> str | None:
        return self.rows[index.row()][index.column()] if role in (Role.DisplayRole, Role.EditRole) else None

    def setData(self, index: Index, value: object, role: int = Role.EditRole) -> bool:
        self.write(index.row(), index.column(), [[str(value)]])
        return True


class _Sheet(QTableView):
    """It takes a column from a spreadsheet, too. One line too many is that column's heading."""

    def __init__(self, name: str, cells: _Cells) -> None:
        super().__init__(wordWrap=False)
        self.cells = cells
        self.setModel(cells)
        self.setAccessibleName(name)
        self.setEditTriggers(self.editTriggers() | self.EditTrigger.SelectedClicked)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste) and (at := self.currentIndex()).isValid():
            lines = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
            headed = len(lines) == len(self.cells.rows) - at.row() + 1
            self.cells.write(at.row(), at.column(), lines[headed:])
        else:
            super().keyPressEvent(event)


class RulesDialog(QDialog):
    """When it is accepted, `instance` has the new rules."""

    def __init__(self, parent: QWidget, instance: Instance, *, with_budget: bool = False) -> None:
        super().__init__(parent)
        self.setWindowTitle("Costs and groups")
        self.resize(760, 540)
        self._before, self._quotas = instance, {name: _quota_texts(*quota) for name, quota in instance.rules.per_group}
        self.instance: Instance | None = None
        self._names = instance.rules.group_names
        noun, costs = instance.rules.group_noun.capitalize(), instance.site_costs or (1.0,) * instance.n * with_budget
        self.sites = _Sheet(
            "Each site's cost and group", _Cells((instance.words.site.capitalize(), "Cost", noun), 1, self._check)
        )
        self.groups = _Sheet(
            "Each group's least and most", _Cells((noun, "Has", "Least", "Most"), 2, self._note_quotas)
        )
        columns = instance.sites, [*map(money, costs)] or [""] * instance.n, instance.groups or [""] * instance.n
        self.sites.cells.show_rows([list(cells) for cells in zip(*columns, strict=True)])
        self.spend, self.budget = QCheckBox("Spend a &budget of"), AmountBox("The budget")
        self.spend.setChecked(with_budget or instance.budget is not None)
        usual = float(np.median(costs or [1]))
        self.budget.show_amount(
            float(f"{usual * instance.k:.2g}") if instance.budget is None else instance.budget, 0, usual
        )
        self.k, self._k_name = counter("k, the number of sites", 0, instance.n, 0), label()
        self.k.setSpecialValueText("any")
        self.verdict, buttons = label(wrap=True), ok_or_cancel(self, "Apply")
        self.verdict.setMinimumSize(1, 2 * self.fontMetrics().lineSpacing())
        self.apply = next(each for each in buttons.buttons() if each.text() == "Apply")
        self.draw = button("Draw costs", self._draw, "At random, from 0.5 to 1.5")
        hint = "Type in a cell, or paste a column. Name groups, such as districts, to give each a least and a most."
        top = row(self.spend, self.budget, self._k_name, self.k, STRETCH, self.draw)
        sheets = row(self.sites, self.groups)
        self.setLayout(
            column(top, label(hint, "muted", wrap=True), sheets, self.verdict, buttons, margin=12, spacing=8)
        )
        self._switch()
        if instance.budget is not None:
            self.k.setValue(instance.k * (instance.k < instance.n))
        self.spend.toggled.connect(self._switch)
        for box in (self.budget, self.k):
            box.valueChanged.connect(self._check)
        self._check()

    def accept(self) -> None:
        for box in (self.budget, self.k):
            box.interpretText()
        if self.instance is not None:
            super().accept()

    def _switch(self) -> None:
        """With a budget, k starts as no limit."""
        spending = self.spend.isChecked()
        self.budget.setEnabled(spending)
        self._k_name.setText("on at most this many:" if spending else "Choose k =")
        self.k.setMinimum(0 if spending else 1)
        self.k.setSpecialValueText("any" * spending)
        self.k.setValue(0 if spending else usual_k(self._before))
        self._check()

    def _draw(self) -> None:
        costs = drawn_costs(self._before.n, np.random.default_rng())
        if not 1.5 <= self.budget.value() <= self._before.n:
            self.budget.show_amount(usual_k(self._before))
        self.sites.cells.write(0, 1, [[money(cost)] for cost in costs])

    def _note_quotas(self) -> None:
        self._quotas |= {name: texts for name, _, *texts in self.groups.cells.rows}
        self._check()

    def _check(self) -> None:
        first: dict[str, str] = {}
        for cells in self.sites.cells.rows if len(self._names) == len(set(map(folded, self._names))) else ():
            cells[2] = first.setdefault(folded(cells[2]), cells[2])  # As in a file, "west" is "West".
        sizes = Counter(filter(None, (cells[2] for cells in self.sites.cells.rows)))
        self.groups.cells.show_rows(
            [[name, f"{size:,}", *self._quotas.get(name, ("0", ""))] for name, size in sizes.items()]
        )
        self.groups.setVisible(bool(sizes))
        try:
            self.instance = self._before.under(self.k.value() or self._before.n, self._before.fixing, self._rules())
            text = f"Ready: choose {task(self.instance)}{', within the quotas' * bool(self.instance.allowed.limits)}."
        except InputError as error:
            self.instance, text = None, str(error)
        self.verdict.setText(text)
        self.verdict.setProperty("role", "" if self.instance else "warning")
        self.verdict.style().polish(self.verdict)
        self.apply.setEnabled(self.instance is not None)

    def _rules(self) -> Rules:
        sites, texts, groups = zip(*self.sites.cells.rows, strict=True)
        known = self._before.site_costs or ()
        costs = [one_amount(text) for text in texts] if any(texts) or self.spend.isChecked() else []
        for place, (site, text, cost) in enumerate(zip(sites, texts, costs, strict=False)):
            if not cost >= 0:
                raise InputError(
                    f"The cost of “{site}” is {f'“{text}”' if text else 'empty'}. Give an amount, 0 or more."
                )
            costs[place] = known[place] if known and text == money(known[place]) else cost  # It may have more digits.
        quotas = {
            name: (_count(least, name, 0), _count(most, name, None)) for name, _, least, most in self.groups.cells.rows
        }
        budget = self.budget.value() if self.spend.isChecked() else math.inf
        return replace(self._before.rules, per_group=()).changed(sites, costs, budget, groups, quotas)


def usual_k(instance: Instance) -> int:
    """For an instance whose budget is lifted: about as many sites as that paid for."""
    if instance.budget is None:
        return instance.k
    sizes = instance.rules.possible_sizes(instance.n, instance.fixing)
    paid = round(instance.budget / (float(np.mean(instance.site_costs or 1)) or 1))
    return min(max(min(paid, instance.k), sizes[0]), sizes[-1])


def _quota_texts(least: int, most: int) -> list[str]:
    return [str(least), "" if most == UNLIMITED[1] else str(most)]


def _count(text: str, group: str, empty: int | None) -> int | None:
    if text and not (text.isascii() and text.isdigit()):
        raise InputError(f"A limit of “{group}” is “{text}”. Give a whole number, or leave it empty.")
    return int(text[:9]) if text else empty
