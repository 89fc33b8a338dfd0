"""Point lists, which give distances, or only the map for a table."""

from collections.abc import Sequence

import numpy as np

from subviz.files.disk import PathLike
from subviz.files.readers import meaning, words
from subviz.files.readers.cells import CellReader, Cells
from subviz.files.readers.distances import GREAT_CIRCLE, STRAIGHT, Points, from_points
from subviz.files.readers.matching import match_ids
from subviz.files.readers.problems import ChoiceNeeded, Fault, FaultyCells, listed, quoted
from subviz.files.readers.reading import Reading
from subviz.files.readers.source import companion
from subviz.files.readers.table import Table
from subviz.files.readers.weights import mention_unused, own_weight_column
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance

_AXES = {True: (words.LONGITUDE, words.LATITUDE), False: (words.X, words.Y)}
_MIXED = "One point list has latitude and longitude, and the other x and y. Give both in the same form."


def has_coordinates(table: Table, ignored: list[int]) -> bool:
    return any(all(set(_named(table, axis)) - set(ignored) for axis in axes) for axes in _AXES.values())


def read_points(table: Table, reading: Reading) -> Instance:
    options = reading.options
    sites_apart = options.site_points is not None
    reading.accept(
        "a list of points, " + ("which are the clients" if sites_apart else "each both a client and a site"),
        *("rounding", "client_column", "site_points", *meaning.VALUED),
        *(["site_column"] if sites_apart else []),
    )
    weight = own_weight_column(table, reading)
    if options.values or options.radius is not None:
        _question_other_numbers(table, reading, weight)
    meaning.require_costs(reading)
    clients, cells = _points(table, reading, "client_column", options.client_column, weight)
    sites = clients
    if options.site_points is not None:
        with companion(options.site_points, reading) as (other, side):
            reading.offers["site_column"] = side.columns
            sites, _ = _points(other, side, "site_column", options.site_column, [])
        if sites.geographic != clients.geographic:
            raise InputError(_MIXED)
    metric = (GREAT_CIRCLE if clients.geographic else STRAIGHT).rounded(options.rounding or "none")
    return from_points(clients, sites, metric, reading, cells.numbers[:, 2] if weight else None)


def with_map(instance: Instance, reading: Reading) -> Instance:
    """Add the coordinates from the point lists. One list is enough if it has both sites and clients."""
    site_path, client_path = reading.options.site_points, reading.options.client_points
    either = site_path or client_path
    if either is None or instance.places is not None:
        return instance
    sites = _locate(site_path, either, instance.sites, "site", reading)
    clients = _locate(client_path, either, instance.clients, "client", reading)
    if sites.geographic != clients.geographic:
        raise InputError(_MIXED)
    return instance.with_places(sites.coordinates, clients.coordinates, geographic=sites.geographic)


def _question_other_numbers(table: Table, reading: Reading, weight: list[int]) -> None:
    """A wide table may carry its clients' coordinates, and then its own values are what is wanted."""
    axes, _ = _axes(table, reading)
    unexplained = [
        name
        for column, name in list(table.names.items())[1:]
        if column not in (*axes, *weight)
        and table.is_numeric(column)
        and not (words.heads_ids(name) or words.mentions(name, words.WEIGHT))
    ]
    if unexplained:
        names = " ".join(quoted(table.key(column)) for column in axes)
        reading.doubt(
            f"Beside coordinates it has numbers in {listed(unexplained)}.",
            f"If those are values, give --layout wide and --ignore-columns {names}.",
        )


def _locate(own: PathLike | None, other: PathLike, ids: Sequence[str], noun: str, reading: Reading) -> Points:
    try:
        with companion(own or other, reading) as (table, side):
            axes, geographic = _axes(table, side)
            match = match_ids(table, side, [c for c in table.names if c not in axes], ids, noun)
            cells = _read(table, side, [match.column], axes, geographic)
            side.note(f"The {noun}s are placed on the map by the ids in {table.title(match.column)}.")
            if match.strangers:
                side.note(f"Points that are not {noun}s: {listed(match.strangers)}.")
    except InputError as error:
        if own is not None:
            raise
        message = f"A map needs the places of the {noun}s too. Give them with --{noun}-points."
        raise ChoiceNeeded(message, f"{noun}_points") from error
    return Points(ids, cells.numbers[match.rows], geographic)


def _named(table: Table, axis: frozenset[str]) -> list[int]:
    return [column for column, name in table.names.items() if words.means(name, axis)]


def _axes(table: Table, reading: Reading) -> tuple[list[int], bool]:
    """The columns of x and y, or of longitude and latitude, and whether it is the latter."""
    for geographic, axes in _AXES.items():
        east, north = (_named(table, axis) for axis in axes)
        if len(east) == len(north) == 1:
            form = "Longitude and latitude" if geographic else "x and y"
            reading.note(f"{form} are from {table.title(east[0])} and {table.title(north[0])}.")
            return [*east, *north], geographic
    raise InputError("It needs a header with one column each named x and y, or latitude and longitude.")


def _points(table: Table, reading: Reading, option: str, stated: str | None, weight: list[int]) -> tuple[Points, Cells]:
    axes, geographic = _axes(table, reading)
    others = [column for column in table.names if column not in (*axes, *weight)]
    ids = _guess_ids(table, others) if stated is None else [table.column(stated, option)]
    if not set(ids) <= set(others) or set(weight) & set(axes):
        raise InputError("One column is given two roles. Give the ids, coordinates and weights one each.")
    if ids:
        reading.found[option] = table.key(ids[0])
    reading.note(f"Ids are from {table.title(ids[0])}." if ids else "The points are numbered from 1.")
    mention_unused(table, reading, (column for column in others if column not in ids))
    cells = _read(table, reading, ids, [*axes, *weight], geographic)
    labels = cells.unique(ids[0]) if ids else meaning.numbered(len(cells.rows))
    if words.means(labels[-1], words.TOTAL) and not reading.companion:
        reading.doubt(f"The last row, {quoted(labels[-1])}, looks like a total.", "If it is one, delete it.")
    return Points(labels, cells.numbers[:, :2], geographic), cells


def _guess_ids(table: Table, columns: list[int]) -> list[int]:
    """The first column of different texts or, failing that, the first that is named as ids are."""
    texts = [column for column in columns if not table.is_numeric(column)]
    distinct = [column for column in texts if len(set(table.sample(column)) - {""}) == len(table.head)]
    named = [column for column in columns if words.heads_ids(table.names[column])]
    return ([column for column in distinct if column in named] or distinct or named)[:1]


def _read(table: Table, reading: Reading, ids: list[int], numbers: list[int], geographic: bool) -> Cells:
    cells = CellReader(table, reading, ids, numbers, signed=numbers[:2]).read()
    for at, axis in np.argwhere(np.abs(cells.numbers[:, :2]) > (360, 90))[:1] if geographic else ():
        complaint = (
            f" is {cells.numbers[at, axis]:g}, which is no {('longitude', 'latitude')[axis]}. Check that the "
            "columns are not swapped, or name them x and y if they are not degrees."
        )
        raise FaultyCells.of(Fault(int(cells.rows[at]), numbers[axis], complaint))
    return cells
