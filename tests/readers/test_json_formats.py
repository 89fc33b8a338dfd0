"""GeoJSON, and the matrices of routing services."""

import json
from math import inf

import pytest

import subviz
from subviz.readers.containers.source import read_outlines
from tests.readers.helpers import WIDE, costs, export, geojson, read, refusal, saved, warnings

RING = [[0, 0], [4, 0], [4, 4], [0, 0]]
AREA = {"type": "Polygon", "coordinates": [RING]}
TIMES = [[4, inf, 9], [inf, 3, 8], [7, 6, 2]]


def test_points_bring_their_properties():
    text = geojson(([10, 60, 5], {"name": "a", "people": 1.234, "lat": 0}), ([10.2, 60], {"name": "b", "people": 850}))
    instance = read(text, weight_column="people")
    assert (instance.sites, instance.data.weights.tolist(), instance.unit) == (("a", "b"), [1.234, 850], "km")
    assert instance.data.matrix[0, 1] == pytest.approx(11.12, abs=0.01)
    assert "'people' looks like weights" in warnings(text)


def test_points_without_names_of_their_own_are_numbered():
    assert read(geojson(([1, 2], None), ([3, 4], {}))).sites == ("1", "2")
    assert read(geojson(([1, 2], {"name": "Spar"}), ([3, 4], {"name": "Spar"}))).sites == ("1", "2")


def test_a_projected_system_is_a_plane():
    system = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}
    points = ([5e5, 1e5], {}), ([5e5 + 3, 1e5 + 4], {})
    assert costs(geojson(*points, crs=system))[0] == [0, 5]
    assert "--coordinates plane" in refusal(geojson(*points))


def test_points_serve_wherever_a_list_does(tmp_path):
    ids = ["00101", "00102", "00230", "North", "Mühle", "East"]
    points = [([at, 50], {"code": label, "people": at}) for at, label in enumerate(ids)]
    everywhere, zones = saved(tmp_path, "all", geojson(*points)), saved(tmp_path, "zones", geojson(*points[:3]))
    instance = read(WIDE, values="cost", site_points=everywhere, weights=zones)
    assert (instance.places.sites[:, 0].tolist(), instance.data.weights.tolist()) == ([3, 4, 5], [0, 1, 2])
    assert read(geojson(*points), site_points=zones).sites == tuple(ids[:3])


def test_features_that_are_not_points_are_not_dropped_silently():
    assert "not points: 2 features" in warnings(geojson(([1, 2], {}), (AREA, {}), (None, {})))
    assert "no points and no areas" in refusal(geojson(({"type": "LineString", "coordinates": RING}, {})))
    assert "feature 2" in refusal(geojson(([1, 2], {}), (["1", 2], {})))


def test_outlines(tmp_path):
    lines = {"type": "MultiLineString", "coordinates": [[[0, 0, 9], [1, 1, 9]], [[2, 2], [3, 3]]]}
    islands = {"type": "MultiPolygon", "coordinates": [[RING, RING], [RING[:-1]]]}
    both = {"type": "GeometryCollection", "geometries": [islands, {"type": "LineString", "coordinates": RING}]}
    outlines = read_outlines(
        saved(tmp_path, "a", geojson((AREA, {}), ([1, 2], {}), (lines, {}), (None, {}), (both, {})))
    )
    assert [outline.closed for outline in outlines] == [True, False, False, True, True, True, False]
    assert (outlines[1].points.tolist(), outlines[5].points.tolist()) == ([[0, 0], [1, 1]], RING)
    assert read_outlines(saved(tmp_path, "b", json.dumps(AREA)))[0].points.dtype == float


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (WIDE, "not GeoJSON"),
        (geojson(([1, 2], {})), "no polygons"),
        (geojson((AREA, {}), (AREA | {"coordinates": RING}, {})), "feature 2 do not fit a Polygon"),
    ],
)
def test_a_file_without_outlines_is_named(tmp_path, text, said):
    with pytest.raises(subviz.InputError, match=f"map.json: .*{said}"):
        read_outlines(saved(tmp_path, "map.json", text))


def test_osrm_gives_seconds_and_a_map():
    instance = read(export("osrm.json"))
    assert (instance.data.matrix.tolist(), instance.unit) == (TIMES, "s")
    assert instance.places.sites[0].tolist() == read(export("osrm.json"), transpose=True).places.clients[0].tolist()
    assert costs(export("osrm.json"), transpose=True)[0] == [4, inf, 7]


def test_times_or_distances_are_the_users_choice():
    assert "--value-column time or --value-column distance" in refusal(export("valhalla.json"))
    assert read(export("valhalla.json"), value_column="distance").unit == "km"
    concise = {"sources_to_targets": {"durations": [[4, None]], "distances": [[1, None]]}, "units": "miles"}
    assert costs(json.dumps(concise), value_column="time") == [[4, inf]]
    assert read(json.dumps(concise), value_column="distance").unit == "mi"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('{"durations": [[1, 2], [3]]}', "rows of one length"),
        ('{"durations": [[1, "2"]]}', "source 1 to destination 2"),
        ('{"sources_to_targets": [[{"from_index": 9999999999, "to_index": 0, "time": 1}]]}', "pairs once"),
        ('{"code": "NoTable"}', "neither GeoJSON nor"),
        ('{"durations": [[1, 2', "cut short"),
    ],
)
def test_other_json_is_not_called_a_subviz_file(tmp_path, text, said):
    with pytest.raises(subviz.InputError, match=said) as caught:
        subviz.load(saved(tmp_path, "a.json", text), k=1, values="cost")
    assert "subviz file" not in str(caught.value)
