"""What the name of a coordinate system means. pyproj knows, and without it only the commonest few are known."""

import re
import sys
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.geometry import EARTH_RADIUS, Ruler
from subviz.problem.types import Floats2

DEGREES = "EPSG:4326"
WEB_MERCATOR = "EPSG:3857"
INSTALL = f'Install the extra gis with: "{sys.executable}" -m pip install pyogrio pyproj'
_ALIASES = {
    **dict.fromkeys(("CRS84", "EPSG:4979"), DEGREES),
    **dict.fromkeys(("EPSG:900913", "EPSG:3785", "EPSG:102100", "ESRI:102100"), WEB_MERCATOR),
}
_CODE = re.compile(r"(?i)(?:[\w:/.]*?[:/])?(EPSG|ESRI)[:/](?:[\d.]*[:/])?(\d+)")
_EQUATOR = 6_378_137.0
_UNITS = {"metre": "m", "kilometre": "km", "foot": "ft", "US survey foot": "ft"}


class System(NamedTuple):
    name: str
    """As a file stores it."""
    title: str
    kind: Literal["degrees", "plane", "mercator", "unknown"]
    unit: str = ""


@lru_cache(16)
def system_of(name: str) -> System:
    code = _CODE.fullmatch(name.strip())
    name = f"{code[1].upper()}:{code[2]}" if code else "CRS84" if re.search(r"CRS:?84$", name) else name
    name = _ALIASES.get(name, name)
    if name == DEGREES:
        return System(name, "WGS 84", "degrees")
    if name == WEB_MERCATOR:
        return System(name, "Web Mercator", "mercator", "m")
    if (known := _looked_up(name)) is None or not (known.is_geographic or known.is_projected):
        return System(name, name[:60], "unknown")
    title = f"{known.name[:60]} ({name})" if code else known.name[:60]
    if known.is_geographic:
        return System(name, title, "degrees" if known.axis_info[0].unit_name.lower() == "degree" else "unknown")
    flat = known.sub_crs_list[0] if known.is_compound else known.source_crs if known.is_bound else known
    method, unit = getattr(flat.coordinate_operation, "method_name", ""), _UNITS.get(flat.axis_info[0].unit_name, "")
    mercator = unit == "m" and "Mercator" in method and not re.search("Transverse|Oblique", method)
    return System(name, title, "mercator" if mercator else "plane", unit)


def can_convert(source: str, target: str) -> bool:
    return all(name in (DEGREES, WEB_MERCATOR) or _looked_up(name) is not None for name in (source, target))


def converted(points: Floats2, source: str, target: str = DEGREES) -> Floats2:
    """Longitude or easting comes first, whatever the system's own order."""
    if source == target:
        return points
    if not can_convert(source, target):
        raise InputError(
            f"Converting from {system_of(source).title} to {system_of(target).title} needs pyproj. {INSTALL}"
        )
    x, y = points.T
    with np.errstate(all="ignore"):
        if (source, target) == (WEB_MERCATOR, DEGREES):
            x, y = np.degrees(x / _EQUATOR), np.degrees(np.arctan(np.sinh(y / _EQUATOR)))
        elif (source, target) == (DEGREES, WEB_MERCATOR):
            x, y = _EQUATOR * np.radians(x), _EQUATOR * np.arcsinh(np.tan(np.radians(y)))
        else:
            x, y = _transformed(source, target, x, y)
    result = np.column_stack([x, y])
    if not (np.abs(result) <= (360 if target == DEGREES else 1e12)).all():
        raise InputError(f"Its coordinates lie outside {system_of(source).title}. Check the file's coordinate system.")
    return result


def all_converted(lines: Sequence[Floats2], source: str, target: str = DEGREES) -> tuple[Floats2, ...]:
    ends = np.cumsum([len(line) for line in lines])[:-1]
    return tuple(np.split(converted(np.concatenate(lines), source, target), ends)) if lines else ()


def stretch(points: Floats2, system: System) -> float:
    """The ratio of a length in the plane to the true one, where it is furthest from 1 among some of the points."""
    metres = {"m": 1.0, "km": 1000.0, "ft": 0.3048}.get(system.unit)
    if metres is None or not can_convert(system.name, DEGREES):
        return 1.0
    some, globe, ratios = points[:: len(points) // 100 + 1], Ruler("globe"), []
    try:
        for step in 100 / metres * np.eye(2):
            here, there = (globe.in_space(converted(each, system.name)) for each in (some, some + step))
            ratios += (0.1 / EARTH_RADIUS / np.maximum(np.linalg.norm(here - there, axis=0), 1e-30)).tolist()
    except InputError:
        return 1.0
    return float(max(ratios, key=lambda ratio: abs(np.log(ratio))))


def _transformed(source: str, target: str, x: Any, y: Any) -> Any:
    import pyproj

    try:
        return pyproj.Transformer.from_crs(_looked_up(source), _looked_up(target), always_xy=True).transform(
            x.tolist(), y.tolist()
        )
    except pyproj.exceptions.ProjError:
        raise InputError(
            f"There is no way from {system_of(source).title} to {system_of(target).title}. Export all in one system."
        ) from None


def _looked_up(name: str) -> Any:
    """A PROJ string can name files and addresses, so only codes, WKT and PROJJSON are looked up."""
    try:
        import pyproj
    except ImportError:
        return None
    try:
        return pyproj.CRS.from_user_input(name) if re.match(r"[\w:. /]+$|[A-Z_]+\[|\{", name) else None
    except (pyproj.exceptions.CRSError, ValueError):
        return None
