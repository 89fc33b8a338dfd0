"""The form that describes a new study, and says where its runs go."""

import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout, QGridLayout, QLineEdit, QWidget

from subviz.bip import backends
from subviz.gui.dialogs.variant import VariantDialog
from subviz.gui.kit.file_dialogs import ask_to_open
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import button, choice, counter, label, row, tool
from subviz.gui.workspace.methods import Methods
from subviz.problem.errors import InputError
from subviz.problem.objectives.catalog import MEANINGS, RECIPES
from subviz.problem.tables.numerals import parse
from subviz.readers.options import AMOUNTS
from subviz.study import design
from subviz.study.cluster import Cluster
from subviz.study.design import Grid, Study
from subviz.study.executors import MAX_JOBS, Cores, Executor, usual_jobs


class Preset(NamedTuple):
    grid: Grid
    time_limit: float


PRESETS = {
    "Quick look, under a minute": Preset(Grid(("loc", "cov"), (30, 35, 40), (5, 8), 2), 2),
    "The paper's grid, 20 s a run": Preset(design.PAPER_GRID, 20),
    "The paper's study, 1 h a run": Preset(design.PAPER_GRID, design.PAPER_TIME_LIMIT),
}
OWN_GRID, OWN_FILES = "My own grid", "My own files"
_VALUES = {"As the files say": None, **{meaning.title: name for name, meaning in MEANINGS.items()}}
_UNSAID = {"radius": "none", "noise": "a tenth of the variance"}


class StudyForm(QWidget):
    changed = Signal()

    def __init__(self, methods: Methods) -> None:
        super().__init__()
        self._methods, self._variants = methods, list[str]()
        self._paths: list[str] = []
        self._filling = False
        self.preset = choice("Preset", [*PRESETS, OWN_GRID, OWN_FILES], self._fill)
        self.kinds = _Ticks(((name, name.upper(), recipe.title) for name, recipe in RECIPES.items()), self._edited)
        self.files = button("Choose files…", self._choose_files, "Instances, saved runs or tables")
        self.values = choice("What the values in a table mean", _VALUES, self._show_amounts)
        self.amounts = {name: _field(f"The {name}, for every table", _UNSAID[name]) for name in AMOUNTS}
        self.ns = _field("The numbers of sites, n", "such as 20 30 40")
        self.ks = _field("The numbers of sites to choose, k", "")
        self.budget = _field("A budget, with which each site gets a cost from 0.5 to 1.5", "no budget")
        self.instances = counter("Instances in each class, from the seeds 1, 2, …", 1, design.MAX_RUNS, 1)
        self.algorithms = _Ticks((), self._edited)
        self.variant = tool("Add a variant…", "An algorithm with options, such as icg(lambda=5)", self._ask_for_variant)
        self.variant.setProperty("role", "link")
        self.time_limit = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=1e6, suffix=" s")
        self.time_limit.setAccessibleName("The time limit of each run")
        self.bip = choice("The back end for reduced BIPs", backends.NAMES, self._edited)
        self.jobs = counter("Runs at a time, each in a process of its own", 1, MAX_JOBS, usual_jobs())
        self.scheduler = _field("The address of a Dask scheduler", "none: this machine")
        self.folder = _field("The folder for the results", "a new one")
        self._form = self._lay_out()
        for signal in (
            self.ns.textChanged,
            self.ks.textChanged,
            self.budget.textChanged,
            self.instances.valueChanged,
            self.time_limit.valueChanged,
            *(field.textChanged for field in self.amounts.values()),
        ):
            signal.connect(self._edited)
        self._list_algorithms()
        self._fill()
        self._list_algorithms(*(key for key, entry in methods.entries.items() if entry.foreign))
        methods.changed.connect(self._list_algorithms)
        methods.added.connect(self._list_algorithms)

    def recipe(self) -> Callable[[], Study]:
        """What builds the study as it is described now. That may be slow, and may be done in any thread."""
        ns, ks, budget = self.ns.text(), self.ks.text(), _amounts({"budget": self.budget.text()}).get("budget")
        kinds, instances, limit = self.kinds.ticked(), self.instances.value(), self.time_limit.value()
        paths, values, bip = self._paths, _VALUES[self.values.currentText()], self.bip.currentText()
        algorithms = [self._methods.settings(name, bip=bip) for name in self.algorithms.ticked()]
        if self.preset.currentText() == OWN_FILES:
            texts = {name: self.amounts[name].text() for name in self._amounts_taken()}
            return lambda: Study.of(
                design.cases_in(paths, _numbers(ks, "k"), values=values, **_amounts(texts)), algorithms, limit, bip
            )
        return lambda: Study.of(
            Grid(kinds, _numbers(ns, "n"), _numbers(ks, "k"), instances, budget).cases(), algorithms, limit, bip
        )

    def executor(self) -> Callable[[], Executor]:
        address = self.scheduler.text().strip()
        return partial(Cluster, address) if address else partial(Cores, self.jobs.value())

    def chosen_folder(self) -> Path | None:
        text = self.folder.text().strip()
        return Path(text).expanduser() if text else None

    def use_files(self, paths: list[str]) -> None:
        self._paths = paths
        self.files.setText(Path(paths[0]).name[:20].replace("&", "&&") if len(paths) == 1 else f"{len(paths)} files")
        self.files.setToolTip(plain_tip("\n".join(paths[:20])))
        self.preset.setCurrentText(OWN_FILES)
        self.changed.emit()

    def _lay_out(self) -> QFormLayout:
        form = QFormLayout(self, verticalSpacing=4)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(label("New study", "heading"))
        form.addRow(self.preset)
        form.addRow(self.kinds)
        form.addRow("Files", self.files)
        form.addRow("Values", self.values)
        for name, field in self.amounts.items():
            form.addRow(name.capitalize(), field)
        form.addRow("Sites, n", self.ns)
        form.addRow("Choose, k", row(self.ks, self.budget, spacing=4))
        form.addRow("Instances", self.instances)
        form.addRow(_heading("Algorithms"))
        form.addRow(self.algorithms)
        form.addRow(self.variant)
        form.addRow("Time limit", self.time_limit)
        form.addRow("Back end", self.bip)
        form.addRow(_heading("Where"))
        form.addRow("Jobs", self.jobs)
        form.addRow("Cluster", self.scheduler)
        form.addRow("Folder", self.folder)
        return form

    def _fill(self) -> None:
        self._filling, own_files = True, self.preset.currentText() == OWN_FILES
        if preset := PRESETS.get(self.preset.currentText()):
            self.kinds.tick(preset.grid.kinds)
            self.ns.setText(" ".join(map(str, preset.grid.ns)))
            self.ks.setText(" ".join(map(str, preset.grid.ks)))
            self.budget.clear()
            self.instances.setValue(preset.grid.instances)
            self.algorithms.tick(design.PAPER_ALGORITHMS)
            self.time_limit.setValue(preset.time_limit)
            self.bip.setCurrentIndex(0)
        elif own_files:
            self.ks.clear()
        self.ks.setPlaceholderText("as the files say" if own_files else "such as 5 8")
        for widget in (self.kinds, self.ns, self.instances, self.files, self.values):
            self._form.setRowVisible(widget, own_files == (widget in (self.files, self.values)))
        self.budget.setHidden(own_files)
        self._filling = False
        self._show_amounts()

    def _list_algorithms(self, *more: str) -> None:
        """These are ticked too. A variant goes when its method no longer takes it."""
        ticked, options = {*self.algorithms.ticked(), *more}, []
        for name in (*self._methods.entries, *self._variants):
            with suppress(InputError):
                settings = self._methods.settings(name)
                options.append((name, settings.label, settings.entry.description))
        self._filling = True
        self.algorithms.offer(options)
        self.algorithms.tick(ticked)
        self._filling = False
        self._edited() if more else self.changed.emit()

    def _ask_for_variant(self) -> None:
        def add() -> None:
            self._variants += [dialog.variant] * (dialog.variant not in (*self._variants, *self._methods.entries))
            self._list_algorithms(dialog.variant)

        dialog = VariantDialog(self, self._methods)
        dialog.accepted.connect(add)
        dialog.open()

    def _amounts_taken(self) -> list[str]:
        values = _VALUES[self.values.currentText()] if self.preset.currentText() == OWN_FILES else None
        return [name for name in AMOUNTS if values and name in MEANINGS[values].options]

    def _show_amounts(self) -> None:
        for name, field in self.amounts.items():
            self._form.setRowVisible(field, name in self._amounts_taken())
        self.changed.emit()

    def _edited(self) -> None:
        if self._filling:
            return
        if self.preset.currentText() in PRESETS:
            self.preset.setCurrentText(OWN_GRID)
        else:
            self.changed.emit()

    def _choose_files(self) -> None:
        if paths := ask_to_open(self, "Instances to study", "All files (*)"):
            self.use_files(paths)


