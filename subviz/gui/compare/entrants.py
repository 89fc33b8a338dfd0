"""Choosing what to compare."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFrame, QListWidget, QListWidgetItem, QSizePolicy, QWidget

from subviz.algorithms.catalog import CATALOG
from subviz.gui.kit.messages import tell
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import button, column, form, label, ok_or_cancel
from subviz.gui.workspace.panels import OptionsForm, algorithm_choice, time_limit_box
from subviz.problem.errors import InputError
from subviz.runs.settings import Settings

_TICKED = ("astar-mod", "cg", "icg", "bb-icg+")
_SECONDS = 10


class EntrantsPanel(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self._entrants: list[Settings] = []
        self.ticks = QListWidget()
        self.ticks.setSpacing(1)
        self.ticks.setAccessibleName("Algorithms to compare")
        self.ticks.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.ticks.setMinimumHeight(80)
        for name in CATALOG:
            self.add(Settings(name), ticked=name in _TICKED)
        self.time_limit = time_limit_box(_SECONDS)
        self.variant = button("Add a variant…", self._ask_for_variant, "An algorithm with another λ, seed or back end")
        self.box = column(
            label("Algorithms", "heading"),
            self.ticks,
            self.variant,
            form(("Time limit", self.time_limit)),
            margin=8,
            spacing=4,
        )
        self.box.setStretch(1, 1)
        self.setLayout(self.box)

    def add(self, settings: Settings, *, ticked: bool = True) -> None:
        self._entrants.append(settings)
        algorithm = CATALOG[settings.algorithm]
        item = QListWidgetItem(settings.label + ("" if algorithm.in_paper else " (beyond the paper)"), self.ticks)
        item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        item.setToolTip(plain_tip(algorithm.description))

    def ticked(self) -> list[Settings]:
        return [
            replace(settings, time_limit=settings.time_limit or self.time_limit.value() or None)
            for place, settings in enumerate(self._entrants)
            if self.ticks.item(place).checkState() == Qt.CheckState.Checked
        ]

    def _ask_for_variant(self) -> None:
        dialog = VariantDialog(self)
        dialog.accepted.connect(lambda: self.add(dialog.options.settings()))
        dialog.open()


class VariantDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add a variant")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        algorithm = algorithm_choice()
        self.options = OptionsForm(algorithm)
        self.options.show_settings(Settings("icg"))
        self.setLayout(column(algorithm, self.options, ok_or_cancel(self, "Add"), margin=14, spacing=10))
        self.setMinimumWidth(300)

    def accept(self) -> None:
        try:
            self.options.settings()
        except InputError as error:
            tell(self, str(error))
        else:
            super().accept()
