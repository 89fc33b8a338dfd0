"""A plan for a GIS: a point for each site and client, and a line from each client to its site."""

import math
from collections.abc import Iterator
from typing import Any

import orjson

from subviz.planning.service import Levels
from subviz.problem.coordinate_systems import DEGREES, can_convert, converted
from subviz.problem.data import Places
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.legible import legible
from subviz.problem.service import UNSERVED
from subviz.problem.types import Subset


def check_mappable(instance: Instance) -> None:
    if not instance.mapped:
        raise InputError("GeoJSON needs coordinates. Give them with --site-points and --client-points.")


def as_geojson(instance: Instance, chosen: Subset, today: Subset = (), which: str = "") -> bytes:
    """In degrees, as the standard asks. A plane that cannot be converted is written as it is, with any name of it."""
    check_mappable(instance)
    places = instance.places
    assert places
    about: dict[str, Any] = {"type": "FeatureCollection", "name": legible(instance.title)}
    about |= {"description": legible(which)} if which else {}
    if places.system and can_convert(places.system, DEGREES):
        places = Places(converted(places.sites, places.system), converted(places.clients, places.system), True)
    elif places.system:
        about["crs"] = {"type": "name", "properties": {"name": legible(places.system)}}
    return orjson.dumps(about | {"features": list(_features(instance, places, chosen, today))})


def _features(instance: Instance, places: Places, chosen: Subset, today: Subset) -> Iterator[dict[str, Any]]:
    service, (outside, inside) = instance.service(chosen), map(set, instance.fixing)
    sites, clients = places.sites.tolist(), places.clients.tolist()
    for point in (*sites, *clients) if places.geographic else ():
        point[0] -= 360 * ((point[0] > 180) - (point[0] < -180))
    loads = {site: service.load(site) for site in chosen}
    for site, name in enumerate(instance.sites):
        count, weight = loads.get(site, (0, 0.0))
        flags = {"selected": site in loads, "kept": site in inside, "excluded": site in outside}
        flags |= {"today": site in today} if today else {}
        yield _feature("Point", sites[site], role="site", id=name, **flags, clients=count, weight=weight)
    noun = "cost" if service.distance is not None else instance.words.amount
    rows = zip(
        instance.clients,
        clients,
        service.site.tolist(),
        Levels.of(service).amounts.tolist(),
        service.weights.tolist(),
        strict=True,
    )
    for name, point, site, level, weight in rows:  # An endless cost is written as null.
        facts = {"id": name, "site": None if site == UNSERVED else instance.sites[site], noun: level, "weight": weight}
        yield _feature("Point", point, role="client", **facts)
        if site != UNSERVED and point != sites[site]:
            yield _feature(*_line(point, sites[site], places.geographic), role="assignment", **facts)


def _line(start: list[float], end: list[float], geographic: bool) -> tuple[str, object]:
    """One that crosses the antimeridian is cut there, or a GIS would draw it round the world."""
    if not geographic or abs(start[0] - end[0]) <= 180:
        return "LineString", [start, end]
    side = math.copysign(180, start[0])
    latitude = start[1] + (end[1] - start[1]) * (side - start[0]) / ((end[0] + 2 * side - start[0]) or 1)
    return "MultiLineString", [[start, [side, latitude]], [[-side, latitude], end]]


def _feature(shape: str, coordinates: object, **properties: object) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}
