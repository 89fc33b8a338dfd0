"""The options of a reading, as a form that shows only what applies to the file."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLabel, QWidget

from subviz.gui.dialogs.importing.controls import Amount, Choice, Count, FileChoice, Marks, Quota, Ticks, ends_of
from subviz.gui.dialogs.importing.messages import LABELS, NAMES, PLACEHOLDERS, SWITCHES, TIPS
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import label
from subviz.problem.errors import InputError
from subviz.problem.tables.meanings import nouns_of
from subviz.problem.tables.money import one_amount
from subviz.readers import ReadOptions
from subviz.readers.options import AMOUNTS, FILES, RULES
from subviz.readers.reading import Reading

Control = Amount | Choice | Count | Marks | Quota | Ticks
_LATER = "Further options"
_GROUPS = {
    "Problem": ("k", "values", "radius", "noise", "coordinates", "rounding"),
    "Table": (
        "layout",
        "transpose",
        "client_column",
        "site_column",
        "value_column",
        "x_column",
        "y_column",
        "ignore_columns",
    ),
    "Missing pairs": ("unreachable", "symmetric"),
    "Weights and map": ("weight_column", *FILES[:-1]),
    "Site costs and groups": ("site_table", "site_cost_column", "budget", "group_column", "per_group"),
    "File": ("sheet", "header_row", "separator", "decimal", "encoding"),
    _LATER: (),
}
_FOLLOWERS = {"site_table": RULES, "values": ("radius",), "weights": ("weight_column",)}
"""Options that may come to apply with another, and have their places from the start."""
_UNSAID = {
    "values": "Choose…",
    "symmetric": "As given",
    "weight_column": "None",
    "site_cost_column": "None",
    "group_column": "None",
}


class OptionsForm(QWidget):
    changed = Signal()

    def __init__(self, options: ReadOptions, folder: Path) -> None:
        super().__init__()
        self.controls: dict[str, Control] = {}
        self._labels: dict[str, QLabel] = {}
        self._rows = QFormLayout(self, verticalSpacing=5)
        self._rows.setContentsMargins(0, 0, 4, 0)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for group, names in _GROUPS.items():
            heading = self._labels[group] = label(group, "heading")
            heading.setContentsMargins(0, 6 if self.controls else 0, 0, 0)
            self._rows.addRow(heading)
            for name in names:
                self._add(name, self._control(name, getattr(options, name), folder))
        self._shown, self._settled, self._last = set[str](), False, self.controls["encoding"]
        self.describe(Reading(options))

    def options(self) -> ReadOptions:
        """Raises `InputError` if they contradict each other."""
        given: dict[str, Any] = {name: control.option() for name, control in self.controls.items()}
        given |= {name: bool(given[name]) for name in SWITCHES}
        given["header_row"] = None if given["header_row"] is None else int(given["header_row"])
        return ReadOptions(**given)

    def describe(self, reading: Reading, *, whole: bool = False) -> None:
        """Show what was guessed. An option that is set can be used, so that it can be taken back.

        No row moves after the first `whole` reading: one that no longer applies turns grey, and a new one goes last.
        """
        usable = {name for name, control in self.controls.items() if _applies(name, reading) or _is_set(control)}
        if self._settled:
            for name in [name for name in self.controls if name in usable - self._shown]:
                self._rows.setRowVisible(self._labels[_LATER], True)
                self._rows.takeRow(self.controls[name])
                self._rows.addRow(self._labels[name], self.controls[name])
                self.setTabOrder(self._last, self.controls[name])
                self._shown, self._last = self._shown | {name}, self.controls[name]
                for part in (self._labels[name], self._last):
                    part.show()
        else:
            self._shown = usable.union(*(_FOLLOWERS.get(name, ()) for name in usable))
            self._settled = whole and reading.grid is not None
            for group, names in _GROUPS.items():
                self._rows.setRowVisible(self._labels[group], not self._shown.isdisjoint(names))
                for name in names:
                    self._rows.setRowVisible(self.controls[name], name in self._shown)
        for name, control in self.controls.items():
            for part in (control, self._labels[name]):
                part.setEnabled(name in usable)
            self._offer(name, reading)

    def offer_files(self, paths: Sequence[Path]) -> None:
        for name in FILES:
            if isinstance(control := self.controls[name], FileChoice):
                control.suggest(paths)

    def point_at(self, missing: str | None) -> None:
        for name in self.controls:
            self._labels[name].setProperty("role", "warning" if name == missing else "")
            self.style().polish(self._labels[name])

    def _control(self, name: str, value: Any, folder: Path) -> Control:
        changed = self.changed.emit
        match name:
            case "k":
                return Count(value, changed)
            case "budget":
                return Amount(value, changed, PLACEHOLDERS[name], one_amount)
            case "per_group":
                return Quota(value, changed)
            case _ if name in AMOUNTS:
                return Amount(value, changed, PLACEHOLDERS[name])
            case "unreachable":
                return Marks(value, changed)
            case "ignore_columns":
                return Ticks(value, changed)
            case _ if name in SWITCHES:
                return Choice(SWITCHES[name] if value else None, changed)
        return FileChoice(value, changed, folder) if name in FILES else Choice(value, changed)

    def _add(self, name: str, control: Control) -> None:
        self.controls[name], self._labels[name] = control, label(LABELS[name])
        self._labels[name].setBuddy(control)
        self._labels[name].setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, LABELS.values())) * 6 // 5)
        control.setAccessibleName(LABELS[name])
        control.setToolTip(plain_tip(TIPS.get(name, "")))
        self._rows.addRow(self._labels[name], control)

    def _offer(self, name: str, reading: Reading) -> None:
        control, guess = self.controls[name], reading.found.get(name)
        if isinstance(control, Count):
            control.setPlaceholderText(
                f"As in the file: {guess}"
                if guess
                else "Can be left for later"
                if reading.options.budget is None
                else "Any"
            )
        elif isinstance(control, Ticks):
            control.columns = reading.columns
        elif isinstance(control, Marks):
            control.offer(reading.offers.get(name, []))
        elif name == "transpose" and isinstance(control, Choice):
            down, across = (f"{noun.capitalize()}s" for noun in nouns_of(reading.meaning))
            control.offer("Observations" if down == "Rows" else down, {SWITCHES[name]: across})
        elif isinstance(control, Choice) and name not in FILES:
            own = ends_of(reading.offers.get(name, reading.columns))
            names = NAMES.get(name) or dict(zip(own, own, strict=True))
            guessed = guess is not None and getattr(reading.options, name) is None
            unsaid = f"Auto: {names.get(guess, guess)}" if guess and guessed else _UNSAID.get(name, "Auto")
            control.offer(unsaid, names)


def _is_set(control: Control) -> bool:
    try:
        return control.option() is not None
    except InputError:
        return True


def _applies(name: str, reading: Reading) -> bool:
    """A column of weights is offered only where there is likely to be one."""
    named = reading.found.get("header_row", "0") != "0" or reading.found.get("layout") == "long"
    options = reading.options
    if name in ("site_cost_column", "group_column"):
        return name in reading.offers or reading.found.get("layout") == "points"
    if name in ("budget", "per_group"):
        return (options.site_cost_column if name == "budget" else options.group_column) is not None
    return name in reading.applicable and (name != "weight_column" or named or name in reading.offers)
