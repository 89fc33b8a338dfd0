"""Reading a table's columns in full, as ids and as checked numbers."""

from array import array
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from subviz.explaining.numbers import counted
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_CELLS, MAX_CLIENTS, MAX_VALUE
from subviz.problem.tables import numerals, units, vocabulary
from subviz.problem.tables.citing import quoted
from subviz.problem.types import Floats2, Ints
from subviz.readers.complaints import Fault, FaultyCells
from subviz.readers.containers.table import Table
from subviz.readers.grid import JOINT, UNCALCULATED, Row
from subviz.readers.layouts.decimals import find_decimal
from subviz.readers.layouts.notation import Notation
from subviz.readers.reading import Reading

_BLOCK_LETTERS = 1 << 18
_MOST_FAULTS = 200
_ERRORS = vocabulary.word_set(
    "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #FIELD! #BLOCKED! #GETTING_DATA #ERROR! "
    "#NV #BEZUG! #WERT! #ZAHL! #N/D #N/B #¡REF! #¡VALOR! #VALEUR! #NOM? Err:502"
)
"""What spreadsheets show, and export, where a formula has failed."""
NO_IDS = _ERRORS | {"", UNCALCULATED}
_RECALCULATE = "is a formula without a result. Open the file in a spreadsheet, recalculate it, and save it again."


@dataclass(frozen=True)
class Ids:
    """Row r of a column holds `labels[codes[r]]`."""

    labels: list[str]
    codes: Ints


@dataclass(frozen=True)
class Cells:
    rows: Ints
    """Where each row stands in the file."""
    ids: dict[int, Ids]
    numbers: Floats2

    def unique(self, column: int, remedy: str = "Give each row an id of its own.") -> tuple[str, ...]:
        """The ids of a column in which none may be repeated."""
        ids = self.ids[column]
        if len(ids.labels) < len(ids.codes):
            first = np.unique(ids.codes, return_index=True)[1][ids.codes]
            repeats = np.flatnonzero(first != np.arange(len(first)))[:_MOST_FAULTS]
            raise FaultyCells.of(
                *(
                    Fault(
                        int(self.rows[at]),
                        column,
                        f" repeats the id {quoted(ids.labels[ids.codes[at]])} of row {self.rows[first[at]]}. {remedy}",
                    )
                    for at in repeats
                )
            )
        return tuple(ids.labels)


