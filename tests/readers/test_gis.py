"""The files of a GIS, coordinate systems, and coordinates that are not plainly named."""

import http.server
import io
import json
import sys
import threading
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import pyproj
import pytest
import shapely

import subviz
from subviz.planning.geojson import as_geojson
from subviz.problem.coordinate_systems import system_of
from subviz.readers.containers.source import read_outlines
from tests.readers.helpers import costs, geojson, read, refusal, saved, warnings, zipped

LOOKALIKES = Path(__file__).parent / "lookalikes"
TOWNS = [(-1.5, 52.4), (-1.4, 52.5), (-1.3, 52.45)]
GRID = [pyproj.Transformer.from_crs(4326, 27700, always_xy=True).transform(*town) for town in TOWNS]
HORSESHOE = "POLYGON ((0 0, 9 0, 9 9, 7 9, 7 1, 2 1, 2 9, 0 9, 0 0))"


def in_system(code, points):
    named = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
    return geojson(*((list(point), {"name": f"p{at}"}) for at, point in enumerate(points)), crs=named)


def written(path, points=TOWNS, system="EPSG:4326", **more):
    names = np.array(["Añón", "b", "c"], object)
    pyogrio.raw.write(
        path, shapely.to_wkb(shapely.points(points)), [names], ["name"], geometry_type="Point", crs=system, **more
    )
    return path


