"""A script that prints one layer of a GIS file as GeoJSON, or {"layers": …} or {"complaint": …}.

It runs as a process of its own, so that a damaged file can neither crash nor fill the caller's, and so that GDAL can
be told to stay on the local disk without changing that for the caller.
"""

import json
import sys
import warnings
from contextlib import suppress
from typing import Any

_MEMORY = 5 << 29


def layer_of(path: str, wanted: str, most_features: int, most_cells: int) -> dict[str, Any]:
    import pyogrio
    import shapely

    layers = {str(name): str(kind) for name, kind in pyogrio.list_layers(path) if kind is not None}
    names = [name for name in layers if name.casefold() == wanted.casefold()] if wanted else [*layers]
    if not wanted:  # Points serve better than areas, and areas than lines.
        names.sort(key=lambda name: ("Point" not in layers[name], "Polygon" not in layers[name]))
    for name in names:
        about, _, shapes, columns = pyogrio.raw.read(
            path, layer=name, force_2d=True, max_features=most_features + 1, datetime_as_string=True
        )
        if len(shapes) > most_features or len(shapes) * len(columns) > most_cells:
            return {"complaint": "It has more features and properties than the limit. Use fewer."}
        if len(shapes):
            # GML and KML number their features as "layer.1", which would pass for their names.
            fields = [at for at, own in enumerate(columns) if str(own[0]).rstrip("0123456789") != f"{name}."]
            about["fields"], columns = about["fields"][fields], [columns[at] for at in fields]
            texts, values = shapely.to_geojson(shapely.from_wkb(shapes, on_invalid="ignore")), map(_plain, columns)
            features = [
                {
                    "type": "Feature",
                    "geometry": json.loads(text or "null"),
                    "properties": dict(zip(about["fields"], own, strict=True)),
                }
                for text, *own in zip(texts, *values, strict=True)
            ]
            system = {"properties": {"name": about["crs"] or ""}}
            return {"type": "FeatureCollection", "features": features, "crs": system, "layers": [*layers], "name": name}
    return {"layers": [*layers]}


def _plain(column: Any) -> list[Any]:
    """A missing number is NaN."""
    return [None if value != value or isinstance(value, bytes) else value for value in column.tolist()]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sys.modules |= dict.fromkeys(("geopandas", "pandas", "pyarrow", "pyproj"))  # type: ignore[arg-type]
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
    json.dump(layer_of(sys.argv[1], sys.argv[2], *map(int, sys.argv[3:])), sys.stdout, default=str)
