import numpy as np
import pytest

from tests.readers.helpers import POINTS, WIDE, costs, covers, read, refusal, saved, tsplib, warnings

ZONES = "n,code,Lat,Long\n1,00230,3,30\n2,00101,1,10\n3,00102,2,20\n"
SITES = "name,latitude,longitude\neast,6,60\nNorth,4,40\nMühle,5,50\nSpare,0,0\n"


def test_points_are_both_clients_and_sites():
    instance = read(POINTS, weight_column="demand")
    assert instance.data.matrix.tolist() == [[0, 5, 10], [5, 0, 15], [10, 15, 0]]
    assert (instance.sites, instance.data.weights.tolist()) == (("P", "Q", "R"), [1, 2, 3])
    assert instance.places.sites[2].tolist() == [-6, -8]


def test_candidate_sites_may_be_a_second_list(tmp_path):
    sites = saved(tmp_path, "s.csv", "y,x\n1.5,0\n")
    assert costs(POINTS, site_points=sites, rounding="floor") == [[1], [3], [11]]
    assert "same form" in refusal(POINTS, site_points=saved(tmp_path, "g.csv", SITES))


def test_places_on_the_globe_are_kilometres_apart():
    instance = read("city,lat,lon\nLondon,51.5074,-0.1278\nParis,48.8566,2.3522\n")
    assert instance.data.matrix[0, 1] == pytest.approx(343.6, abs=0.1)
    assert instance.places.geographic


@pytest.mark.parametrize(("header", "radius"), [("x,y", 20), ("lon,lat", 2500)])
def test_sparse_coverage_agrees_with_the_full_matrix(header, radius):
    points = np.random.default_rng(0).uniform((-180, -90), (180, 90), (200, 2))
    text = header + "".join(f"\n{x},{y}" for x, y in points)
    within = np.array(costs(text, rounding="nearest")) <= radius
    assert covers(read(text, radius=radius, rounding="nearest")) == [np.flatnonzero(c).tolist() for c in within.T]


def test_a_point_exactly_at_the_radius_is_covered():
    assert covers(read("x,y\n0.8,0\n1.1,0\n", radius=0.3)) == [[0, 1], [0, 1]]


def test_point_lists_give_a_table_its_map(tmp_path):
    lists = {"site_points": saved(tmp_path, "s.csv", SITES), "client_points": saved(tmp_path, "c.csv", ZONES)}
    places = read(WIDE, values="cost", **lists).places
    assert (places.sites[:, 0].tolist(), places.clients[:, 1].tolist()) == ([40, 50, 60], [1, 2, 3])
    assert "--client-points" in refusal(WIDE, values="cost", site_points=lists["site_points"])


def test_one_list_is_enough_where_the_sites_are_clients(tmp_path):
    instance = read(",Q\nP,1\nQ,0\n", values="cost", client_points=saved(tmp_path, "p.csv", POINTS))
    assert instance.places.sites.tolist() == [[3, 4]]


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("id,lat,lon\na,120,40\n", {}, "Cell B2 is 120, which is no latitude"),
        (POINTS + "P,1,1,1\n", {}, "repeats the id 'P'"),
        (POINTS + "Total,-3,-4,6\n", {}, "total"),
        (POINTS, {"values": "benefit"}, "--values benefit"),
        (POINTS, {"values": "cost", "ignore_columns": ["demand"]}, "--ignore-columns"),
        (POINTS, {"weights": {"P": 1}}, "not a path"),
        (POINTS, {"transpose": True}, "--transpose"),
        ("item,x,y,z\na,1,2,3\n", {"values": "cost"}, "--layout wide"),
    ],
)
def test_faults_are_named(text, options, said):
    assert said in refusal(text, **options)


DEGREES = "name,x,y\na,10,60\nb,10.2,60\n"


def test_x_and_y_that_look_like_degrees_are_a_warning_until_that_is_settled():
    assert "--coordinates degrees" in warnings(DEGREES)
    assert costs(DEGREES)[0][1] == costs(DEGREES, coordinates="plane")[0][1] == pytest.approx(0.2)
    globe = read(DEGREES, coordinates="degrees")
    assert (globe.data.matrix[0, 1], globe.unit, globe.warnings) == (pytest.approx(11.12, abs=0.01), "km", ())
    assert not warnings(DEGREES, coordinates="plane")
    assert costs("id,lat,lon\na,300,400\nb,0,0\n", coordinates="plane")[0] == [0, 500]


@pytest.mark.parametrize(
    ("low", "high", "said"),
    [
        ((0, 0), (1, 1), False),
        ((0, 0), (80, 80), False),
        ((-3, -3), (3, 3), False),
        ((4e5, 5e6), (5e5, 6e6), False),
        ((-0.5, 51.3), (0.3, 51.7), True),
        ((-125, 25), (-67, 49), True),
        ((-170, -50), (170, 70), True),
    ],
)
def test_which_coordinates_look_like_degrees(low, high, said):
    points = np.random.default_rng(0).uniform(low, high, (30, 2))
    assert bool(warnings("x,y" + "".join(f"\n{x},{y}" for x, y in points))) == said


def test_the_option_holds_for_a_second_list(tmp_path):
    sites = saved(tmp_path, "s.csv", DEGREES)
    assert "--coordinates degrees" in refusal("id,lat,lon\np,60,10\n", site_points=sites)
    assert costs("id,lat,lon\np,60,10\n", site_points=sites, coordinates="degrees")[0][0] == 0


def test_further_numbers_are_a_warning_unless_they_look_like_sites():
    assert "'schools', 'jobs'" in warnings("id,lat,lon,schools,jobs\na,50,1,2,30\n", radius=5)
    assert "--layout wide" in refusal("id,lat,lon,S1,S2\na,50,1,2,30\n", radius=5)
    assert not warnings("id,lat,lon,S1,S2\na,50,1,2,30\n", radius=5, layout="points")


def test_the_ids_are_the_column_that_is_whole_to_the_end():
    rows = "".join(f"n{at},{at},0,{1000 + at}\n" for at in range(120))
    assert read(f"name,x,y,id\n{rows}n0,0,1,7\n", radius=1).sites[-1] == "7"


def test_two_nodes_at_one_place_on_the_globe_of_tsplib_are_1_apart():
    text = tsplib("GEO", ("10.1 20.2", "10.1 20.2"))
    assert costs(text) == [[0, 1], [1, 0]]
    assert covers(read(text, radius=0.5)) == [[0], [1]]
