"""A point for each shape, by shapely: from rings, or from well-known text."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from subviz.problem.limits import MAX_VALUE
from subviz.problem.types import Floats2

INSIDE = "Each area stands for a point inside it."
_WKT = re.compile(r"(?i)(?:SRID=(\d+);)?\s*((?:MULTI)?(?:POINT|POLYGON)\s*(?:ZM?|M)?\s*\(.*)", re.DOTALL)


class Shapes(NamedTuple):
    points: Floats2
    """NaN for a text that is neither one point nor an area."""
    rings: list[Floats2]
    systems: set[str]


def is_wkt(cell: str) -> bool:
    return bool(_WKT.match(cell[:60]))


def inner_point(rings: Sequence[Floats2]) -> list[float]:
    """A place is inside if an odd number of the rings go round it."""
    import shapely

    with warnings.catch_warnings(action="ignore"):
        area = shapely.Polygon(
            rings[0], rings[1:]
        )  # The scan line of GEOS counts crossings, whichever ring they are of.
        if len(rings) > 1 and not area.is_valid:
            area = shapely.make_valid(shapely.MultiPolygon(list(map(shapely.Polygon, rings))))
        found = shapely.get_coordinates(shapely.point_on_surface(area))
    return list((found if len(found) else rings[0])[0].tolist())


def from_wkt(texts: Sequence[str]) -> Shapes:
    import shapely

    found = [_WKT.fullmatch(text) for text in texts]
    points, rings = np.full((len(texts), 2), np.nan), list[Floats2]()
    with warnings.catch_warnings(action="ignore"):
        shapes = shapely.from_wkt([each[2] if each else None for each in found], on_invalid="ignore")
        coordinates, owners = shapely.get_coordinates(shapes, return_index=True)
        shapes[owners[~(np.abs(coordinates) <= MAX_VALUE).all(axis=1)]] = None
        areas = shapely.get_dimensions(shapes) == 2
        shapes[~areas & (shapely.get_num_coordinates(shapes) != 1)] = None
        coordinates, owners = shapely.get_coordinates(shapely.point_on_surface(shapes), return_index=True)
        points[owners] = coordinates
        rings += map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(shapes[areas])))
    return Shapes(points, rings, {f"EPSG:{each[1]}" for each in found if each and each[1] and int(each[1][:9])})
