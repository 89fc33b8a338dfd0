"""The kinds of control in the import form. Each holds the value of one option, or None."""

import math
import re
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QComboBox, QCompleter, QFileDialog, QLineEdit, QMenu, QPushButton

from subviz.problem.errors import InputError
from subviz.problem.tables.citing import quoted
from subviz.problem.tables.numerals import parse
from subviz.readers.options import BLANK

Changed = Callable[[], None]
_MOST_LISTED = 300
_USUAL_MARKS = (BLANK, "NA", "-1", "9999")
_BROWSE = "\0"


class Choice(QComboBox):
    """Its first entry leaves the option unsaid, and shows what was then guessed."""

    def __init__(self, value: object, changed: Changed) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(10)
        self._fill("", {}, None if value is None else str(value))
        self.currentIndexChanged.connect(lambda: changed())

    def option(self) -> Any:
        return self.currentData()

    def offer(self, unsaid: str, names: dict[str, str]) -> None:
        self._fill(unsaid, names, self.option())

    def _fill(self, unsaid: str, names: dict[str, str], chosen: str | None) -> None:
        entries: dict[str | None, str] = {None: unsaid}
        entries.update(names.items())
        entries.setdefault(chosen, str(chosen))
        self.blockSignals(True)
        if [self.itemData(at) for at in range(self.count())] != list(entries):
            self.clear()
            for value, name in entries.items():
                self.addItem(name, value)
        for at, name in enumerate(entries.values()):
            self.setItemText(at, name)
        self.setCurrentIndex(list(entries).index(chosen))
        self.blockSignals(False)


class FileChoice(Choice):
    """No file, the chosen one, or an entry that browses."""

    def __init__(self, value: object, changed: Changed, folder: Path) -> None:
        super().__init__(None, self._picked)
        self._changed, self._folder, self._suggested = changed, folder, list[str]()
        self._show(None if value is None else str(value))

    def choose(self, path: str | None) -> None:
        self._show(path)
        self._changed()

    def suggest(self, paths: Iterable[Path]) -> None:
        self._suggested = list(map(str, paths))
        self._show(self._path)

    def _show(self, path: str | None) -> None:
        self._path = path
        names = {each: Path(each).name for each in filter(None, [*self._suggested, path])}
        self._fill("None", {**names, _BROWSE: "Choose a file…"}, path)

    def _picked(self) -> None:
        if self.option() != _BROWSE:
            self.choose(self.option())
            return
        self._show(self._path)
        browser = QFileDialog(self, self.accessibleName(), str(self._folder))
        browser.setFileMode(QFileDialog.FileMode.ExistingFile)
        browser.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        browser.fileSelected.connect(self.choose)
        browser.open()


class Count(QLineEdit):
    def __init__(self, value: int | None, changed: Changed) -> None:
        super().__init__("" if value is None else str(value))
        self.setValidator(QRegularExpressionValidator("[0-9]{0,9}", self))
        self.textChanged.connect(lambda: changed())

    def option(self) -> int | None:
        return int(self.text()) if self.text() else None


class Amount(QLineEdit):
    def __init__(
        self, value: float | None, changed: Changed, unsaid: str, read: Callable[[str], float] | None = None
    ) -> None:
        super().__init__("" if value is None else f"{value:.15g}", placeholderText=unsaid)
        self._read = read or (lambda text: parse(text, None))
        self.textChanged.connect(lambda: changed())

    def option(self) -> float | None:
        if (text := self.text().strip()) and math.isnan(self._read(text)):
            raise InputError(f"“{self.accessibleName()}” is “{text}”. Give a number.")
        return self._read(text) if text else None


class Quota(QLineEdit):
    """Two whole numbers with anything between them, or one for both."""

    def __init__(self, value: Any, changed: Changed) -> None:
        super().__init__(
            " to ".join(map(str, value)) if isinstance(value, list | tuple) else "", placeholderText="Such as 1 to 2"
        )
        self.textChanged.connect(lambda: changed())

    def option(self) -> tuple[int, int] | None:
        numbers = [int(digits) for digits in re.findall(r"[0-9]{1,9}", self.text())]
        if self.text().strip() and not 0 < len(numbers) <= 2:
            raise InputError(f"“{self.accessibleName()}” is “{self.text()}”. Give a least and a most, such as 1 to 2.")
        return (numbers[0], numbers[-1]) if numbers else None


class Marks(QComboBox):
    """Any texts, with semicolons between them. Picking one from the list adds it."""

    def __init__(self, value: tuple[str, ...], changed: Changed) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._marks, self._changed = value, changed
        self.offer([])
        if (edit := self.lineEdit()) and (completer := self.completer()):
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            edit.setPlaceholderText("inf")
            edit.textEdited.connect(lambda text: self._take(filter(None, map(str.strip, text.split(";")))))
        self.textActivated.connect(self.add)

    def option(self) -> tuple[str, ...] | None:
        return self._marks or None

    def add(self, mark: str) -> None:
        self._take([*self._marks, mark])
        self.setEditText("; ".join(self._marks))

    def offer(self, seen: list[str]) -> None:
        """What the file seems to use comes first."""
        marks = list(dict.fromkeys([*seen[:10], *_USUAL_MARKS]))
        if marks != list(map(self.itemText, range(self.count()))):
            text = self.currentText() if self.count() else "; ".join(self._marks)
            self.clear()
            self.addItems(marks)
            self.setCurrentIndex(-1)
            self.setEditText(text)

    def _take(self, marks: Iterable[str]) -> None:
        self._marks = tuple(dict.fromkeys(marks))
        self._changed()


class Ticks(QPushButton):
    """Any number of columns, ticked in a menu."""

    def __init__(self, value: tuple[str, ...], changed: Changed) -> None:
        super().__init__()
        self._ticked, self._changed = list(value), changed
        self.columns: list[str] = []
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._fill)
        self.setMenu(self._menu)
        self._describe()

    def option(self) -> tuple[str, ...] | None:
        return tuple(self._ticked) or None

    def toggle_column(self, column: str) -> None:
        (self._ticked.remove if column in self._ticked else self._ticked.append)(column)
        self._describe()
        self._changed()

    def _describe(self) -> None:
        self.setText({0: "No columns", 1: "1 column"}.get(len(self._ticked), f"{len(self._ticked)} columns"))

    def _fill(self) -> None:
        self._menu.clear()
        for column in dict.fromkeys([*ends_of(self.columns), *self._ticked]):
            action = self._menu.addAction(quoted(column, "").replace("&", "&&"), partial(self.toggle_column, column))
            action.setCheckable(True)
            action.setChecked(column in self._ticked)


def ends_of(columns: list[str]) -> list[str]:
    """In a very wide table, the columns that are not sites stand first or last."""
    half = _MOST_LISTED // 2
    return columns if len(columns) <= _MOST_LISTED else columns[:half] + columns[-half:]
