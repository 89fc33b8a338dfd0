"""What a table's values may be beside bare numbers: amounts with a unit, and marks for no route."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from subviz.problem.checks import without_rounding
from subviz.problem.limits import MAX_VALUE
from subviz.problem.tables import units
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.tables.meanings import is_by_place, is_cost
from subviz.problem.tables.numerals import parse
from subviz.problem.tables.sample import needs_no_unit
from subviz.problem.types import Flags, Floats2
from subviz.readers.containers.table import Table
from subviz.readers.layouts.truths import TRUTHS
from subviz.readers.options import BLANK
from subviz.readers.reading import Reading

_MARKED = "-7e300"
"""A numeral that stands for any mark, so that NumPy can parse the row. No table has it of its own."""
_SAMPLED_COLUMNS = 50
ROUNDED_BELOW_0 = "Values that are below 0 by a mere rounding error are taken as 0."


class Notation:
    """Until the values' meaning is known, they may be anything that some meaning allows."""

    def __init__(
        self, table: Table, reading: Reading, columns: Sequence[int], *, blanks: bool = False, marks: bool = True
    ) -> None:
        meaning, given = reading.meaning, reading.options.unreachable
        self.columns, self._reading = columns, reading
        self._advises, self._has_blanks = marks, table.grid.separator != "space"
        self.costs = meaning is None or is_cost(meaning)
        self.least = -MAX_VALUE if meaning is None or meaning.signed else 0.0
        self.most = min(meaning.most, MAX_VALUE) if meaning else MAX_VALUE
        self.unit = table.unit(columns[:_SAMPLED_COLUMNS]) if is_by_place(meaning) else ""
        self._marks = {"" if mark == BLANK else mark.replace("−", "-") for mark in table.marks} | table.marks
        self._marks |= {""} if blanks else set()
        numbers = (parse(mark, reading.options.decimal) for mark in given)
        self._numbers = [number for number in numbers if not math.isnan(number)]
        self._unitless = lru_cache(1 << 16)(self._without_unit)
        if given:
            reading.note(f"Marks for no route: {listed(given)}.")
        if self.unit:
            self._note_unit()

    @property
    def rewrites(self) -> bool:
        return bool(self._marks or self.unit)

    def numerals(self, cells: list[str]) -> list[str]:
        if self.unit:
            return list(map(self._unitless, cells))
        return [_MARKED if cell.strip().casefold() in self._marks else cell for cell in cells]

    def settle(self, values: Floats2) -> Flags:
        """Turn what was parsed into the values, in place, with NaN for a mark. Say where the marks are."""
        marked: Flags = values == float(_MARKED)
        if self.unit in (units.LONG_CLOCK, units.SHORT_CLOCK):
            values /= units.TICKS_A_MINUTE
        marked |= np.isin(values, self._numbers)
        values[marked] = np.nan
        return marked

    def remedy(self, cell: str) -> str:
        """For a cell that is no value. Where spaces part the cells, none can be empty: the row is short."""
        return as_mark(cell, self._reading) if self.costs and self._advises and (cell or self._has_blanks) else ""

    def forgive_rounding(self, values: Floats2) -> None:
        if self.least == 0 and without_rounding(values):
            self._reading.note(ROUNDED_BELOW_0)

    def _without_unit(self, cell: str) -> str:
        cell = cell.strip()
        if cell.casefold() in self._marks:
            return _MARKED
        if found := units.quantity(cell, in_minutes=self.unit == "min"):
            return found.numeral if found.unit == self.unit else "?"
        return _MARKED if parse(cell, None) in self._numbers else cell if needs_no_unit(cell) else "?"

    def _note_unit(self) -> None:
        reading, clock = self._reading, self.unit in (units.LONG_CLOCK, units.SHORT_CLOCK)
        reading.unit = "min" if clock else self.unit
        if self.unit == units.SHORT_CLOCK:
            reading.warn(
                "Times such as 4:30 are read as hours and minutes, which is 270 minutes. "
                "If they are minutes and seconds, the costs and any radius are in seconds."
            )
        else:
            reading.note("Clock times are read as minutes." if clock else f"Values are in {self.unit}.")


def as_mark(cell: str, reading: Reading) -> str:
    """The advice to take a cell as no route, unless it may as well be a cost that is badly written."""
    number = parse(cell, None)
    if re.search(r"\d", cell) and not (number > MAX_VALUE or (number < 0 and number % 1 == 0)):
        return ""
    if cell.casefold() in TRUTHS:
        return " If True means that a site covers a client, give --values benefit."
    offered = reading.offers.setdefault("unreachable", [])
    offered += [cell or BLANK] if (cell or BLANK) not in offered else []
    mark = quoted(cell or BLANK, "" if re.fullmatch(r"-?[\w./]*", cell) else "'")
    return f" If it means that there is no route, give --unreachable {mark}."
