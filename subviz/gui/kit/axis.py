"""The axis of a plot."""

import math

import pyqtgraph as pg
from PySide6.QtGui import QFontMetricsF

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Axis(pg.AxisItem):
    """One level of ticks, with labels in full, never scaled by a hidden factor."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickLength=0, tickTextOffset=5, hideOverlappingLabels=False)
        self._has_values, self.least_step = True, 0.0

    def show_values(self, shown: bool) -> None:
        if shown != self._has_values:
            self._has_values, self.picture = shown, None
            self.update()

    def ticks(self, pixels: float) -> list[float]:
        low, high = self.range
        return [tick for _, level in self.tickValues(low, high, pixels) for tick in level]

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        if not (self._has_values and math.isfinite(high - low) and high > low):
            return []
        line = QFontMetricsF(self.style["tickFont"] or self.font()).height()
        step = round_step((high - low) / max(pixels / (line * (2.0 if self.orientation == "left" else 4.8)), 3))
        step = max(step, self.least_step)
        if self.logMode and high - low > 0.7:
            step = max(step, 1)
            if high - low < 2.2:
                marks = (
                    decade + math.log10(lead)
                    for decade in range(math.floor(low), math.ceil(high))
                    for lead in (1, 2, 5)
                )
                return [(step, [mark for mark in marks if low <= mark <= high])]
        return [(step, [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [_power_of_ten(value) for value in values]
        if 1e6 <= spacing < 1e12:
            return [f"{value / 1e6 + 0.0:,.0f} M" for value in values]
        decimals = max(0, -math.floor(math.log10(spacing) + 1e-9))
        return [f"{value + 0.0:,.{decimals}f}" if decimals < 7 else f"{value:.12g}" for value in values]


def round_step(rough: float) -> float:
    """The next of 1, 2 and 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next((power * factor for factor in (1, 2, 5) if power * factor >= rough), 10 * power)


def _power_of_ten(exponent: float) -> str:
    if -3 <= exponent < 5:
        return f"{float(f'{10**exponent:.3g}'):,g}"
    whole = math.floor(exponent + 1e-9)
    lead = f"{10 ** (exponent - whole):.3g}"
    return f"{'' if lead == '1' else lead + '·'}10{str(whole).translate(_SUPERSCRIPTS)}"
