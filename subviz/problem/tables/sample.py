"""The names and the first rows of a table, as text. Everything is guessed from them."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from subviz.problem.tables import vocabulary
from subviz.problem.tables.citing import column_letters, quoted
from subviz.problem.tables.numerals import is_numeral, is_padded, parse
from subviz.problem.tables.units import is_amount, unit_of

GAPS = frozenset({"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "?"})
"""How programs and people write that there is no value."""


class Sample(ABC):
    names: dict[int, str]
    """The columns in use, from 0. Without a header, each is named by its number from 1."""
    marks: frozenset[str]
    """The user's own ways to write that there is no value, in lower case."""

    @property
    @abstractmethod
    def headed(self) -> bool: ...

    @property
    @abstractmethod
    def glance(self) -> list[list[str]]:
        """The first few rows of data."""

    @abstractmethod
    def first_rows(self, count: int) -> list[list[str]]:
        """For a longer look at a narrow table."""

    def sample(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for cells in self.glance]

    def filled(self, column: int) -> list[str]:
        return [cell for cell in self.sample(column) if (low := cell.casefold()) not in GAPS and low not in self.marks]

    def is_plain(self, column: int) -> bool:
        """Whether the column holds bare numbers. A few faulty cells do not change that."""
        cells = self.filled(column)
        return 2 * sum(map(is_numeral, cells)) >= len(cells) and not any(map(is_padded, cells))

    def is_numeric(self, column: int) -> bool:
        """Whether it holds amounts, with or without a unit. Ids such as 08:00 may stand first, or under their name."""
        if self.is_plain(column):
            return True
        cells, name, (first, *others) = self.filled(column), self.names[column], self.names
        if not (unit := self.unit([column])) or (self.headed and vocabulary.heads_ids(name)):
            return False
        alike = column != first or vocabulary.mentions(name, vocabulary.AMOUNT) or unit == self.unit(others[:1])
        return alike and 2 * sum(map(is_amount, cells)) >= len(cells)

    def unit(self, columns: Iterable[int]) -> str:
        """The one that most cells are written with, if any. 0, inf and a negative mark need none."""
        cells = (cell for column in columns for cell in self.filled(column))
        units = Counter(unit_of(cell) for cell in cells if not needs_no_unit(cell))
        return max(units, key=lambda unit: (units[unit], not unit), default="")

    def is_distinct(self, column: int) -> bool:
        return len(set(self.sample(column)) - {""}) == len(self.glance)

    def is_grouped(self, column: int) -> bool:
        """Whether equal cells mostly follow each other, as in the column that a long table is sorted by."""
        sample = self.sample(column)
        return 2 * sum(one == other for one, other in pairwise(sample)) >= max(len(sample) - 1, 1)

    def named(self, known: frozenset[str]) -> list[int]:
        return [column for column, name in self.names.items() if vocabulary.means(name, known)]

    def title(self, column: int) -> str:
        """The column as a message names it."""
        name = self.names.get(column)
        return f"column {quoted(name) if self.headed and name else column_letters(column)}"

    def key(self, column: int) -> str:
        """The column as an option names it."""
        return self.names[column] or str(column + 1)


def needs_no_unit(cell: str) -> bool:
    return (number := parse(cell, None)) <= 0 or number == float("inf")
