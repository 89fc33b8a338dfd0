"""Whether a table is long, a list of points or wide, and which of its columns hold ids."""

from collections.abc import Collection
from typing import Literal, NamedTuple

from subviz.problem.data import Meaning
from subviz.problem.tables import vocabulary
from subviz.problem.tables.meanings import is_by_place
from subviz.problem.tables.numerals import counts_up, is_integral, is_whole, parse
from subviz.problem.tables.pairs import MOST_COLUMNS, ends_by_name, ends_by_shape
from subviz.problem.tables.sample import Sample

Shape = Literal["long", "points", "wide"]
AXES = {True: (vocabulary.LONGITUDE, vocabulary.LATITUDE), False: (vocabulary.X, vocabulary.Y)}
"""The names of coordinates on the globe, and in the plane."""


class RowIds(NamedTuple):
    column: int
    sure: bool = True


def shape_of(table: Sample, meaning: Meaning | None, ignored: Collection[int] = ()) -> Shape:
    """As far as the names and the text tell. What is only likely to be long is wide here, and one of its doubts."""
    if any(ends.start not in ignored and ends.end not in ignored for ends in ends_by_name(table)):
        return "long"
    placed = any(all(set(table.named(axis)) - set(ignored) for axis in axes) for axes in AXES.values())
    if placed and is_by_place(meaning):
        return "points"
    return "long" if _has_two_id_columns(table, ignored) else "wide"


def id_columns(table: Sample) -> list[int]:
    """Text, or whole numbers under a name for ids. Running numbers without a name do not count."""
    ends = {column for ends in ends_by_name(table) for column in ends[:2]}
    return [
        column
        for column, name in table.names.items()
        if column in ends
        or not table.is_numeric(column)
        or (name and vocabulary.heads_ids(name) and all(map(is_whole, table.sample(column))))
    ]


def names_both_ends(table: Sample, columns: Collection[int]) -> bool:
    names = [table.names[column] for column in columns]
    return sum(vocabulary.mentions(name, vocabulary.ROUTE) for name in names) > 1 or all(
        any(vocabulary.mentions(name, side) for name in names) for side in (vocabulary.CLIENT, vocabulary.SITE)
    )


def partners(table: Sample, column: int) -> list[int]:
    """The columns that make pairs with this one."""
    pairs = [ends[:2] for ends in ends_by_name(table) if column in ends[:2]]
    pairs = pairs or [ends[:2] for ends in ends_by_shape(table) if column in ends[:2]]
    others = (one if other == column else other for one, other in pairs)
    return [
        other
        for other in others
        if not vocabulary.mentions(table.names[other], vocabulary.AUXILIARY | vocabulary.WEIGHT)
    ]


def value_columns(table: Sample, columns: list[int]) -> list[int]:
    """Those of a long table's `columns`, which are not its ids, that may hold its values."""
    if whole := [ends.value for ends in ends_by_name(table) if ends.value in columns]:
        return whole[:1]
    amounts = [c for c in columns if table.names[c] and not vocabulary.means(table.names[c], vocabulary.WEIGHT)]
    likely = [
        c
        for c in amounts
        if not vocabulary.mentions(table.names[c], vocabulary.AUXILIARY) and not _numbers_rows(table, c)
    ]
    filled = [column for column in likely if table.filled(column)]
    return [column for column in filled if table.is_plain(column)] or filled or likely or amounts


def row_ids(table: Sample, columns: list[int], meaning: Meaning | None) -> RowIds | None:
    """The column that names the rows of a wide table."""
    first = columns[0]
    name, sample = table.names[first], table.sample(first)
    if not table.is_numeric(first):
        return RowIds(first)
    timed = [c for c in table.named(vocabulary.MOMENT) if c in columns] if meaning and not meaning.rows else []
    for column in columns:
        if (vocabulary.heads_ids(table.names[column]) or column in timed) and not table.is_numeric(column):
            return RowIds(column)
    if not table.headed:
        return None
    # A measurement may have any name, such as "area", so only its numbers can tell it from ids.
    measured = not is_by_place(meaning) and not (table.is_distinct(first) and all(map(is_integral, sample)))
    if first in timed and _rises(sample):
        return RowIds(first)
    if vocabulary.heads_ids(name) and not (measured and name):
        return RowIds(first)
    if len(sample) > 3 and counts_up(sample):
        return RowIds(first, sure=False)
    series = len({vocabulary.pattern_of(table.names[column]) for column in columns}) == 1
    return None if series or measured else RowIds(first, sure=False)


def _has_two_id_columns(table: Sample, ignored: Collection[int]) -> bool:
    """Whether two columns hold ids, and those of at least one are repeated or named as the ends of a trip."""
    if not 3 <= len(table.names) <= MOST_COLUMNS:
        return False
    if len(ids := [column for column in id_columns(table) if column not in ignored]) < 2:
        return False
    # Whole numbers under a name such as "Depot" may as well be the values of a wide table.
    if sum(map(table.is_numeric, ids)) >= len(ids) - 1 and not any(map(table.is_grouped, ids)):
        return names_both_ends(table, ids) and not any(map(table.is_distinct, ids))
    return names_both_ends(table, ids) or sum(_repeats(table, c) for c in ids) > (not _repeats(table, ids[0]))


def _repeats(table: Sample, column: int) -> bool:
    sample = table.sample(column)
    return len(set(sample)) <= 0.75 * len(sample)


def _numbers_rows(table: Sample, column: int) -> bool:
    return len(table.glance) > 3 and counts_up(table.sample(column)) and column == min(table.names)


def _rises(cells: list[str]) -> bool:
    numbers = [parse(cell, None) for cell in cells]
    return numbers == sorted(numbers)
