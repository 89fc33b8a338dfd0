"""Point lists, which give distances, or only the map for a table."""

from collections.abc import Sequence

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.tables import vocabulary
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.tables.shape import AXES
from subviz.problem.types import Floats2
from subviz.readers.complaints import ChoiceNeeded, Fault, FaultyCells
from subviz.readers.containers.source import companion
from subviz.readers.containers.table import Table
from subviz.readers.disk import PathLike
from subviz.readers.layouts import meaning
from subviz.readers.layouts.cells import NO_IDS, CellReader, Cells
from subviz.readers.layouts.distances import GREAT_CIRCLE, STRAIGHT, Points, from_points
from subviz.readers.layouts.matching import match_ids
from subviz.readers.layouts.weights import mention_unused, own_weight_column
from subviz.readers.reading import Reading

_MIXED = (
    "One point list has latitude and longitude, and the other x and y. Give both in the same form or, "
    "if x and y are degrees, give --coordinates degrees."
)


def read_points(table: Table, reading: Reading) -> Instance:
    options = reading.options
    sites_apart = options.site_points is not None
    meaning.require_costs(reading)
    reading.accept(
        "a list of points, " + ("which are the clients" if sites_apart else "each both a client and a site"),
        *("rounding", "coordinates", "client_column", "site_points"),
        *(["site_column"] if sites_apart else []),
    )
    weight = own_weight_column(table, reading)
    if options.layout is None and not table.grid.placed:
        _question_other_numbers(table, reading, weight)
    clients, cells = _points(table, reading, "client_column", options.client_column, weight)
    sites = clients
    if options.site_points is not None:
        with companion(options.site_points, reading) as (other, side):
            reading.offers["site_column"] = side.columns
            sites, _ = _points(other, side, "site_column", options.site_column, [])
        if sites.geographic != clients.geographic:
            raise ChoiceNeeded(_MIXED, "coordinates")
    if not (clients.geographic or options.coordinates) and _like_degrees(clients.coordinates):
        reading.warn(
            "x and y look like longitude and latitude, but distances are straight lines in their own units. If they "
            "are degrees, give --coordinates degrees for kilometres on the globe; if not, give --coordinates plane."
        )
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
        raise ChoiceNeeded(_MIXED, "coordinates")
    return instance.with_places(sites.coordinates, clients.coordinates, geographic=sites.geographic)


def _question_other_numbers(table: Table, reading: Reading, weight: list[int]) -> None:
    """A wide table may carry its clients' coordinates, and then its own values are what is wanted."""
    axes, _ = _axes(table, reading)
    options = reading.options
    unexplained = [
        name
        for column, name in list(table.names.items())[1:]
        if column not in (*axes, *weight)
        and table.filled(column)
        and table.is_numeric(column)
        and not (vocabulary.heads_ids(name) or vocabulary.mentions(name, vocabulary.WEIGHT))
    ]
    if not unexplained or not (options.values or options.radius is not None):
        return
    names = " ".join(quoted(table.key(column)) for column in axes)
    suspicion = f"Beside coordinates it has numbers in {listed(unexplained)}."
    remedy = f"If those are the costs to sites, give --layout wide and --ignore-columns {names}."
    series = len(set(map(vocabulary.pattern_of, unexplained))) == 1 < len(unexplained)
    weighted = weight or any(vocabulary.mentions(name, vocabulary.WEIGHT) for name in table.names.values())
    if series or (options.values and not weighted):
        reading.doubt(suspicion, remedy)
    else:
        reading.warn(f"{suspicion} They are not used. {remedy}")


def _like_degrees(points: Floats2) -> bool:
    """Made-up coordinates start at the origin, or lie close around it. Places on the globe hardly do."""
    low, high, reach = points.min(axis=0), points.max(axis=0), np.abs(points).max(axis=0)
    if reach.max() > 180 or reach.min() > 90:
        return False
    fractional, margin = (points % 1 > 0).any(), 0.25 * (high - low).max()
    if ((low <= margin) & (high >= -margin)).all():
        return bool(fractional and (low < 0).any() and reach.max() > 20)
    return bool(reach.max() > 5 and (fractional or (high - low).max() < reach.max() / 4))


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


def _axes(table: Table, reading: Reading) -> tuple[list[int], bool]:
    """The columns of x and y, or of longitude and latitude, and whether it is the latter."""
    stated = reading.options.coordinates
    by_name = [(geographic, table.named(east), table.named(north)) for geographic, (east, north) in AXES.items()]
    for geographic, east, north in by_name[:: -1 if stated == "plane" else 1]:
        if len(east) == len(north) == 1:
            geographic = stated == "degrees" if stated else geographic
            form = "Longitude and latitude" if geographic else "x and y"
            reading.note(f"{form} are from {table.title(east[0])} and {table.title(north[0])}.")
            reading.found["coordinates"] = "degrees" if geographic else "plane"
            return [*east, *north], geographic
    raise InputError("It needs a header with one column each named x and y, or latitude and longitude.")


def _points(table: Table, reading: Reading, option: str, stated: str | None, weight: list[int]) -> tuple[Points, Cells]:
    axes, geographic = _axes(table, reading)
    others = [column for column in table.names if column not in (*axes, *weight)]
    ids = _guess_ids(table, reading, others) if stated is None else [table.column(stated, option)]
    if not set(ids) <= set(others) or set(weight) & set(axes):
        raise InputError("One column is given two roles. Give the ids, coordinates and weights one each.")
    if ids:
        reading.found[option] = table.key(ids[0])
    reading.note(f"Ids are from {table.title(ids[0])}." if ids else "The points are numbered from 1.")
    mention_unused(table, reading, (column for column in others if column not in ids))
    cells = _read(table, reading, ids, [*axes, *weight], geographic)
    labels = cells.unique(ids[0]) if ids else meaning.numbered(len(cells.rows))
    if vocabulary.means(labels[-1], vocabulary.TOTAL) and not reading.companion:
        reading.doubt(f"The last row, {quoted(labels[-1])}, looks like a total.", "If it is one, delete it.")
    return Points(labels, cells.numbers[:, :2], geographic), cells


def _guess_ids(table: Table, reading: Reading, columns: list[int]) -> list[int]:
    """The first column of different texts or, failing that, the first that is named as ids are. Whole ones go first."""
    columns = [column for column in columns if any(table.sample(column))]
    distinct = [column for column in columns if not table.is_numeric(column) and table.is_distinct(column)]
    named = [column for column in columns if vocabulary.heads_ids(table.names[column])]
    candidates = list(dict.fromkeys([*(column for column in distinct if column in named), *distinct, *named]))
    if len(candidates) < 2:
        return candidates
    ids = CellReader(table, reading, candidates, []).read(blank_ids=True).ids
    whole = [c for c in candidates if len(ids[c].labels) == len(ids[c].codes) and NO_IDS.isdisjoint(ids[c].labels)]
    return (whole or candidates)[:1]


def _read(table: Table, reading: Reading, ids: list[int], numbers: list[int], geographic: bool) -> Cells:
    cells = CellReader(table, reading, ids, numbers, signed=numbers[:2]).read()
    for at, axis in np.argwhere(np.abs(cells.numbers[:, :2]) > (360, 90))[:1] if geographic else ():
        complaint = (
            f" is {cells.numbers[at, axis]:g}, which is no {('longitude', 'latitude')[axis]}. Check that the "
            "columns are not swapped, or give --coordinates plane if they are not degrees."
        )
        raise FaultyCells.of(Fault(int(cells.rows[at]), numbers[axis], complaint))
    return cells
