"""Telling the formats apart by their content, and handing a file to its reader."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from subviz.files.disk import PathLike, naming
from subviz.files.readers import cov, long, npy, pmed, points, scp, tsplib, wide
from subviz.files.readers.options import Layout, ReadOptions
from subviz.files.readers.reading import Progress, Reading
from subviz.files.readers.source import open_grid
from subviz.files.readers.table import Table, find_table
from subviz.problem.instance import Instance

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
        instance = points.with_map(_read(content, reading), reading)
    return replace(instance, name=Path(path).stem, notes=tuple(reading.notes))


def _read(content: bytes, reading: Reading) -> Instance:
    if reading.options.weights or reading.options.site_points or reading.options.client_points:
        reading.applicable.add("decimal")
    if content.startswith(npy.MAGIC):
        return npy.read_npy(content, reading)
    grid = open_grid(content, reading)
    reading.grid = grid
    if tsplib.is_tsplib(grid):
        return tsplib.read_tsplib(grid, reading)
    table = find_table(grid, reading)
    layout = reading.found["layout"] = reading.options.layout or _guess_layout(table, reading.options)
    return _READERS[layout](table, reading)


def _guess_layout(table: Table, options: ReadOptions) -> Layout:
    paired = options.site_column is not None and not options.transpose
    if options.value_column is not None or (paired and options.site_points is None):
        return "long"
    if points.has_coordinates(table, [table.column(name, "ignore_columns") for name in options.ignore_columns]):
        return "points"
    if paired or long.looks_long(table):
        return "long"
    if cov.looks_like_cov(table):
        return "cov"
    if pmed.looks_like_pmed(table):
        return "pmed"
    return "scp" if scp.looks_like_scp(table) else "wide"
