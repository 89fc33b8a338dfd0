"""GeoJSON: its points or areas as a table, and its lines and polygons as outlines."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from subviz.explaining.numbers import counted
from subviz.problem.checks import printable
from subviz.problem.coordinate_systems import DEGREES, system_of
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_CELLS, MAX_CLIENTS, MAX_NESTING, MAX_VALUE
from subviz.problem.tables import vocabulary
from subviz.problem.types import Floats2
from subviz.readers.containers.foreign_json import is_number
from subviz.readers.containers.shapes import INSIDE, inner_point
from subviz.readers.grid import Grid, cell_text, numbered_rows, reporting
from subviz.readers.reading import Reading

_DEPTHS = {"Point": -1, "MultiPoint": 0, "LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}
"""How deep in a geometry's coordinates its lists of positions lie."""
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries", "Feature": "geometry"}


class Outline(NamedTuple):
    points: Floats2
    """x and y, or longitude and latitude. A ring ends where it starts."""
    closed: bool


def is_geojson(document: dict[str, Any]) -> bool:
    kind = str(document.get("type"))
    return _MEMBERS.get(kind, "coordinates") in document and kind in _MEMBERS | _DEPTHS


def outlines_of(document: dict[str, Any]) -> list[Outline]:
    """Every line and every ring of a polygon, holes included, in the order of the file."""
    return [
        Outline(points, kind.endswith("Polygon"))
        for number, feature in enumerate(_features(document), 1)
        for kind, points in _parts(feature, number)
        if not kind.endswith("Point") and len(points) > 1
    ]


def points_grid(document: dict[str, Any], reading: Reading) -> Grid:
    """A row for each point or, if there are none, for each area, with its properties. Row 1 has the names."""
    features = _features(document)
    points: dict[int, list[float]] = {}
    areas: dict[int, list[Floats2]] = {}
    for number, feature in enumerate(features, 1):
        reading.progress(number / len(features))
        parts = list(_parts(feature, number))
        own = [point for kind, part in parts if kind.endswith("Point") for point in part.tolist()]
        if len(own) > 1:
            raise InputError(f"Feature {number:,} has {len(own):,} points. Split it into single points.")
        if own:
            points[number] = own[0]
        elif rings := [part for kind, part in parts if kind.endswith("Polygon") and len(part) > 3]:
            areas[number] = rings
    wanted, outlines = "points" if points else "areas", [] if points else [*chain(*areas.values())]
    if outlines:
        points = {number: inner_point(rings) for number, rings in areas.items()}
        reading.note(INSIDE)
    if not points:
        raise InputError("It has no points and no areas. If its features are lines, export a point of each.")
    if len(points) < len(features):
        reading.warn(f"Left out, because they are not {wanted}: {counted(len(features) - len(points), 'feature')}.")
    given = {number: features[number - 1].get("properties") for number in points}
    properties = {number: own if isinstance(own, dict) else {} for number, own in given.items()}
    names = [key for key in dict.fromkeys(chain(*properties.values())) if not vocabulary.means(key, vocabulary.AXIS)]
    if len(points) > MAX_CLIENTS or len(points) * len(names) > MAX_CELLS:
        raise InputError(f"{len(points):,} points with {len(names):,} properties are more than the limit. Use fewer.")
    system = system_named(document)
    lines = [[*names, "feature id", *(("longitude", "latitude") if system == DEGREES else ("x", "y"))]]
    cells = ([*map(properties[n].get, names), features[n - 1].get("id", n), *point] for n, point in points.items())
    rows = list(numbered_rows(map(_shown, line) for part in (lines, cells) for line in part))
    return Grid(lambda: reporting(rows, reading.progress), None, True, True, system=system, outlines=(*outlines,))


def system_named(document: dict[str, Any]) -> str:
    """The standard allows only degrees, but a GIS may name another system as the older standard did."""
    try:
        about = document["crs"]["properties"]
        return system_of(printable(about["name"] if "name" in about else f"EPSG:{about['code']}")).name
    except (KeyError, TypeError):
        return DEGREES


def _shown(value: object) -> str:
    return "…" if isinstance(value, dict | list) else printable(cell_text(value))


def _features(document: dict[str, Any]) -> list[Any]:
    if document["type"] == "MultiPoint" and isinstance(document["coordinates"], list):
        return [{"type": "Point", "coordinates": position} for position in document["coordinates"]]
    members = document[_MEMBERS[document["type"]]] if document["type"].endswith("Collection") else [document]
    if not isinstance(members, list):
        raise InputError(f'Its "{_MEMBERS[document["type"]]}" must be a list. Export it again.')
    return members


def _parts(item: Any, number: int, depth: int = 0) -> Iterator[tuple[str, Floats2]]:
    """Each list of positions in a feature, with the type of its geometry."""
    if item is None:
        return
    if not isinstance(item, dict) or not is_geojson(item) or depth > MAX_NESTING:
        raise InputError(f"Feature {number:,} is not a GeoJSON feature or geometry. Export the file again.")
    if (kind := item["type"]) in _MEMBERS:
        members = item[_MEMBERS[kind]]
        for member in members if isinstance(members, list) else [members]:
            yield from _parts(member, number, depth + 1)
        return
    lists = [[item["coordinates"]] if kind == "Point" and item["coordinates"] else item["coordinates"]]
    for _ in range(_DEPTHS[kind]):
        lists = [inner for outer in lists for inner in (outer if isinstance(outer, list) else [None])]
    for positions in lists:
        if not isinstance(positions, list) or not all(map(_is_position, positions)):
            raise InputError(f"The coordinates of feature {number:,} do not fit a {kind}. Export the file again.")
        points = [position[:2] for position in positions]
        if kind.endswith("Polygon") and points and points[0] != points[-1]:
            points.append(points[0])
        yield kind, np.array(points, float).reshape(-1, 2)


def _is_position(position: object) -> bool:
    return (
        isinstance(position, list)
        and len(position) > 1
        and all(is_number(x) and abs(x) <= MAX_VALUE for x in position[:2])
    )
