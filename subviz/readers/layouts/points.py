"""Point lists, which give distances, or only the map for a table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from subviz.problem.coordinate_systems import system_of
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.tables import vocabulary
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.types import Floats
from subviz.readers.complaints import ChoiceNeeded, Fault, FaultyCells
from subviz.readers.containers import shapes
from subviz.readers.containers.source import companion
from subviz.readers.containers.table import Table
from subviz.readers.disk import PathLike
from subviz.readers.layouts import meaning, placing
from subviz.readers.layouts.axes import Axes, find_axes
from subviz.readers.layouts.cells import NO_IDS, CellReader, Cells
from subviz.readers.layouts.distances import GREAT_CIRCLES, STRAIGHT, Points, from_points, with_points
from subviz.readers.layouts.matching import match_ids
from subviz.readers.layouts.weights import mention_unused, own_weight_column
from subviz.readers.reading import Reading


def read_points(table: Table, reading: Reading) -> Instance:
    options = reading.options
    sites_apart = options.site_points is not None
    meaning.require_costs(reading)
    reading.accept(
        "a list of points, " + ("which are the clients" if sites_apart else "each both a client and a site"),
        *("rounding", "coordinates", "client_column", "site_points"),
        *([] if table.grid.placed else ["x_column", "y_column"]),
        *(["site_column"] if sites_apart else []),
    )
    weight = own_weight_column(table, reading)
    if options.layout is None and not table.grid.placed:
        _question_other_numbers(table, reading, weight)
    clients, weights = _points(table, reading, "client_column", options.client_column, weight)
    sites = clients
    if options.site_points is not None:
        with companion(options.site_points, reading) as (other, side):
            reading.offers["site_column"] = side.columns
            sites, _ = _points(other, side, "site_column", options.site_column, [])
        sites = placing.brought_to(clients, sites, reading)
    if not (clients.geographic or clients.system or options.coordinates) and placing.like_degrees(clients.coordinates):
        reading.warn(
            "x and y look like longitude and latitude, but distances are straight lines in their own units. If they "
            "are degrees, give --coordinates degrees for kilometres on the globe; if not, give --coordinates plane."
        )
    unit = "km" if clients.geographic else system_of(clients.system).unit if clients.system else ""
    clients, sites = placing.true_to_scale(clients, sites, reading)
    reading.unit, metric = unit, GREAT_CIRCLES[unit] if clients.geographic else STRAIGHT
    return from_points(clients, sites, metric.rounded(options.rounding or "none"), reading, weights)


def with_map(instance: Instance, reading: Reading) -> Instance:
    """Add the coordinates from the point lists. One list is enough if it has both sites and clients."""
    site_path, client_path = reading.options.site_points, reading.options.client_points
    either = site_path or client_path
    if either is None or instance.mapped:
        return instance
    sites = _locate(site_path, either, instance.sites, "site", reading)
    clients = _locate(client_path, either, instance.clients, "client", reading)
    edges = instance.places.edges if instance.places else None
    return with_points(instance, clients, placing.brought_to(clients, sites, reading), edges=edges)


def _question_other_numbers(table: Table, reading: Reading, weight: list[int]) -> None:
    """A wide table may carry its clients' coordinates, and then its own values are what is wanted."""
    axes = find_axes(table, reading).columns
    options = reading.options
    unexplained = [
        name
        for column, name in list(table.names.items())[1:]
        if column not in (*axes, *weight, *table.spoken_for(options))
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


def _locate(own: PathLike | None, other: PathLike, ids: Sequence[str], noun: str, reading: Reading) -> Points:
    try:
        with companion(own or other, reading) as (table, side):
            axes = find_axes(table, side)
            match = match_ids(table, side, [c for c in table.names if c not in axes.columns], ids, noun)
            points, _ = _read(table, side, [match.column], axes, [])
            points = replace(points, labels=ids, coordinates=points.coordinates[match.rows])
            placing.question_strays(points, side)
            side.note(f"The {noun}s are placed on the map by the ids in {table.title(match.column)}.")
            if match.strangers:
                side.note(f"Points that are not {noun}s: {listed(match.strangers)}.")
    except InputError as error:
        if own is not None:
            raise
        message = f"A map needs the places of the {noun}s too. Give them with --{noun}-points."
        raise ChoiceNeeded(message, f"{noun}_points") from error
    return points


def _points(
    table: Table, reading: Reading, option: str, stated: str | None, weight: list[int]
) -> tuple[Points, Floats | None]:
    axes = find_axes(table, reading)
    others = [
        column for column in table.names if column not in (*axes.columns, *weight, *table.spoken_for(reading.options))
    ]
    ids = _guess_ids(table, reading, others) if stated is None else [table.column(stated, option)]
    if not set(ids) <= set(others) or set(weight) & set(axes.columns):
        raise InputError("One column is given two roles. Give the ids, coordinates and weights one each.")
    if ids:
        reading.found[option] = table.key(ids[0])
    points, cells = _read(table, reading, ids, axes, weight)
    reading.note(f"Ids are from {table.title(ids[0])}." if ids else "The points are numbered from 1.")
    mention_unused(table, reading, (column for column in others if column not in ids))
    labels = cells.unique(ids[0]) if ids else meaning.numbered(len(cells.rows))
    if vocabulary.means(labels[-1], vocabulary.TOTAL) and not reading.companion:
        reading.doubt(f"The last row, {quoted(labels[-1])}, looks like a total.", "If it is one, delete it.")
    placing.question_strays(points := replace(points, labels=labels), reading)
    return points, cells.numbers[:, -1] if weight else None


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


def _read(table: Table, reading: Reading, ids: list[int], axes: Axes, weight: list[int]) -> tuple[Points, Cells]:
    """The points have no labels yet."""
    columns, grid = axes.columns, table.grid
    if len(columns) == 1:
        cells = CellReader(table, reading, ids, weight, texts=columns).read()
        points = _from_shapes(table, reading, cells, columns[0])
    else:
        cells = CellReader(table, reading, ids, [*columns, *weight], signed=columns).read()
        points = Points((), cells.numbers[:, :2], axes.geographic, grid.system * grid.placed, grid.outlines)
    points = placing.in_its_system(points, reading)
    form = "Longitude and latitude" if points.geographic else "x and y"
    if not grid.placed:
        reading.note(f"{form} are from {' and '.join(map(table.title, columns))}.")
    reading.found["coordinates"] = "degrees" if points.geographic else "plane"
    reading.found |= dict(zip(("x_column", "y_column"), map(table.key, columns * 2), strict=False))
    for at, axis in np.argwhere(np.abs(points.coordinates) > (360, 90))[:1] if points.geographic else ():
        complaint = (
            f" is {points.coordinates[at, axis]:g}, which is no {('longitude', 'latitude')[axis]}. Check that the "
            "columns are not swapped, or give --coordinates plane if they are not degrees."
        )
        raise FaultyCells.of(Fault(int(cells.rows[at]), (columns * 2)[axis], complaint))
    return points, cells


def _from_shapes(table: Table, reading: Reading, cells: Cells, column: int) -> Points:
    texts = cells.ids[column]
    found = shapes.from_wkt(texts.labels)
    points = found.points[texts.codes]
    for at in np.flatnonzero(np.isnan(points[:, 0]))[:1]:
        text = texts.labels[texts.codes[at]]
        complaint = f" is {quoted(text) if text else 'empty'}. Give one POINT, or a POLYGON that is closed."
        raise FaultyCells.of(Fault(int(cells.rows[at]), column, complaint))
    if len(found.systems) > 1:
        raise InputError(f"Its shapes are in the systems {listed(sorted(found.systems))}. Export them in one.")
    if found.rings:
        reading.note(shapes.INSIDE)
    return Points((), points, False, next(iter(found.systems), table.grid.system), tuple(found.rings))