class CellReader:
    """Reads the `ids` columns as text and the `numbers` columns, in that order, as a matrix.

    Numbers are finite and not negative, but for the `signed` columns, and for the `values`. Those come last, follow
    their meaning, and are NaN where they are marked as having no route. The `texts` are read like ids, but name no row
    and may be blank.
    """

    def __init__(
        self,
        table: Table,
        reading: Reading,
        ids: Sequence[int],
        numbers: Sequence[int],
        *,
        values: Notation | None = None,
        signed: Collection[int] = (),
        texts: Sequence[int] = (),
    ) -> None:
        self._table, self._reading, self._numbers = table, reading, numbers
        self._ids, self._texts = ids, [*ids, *texts]
        self._least = np.where(np.isin(numbers, list(signed)), -MAX_VALUE, 0.0)
        self._most, self._unbounded = np.full(len(numbers), MAX_VALUE), np.zeros(len(numbers), bool)
        self._values, self._first_value = values, len(numbers) - (len(values.columns) if values else 0)
        if values:
            own = slice(self._first_value, None)
            self._least[own], self._most[own], self._unbounded[own] = values.least, values.most, values.costs
        self._width = max(table.names) + 1
        self._unnamed = [column for column in range(self._width) if column not in table.names]
        # The numbers that end a row are passed on as one text, without being split.
        tail = 0
        while tail < len(numbers) and numbers[-1 - tail] == self._width - 1 - tail:
            tail += 1
        self._splits = max([self._width - max(tail, 1), *(column + 1 for column in [*self._texts, *self._unnamed])])
        self._pieces = [column for column in numbers if column <= self._splits]
        self._decimal = "point" if table.grid.typed else None if reading.companion else reading.options.decimal

    def read(self, rows: Iterable[Row] | None = None, *, blank_ids: bool = False) -> Cells:
        places, numbers = array("q"), bytearray()
        codes = {column: array("q") for column in self._texts}
        labels: dict[int, dict[str, int]] = {column: {} for column in self._texts}
        for block in _blocks(self._table.rows() if rows is None else rows, self._width):
            parts = list(map(self._split, block))
            for column, known in labels.items():
                texts = [cells[column].strip() for cells in parts]
                if not blank_ids and column in self._ids and not NO_IDS.isdisjoint(texts):
                    lacking = ((row, text) for row, text in zip(block, texts, strict=True) if text in NO_IDS)
                    raise FaultyCells.of(*(Fault(row.number, column, no_id(text)) for row, text in lacking))
                codes[column].extend([known.setdefault(text, len(known)) for text in texts])
            if self._numbers:
                numbers += self._checked(block, self._parse(list(map(self._numerals, parts)))).tobytes()
            places.extend(row.number for row in block)
            if len(numbers) > 8 * MAX_CELLS or any(len(known) > MAX_CLIENTS for known in labels.values()):
                raise InputError(
                    f"By row {places[-1]:,} the table passes the limit of {MAX_CELLS:,} numbers or "
                    f"{MAX_CLIENTS:,} ids. Merge nearby clients, or drop candidate sites."
                )
        return Cells(
            np.array(places, np.int64),
            {column: Ids(list(labels[column]), np.array(codes[column], np.int64)) for column in self._texts},
            np.frombuffer(numbers).reshape(len(places), len(self._numbers)),
        )

    def _split(self, row: Row) -> list[str]:
        missing = self._width - row.width
        parts = (row.text + JOINT * missing).split(JOINT, self._splits)
        strays = [column for column in self._unnamed if parts[column].strip()] if self._unnamed else ()
        if missing < 0 or strays:
            raise FaultyCells.of(
                Fault(
                    row.number,
                    strays[0] if strays else row.width - 1,
                    f" lies outside the table, which has {counted(len(self._table.names), 'column')}. "
                    "Clear it, or quote any cell that contains the separator.",
                )
            )
        return parts

    def _numerals(self, parts: list[str]) -> str:
        text = JOINT.join([parts[column] for column in self._pieces])
        if self._values and self._values.rewrites:
            cells = text.split(JOINT)
            return JOINT.join(cells[: self._first_value] + self._values.numerals(cells[self._first_value :]))
        return text

    def _parse(self, texts: list[str]) -> Floats2:
        if self._decimal is None and any("." in text or "," in text for text in texts):
            self._settle_decimal()
        plain = texts
        if self._decimal == "comma":
            plain = [text.replace(".", "?").replace(",", ".") for text in texts]
            self._reading.note("Commas in numbers mark decimals.")
        if all(map(str.strip, plain)):
            try:
                return np.loadtxt(plain, delimiter=JOINT, comments=None, ndmin=2)
            except ValueError:
                pass
        grouping = {"point": ",", "comma": ".", None: None}[self._decimal]
        if grouping and any(grouping in text for text in texts):
            self._reading.note(f"{'Commas' if grouping == ',' else 'Points'} in numbers mark thousands.")
        return np.array([[numerals.parse(cell, self._decimal) for cell in t.split(JOINT)] for t in texts])

    def _settle_decimal(self) -> None:
        rows = (row for row in self._table.rows() if row.width <= self._width)
        texts = ((row.number, self._numerals(self._split(row))) for row in rows)
        self._decimal = find_decimal(texts, self._table.grid.separator, self._reading.options.decimal)
        self._reading.found["decimal"] = self._decimal

    def _checked(self, block: list[Row], values: Floats2) -> Floats2:
        marked = self._values.settle(values[:, self._first_value :]) if self._values and self._values.rewrites else None
        if self._values:
            self._values.forgive_rounding(values[:, self._first_value :])
        good = (values >= self._least) & ((values <= self._most) | (np.isposinf(values) & self._unbounded))
        if marked is not None:
            good[:, self._first_value :] |= marked
        if not good.all():
            wrong = np.argwhere(~good)[:_MOST_FAULTS]
            raise FaultyCells.of(*(self._fault(block[row], at, values[row, at]) for row, at in wrong))
        return values

    def _fault(self, row: Row, at: int, value: float) -> Fault:
        column, cells = self._numbers[at], row.cells(self._numbers[at] + 1 + max(self._ids, default=0))
        cells += [""] * (self._width - len(cells))
        owners = [quoted(cells[owner]) for owner in self._ids]
        place = ", ".join([*owners, self._table.title(column)] if self._table.header else owners)
        complaint = self._complaint(cells[column], value, self._values if at >= self._first_value else None)
        if column >= row.width and self._table.grid.separator and row.number >= self._table.head[-1].number:
            complaint += " The row ends early: if it is a remark, delete it; if not, the file may be cut off."
        elif row == self._table.head[0] and not any(map(units.is_amount, row.cells(50))):
            remedy = "delete what stands above it" if self._reading.companion else "give --header-row"
            complaint += f" If this row is the header, {remedy}."
        return Fault(row.number, column, f" ({place}) {complaint}" if place else f" {complaint}")

    def _complaint(self, cell: str, value: float, values: Notation | None) -> str:
        or_mark = values.remedy(cell) if values else ""
        if not cell:
            return f"is empty. Give a number.{or_mark}"
        if value < 0:
            return f"is {quoted(cell, '')}, which is negative. Give a number that is 0 or more.{or_mark}"
        if value > 0:
            hint = " Only a cost can be inf (--values cost)." if value == np.inf else or_mark
            most = values.most if values else MAX_VALUE
            return f"is {quoted(cell, '')}, which is too large. Give a number up to {most:g}.{hint}"
        if cell.startswith("="):
            return _RECALCULATE
        if values and units.unit_of(cell) != values.unit and units.is_amount(cell):
            usual = f"are in {values.unit}" if values.unit else "have no unit"
            return f"is {quoted(cell)}, but the other values {usual}. Write them all in one unit."
        if numerals.is_numeral(cell) or (values and units.is_amount(cell)):
            return f"is {quoted(cell)}, but the decimal mark is a {self._decimal}. Write all the numbers in one way."
        return f"is {quoted(cell)}, which is not a number. Give a number.{or_mark}"


def no_id(cell: str) -> str:
    """The complaint about one of `NO_IDS`."""
    if cell in _ERRORS:
        return f" is {cell}, which is a spreadsheet's error and no id. Mend its formula, or write the id."
    return f" {_RECALCULATE}" if cell else " has no id. Give it one, or delete the row."


def _blocks(rows: Iterable[Row], width: int) -> Iterator[list[Row]]:
    block: list[Row] = []
    letters = 0
    for row in rows:
        block.append(row)
        letters += max(len(row.text), width) + 50
        if letters > _BLOCK_LETTERS:
            yield block
            block, letters = [], 0
    if block:
        yield block
