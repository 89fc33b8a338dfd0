"""Asking for a random instance."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QWidget

from subviz.gui.kit.widgets import choice, column, counter, form, ok_or_cancel
from subviz.problem.generators import KINDS, generate
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_CLIENTS, MAX_SITES
from subviz.problem.objectives.catalog import RECIPES


class GenerateDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate an instance")
        self.kind = choice("Kind", [recipe.title for recipe in RECIPES.values()], self._follow)
        self.n = counter("n, the number of sites", 1, MAX_SITES, 30)
        self.m = counter("m, the number of clients", 0, MAX_CLIENTS, 0)
        self.k = counter("k, the number of sites to choose", 1, 30, 5)
        self.seed = counter("The same seed gives the same instance", 0, 2**31 - 1, 1)
        self.probability = QDoubleSpinBox(decimals=3, maximum=1, singleStep=0.01)
        self.probability.setAccessibleName("The chance that a site is linked to a client")
        self.budget = QDoubleSpinBox(decimals=1, minimum=1.4, maximum=MAX_SITES, singleStep=0.5)
        self.budget.setSpecialValueText("none")
        self.budget.setAccessibleName("A budget, with which each site gets a cost from 0.5 to 1.5")
        self.budget.setToolTip(self.budget.accessibleName())
        self.budget.valueChanged.connect(lambda: self.k.setEnabled(self._budget() is None))
        self.n.valueChanged.connect(self.k.setMaximum)
        fields = form(
            ("&Kind", self.kind),
            ("Sites &n", self.n),
            ("Clients &m", self.m),
            ("&Choose k", self.k),
            ("Or a &budget", self.budget),
            ("&Probability", self.probability),
            ("&Seed", self.seed),
        )
        self.setLayout(column(fields, ok_or_cancel(self, "Generate"), margin=14, spacing=12))
        self._follow()

    def recipe(self) -> Callable[[], Instance]:
        return partial(
            generate,
            KINDS[self.kind.currentIndex()],
            self.n.value(),
            (self.n if self._budget() else self.k).value(),
            m=self.m.value() or None if self.m.isEnabled() else None,
            seed=self.seed.value(),
            probability=self.probability.value(),
            budget=self._budget(),
        )

    def _budget(self) -> float | None:
        return self.budget.value() if self.budget.value() > self.budget.minimum() else None

    def _follow(self) -> None:
        recipe = RECIPES[KINDS[self.kind.currentIndex()]]
        self.probability.setEnabled(recipe.probability is not None)
        self.probability.setValue(recipe.probability or 0)
        self.m.setEnabled(recipe.clients != "n")
        self.m.setSpecialValueText(recipe.clients)