@pytest.fixture
def without_pyproj(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    system_of.cache_clear()
    yield
    system_of.cache_clear()


@pytest.mark.repeats(3)
@pytest.mark.parametrize("suffix", ["shp", "gpkg", "fgb", "kml", "gml", "tab", "geojsons"])
def test_each_format(tmp_path, suffix):
    instance = subviz.load(written(tmp_path / f"towns.{suffix}", driver="KML" if suffix == "kml" else None), k=1)
    assert (sorted(instance.sites), instance.unit) == (["Añón", "b", "c"], "km")
    assert np.array(sorted(instance.places.sites.tolist())) == pytest.approx(np.array(TOWNS), abs=1e-5)


def test_one_of_several_layers_is_named(tmp_path):
    written(written(tmp_path / "two.gpkg", layer="homes"), GRID, "EPSG:27700", layer="shops")
    assert "'homes' is read" in subviz.load(tmp_path / "two.gpkg", k=1).warnings[0]
    assert subviz.load(tmp_path / "two.gpkg", k=1, sheet="shops").places.system == "EPSG:27700"


def test_areas_stand_for_a_point_inside_and_are_kept(tmp_path):
    shapes = [
        HORSESHOE,
        "MULTIPOLYGON (((20 0, 29 0, 29 9, 20 9, 20 0), (21 1, 28 1, 28 8, 21 8, 21 1)), ((40 0, 41 0, 41 1, 40 0)))",
    ]
    as_json = geojson(*((json.loads(shapely.to_geojson(shapely.from_wkt(shape))), {}) for shape in shapes))
    for text in (as_json, "name,shape\n" + "".join(f'w{at},"{shape}"\n' for at, shape in enumerate(shapes))):
        subviz.save(read(text), tmp_path / "areas.json")
        places = subviz.load(tmp_path / "areas.json").places
        assert shapely.contains_xy(shapely.from_wkt(shapes), *places.clients.T).all()
        assert len(places.outlines) == 4
    assert "B3" in refusal("name,shape\na,POINT (1 2)\nb,POINT (1)\nc,POINT (2 2)\n")
    assert "B3 is empty. Give one POINT" in refusal("name,shape\na,POINT (1 2)\nb,\nc,POINT (2 2)\nd,POINT (3 2)\n")


def test_lists_in_different_systems_are_brought_together(tmp_path):
    sites = saved(tmp_path, "sites.geojson", in_system(27700, GRID))
    assert np.diagonal(costs(in_system(4326, TOWNS), site_points=sites)).max() < 1e-4
    sites = saved(tmp_path, "sites.csv", "id,lon,lat\n" + "".join(f"s{x},{x},{y}\n" for x, y in TOWNS))
    assert np.diagonal(costs(in_system(27700, GRID), site_points=sites)).max() < 0.1
    road = saved(tmp_path, "road.geojson", geojson(({"type": "LineString", "coordinates": TOWNS}, {})))
    assert read_outlines(road, read(in_system(27700, GRID)).places)[0].points == pytest.approx(np.array(GRID))


@pytest.mark.parametrize("code", [3857, 3395])
def test_mercator_is_measured_on_the_globe(code, tmp_path):
    points = [pyproj.Transformer.from_crs(4326, code, always_xy=True).transform(*town) for town in TOWNS]
    true = pyproj.Geod(ellps="WGS84").inv(*TOWNS[0], *TOWNS[1])[2]
    assert costs(in_system(code, points))[0][1] == pytest.approx(true, rel=3e-3)
    assert costs(in_system(code, points), coordinates="degrees")[0][1] == pytest.approx(true / 1000, rel=3e-3)
    assert costs(in_system(code, points), coordinates="plane")[0][1] == pytest.approx(1.64 * true, rel=1e-2)
    subviz.save(
        many := read(in_system(code, [(points[0][0] + 9 * at, points[0][1]) for at in range(600)])), tmp_path / "m"
    )
    assert (
        subviz.load(tmp_path / "m").data.cell(0, 100) == many.data.cell(0, 100) == pytest.approx(900 / 1.64, rel=1e-2)
    )


def test_without_pyproj_an_unknown_system_is_asked_about(without_pyproj):
    assert "--coordinates degrees" in refusal(in_system(6706, TOWNS))
    assert read(in_system(6706, TOWNS), coordinates="degrees").unit == read(in_system(4326, TOWNS)).unit == "km"
    assert "Mercator" in warnings((LOOKALIKES / "web-mercator.geojson").read_bytes())
    assert json.loads(as_geojson(read(in_system(27700, GRID)), (0,)))["crs"]["properties"]["name"] == "EPSG:27700"


def test_a_plan_is_written_in_degrees_and_cut_at_the_antimeridian():
    features = json.loads(as_geojson(read(in_system(27700, GRID)), (0,)))["features"]
    assert features[0]["geometry"]["coordinates"] == pytest.approx(TOWNS[0], abs=1e-6)
    line = json.loads(as_geojson(read("id,lon,lat\na,179,-16\nb,183,-20\n"), (0,)))["features"][-1]["geometry"]
    assert line == {"type": "MultiLineString", "coordinates": [[[-177, -20], [-180, -17]], [[180, -17], [179, -16]]]}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id,INTPTLAT,INTPTLON\na,10,100\nb,11,100\n", {}),
        ("id,lat_dd,lon_dd\na,10,100\nb,11,100\n", {}),
        ("id,geom\na,SRID=4326;POINT(100 10)\nb,SRID=4326;POINT Z (100 11 5)\n", {}),
        ("id,p,q,r\na,10,7,100\nb,11,8,100\n", {"x_column": "r", "y_column": "p", "coordinates": "degrees"}),
        ("a,10.0,100.0\nb,11.0,100.0\n", {"layout": "points", "coordinates": "degrees"}),
        ("1 100 10\n2 100 11\n", {"layout": "points", "coordinates": "degrees"}),
    ],
)
def test_coordinates_by_other_names(text, options):
    assert read(text, **options).places.sites.tolist() == [[100, 10], [100, 11]]


def test_what_only_looks_like_coordinates_stays_as_it_was():
    assert costs("zone,Site X,Site Y\na,1,2\nb,3,4\n") == [[1, 2], [3, 4]]
    assert costs("client,site,cost,client_lat,client_lon\na,x,1,50,4\na,y,2,50,4\n") == [[1, 2]]
    assert "--x-column" in refusal("52.1,4.2\n52.3,4.4\n", layout="points", coordinates="degrees")


