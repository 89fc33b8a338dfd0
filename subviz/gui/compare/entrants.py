"""Choosing what to compare."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QSizePolicy

from subviz.gui.dialogs.variant import VariantDialog
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import button, column, form, label
from subviz.gui.workspace.methods import Methods
from subviz.gui.workspace.panels import described, time_limit_box
from subviz.problem.errors import InputError
from subviz.runs.settings import Settings

_TICKED = ("astar-mod", "cg", "icg", "bb-icg+")
_SECONDS = 10


class EntrantsPanel(QFrame):
    def __init__(self, methods: Methods) -> None:
        super().__init__()
        self._methods = methods
        self.setProperty("role", "card")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self._variants: list[str] = []
        self.ticks = QListWidget()
        self.ticks.setSpacing(1)
        self.ticks.setWordWrap(True)
        self.ticks.setAccessibleName("Algorithms to compare")
        self.ticks.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.ticks.setMinimumHeight(80)
        self._fill({*_TICKED, *(key for key, entry in methods.entries.items() if entry.foreign)})
        methods.changed.connect(self._fill)
        methods.added.connect(lambda key: self._fill({key}))
        self.time_limit = time_limit_box(_SECONDS)
        self.variant = button(
            "Add a variant…", self._ask_for_variant, "An algorithm with options, such as icg(lambda=5)"
        )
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

    def add(self, variant: str) -> None:
        self._variants += [variant] * (variant not in (*self._variants, *self._methods.entries))
        self._fill({variant})

    def ticked(self) -> list[Settings]:
        return [
            replace(self._methods.settings(name), time_limit=self.time_limit.value() or None) for name in self._ticked()
        ]

    def _ticked(self) -> list[str]:
        items = map(self.ticks.item, range(self.ticks.count()))
        return [item.data(Qt.ItemDataRole.UserRole) for item in items if item.checkState() == Qt.CheckState.Checked]

    def _fill(self, more: Collection[str] = ()) -> None:
        """A variant goes when its method no longer takes it."""
        ticked = {*self._ticked(), *more}
        self.ticks.clear()
        for name in (*self._methods.entries, *self._variants):
            with suppress(InputError):
                settings = self._methods.settings(name)
                item = QListWidgetItem(settings.label, self.ticks)
                item.setData(Qt.ItemDataRole.UserRole, name)
                item.setCheckState(Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked)
                item.setToolTip(plain_tip(described(settings.entry)))
                if name in more:
                    self.ticks.scrollToItem(item)

    def _ask_for_variant(self) -> None:
        dialog = VariantDialog(self, self._methods)
        dialog.accepted.connect(lambda: self.add(dialog.variant))
        dialog.open()
