"""Asking for a random instance."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QWidget

from subviz.gui.kit.widgets import choice, column, counter, form, ok_or_cancel
from subviz.problem.generators import KINDS, PAPER_PROBABILITY, generate
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_CLIENTS, MAX_SITES

_TITLES = (
    "LOC: random benefits, as in the paper",
    "COV: random coverage, as in the paper",
    "LOC on a map: benefit falls with distance",
    "COV on a map: sensors with a radius",
)


class GenerateDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate an instance")
        self.kind = choice("Kind", _TITLES, self._follow)
        self.n = counter("n, the number of sites", 1, MAX_SITES, 30)
        self.m = counter("m, the number of clients", 0, MAX_CLIENTS, 0)
        self.k = counter("k, the number of sites to choose", 1, 30, 5)
        self.seed = counter("The same seed gives the same instance", 0, 2**31 - 1, 1)
        self.probability = QDoubleSpinBox(decimals=3, maximum=1, singleStep=0.01, value=PAPER_PROBABILITY)
        self.probability.setAccessibleName("The chance that a sensor covers an item")
        self.n.valueChanged.connect(self.k.setMaximum)
        fields = form(
            ("&Kind", self.kind),
            ("Sites &n", self.n),
            ("Clients &m", self.m),
            ("&Choose k", self.k),
            ("Cover &probability", self.probability),
            ("&Seed", self.seed),
        )
        self.setLayout(column(fields, ok_or_cancel(self, "Generate"), margin=14, spacing=12))
        self._follow()

    def recipe(self) -> Callable[[], Instance]:
        return partial(
            generate,
            KINDS[self.kind.currentIndex()],
            self.n.value(),
            self.k.value(),
            m=self.m.value() or None,
            seed=self.seed.value(),
            probability=self.probability.value(),
        )

    def _follow(self) -> None:
        kind = KINDS[self.kind.currentIndex()]
        self.probability.setEnabled(kind.startswith("cov"))
        self.m.setSpecialValueText("4 × n" if kind.endswith("map") else "n + 1")