def test_a_stray_point_is_named_in_a_map_too(tmp_path):
    points = saved(
        tmp_path, "p.csv", "id,lat,lon\nA,52.1,4\na,52.2,4.1\nb,52.3,4\nc,0,0\nd,52.1,4.2\ne,52,4\n".replace("A,", "S,")
    )
    assert "'c' lies far" in warnings("zone,S\na,1\nb,2\nc,3\nd,4\ne,2\n", values="cost", client_points=points)
    assert not warnings("id,lat,lon\na,-16,179.5\nb,-17,179\nc,-16.5,178\nd,-17,-179.5\n")


def test_parquet_keeps_a_range_index_and_reads_shapes():
    table = pd.DataFrame({"A": [4.5, 6.5], "B": [9.5, 3.5]})
    for index, ids in (
        (range(2), ("1", "2")),
        (range(7, 11, 2), ("7", "9")),
        (pd.RangeIndex(2, name="Ort"), ("0", "1")),
    ):
        instance = read(table.set_axis(index).to_parquet(), values="cost")
        assert (instance.sites, instance.clients) == (("A", "B"), ids)
    about = {"primary_column": "g", "columns": {"g": {"encoding": "WKB", "crs": pyproj.CRS(27700).to_json_dict()}}}
    shapes = pa.table({"g": list(shapely.to_wkb(shapely.points(GRID)))}, metadata={"geo": json.dumps(about)})
    pq.write_table(shapes, stream := io.BytesIO())
    assert (read(stream.getvalue()).places.system, costs(stream.getvalue())) == (
        "EPSG:27700",
        costs(in_system(27700, GRID)),
    )


def test_a_file_cannot_send_the_reader_elsewhere(tmp_path):
    """The server is this test's own, and is never asked."""
    asked = []
    handler = type("Handler", (http.server.BaseHTTPRequestHandler,), {"handle": lambda self: asked.append(1)})
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        (thread := threading.Thread(target=server.serve_forever, args=(0.01,))).start()
        source = f"<SrcDataSource>/vsicurl/http://127.0.0.1:{server.server_port}/a.gpkg</SrcDataSource>"
        virtual = f'<OGRVRTDataSource><OGRVRTLayer name="a">{source}</OGRVRTLayer></OGRVRTDataSource>'
        try:
            assert "damaged" in refusal(zipped({"../../a.shp": virtual}))
        finally:
            server.shutdown()
            thread.join()
    assert not asked


def test_a_shapefile_that_is_cut_off_is_refused():
    with zipfile.ZipFile(LOOKALIKES / "wards-shapefile.zip") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for name in ("wards.shp", "wards.dbf"):
        assert "cut off" in refusal(zipped(parts | {name: parts[name][:-140]}))


def test_sites_that_are_nowhere_near_the_clients(tmp_path):
    def sites(header, points):
        return saved(tmp_path, "s.csv", f"id,{header}\n" + "".join(f"s{x},{x},{y}\n" for x, y in points))

    wards, unnamed = in_system(27700, GRID), "id,x,y\n" + "".join(f"c{x},{x},{y}\n" for x, y in GRID)
    assert "--coordinates degrees" in refusal(wards, site_points=sites("x,y", TOWNS))
    assert np.diagonal(costs(wards, site_points=sites("x,y", TOWNS), coordinates="degrees")).max() < 1e-4
    assert "far from all" in warnings(wards, site_points=sites("x,y", [(x, y + 5e6) for x, y in GRID]))
    assert "exchanged" in warnings(wards, site_points=sites("lat,lon", TOWNS), coordinates="degrees")
    for coordinates in (None, "plane"):
        assert "--coordinates" not in refusal(unnamed, site_points=sites("lon,lat", TOWNS), coordinates=coordinates)
