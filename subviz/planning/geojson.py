"""A plan for a GIS: a point for each site and client, and a line from each client to its site."""

from collections.abc import Iterator
from typing import Any

import orjson

from subviz.planning.service import Levels
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.legible import legible
from subviz.problem.service import UNSERVED
from subviz.problem.types import Subset


def check_mappable(instance: Instance) -> None:
    if instance.places is None:
        raise InputError("GeoJSON needs coordinates. Give them with --site-points and --client-points.")


def as_geojson(instance: Instance, chosen: Subset, today: Subset = ()) -> bytes:
    """Plane coordinates are written as they are, and a GIS must be told their system."""
    check_mappable(instance)
    features = list(_features(instance, chosen, today))
    return orjson.dumps({"type": "FeatureCollection", "name": legible(instance.title), "features": features})


def _features(instance: Instance, chosen: Subset, today: Subset) -> Iterator[dict[str, Any]]:
    assert instance.places
    service, (outside, inside) = instance.service(chosen), map(set, instance.fixing)
    sites, clients = instance.places.sites.tolist(), instance.places.clients.tolist()
    loads = {site: service.load(site) for site in chosen}
    for site, name in enumerate(instance.sites):
        count, weight = loads.get(site, (0, 0.0))
        flags = {"selected": site in loads, "kept": site in inside, "excluded": site in outside}
        flags |= {"today": site in today} if today else {}
        yield _feature("Point", sites[site], role="site", id=name, **flags, clients=count, weight=weight)
    noun = "cost" if service.distance is not None else instance.data.words.amount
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
            yield _feature("LineString", [point, sites[site]], role="assignment", **facts)


def _feature(shape: str, coordinates: object, **properties: object) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}
