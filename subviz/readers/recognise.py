"""Telling the formats apart by their content, and handing a file to its reader."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from subviz.problem.instance import Instance
from subviz.problem.tables import shape
from subviz.problem.tables.meanings import is_by_place
from subviz.readers.benchmarks import pmed, scp, sizes, tsplib
from subviz.readers.containers import archives
from subviz.readers.containers.source import Source, open_grid, opened
from subviz.readers.containers.table import Table, find_table
from subviz.readers.disk import PathLike, naming
from subviz.readers.layouts import axes, cov, edges, long, npy, points, routing, site_table, truths, wide
from subviz.readers.options import FILES, RULES, Layout, ReadOptions
from subviz.readers.reading import Progress, Reading

_READERS: dict[Layout, Callable[[Table, Reading], Instance]] = {
    "wide": wide.read_wide,
    "matrix": wide.read_wide,
    "long": long.read_long,
    "points": points.read_points,
    "cov": cov.read_cov,
    "pmed": pmed.read_pmed,
    "scp": scp.read_scp,
}


def read_instance(path: PathLike, content: bytes, options: ReadOptions, progress: Progress | None = None) -> Instance:
    """The instance in a table, an array or a benchmark file. Its notes say how the file was read."""
    return carry_out(Reading(options, progress) if progress else Reading(options), path, content)


def carry_out(reading: Reading, path: PathLike, content: bytes) -> Instance:
    """As `read_instance`, but what was found out stays in `reading`, even after a failure."""
    with naming(path):
        instance = points.with_map(_read(opened(content, path, reading), reading), reading)
        if not set(RULES).isdisjoint(reading.options.given):
            instance = site_table.with_rules(instance, reading, path, reading.options.k or instance.k, instance.fixing)
    name = Path(Path(path).stem if Path(path).suffix.casefold() in archives.SUFFIXES else path).stem
    return replace(instance, name=name, notes=tuple(dict.fromkeys([*reading.notes, *instance.warnings])))


def _read(source: Source, reading: Reading) -> Instance:
    options = reading.options
    if any(getattr(options, name) for name in FILES):
        reading.applicable.add("decimal")
    if options.site_points or options.client_points:
        reading.applicable |= {"coordinates", "x_column", "y_column"}
    if isinstance(source, bytes) and source.startswith(npy.MAGIC):
        return npy.read_npy(source, reading)
    if isinstance(source, dict) and routing.is_routing(source):
        return routing.read_routing(source, reading)
    if isinstance(source, dict) and "type" not in source:
        routing.refuse_failure(source)
    grid = reading.grid = open_grid(source, reading)
    if options.layout == "edges":
        reading.found["layout"] = "edges"
        return edges.read_edges(grid, reading)
    if tsplib.is_tsplib(grid):
        return tsplib.read_tsplib(grid, reading)
    sizes.refuse_warehouses(grid)
    table = find_table(truths.as_numbers(grid, reading), reading)
    matrix = options.layout in (None, "matrix") and options.header_row is None and sizes.below_sizes(grid)
    if matrix and (options.layout or not (cov.looks_like_cov(table) or scp.fits(table))):
        reading.note("The first line gives the sizes of the matrix below it.")
        table = find_table(matrix, reading)
    layout = reading.found["layout"] = options.layout or _guess_layout(table, reading)
    return _READERS[layout](table, reading)


def _guess_layout(table: Table, reading: Reading) -> Layout:
    """By the columns that the user names, then by the table's shape, and then by the benchmarks' formats."""
    options, own = reading.options, wide.id_option(reading.options)
    paired = getattr(options, "client_column" if own == "site_column" else "site_column") is not None
    if options.value_column is not None or (paired and options.site_points is None):
        return "long"
    ignored = [table.column(name, "ignore_columns") for name in options.ignore_columns] + table.spoken_for(options)
    if options.x_column is not None and _has_columns(table, options):
        return "points"
    if (found := "points" if table.grid.placed else shape.shape_of(table, reading.meaning, ignored)) != "wide":
        return found
    ids = getattr(options, own)
    if paired or (ids is not None and shape.partners(table, table.column(ids, own))):
        return "long"
    if is_by_place(reading.meaning) and axes.hinted(table, ignored):
        return "points"
    if not is_by_place(reading.meaning) or options.unreachable or options.symmetric:
        return "wide"
    if cov.looks_like_cov(table):
        return "cov"
    if pmed.looks_like_pmed(table):
        return "pmed"
    return "scp" if scp.looks_like_scp(table) else "wide"


def _has_columns(table: Table, options: ReadOptions) -> bool:
    """Beside a list of points for the map, the names of coordinates may be that list's."""
    named = {str(options.x_column), str(options.y_column)} <= set(table.names.values()) and table.headed
    return named or not (options.site_points or options.client_points)
