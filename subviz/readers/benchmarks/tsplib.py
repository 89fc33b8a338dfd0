"""TSPLIB coordinates, with the distances that its documentation defines."""

import math
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.geometry import Ruler
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_VALUE, check_size
from subviz.problem.tables.citing import quoted
from subviz.problem.tables.numerals import is_whole, parse
from subviz.problem.types import Floats, Floats2
from subviz.readers.grid import JOINT, Grid, Row
from subviz.readers.layouts import meaning
from subviz.readers.layouts.distances import STRAIGHT, Metric, Points, arcs, from_points, squared
from subviz.readers.reading import Reading

_START = re.compile(r"\s*(DIMENSION|EDGE_WEIGHT_TYPE)\s*:|\s*NODE_COORD_SECTION", re.IGNORECASE)
_PI = 3.141592
"""As short as TSPLIB has it."""


def _geo(points: Floats2, point: Floats) -> Floats:
    return np.floor(6378.388 * arcs(points * (_PI / math.pi), point * (_PI / math.pi)) + 1)


_METRICS = {
    "EUC_2D": STRAIGHT.rounded("nearest"),
    "CEIL_2D": STRAIGHT.rounded("ceil"),
    "ATT": Metric(
        "pseudo-Euclidean", lambda *ends: np.ceil(np.sqrt(squared(*ends) / 10)), 10**-0.5, Ruler("att", "ceil")
    ),
    "GEO": Metric("whole kilometres on TSPLIB's globe", _geo, 111.0),
}


def is_tsplib(grid: Grid) -> bool:
    return any(_START.match(_line(row)) for row in islice(grid.head, 30))


def read_tsplib(grid: Grid, reading: Reading) -> Instance:
    rows = grid.rows()
    fields = _specification(rows)
    kind, size = fields.get("EDGE_WEIGHT_TYPE", "").upper(), fields.get("DIMENSION", "")
    if kind not in _METRICS:
        raise InputError(f"Its EDGE_WEIGHT_TYPE is {quoted(kind)}. Give one of {', '.join(_METRICS)}.")
    if not is_whole(size):
        raise InputError(f"Its DIMENSION is {quoted(size)}. Give the number of points.")
    check_size(int(size), int(size), 0)
    reading.applicable.discard("decimal")
    roundable = ["rounding"] if kind.endswith("2D") else []
    form = f"TSPLIB points ({kind}), each both a client and a site"
    meaning.require_costs(reading)
    reading.accept(form, *roundable)
    labels, coordinates = _nodes(rows, int(size))
    if kind == "GEO":  # Latitude and longitude, each as degrees.minutes.
        degrees = np.trunc(coordinates)
        coordinates = (degrees + (coordinates - degrees) * 5 / 3)[:, ::-1]
    points, rounding = Points(labels, coordinates, kind == "GEO"), reading.options.rounding
    return from_points(points, points, STRAIGHT.rounded(rounding) if rounding else _METRICS[kind], reading)


def _line(row: Row) -> str:
    return row.text[:500].replace(JOINT, " ").strip()


def _specification(rows: Iterator[Row]) -> dict[str, str]:
    fields = {}
    for row in rows:
        key, _, value = _line(row).partition(":")
        if key.strip().upper().endswith("_SECTION"):
            break
        fields[key.strip().upper()] = value.strip()
    return fields


def _nodes(rows: Iterator[Row], size: int) -> tuple[list[str], Floats2]:
    nodes: dict[str, list[float]] = {}
    for row in rows:
        if re.match(r"EOF|\w+_SECTION", _line(row), re.IGNORECASE) or len(nodes) > size:
            break
        label, *cells = _line(row).split() or [""]
        point = [parse(cell, None) for cell in cells]
        if len(point) != 2 or not all(abs(number) <= MAX_VALUE / 4 for number in point):
            raise InputError(
                f"Line {row.number} is {quoted(_line(row))}. Give a node's id and its two coordinates, and "
                "check that the file is not cut off."
            )
        if label in nodes:
            raise InputError(f"Line {row.number} repeats the node {quoted(label)}. Give each its own id.")
        nodes[label] = point
    if len(nodes) != size:
        found = "more" if len(nodes) > size else f"{len(nodes):,}, so it may be cut off"
        raise InputError(f"Its DIMENSION promises {size:,} points, but it has {found}. Make the two agree.")
    return list(nodes), np.array(list(nodes.values()))
