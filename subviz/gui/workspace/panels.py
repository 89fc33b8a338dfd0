"""The parts of the side panel that Explore and Compare share."""

from itertools import groupby

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFrame, QLineEdit, QScrollArea, QWidget

from subviz.algorithms.catalog import fastest_exact
from subviz.algorithms.core.algorithm import Algorithm
from subviz.algorithms.naming import key_of, parse_options, with_options
from subviz.algorithms.own.method import Method
from subviz.bip.backends import NAMES
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import choice, column, counter, form, holder
from subviz.gui.workspace.methods import Methods
from subviz.problem.data import Data
from subviz.problem.limits import MAX_LAMBDA
from subviz.runs.settings import Settings


def side_panel(*cards: QWidget) -> QScrollArea:
    """It scrolls rather than make the window taller than a small screen."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(holder(column(*cards)))
    area.setFixedWidth(31 * area.fontMetrics().horizontalAdvance("n"))
    return area


def described(entry: Algorithm) -> str:
    return entry.description + (" Not in the paper." if not (entry.in_paper or entry.foreign) else "")


class AlgorithmChoice(QComboBox):
    """The paper's algorithms, then our others, then the user's. Each item's data is its key."""

    def __init__(self, methods: Methods) -> None:
        super().__init__(maxVisibleItems=24)
        self._methods = methods
        self._data: Data | None = None
        self.setAccessibleName("Algorithm")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        methods.changed.connect(self._fill)
        self._fill()

    @property
    def entry(self) -> Algorithm:
        return self._entries[self.currentData()]

    def choose(self, key: str) -> None:
        """One that is not there leaves the choice as it is."""
        if key in self._entries:
            self.setCurrentIndex(self.findData(key))

    def suit(self, data: Data) -> None:
        """An algorithm that cannot solve this is greyed, and gives way to one that can."""
        model, self._data = self.model(), data
        assert isinstance(model, QStandardItemModel)
        for key, entry in self._entries.items():
            model.item(self.findData(key)).setEnabled(entry.suits(data))
        if not self.entry.suits(data):
            self.choose(fastest_exact(data))

    def _fill(self) -> None:
        chosen, self._entries = self.currentData(), self._methods.entries
        self.blockSignals(True)
        self.clear()
        for _, group in groupby(self._entries.items(), lambda item: (item[1].in_paper, item[1].foreign)):
            if self.count():
                self.insertSeparator(self.count())
            for key, entry in group:
                self.addItem(entry.title, key)
                self.setItemData(self.count() - 1, plain_tip(described(entry)), Qt.ItemDataRole.ToolTipRole)
        self.choose(chosen if chosen in self._entries else self._methods.successors.get(chosen, "bb-icg+"))
        if self._data:
            self.suit(self._data)
        self.blockSignals(False)
        self.currentIndexChanged.emit(self.currentIndex())


def time_limit_box(seconds: float) -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=1, maximum=1e6, suffix=" s", value=seconds)
    box.setSpecialValueText("none")
    box.setAccessibleName("Time limit")
    box.setMinimumWidth(60)
    return box


class OptionsForm(QWidget):
    """An algorithm's options. Those that it does not use are greyed."""

    def __init__(self, algorithm: AlgorithmChoice) -> None:
        super().__init__()
        self._algorithm = algorithm
        self.bip = choice(
            "What solves the reduced BIPs. Type pulp:SOLVER for another of PuLP's solvers.", [*NAMES, "pulp:cbc"]
        )
        self.bip.setEditable(True)
        self.bip.setMinimumWidth(60)
        self.lam = counter("λ, the sets that SUB-ICG draws at a time", 0, MAX_LAMBDA, 0)
        self.lam.setSpecialValueText("10 × k")
        self.seed = counter("The seed of the random draws", 0, 2**31 - 1, 0)
        self.seed.setMinimumWidth(60)
        self.time_limit = time_limit_box(0)
        self.own = QLineEdit()
        self.own.setAccessibleName("The method's own options")
        self._texts: dict[str, str] = {}
        self.own.textEdited.connect(lambda text: self._texts.update({algorithm.currentData(): text}))
        rows = ("Back end", self.bip), ("λ", self.lam), ("Seed", self.seed), ("Time limit", self.time_limit)
        self._form = form(("Its own", self.own), *rows)
        self.setLayout(self._form)
        algorithm.currentIndexChanged.connect(self._follow_algorithm)
        self._follow_algorithm()

    def settings(self) -> Settings:
        """Raises InputError if the back end or an option is not known."""
        return Settings.of(
            with_options(self._algorithm.entry, parse_options(self.own.text())),
            bip=self.bip.currentText().strip() if self.bip.isEnabled() else "auto",
            seed=self.seed.value(),
            lam=self.lam.value() or None,
            time_limit=self.time_limit.value() or None,
        )

    def show_settings(self, settings: Settings) -> None:
        self._texts[key_of(settings.entry)] = settings.entry.options
        self._algorithm.choose(key_of(settings.entry))
        self._follow_algorithm()
        self.bip.setCurrentText(settings.bip)
        self.lam.setValue(settings.lam or 0)
        self.seed.setValue(min(settings.seed, self.seed.maximum()))
        self.time_limit.setValue(settings.time_limit or 0)

    def _follow_algorithm(self) -> None:
        algorithm = self._algorithm.entry
        self.bip.setEnabled(algorithm.uses_pool)
        self.lam.setEnabled(algorithm.uses_lambda)
        self.seed.setEnabled(algorithm.uses_lambda or algorithm.plain)
        defaults = algorithm.run.defaults() if isinstance(algorithm.run, Method) else {}
        self.own.setPlaceholderText(", ".join(f"{name}={value}" for name, value in defaults.items()))
        self.own.setToolTip(plain_tip(f"As NAME=VALUE, between commas. By default: {self.own.placeholderText()}"))
        self.own.setText(self._texts.get(self._algorithm.currentData(), "") * bool(defaults))
        self._form.setRowVisible(self.own, bool(defaults))
