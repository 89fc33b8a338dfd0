"""Opening a file as a grid, whatever it was saved as."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from subviz.problem.coordinate_systems import DEGREES, all_converted, can_convert
from subviz.problem.data import Places
from subviz.problem.errors import InputError
from subviz.problem.instance import WARNING
from subviz.readers.complaints import FaultyCells
from subviz.readers.containers import archives, geojson, gis, ods_xls, parquet
from subviz.readers.containers.delimited import split_text
from subviz.readers.containers.foreign_json import UNKNOWN, looks_like_json, parse_foreign
from subviz.readers.containers.table import Table, find_table
from subviz.readers.containers.text import decode
from subviz.readers.containers.xlsx import read_xlsx
from subviz.readers.disk import PathLike, naming, read_bytes
from subviz.readers.grid import Grid
from subviz.readers.options import ReadOptions
from subviz.readers.reading import Reading

Source = bytes | dict[str, Any]
"""A file's content, unpacked, and parsed if it is JSON."""


def opened(content: bytes, path: PathLike, reading: Reading) -> Source:
    content = archives.unpacked(content, reading.note)
    if suffix := gis.suffix_of(content, path):
        return gis.read_gis(content, suffix, path, reading)
    return parse_foreign(content) if looks_like_json(content) else content


def read_outlines(path: PathLike, places: Places | None = None) -> list[geojson.Outline]:
    """The lines and rings in a file of a GIS, in the coordinate system of the places if both are known."""
    content = read_bytes(path)
    with naming(path):
        document = opened(content, path, Reading(ReadOptions(), companion=True))
        if not (isinstance(document, dict) and geojson.is_geojson(document)):
            raise InputError("It is not GeoJSON or another file of a GIS. Export the outlines as GeoJSON.")
        if not (outlines := geojson.outlines_of(document)):
            raise InputError("It has no polygons and no lines. Choose a file of boundaries or roads.")
        source = geojson.system_named(document)
        target = places and (DEGREES if places.geographic else places.system)
        # GeoJSON that names no system may be in the plane all the same.
        if not (source and target and can_convert(source, target)) or (
            source == DEGREES and max(abs(each.points).max() for each in outlines) > 360
        ):
            return outlines
        lines = all_converted([outline.points for outline in outlines], source, target)
        return [outline._replace(points=line) for outline, line in zip(outlines, lines, strict=True)]


def open_grid(source: Source, reading: Reading) -> Grid:
    if isinstance(source, dict):
        if not geojson.is_geojson(source):
            raise InputError(
                "It is JSON, but not GeoJSON. Give a table, or GeoJSON points." if reading.companion else UNKNOWN
            )
        return geojson.points_grid(source, reading)
    if source.startswith(b"%PDF"):
        raise InputError("It is a PDF document. Export the table as CSV or .xlsx.")
    if parquet.is_parquet(source):
        return parquet.read_parquet(source, reading)
    if source.startswith(archives.ZIP) and not ods_xls.is_ods(source):
        return read_xlsx(source, reading)
    if source.startswith((archives.ZIP, ods_xls.XLS)):
        return ods_xls.read_ods_or_xls(source, reading)
    return split_text(decode(source, reading), reading)


def open_table(path: PathLike, reading: Reading) -> Table:
    return find_table(open_grid(opened(read_bytes(path), path, reading), reading), reading)


@contextmanager
def companion(path: PathLike, main: Reading) -> Iterator[tuple[Table, Reading]]:
    """The table in a second file. Complaints and notes get its name."""
    encoding = main.found.get("encoding", "utf")
    options = ReadOptions(
        decimal=main.options.decimal,
        coordinates=main.options.coordinates,
        site_cost_column=main.options.site_cost_column,
        group_column=main.options.group_column,
        site_table=path,
        x_column=main.options.x_column,
        y_column=main.options.y_column,
        encoding=None if encoding.startswith("utf") else encoding,
    )
    reading = Reading(options, main.progress, companion=True)
    with naming(path):
        try:
            yield open_table(path, reading), reading
        except FaultyCells as error:  # They are not cells of the main file.
            raise InputError(str(error)) from None
    for sentence in reading.notes:
        tell = main.warn if sentence.startswith(WARNING) else main.note
        tell(f"{Path(path).name}: {sentence.removeprefix(WARNING)}")
