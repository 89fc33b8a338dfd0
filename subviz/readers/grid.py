"""Rows of cells, whether from text or from a workbook."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property
from typing import NamedTuple

from subviz.problem.types import Floats2
from subviz.readers.options import Separator

JOINT = "\x01"
"""Stands between the cells of a row, so that NumPy can parse many rows without a string for each cell."""
HEAD_ROWS = 100
_HEAD_LETTERS = 1 << 18
_LEAST_ROWS = 12
_THREE_DECIMALS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
UNCALCULATED = "=…"
"""Stands for a formula without a result."""


class Row(NamedTuple):
    number: int
    text: str
    """Never empty, and without empty cells at its end."""

    @property
    def width(self) -> int:
        return self.text.count(JOINT) + 1

    def cells(self, most: int | None = None) -> list[str]:
        return [cell.strip() for cell in self.text.split(JOINT, most or -1)[:most]]


@dataclass(frozen=True)
class Grid:
    rows: Callable[[], Iterator[Row]]
    """Reads the rows that are not empty, from the top."""
    separator: Separator | None
    """None unless it is text."""
    typed: bool = False
    """Whether the format itself says that row 1 has the names, and which cells are numbers."""
    placed: bool = False
    """Whether it also says that the rows are points."""
    indexed: bool = False
    """Whether the last column is a frame's index, and so holds no values."""
    system: str = ""
    """The coordinate system of its geometry, if it names one."""
    outlines: tuple[Floats2, ...] = ()
    """The rings of the polygons that its points stand for."""

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, from which everything is guessed."""
        rows: list[Row] = []
        letters = 0
        for row in self.rows():
            rows.append(row)
            letters += len(row.text)
            if len(rows) == HEAD_ROWS or (letters > _HEAD_LETTERS and len(rows) >= _LEAST_ROWS):
                break
        return rows


def rewritten(grid: Grid, change: Callable[[Row], str]) -> Grid:
    """With another text for each row. An empty one drops the row."""
    return replace(grid, rows=lambda: (Row(row.number, text) for row in grid.rows() if (text := change(row))))


def cell_text(value: object) -> str:
    """A value of a format that has types. A number is given in full, and a duration as a clock time.

    One such as 1.234 gets a fourth decimal, so that its point can never be taken to mark thousands.
    """
    if type(value) in (int, float):
        text = repr(value).removesuffix(".0")
        return text + "0" if _THREE_DECIMALS.fullmatch(text) else text
    if isinstance(value, timedelta) and value >= timedelta(0):
        minutes, seconds = divmod(value, timedelta(minutes=1))
        return f"{minutes // 60}:{minutes % 60:02}:{seconds.total_seconds():09.6f}".removesuffix(".000000")
    return "" if value is None else " ".join(str(value).replace(JOINT, " ").splitlines())


def numbered_rows(lines: Iterable[Iterable[str]]) -> Iterator[Row]:
    for number, cells in enumerate(lines, 1):
        if text := trimmed(JOINT.join(cells)):
            yield Row(number, text)


def reporting(rows: list[Row], progress: Callable[[float], None]) -> Iterator[Row]:
    for done, row in enumerate(rows):
        progress(done / len(rows))
        yield row


def trimmed(text: str) -> str:
    return text.rstrip(JOINT + " \t\n\xa0")
