from itertools import product
from math import inf
from random import Random

import pytest

from tests.readers.helpers import LONG, costs, covers, notes, read, refusal, warnings


def test_an_absent_pair_is_unreachable():
    assert costs(LONG) == [[4, 7], [3, 2], [inf, 1]]
    assert "unreachable: 1 pair" in notes(read(LONG, values="cost"))
    assert read(LONG, values="benefit").data.matrix[2].tolist() == [0, 1]
    assert covers(read(LONG, radius=3)) == [[1], [1, 2]]


def test_a_table_that_stops_short_is_pointed_out():
    assert "not cut off" in notes(read(LONG, values="cost"))
    assert "not cut off" not in notes(read(LONG.replace("a,South,7,10\n", ""), values="cost"))


def test_weights_are_used_only_when_asked_for():
    assert "--weight-column" in notes(read(LONG, values="cost"))
    assert read(LONG, values="cost", weight_column="Demand").data.weights.tolist() == [10, 20, 5]


@pytest.mark.parametrize("header", ["origin,destination,time\n", "from_id,to_id,time\n", ""])
def test_which_end_is_the_client_is_not_guessed(header):
    text = header + "1,7,4\n1,8,7\n2,7,3\n2,8,2\n"
    assert ("--client-column" if header else "--layout long") in refusal(text, values="cost")
    assert costs(text, client_column="2", site_column="1") == [[4, 3], [7, 2]]


def test_two_columns_of_values_need_a_choice():
    text = LONG.replace("demand", "km")
    assert "--value-column" in refusal(text, values="cost")
    assert costs(text, value_column="km")[0] == [10, 10]


def test_letter_case_does_not_split_an_id_unless_both_spellings_have_the_pair():
    assert costs(LONG.replace("b,North", "B,NORTH")) == costs(LONG)
    assert read("client,site,t\nx,a,1\nx,A,2\n", values="cost").sites == ("a", "A")


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("a,South,9,10", "repeats the pair 'a' and 'South' of row 3"),
        ("c,North,9,6", "the weight 6, but row 6 gives 5"),
        ("c,North,,5", "Cell C7"),
        ("Total,North,7,30", "total"),
        ("c,North.,9,5", "'North' and 'North.'"),
        ("0c,North,9,5", "zeros"),
        ("c,Nor", "cut off"),
    ],
)
def test_faults_are_named(row, said):
    assert said in refusal(LONG + row, values="cost", weight_column="demand")


def test_a_column_has_one_role():
    assert "two roles" in refusal(LONG, values="cost", client_column="site", site_column="site")


def test_a_sparse_table_is_refused_before_it_is_made_dense():
    text = "client,site,t\n" + "".join(f"c{row},s{row},1\n" for row in range(8000))
    assert "limit" in refusal(text, values="cost")
    assert len(read(text, radius=1).data.items) == 8000


def pairs(header, line, clients=(1, 2, 3), sites=(11, 12, 13)):
    """A table whose cost is half the sum of the two ids, plus a quarter."""
    trips = enumerate(product(clients, sites), 1)
    return header + "".join(
        "\n" + line.format(n=n, c=c, s=s, v=(c + s) / 2 + 0.25, r=n % len(sites)) for n, (c, s) in trips
    )


HALVES = [[6.25, 6.75, 7.25], [6.75, 7.25, 7.75], [7.25, 7.75, 8.25]]


@pytest.mark.parametrize(
    ("header", "line", "client"),
    [
        ("OBJECTID,IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK,NEAR_X,NEAR_Y", "{n},{c},{s},{v},{r},5,6", None),
        ("OID,INPUT_FID,NEAR_FID,DISTANCE", "{n},{c},{s},{v}", None),
        ("ObjectID,FacilityID,FacilityRank,IncidentID,Total_Minutes", "{n},{s},{r},{c},{v}", None),
        (
            "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_TravelTime,Shape_Length",
            "{n},L{c} - L{s},{c},{s},{r},{v},0.5",
            "OriginID",
        ),
        ("OriginOID,DestinationOID,DestinationRank,Total_Time", "{c},{s},{r},{v}", "OriginOID"),
        ("fid,InputID,TargetID,Distance", "{n},{c},{s},{v}", "InputID"),
        ("origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost", "{c},{s},1,2,3,{v}", "origin_id"),
        ("start_vid,end_vid,agg_cost", "{c},{s},{v}", "start_vid"),
        (",fromId,toId,travel_time_p50", "{n},{c},{s},{v}", "fromId"),
    ],
)
def test_the_columns_of_known_tools(header, line, client):
    text = pairs(header, line)
    assert costs(text, client_column=client) == HALVES
    if client:
        assert f"--client-column which column holds the clients ('{client}'" in refusal(text, values="cost")


@pytest.mark.parametrize(("clients", "sites"), [(2, 2), (3, 3), (40, 5), (3, 400)])
@pytest.mark.parametrize("header", ["id,Quelle,Ziel,Weg,Platz", "id,a,b,c,d"])
@pytest.mark.parametrize("shuffled", [False, True])
def test_pairs_are_told_by_their_shape_whatever_their_names(header, clients, sites, shuffled):
    top, *rows = pairs(header, "{n},{c},{s},{v},7", range(clients), range(50, 50 + sites)).splitlines()
    text = "\n".join([top, *(Random(0).sample(rows, len(rows)) if shuffled and len(rows) > 20 else rows)])
    assert "look like pairs of ids" in refusal(text, values="cost")
    instance = read(text, values="cost", client_column="2", value_column="4")
    assert (instance.m, instance.n) == (clients, sites)


def test_a_lone_column_of_distances_is_no_site():
    assert "--layout long" in refusal("id,von,nach,distance\n1,5,9,2.5\n2,6,8,1.5\n", values="cost")


@pytest.mark.parametrize("seed", range(3))
def test_whole_minutes_with_many_ties_are_still_wide(seed):
    random = Random(seed)
    for _ in range(40):
        matrix = [[random.randint(1, 9) for _ in range(6)] for _ in range(random.randint(4, 30))]
        matrix = sorted(matrix) if len(matrix) > 15 else matrix
        assert costs("id,A,B,C,D,E,F" + "".join(f"\n{at},{str(row)[1:-1]}" for at, row in enumerate(matrix))) == matrix


def test_an_unused_column_of_weights_is_a_warning():
    assert "Warning: The column 'demand' looks like weights" in warnings(LONG, values="cost")
    assert "weights" not in warnings(LONG, values="cost", weight_column="demand")


@pytest.mark.parametrize(
    ("name", "unit"), [("minutes", "min"), ("Total_Miles", "mi"), ("time (s)", "s"), ("cost_min", "")]
)
def test_the_name_of_the_values_may_give_their_unit(name, unit):
    assert read(LONG.replace("minutes", name), values="cost").unit == unit


@pytest.mark.parametrize("sites", [1600, 3100])
def test_pairs_are_told_though_the_first_group_is_long(sites):
    text = pairs("id,a,b,c,d", "{n},{c},{s},{v},0.5", (1, 2), range(sites))
    assert "'a' and the column 'b' look like pairs" in refusal(text, values="cost")