class _Ticks(QWidget):
    """Check boxes in two columns, or alone in a row if long. Each is from a key, a title and a tooltip."""

    def __init__(self, options: Iterable[tuple[str, str, str]], changed: Callable[[], None]) -> None:
        super().__init__()
        self._boxes: dict[str, QCheckBox] = {}
        self._grid, self._changed = QGridLayout(self), changed
        self._grid.setContentsMargins(0, 2, 0, 2)
        self._grid.setVerticalSpacing(2)
        self.offer(options)

    def offer(self, options: Iterable[tuple[str, str, str]]) -> None:
        for box in self._boxes.values():
            self._grid.removeWidget(box)
            box.hide()
            box.deleteLater()
        self._boxes, place = {}, 0
        for key, title, tip in options:
            self._boxes[key] = box = QCheckBox(title if len(title) < 27 else f"{title[:25]}…")
            box.setToolTip(plain_tip(f"{title}: {tip}"))
            box.toggled.connect(self._changed)
            span = 1 + (len(title) > 12)
            place += place % span
            self._grid.addWidget(box, *divmod(place, 2), 1, span)
            place += span

    def ticked(self) -> tuple[str, ...]:
        return tuple(key for key, box in self._boxes.items() if box.isChecked())

    def tick(self, keys: Collection[str]) -> None:
        for key, box in self._boxes.items():
            box.setChecked(key in keys)


def _heading(text: str) -> QWidget:
    heading = label(text, "heading")
    heading.setContentsMargins(0, 6, 0, 0)
    return heading


def _field(name: str, placeholder: str) -> QLineEdit:
    field = QLineEdit(placeholderText=placeholder)
    field.setAccessibleName(name)
    field.setToolTip(name)
    return field


def _amounts(texts: dict[str, str]) -> dict[str, float]:
    """What is no number becomes NaN, which the options refuse."""
    return {name: parse(text, None) for name, text in texts.items() if text.strip()}


def _numbers(text: str, symbol: str) -> list[int]:
    try:
        return [int(word) for word in re.findall(r"[^\s,;]+", text)]
    except ValueError:
        raise InputError(f"Give {symbol} as whole numbers, with spaces between them.") from None
