"""Shapefiles, GeoPackages and the other files of a GIS, as GeoJSON. They need pyogrio, which is optional.

GDAL sees only a copy in a folder of its own, and none of its drivers that fetch from elsewhere.
"""

import json
import os
import re
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

from subviz.problem.coordinate_systems import INSTALL
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_CELLS, MAX_CLIENTS
from subviz.problem.tables.citing import listed, quoted
from subviz.readers.containers import archives
from subviz.readers.disk import PathLike, read_bytes
from subviz.readers.reading import Reading

_STARTS = {
    ".shp": rb"\x00\x00\x27\x0a",
    ".gpkg": rb"SQLite format 3\x00.{52}GP",
    ".sqlite": rb"SQLite format 3\x00",
    ".fgb": rb"fgb\x03",
    ".kml": rb".{0,500}?<kml\b",
    ".gpx": rb".{0,500}?<gpx\b",
    ".gml": rb".{0,500}?<(\w+:)?FeatureCollection\b",
    ".topojson": rb'\s*\{\s*"type"\s*:\s*"Topology"',
    ".geojsons": rb'\x1e\s*\{|\{[^\n]*"Feature"[^\n]*\}\s*\n\{',
    ".json": rb'\s*\{.*"geometryType"\s*:\s*"esri',
}
_BY_NAME = {".tab", ".mif", ".dxf", ".dgn", ".gmt", ".jml", ".pbf", ".osm", ".mvt", ".pmtiles", ".sxf"}
"""Formats that the content alone does not show."""
_BESIDE = {".shp": (".shx", ".dbf", ".prj", ".cpg"), ".tab": (".dat", ".map", ".id"), ".mif": (".mid",)}
_REMOTE = (
    "OGR_VRT VRT GTI GDALG HTTP WFS OAPIF OGCAPI CSW WMS WMTS WCS STACIT STACTA Carto AmigoCloud Elasticsearch NGW "
    "PLSCENES EEDA ADBC PostgreSQL MySQL ODBC MSSQLSpatial PGeo GMLAS GPSBabel"
)
_OFFLINE = {
    "GDAL_SKIP": _REMOTE,
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "GML_DOWNLOAD_SCHEMA": "NO",
    "GML_DOWNLOAD_WFS_SCHEMA": "NO",
    "GML_SKIP_RESOLVE_ELEMS": "ALL",
    "OGR_SQLITE_LIST_VIRTUAL_OGR": "NO",
    "PROJ_NETWORK": "OFF",
    "SHAPE_RESTORE_SHX": "YES",
    "OPENBLAS_NUM_THREADS": "1",
}
_latest: dict[object, bytes] = {}
"""The import dialog reads a file again with each change of an option."""


def suffix_of(content: bytes, path: PathLike) -> str:
    """That of its format, or "" if it is no such file."""
    if content.startswith(archives.ZIP):
        with archives.open_zip(content) as archive:
            return ".zip" if archives.layers_in(archive) else ""
    known = (suffix for suffix, start in _STARTS.items() if re.match(start, content[:4096], re.DOTALL))
    named = Path(path).suffix.casefold()
    # A table with tabs may be named .tab too.
    return next(known, named if named in _BY_NAME and (named != ".tab" or content[:6].lower() == b"!table") else "")


def read_gis(content: bytes, suffix: str, path: PathLike, reading: Reading) -> dict[str, Any]:
    if not find_spec("pyogrio"):
        raise InputError(f"It is a file of a GIS, which needs pyogrio. {INSTALL}")
    wanted = str(reading.options.sheet or "")
    files, layers = _unzipped(content) if suffix == ".zip" else _with_those_beside(content, suffix, Path(path), reading)
    if len(layers) > 1:
        layers, wanted = [_choose([*layers], wanted or layers[0], reading)], ""
    if (key := (hash(tuple(files.items())), layers[0], wanted)) not in _latest:
        printed = _converted(files, layers[0], wanted, reading)
        _latest.clear()
        _latest.update({key: printed} if len(printed) < 1 << 26 else {})
    document: dict[str, Any] = json.loads(_latest.get(key) or printed)
    if "complaint" in document:
        raise InputError(document["complaint"])
    if len(document["layers"]) > 1 or wanted:
        _choose(document["layers"], wanted or document.get("name", ""), reading)
    if "features" not in document:
        raise InputError("It has no layer of points or areas. Export one, or save its table as CSV.")
    return document


