"""A box for a sum of money or a limit, typed as people write it."""

import math

from PySide6.QtCore import QEvent
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QDoubleSpinBox

from subviz.problem.rules import money
from subviz.problem.tables.money import one_amount

_MOST = 1e15


class AmountBox(QDoubleSpinBox):
    def __init__(self, name: str) -> None:
        super().__init__(decimals=12, maximum=_MOST)
        self.setKeyboardTracking(False)
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.textChanged.connect(self._fit)
        self._fit()

    def show_amount(self, amount: float, least: float = 0.0, usual: float = 1.0, most: float = _MOST) -> None:
        """Without a signal. A step is a round amount near the `usual` one."""
        self.blockSignals(True)
        self.setRange(least, most)
        self.setValue(amount)
        self.setSingleStep(10.0 ** round(math.log10(usual or 1)))
        self.blockSignals(False)
        self._fit()

    def _fit(self) -> None:
        """Wide enough for its amount, and never for the largest there could be."""
        digits = max(self.text(), "00,000", key=len)[:16]
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(digits) + 2 * self.fontMetrics().height() + 6)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit()

    def textFromValue(self, value: float) -> str:
        return money(value)

    def valueFromText(self, text: str) -> float:
        return self.value() if math.isnan(amount := one_amount(text)) else amount

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        good = self.minimum() <= one_amount(text) <= self.maximum()
        return QValidator.State.Acceptable if good else QValidator.State.Intermediate, text, position

    def fixup(self, text: str) -> str:
        amount = one_amount(text)
        return money(self.value() if math.isnan(amount) else min(max(amount, self.minimum()), self.maximum()))
