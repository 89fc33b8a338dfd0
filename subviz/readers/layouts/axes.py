"""Which columns of a list of points hold its coordinates."""

from typing import NamedTuple

from subviz.problem.errors import InputError
from subviz.problem.tables import vocabulary
from subviz.problem.tables.numerals import is_whole, parse
from subviz.problem.tables.shape import AXES
from subviz.readers.complaints import ChoiceNeeded
from subviz.readers.containers.shapes import is_wkt
from subviz.readers.containers.table import Table
from subviz.readers.reading import Reading


class Axes(NamedTuple):
    columns: list[int]
    """Those of x and y, or of longitude and latitude; or the one of well-known text."""
    geographic: bool = False
    """Whether their names say that they are degrees."""


def find_axes(table: Table, reading: Reading) -> Axes:
    """Those that the options name, which a second file need not have; then by their names; then the only numbers."""
    options = reading.options
    if options.x_column is not None and not table.grid.placed:
        try:
            columns = [table.column(options.x_column, "x_column"), table.column(options.y_column, "y_column")]
        except InputError:
            if not (reading.companion and _plainly_named(table, reading)):
                raise
        else:
            return _stated(table, columns)
    return _plainly_named(table, reading) or hinted(table, anywhere=True) or _only_numbers(table, reading)


def hinted(table: Table, ignored: list[int] | None = None, *, anywhere: bool = False) -> Axes | None:
    """Well-known text, or names with a prefix. "Site X" and "Site Y" may be sites, so they count only `anywhere`."""
    names = {column: name for column, name in table.names.items() if column not in (ignored or ())}
    for geographic, axes in AXES.items():
        east, north = ({column: _prefix(name, known) for column, name in names.items()} for known in axes)
        pairs = [[x, y] for x in east if east[x] for y in north if north[y] == east[x]]
        if len(pairs) == 1 and (geographic or anywhere) and all(map(table.is_plain, pairs[0])):
            return Axes(pairs[0], geographic)
    shapes = [
        column for column in names if (cells := table.filled(column)) and 2 * sum(map(is_wkt, cells)) > len(cells)
    ]
    return Axes(shapes[:1]) if shapes else None


def _prefix(name: str, known: frozenset[str]) -> tuple[str, ...]:
    """The other words of "centroid_lat", "lat_dd" or "INTPTLAT"."""
    words = vocabulary.words_of(name)
    if name.isupper() and len(words) == 1 and words[0][-3:] in known:
        return (words[0][:-3],) if len(words[0]) > 3 else ()
    return () if known.isdisjoint(words) else tuple(word for word in words if word not in known)


def _stated(table: Table, columns: list[int]) -> Axes:
    east, north = (table.names[column] for column in columns)
    if columns[0] == columns[1]:
        raise InputError("One column is given two roles. Give --x-column and --y-column one each.")
    if vocabulary.mentions(east, vocabulary.LATITUDE) and vocabulary.mentions(north, vocabulary.LONGITUDE):
        raise InputError("x is the longitude, and y the latitude. Exchange --x-column and --y-column.")
    return Axes(columns, vocabulary.mentions(north, vocabulary.LATITUDE))


def _plainly_named(table: Table, reading: Reading) -> Axes | None:
    by_name = [(geographic, table.named(east), table.named(north)) for geographic, (east, north) in AXES.items()]
    for geographic, east, north in by_name[:: -1 if reading.options.coordinates == "plane" else 1]:
        if len(east) == len(north) == 1:
            return Axes([*east, *north], geographic)
    return None


def _only_numbers(table: Table, reading: Reading) -> Axes:
    """In the plane their order changes no distance. On the globe it does, and only the numbers can settle it."""
    spoken_for = [*table.spoken_for(reading.options), *([min(table.names)] if _leads_with_ids(table) else [])]
    weights = reading.options.weight_column
    columns = [
        column
        for column, name in table.names.items()
        if table.is_plain(column)
        and table.filled(column)
        and not (column in spoken_for or str(column + 1) == str(weights) or vocabulary.heads_ids(name))
        and not vocabulary.mentions(name, vocabulary.WEIGHT)
    ]
    if len(columns) == 2 and reading.options.coordinates != "degrees" and not (reading.companion and table.headed):
        return Axes(columns)
    beyond = [column for column in columns if any(abs(parse(cell, None)) > 90 for cell in table.filled(column))]
    if len(columns) == 2 and len(beyond) == 1 and reading.options.coordinates == "degrees":
        return Axes(columns if beyond[0] == columns[0] else columns[::-1], True)
    raise ChoiceNeeded(
        "It needs one column each named x and y, or latitude and longitude. "
        "Or say with --x-column which holds x or the longitude, and with --y-column which holds the other.",
        "x_column",
    )


def _leads_with_ids(table: Table) -> bool:
    first = min(table.names)
    return (
        len(table.names) > 2
        and table.is_distinct(first)
        and all(map(is_whole, table.sample(first)))
        and ([int(cell) for cell in table.sample(first)] == sorted(map(int, table.sample(first))))
    )