def _choose(layers: list[str], wanted: str, reading: Reading) -> str:
    reading.applicable.add("sheet")
    reading.offers["sheet"] = layers
    for name in layers:
        if wanted.casefold() in (name.casefold(), PurePosixPath(name).stem.casefold()):
            reading.found["sheet"] = name
            if len(layers) > 1 and (reading.options.sheet or reading.companion):
                reading.note(f"Of the layers {listed(layers)}, {quoted(name)} is read.")
            elif len(layers) > 1:
                reading.warn(f"Of the layers {listed(layers)}, {quoted(name)} is read. Choose another with --sheet.")
            return name
    raise InputError(f"There is no layer {quoted(wanted)} with features. Give --sheet one of {listed(layers)}.")


def _with_those_beside(content: bytes, suffix: str, path: Path, reading: Reading) -> tuple[dict[str, bytes], list[str]]:
    files = {f"layer{suffix}": content}
    for other in _BESIDE.get(suffix, ()):
        for each in filter(Path.is_file, (path.with_suffix(other), path.with_suffix(other.upper()))):
            files[f"layer{other}"] = read_bytes(each)
    if suffix == ".shp" and "layer.dbf" not in files:
        reading.warn("There is no .dbf file beside it, so its features have no names or weights.")
    return files, [f"layer{suffix}"]


def _unzipped(content: bytes) -> tuple[dict[str, bytes], list[str]]:
    """No name that comes of this leaves the folder, or has a letter that GDAL takes for a command."""

    def safe(name: str) -> str:
        parts = [re.sub(r"[^\w. -]", "_", part)[-100:] for part in PurePosixPath(name).parts if part.strip("./ ")]
        return "/".join(parts[-2:])

    with archives.open_zip(content) as archive:
        files = {safe(member.filename): archive.read(member) for member in archives.files_in(archive)[:2000]}
        layers = [re.sub(r"(?i)/gdb$", "", re.sub(r"(?i)\.map$", ".tab", safe(n))) for n in archives.layers_in(archive)]
    return files, layers


def _converted(files: dict[str, bytes], main: str, layer: str, reading: Reading) -> bytes:
    with TemporaryDirectory() as folder, Path(folder, ".printed").open("w+b") as printed:
        try:
            for name, content in files.items():
                Path(folder, name).parent.mkdir(exist_ok=True)
                Path(folder, name).write_bytes(content)
        except OSError as error:
            raise InputError("Its parts cannot be unpacked. Unpack it yourself, and open the layer.") from error
        script, limits = Path(__file__).with_name("gdal_child.py"), (str(MAX_CLIENTS), str(MAX_CELLS))
        command = [sys.executable, "-P", str(script), str(Path(folder, main)), layer.replace("\0", ""), *limits]
        deadline = time.monotonic() + 20 + sum(map(len, files.values())) / 500_000  # A database's view may be endless.
        quiet = subprocess.DEVNULL
        with subprocess.Popen(command, stdin=quiet, stdout=printed, stderr=quiet, env=os.environ | _OFFLINE) as child:
            try:
                while child.poll() is None and time.monotonic() < deadline:
                    reading.progress(0)
                    time.sleep(0.02)
            finally:
                child.kill()
        if child.returncode:
            raise InputError("This GIS file is damaged, cut off or too large. Export it again, as a GeoPackage.")
        printed.seek(0)
        return printed.read()
