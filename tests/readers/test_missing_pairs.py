"""Marks for no route, a place's distance to itself, and the way back."""

from math import inf

import numpy as np
import pytest

from tests.readers.helpers import costs, covers, export, notes, npy, read, refusal, warnings

FULL = [[0, 1, 10], [1, 0, 9], [10, 9, 0]]
HALF = "client,site,cost\na,b,1\na,c,10\nb,c,9\n"


@pytest.mark.parametrize(
    ("cell", "mark"),
    [
        ("", "blank"),
        ("NA", "NA"),
        ("-1", "-1"),
        ("-1.0", "-1.0"),
        ("nan", "nan"),
        ("no route", "'no route'"),
        ("x", "x"),
    ],
)
@pytest.mark.parametrize(
    "text", ["zone,A,B\na,4,{0}\nb,{0},3\n", "client,site,t\na,A,4\na,B,{0}\nb,A,{0}\nb,B,3\n"], ids=["wide", "long"]
)
def test_a_refusal_names_the_mark_that_settles_it(text, cell, mark):
    text = text.format(cell)
    assert f"--unreachable {mark}." in refusal(text, values="cost")
    assert costs(text, unreachable=[mark.strip("'").upper()]) == [[4, inf], [inf, 3]]


def test_marks_are_numbers_or_texts_and_touch_only_the_values():
    text = "zone;A;B;C;people\nNA;4,5;9999,0;NA;9999\nb;;3;NA;2\n"
    instance = read(text, values="cost", unreachable=[9999, "NA", "blank"], weight_column="people")
    assert instance.data.matrix.tolist() == [[4.5, inf, inf], [inf, 3, inf]]
    assert (instance.clients, instance.data.weights.tolist()) == (("NA", "b"), [9999, 2])
    assert "Cell E3" in refusal(text[:-2], values="cost", unreachable=["NA", "blank"], weight_column="people")
    assert "Cell B3" in refusal(text, values="cost", unreachable="NA", weight_column="people")


def test_a_marked_benefit_is_0_and_an_array_has_marks_too():
    assert read("zone,A,B\na,4,\nb,1,2\n", values="benefit", unreachable="blank").data.matrix[0].tolist() == [4, 0]
    array = npy(np.array([[4, -1, 2], [np.nan, 3, 1]]))
    assert "--unreachable -1" in refusal(array, values="cost")
    assert "--unreachable nan" in refusal(array, values="cost", unreachable=-1)
    assert costs(array, unreachable=[-1, "nan"]) == [[4, inf, 2], [inf, 3, 1]]


def test_a_remark_below_the_table_does_not_pass_for_a_client():
    assert "'Source: us'" in warnings("zone,A,B\na,4,\nb,1,2\nSource: us\n", values="cost", unreachable="blank")


@pytest.mark.parametrize(("top", "again", "said"), [(9999, 5, True), (500, 500, True), (500, 5, False), (9, 9, False)])
def test_a_suspicious_maximum_is_a_warning(top, again, said):
    text = f"zone,A,B\na,4,{top}\nb,{again},3\n"
    assert (f"--unreachable {top}" in warnings(text, values="cost")) == said
    assert not warnings(text, radius=6)


def test_a_place_costs_0_at_itself():
    instance = read(export("no-diagonal.csv"), values="cost", client_column="InputID")
    assert all(instance.data.cell(instance.clients.index(site), at) == 0 for at, site in enumerate(instance.sites))
    assert "costs 0" in notes(instance)
    assert costs(",a,b,c\na,,1,10\nb,1,,9\nc,10,9,\n", unreachable="blank") == FULL


def test_so_it_does_where_only_some_places_are_sites():
    assert covers(read("client,site,t\n1,2,5\n2,1,5\n3,1,7\n3,2,1\n", radius=2)) == [[1, 2], [0]]


def test_what_the_table_says_of_a_place_and_itself_stands():
    assert costs(",a,b\na,inf,1\nb,1,inf\n") == [[inf, 1], [1, inf]]
    assert costs("client,site,t\na,a,2\na,b,1\nb,a,1\n") == [[2, 1], [1, inf]]


def test_clients_and_sites_that_are_only_numbered_alike_stay_apart():
    text = "client,site,t\n1,2,5\n2,1,4\n3,1,7\n4,2,1\n5,1,3\n6,1,2\n6,2,8\n"
    assert 0 not in np.array(costs(text))
    assert "taken for different places" in warnings(text, values="cost")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (HALF, {}),
        (HALF + "a,a,0\nb,b,0\nc,c,0\n", {}),
        (",a,b,c\na,0,1,10\nb,,0,9\nc,,,0\n", {"unreachable": "blank"}),
        (",a,b,c\na,0\nb,1,0\nc,10,9,0\n", {"unreachable": "blank"}),
        ("0,1,10\n0,0,9\n0,0,0\n", {}),
    ],
)
def test_half_a_table_is_asked_about_and_mirrored(text, options):
    assert "--symmetric" in refusal(text, values="cost", **options)
    assert costs(text, symmetric=True) == FULL


def test_a_stated_layout_reads_half_a_table_as_it_stands_with_a_warning():
    assert "--symmetric" in warnings(HALF, values="cost", layout="long")
    assert "--symmetric" in warnings(HALF, values="benefit")


def test_mirroring_keeps_a_way_back_that_is_given():
    assert costs(HALF + "b,a,2\n", symmetric=True)[1] == [2, 0, 9]


def test_mirroring_needs_the_same_places_and_all_their_weights():
    assert "no way back" in refusal("client,site,t\na,X,1\nb,X,2\n", values="cost", symmetric=True)
    text = "client,site,t,people\na,b,1,5\na,c,10,5\nb,c,9,6\n"
    assert "'c' is a client too" in refusal(text, values="cost", symmetric=True, weight_column="people")


def test_a_place_is_itself_in_another_spelling():
    assert costs("From Id,To Id,t\n1,2.0,5\n2,1.0,6\n", client_column="from_id") == [[5, 0], [0, 6]]


def test_a_table_needs_some_value():
    assert "Every value" in refusal("zone,A,B\na,-1,-1\n", values="cost", unreachable=-1)
