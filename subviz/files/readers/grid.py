"""Rows of cells, whether from text or from a workbook."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from subviz.files.readers.options import Separator

JOINT = "\x01"
"""Stands between the cells of a row, so that NumPy can parse many rows without a string for each cell."""
HEAD_ROWS = 100
_HEAD_LETTERS = 1 << 18
_LEAST_ROWS = 12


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
    """None for a workbook."""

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


def trimmed(text: str) -> str:
    return text.rstrip(JOINT + " \t\n\xa0")
