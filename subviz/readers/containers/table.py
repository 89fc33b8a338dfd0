"""Finding the table in a grid: its title, its header and its columns."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile, islice, pairwise

from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_CLIENTS, MAX_SITES
from subviz.problem.tables import vocabulary
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.tables.numerals import counts_up, is_numeral, is_padded
from subviz.problem.tables.sample import GAPS, Sample
from subviz.problem.tables.units import unit_of
from subviz.readers.complaints import ChoiceNeeded
from subviz.readers.grid import JOINT, Grid, Row
from subviz.readers.options import ReadOptions, flag
from subviz.readers.reading import Reading

_GLANCE = 50
"""So many cells of a row are enough to tell what kind of row it is."""


@dataclass(frozen=True)
class Table(Sample):
    grid: Grid
    header: Row | None
    head: list[Row]
    """The first rows of data."""
    names: dict[int, str]
    marks: frozenset[str] = frozenset()

    def rows(self) -> Iterator[Row]:
        return dropwhile(lambda row: row.number < self.head[0].number, self.grid.rows())

    @property
    def headed(self) -> bool:
        return self.header is not None

    @cached_property
    def glance(self) -> list[list[str]]:
        return [row.cells() for row in self.head]

    def first_rows(self, count: int) -> list[list[str]]:
        return [row.cells(max(self.names) + 1) for row in islice(self.rows(), count)]

    def column(self, wanted: object, option: str) -> int:
        wanted = str(wanted).strip()
        bare = vocabulary.letters_of(wanted) if wanted[:1].isalpha() else ""
        columns = (
            [column for column, name in self.names.items() if name == wanted]
            or [column for column, name in self.names.items() if name.casefold() == wanted.casefold()]
            or [column for column in self.names if str(column + 1) == wanted]
            or [column for column, name in self.names.items() if vocabulary.letters_of(name) == (bare or None)]
        )
        if len(columns) > 1:
            raise InputError(f"Several columns are named {quoted(wanted)}. Give {flag(option)} a number.")
        if not columns:
            choices = listed(map(self.key, self.names))
            raise InputError(f"There is no column {quoted(wanted)}. Give {flag(option)} one of {choices}.")
        return columns[0]

    def spoken_for(self, options: ReadOptions) -> list[int]:
        """The columns that bear a name which the options give to something else, if only in a second file."""
        of_sites = (options.marks_column, options.site_cost_column, options.group_column)
        names = {vocabulary.letters_of(str(name)) for name in (options.weight_column, *of_sites) if name}
        named = [c for c, name in self.names.items() if not is_numeral(name) and vocabulary.letters_of(name) in names]
        numbers = () if options.site_points or options.site_table else map(str, of_sites)
        return named + [column for number in numbers for column in self.names if str(column + 1) == number]

    def ask(self, option: str, content: str, columns: Iterable[int]) -> ChoiceNeeded:
        choices = listed(map(self.key, columns)) or "none fits"
        return ChoiceNeeded(f"Say with {flag(option)} which column holds {content} ({choices}).", option)


def find_table(grid: Grid, reading: Reading) -> Table:
    reading.applicable |= {"layout"} if grid.typed else {"header_row", "layout"}
    if not grid.head:
        raise InputError("It is empty. Choose a file with a table in it.")
    # Only a table with sites as rows has a column for each client. A few columns may be other than sites.
    widest = 100 + (MAX_CLIENTS if reading.options.transpose or reading.options.layout == "cov" else MAX_SITES)
    for row in grid.head:
        if row.width > widest:
            raise InputError(
                f"Row {row.number} has {row.width:,} cells, but the limits are {MAX_SITES:,} sites and "
                f"{MAX_CLIENTS:,} clients. If its cells are clients, give --transpose or --layout cov."
            )
    marks = frozenset(mark.strip().casefold() for mark in reading.options.unreachable)
    stated, plain = 1 if grid.typed else reading.options.header_row, _plainly(grid.head, marks)
    guide = [row for row in plain if row.number >= stated] if stated else _below_titles(plain, grid)
    if stated and (not guide or guide[0].number != stated):
        raise InputError(f"Row {stated} is empty, or too far down. Give --header-row the row of the names.")
    titles, rows = grid.head[: -len(guide)], grid.head[-len(guide) :]
    if titles:
        shown = listed(" ".join(filter(None, row.cells(_GLANCE))) for row in titles)
        reading.note(f"What stands above row {rows[0].number} is skipped as a title: {shown}.")
    header = rows[0] if (_is_header(guide, reading) if stated is None else stated) else None
    head = rows[1:] if header else rows
    if not head:
        raise InputError("There is no row of numbers. Check that this is the right file, and that it is whole.")
    table = Table(grid, header, head, _names(header, head, reading), marks)
    reading.found["header_row"] = str(header.number if header else 0)
    reading.columns = list(map(table.key, table.names))
    return table


def _plainly(rows: list[Row], marks: frozenset[str]) -> list[Row]:
    """The rows with a bare number in place of each mark, and of each amount in a unit that the last rows have."""
    units = {unit_of(cell) for row in rows[-3:] for cell in row.cells(_GLANCE)[1:]} - {""}
    if not (units or marks):
        return rows

    def plain(cell: str) -> str:
        text = cell.strip()
        return "0.5" if text and (unit_of(text) in units or text.casefold() in marks) else cell

    parts = (row.text.split(JOINT, _GLANCE) for row in rows)
    return [
        Row(row.number, JOINT.join([*map(plain, cells[:_GLANCE]), *cells[_GLANCE:]]))
        for row, cells in zip(rows, parts, strict=True)
    ]


def _usual_width(rows: list[Row]) -> int:
    counts = Counter(row.width for row in rows if any(map(is_numeral, row.cells(_GLANCE))))
    return max(counts, key=lambda width: (counts[width], width), default=max(row.width for row in rows))


def _is_text(row: Row) -> bool:
    return not any(is_numeral(cell) or cell.casefold() in GAPS - {""} for cell in row.cells(_GLANCE))


def _below_titles(rows: list[Row], grid: Grid) -> list[Row]:
    width = _usual_width(rows)
    for start, (row, following) in enumerate(pairwise(rows)):
        if not _is_title(row, following, width, spaced=grid.separator == "space"):
            return rows[start:]
    return rows[-1:]


def _is_title(row: Row, following: Row, width: int, *, spaced: bool) -> bool:
    """Whether a row stands above a table whose rows have this width. In doubt, it is a part of the table."""
    first, *more = list(filter(None, row.cells(_GLANCE))) or [""]
    apart = following.number > row.number + 1
    if is_numeral(first):
        return False
    if first.startswith("# ") or (first == "#" and row.width != width):
        return True
    if _is_text(following) and following.width >= width - 1 and (apart or row.width != width):
        return True
    if not more:
        return width - _margin([following]) > 1 + (row.width == width)
    return (row.width < width - 1 and not _has_ids(following)) or (spaced and apart and row.width > width)


def _has_ids(row: Row) -> bool:
    first = next(filter(None, row.cells(_GLANCE)), "")
    return not _is_text(row) and (is_padded(first) or not is_numeral(first))


def _margin(rows: list[Row]) -> int:
    """The number of empty columns to the left of the rows."""
    return min(next((at for at, cell in enumerate(row.cells(_GLANCE)) if cell), 0) for row in rows)


def _is_header(rows: list[Row], reading: Reading) -> bool:
    margin = _margin(rows)
    first, *below = (row.cells(margin + _GLANCE)[margin:] or [""] for row in rows)
    corner, rest = first[0], first[1:]
    if _is_text(rows[0]):
        return True
    if is_numeral(corner) and 2 * sum(is_numeral(c) or c.casefold() in GAPS for c in rest) >= len(rest):
        return reading.options.layout == "wide"
    for column, cell in enumerate(rest, 1):
        under = [cells[column] for cells in below if column < len(cells)]
        if cell.casefold() not in GAPS and not is_numeral(cell) and under and all(map(is_numeral, under)):
            return True
    ids = [cells[0] for cells in below]
    if vocabulary.heads_ids(corner) and corner not in ids:
        return True
    if corner.casefold() in GAPS or reading.companion or not all(map(is_numeral, filter(None, rest))):
        return False
    numbered_below = all(re.search(r"\d", label) for label in ids) and not re.search(r"\d", corner)
    if reading.options.layout == "points" and not numbered_below:
        return False
    if numbered_below or any(map(is_padded, rest)) or (len(rest) > 3 and counts_up(rest)):
        return True
    raise ChoiceNeeded(
        f"Row {rows[0].number}, which starts with {quoted(corner)}, may hold the ids of the sites or the "
        f"values of a client. Give --header-row {rows[0].number} if it is a header, and otherwise "
        "--header-row 0.",
        "header_row",
    )


def _names(header: Row | None, head: list[Row], reading: Reading) -> dict[int, str]:
    if header is None:
        margin = _margin(head)
        gappy = reading.options.unreachable or reading.options.symmetric
        width = max(row.width for row in head) if gappy else _usual_width(head)
        return {column: str(column + 1) for column in range(margin, max(width, margin + 1))}
    names = header.cells()
    # R and pandas write no name above the row labels.
    spaced = reading.found.get("separator") in ("space", "tab")
    if spaced and all(row.width == len(names) + 1 for row in head) and not vocabulary.heads_ids(names[0]):
        names.insert(0, "")
        reading.note("The header is one cell short, so its names are taken to start at the second column.")
    nameless = {column for column, name in enumerate(names) if not name}
    for row in head if nameless else ():
        nameless -= {column for column, cell in enumerate(row.cells()) if cell}
    return {column: name for column, name in enumerate(names) if column not in nameless}
