"""Finding the two columns that name a pair in each row of a long table: by their names, or by their shape."""

from collections import Counter
from collections.abc import Collection
from itertools import combinations, pairwise
from math import comb
from typing import NamedTuple

from subviz.problem.tables import vocabulary
from subviz.problem.tables.numerals import is_integral
from subviz.problem.tables.sample import Sample

MOST_COLUMNS = 30
LONG_LOOK = 3000
"""So many rows are searched for pairs."""


class Tool(NamedTuple):
    """The names that a program gives its columns, in lower case and without punctuation."""

    start: str
    end: str
    value: str = ""
    """The whole cost, where the program writes its parts too."""
    from_clients: bool = False
    """Whether the names say that the starts are the clients."""


_TOOLS = (
    Tool("infid", "nearfid", "neardist", from_clients=True),  # ArcGIS: Generate Near Table
    Tool("inputfid", "nearfid", "distance", from_clients=True),  # ArcGIS: Point Distance
    Tool("originid", "destinationid", "totalcost"),  # ArcGIS: OD Cost Matrix; QNEAT3
    Tool("originoid", "destinationoid"),
    Tool("originname", "destinationname"),
    Tool("incidentid", "facilityid", from_clients=True),  # ArcGIS: Closest Facility
    Tool("incidentoid", "facilityoid", from_clients=True),
    Tool("inputid", "targetid", "distance"),  # QGIS: Distance Matrix
    Tool("startvid", "endvid", "aggcost"),  # pgRouting
    Tool("fromid", "toid"),  # r5r, r5py
    Tool("fromindex", "toindex"),  # Valhalla
)


class Ends(NamedTuple):
    start: int
    end: int
    value: int | None = None
    from_clients: bool = False
    full: bool = False
    """Whether most of the pairs that the two columns could make are there."""


def ends_by_name(table: Sample) -> list[Ends]:
    if not table.headed or not 3 <= len(table.names) <= MOST_COLUMNS:
        return []
    columns = {vocabulary.letters_of(name): column for column, name in table.names.items() if name}
    return [
        Ends(columns[tool.start], columns[tool.end], columns.get(tool.value or "\0"), tool.from_clients)
        for tool in _TOOLS
        if tool.start in columns and tool.end in columns
    ]


def ends_by_shape(table: Sample, taken: Collection[int] = ()) -> list[Ends]:
    """Columns that each repeat themselves, but never together. A table with a name for each row has none."""
    columns = [column for column in table.names if column not in taken]
    if not 3 <= len(columns) <= MOST_COLUMNS or any(not table.is_numeric(c) and table.is_distinct(c) for c in columns):
        return []
    rows = table.first_rows(LONG_LOOK)
    cells = {column: [row[column] if column < len(row) else "" for row in rows] for column in columns}
    repeating = [column for column in columns if 1 < len(set(cells[column])) <= len(rows) / 2]
    least = 4 if table.headed and len(columns) <= 6 else 9
    found = [
        Ends(one, other, full=_is_full(cells[one], cells[other]))
        for one, other in combinations(repeating, 2)
        if _cross(cells[one], cells[other], least)
    ]
    if not found and len(rows) == LONG_LOOK:
        found = _first_groups(cells)
    return found or ([Ends(columns[0], columns[1])] if _lead_with_pairs(table, columns) else [])


def _cross(one: list[str], other: list[str], least: int) -> bool:
    """Whether two columns are too orderly a list of different pairs to be values. Fewer rows need more order."""
    count = len(one)
    if (repeats := count - len(set(zip(one, other, strict=True)))) > count / 50:
        return False
    grouped = _in_runs(one) or _in_runs(other)
    if _is_full(one, other):
        return count >= max(least, 20 * (not grouped), 6 * ({*one, *other} <= {"0", "1"}))
    by_chance = _equal_pairs(one) * _equal_pairs(other) / comb(count, 2)
    return grouped and by_chance >= 10 * (repeats + 1)


def _first_groups(cells: dict[int, list[str]]) -> list[Ends]:
    """Where a group has thousands of rows, one id has hardly changed yet, and the other has not come round."""
    whole = [column for column, own in cells.items() if all(map(is_integral, own))]
    slow = [column for column in whole if len(set(cells[column])) <= 2 and _in_runs(cells[column])]
    return [
        Ends(one, other)
        for one in slow
        for other in whole
        if other != min(cells) and len(set(zip(cells[one], cells[other], strict=True))) == LONG_LOOK
    ]


def _is_full(one: list[str], other: list[str]) -> bool:
    """A few rows must have all the pairs, or all but a diagonal."""
    starts, ends = len(set(one)), len(set(other))
    if len(one) < 12:
        return len(one) == starts * ends or len(one) == starts * (ends - 1) == (starts - 1) * ends
    return len(one) >= 0.6 * starts * ends


def _equal_pairs(cells: list[str]) -> int:
    return sum(comb(count, 2) for count in Counter(cells).values())


def _in_runs(cells: list[str]) -> bool:
    return 1 + sum(one != other for one, other in pairwise(cells)) == len(set(cells))


def _lead_with_pairs(table: Sample, columns: list[int]) -> bool:
    """Three or four columns, as in `client site value`, need less: the first two are different pairs of numbers."""
    if len(columns) > 4 or len(table.glance) < 4 or not any(map(table.is_grouped, columns[:2])):
        return False
    pairs = list(zip(*map(table.sample, columns[:2]), strict=True))
    return all(cell.isdigit() for pair in pairs for cell in pair) and len(set(pairs)) >= 0.9 * len(pairs)
