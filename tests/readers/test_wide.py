import math

import pytest

from subviz.problem.errors import InputError
from subviz.problem.objectives.location.benefits import Benefits
from subviz.readers import ChoiceNeeded, ReadOptions, read_instance
from tests.readers.helpers import BARE, COSTS, WIDE, costs, covers, notes, read, refusal


def test_a_wide_table_keeps_its_labels_and_says_how_it_was_read():
    instance = read(WIDE, values="cost")
    assert (instance.sites, instance.clients) == (("North", "Mühle", "East"), ("00101", "00102", "00230"))
    assert (instance.name, instance.data.matrix.tolist()) == ("file", COSTS)
    assert "wide table" in instance.notes[0]


@pytest.mark.parametrize(("options", "missing"), [({"k": 1}, "values"), ({"values": "cost"}, "k")])
def test_missing_choices_are_asked_for(options, missing):
    with pytest.raises(ChoiceNeeded, match=r"^t\.csv: ") as caught:
        read_instance("t.csv", WIDE.encode(), ReadOptions(**options))
    assert caught.value.option == missing


def test_a_bare_matrix_holds_benefits():
    assert isinstance(read(BARE).data, Benefits)
    assert costs(BARE, transpose=True) == [[0.9, 0.2], [0.1, 0.8], [0.4, 0.5]]


def test_a_cost_equal_to_the_radius_is_covered():
    assert covers(read(WIDE, radius=6)) == [[0, 1], [1, 2], [2]]


def test_inf_is_unreachable():
    assert costs("zone,A,B,C\na,inf,∞,Infinity\nb,1,2,3\n")[0] == [math.inf] * 3


@pytest.mark.parametrize(
    ("text", "sites", "clients"),
    [
        ("zone,7,9\na,1,2\nb,3,4\n", "7 9", "a b"),
        (",7,9\n0,1,2\n1,3,4\n", "7 9", "0 1"),
        ("A B\na 1 2\nb 3 4\n", "A B", "a b"),
        ("A,B\n1,2\n3,4\n", "A B", "1 2"),
        ("id,A,B\n17,1,2\n4,3,4\n", "A B", "17 4"),
        ("A,B,zone\n1,2,a\n3,4,b\n", "A B", "a b"),
        (",zone,A,B\n0,a,1,2\n1,b,3,4\n", "A B", "a b"),
        ("007,1,2\n008,3,4\n", "1 2", "007 008"),
        ("Times, 2024\n\nzone,A,B\na,1,2\nb,3,4\n", "A B", "a b"),
        ("zone,A,B\na,1,2\nb,3,4\nTotal,4,6\n", "A B", "a b"),
        ("zone,A,B,Sum\na,1,2,3\nb,3,4,7\nTotal,4,6,10\n", "A B", "a b"),
    ],
)
def test_ids_are_told_from_values(text, sites, clients):
    instance = read(text, values="cost")
    assert (" ".join(instance.sites), " ".join(instance.clients)) == (sites, clients)
    assert instance.data.matrix.tolist() == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("text", "remedy", "options", "shape"),
    [
        ("0,1,2\n5,3,8\n2,9,4\n", "--header-row 1", {"header_row": 1}, (2, 3)),
        ("11,17,32\n.5,.3,.8\n.2,.9,.4\n", "--header-row 1", {"header_row": 1}, (2, 3)),
        ("1,5,3\n2,9,4\n3,2,2\n4,7,1\n", "--layout wide", {"layout": "wide", "header_row": 0}, (4, 2)),
        ("9410,5,3\n9302,9,4\n9555,2,2\n", "--layout matrix", {"layout": "matrix"}, (3, 3)),
        ("0,7,9\n1,.5,.3\n2,.9,.4\n", "--layout wide", {"layout": "wide"}, (2, 2)),
        ("Ash,4,9\nElm,6,3\n", "--header-row 0", {"header_row": 0}, (2, 2)),
        ("Gemeinde,A,B\n261,4,9\n351,6,3\n", "--client-column", {"client_column": "gemeinde"}, (2, 2)),
        ("zone,A,B,Population\na,4,9,100\n", "--weight-column", {"weight_column": "population"}, (1, 2)),
        ("zone,A,B,Remark\na,4,9,ok\nb,1,2,new\n", "--ignore-columns", {"ignore_columns": ["Remark"]}, (2, 2)),
        ("zone,lat,lon,A\na,4,9,1\n", "--ignore-columns", {"ignore_columns": ("lat", "lon")}, (1, 1)),
        ("zone,Shell,Total\na,4,9\nb,1,2\n", "total", {"layout": "wide"}, (2, 2)),
        ("zone,A,B,C\na,1,2,3\nb,3,4,5\nc,1,1,1\nKaikki,5,7,9\n", "sum", {"layout": "wide"}, (4, 3)),
        ("o,d,t\n1,1,0\n1,2,5\n2,1,5\n2,2,0\n", "--layout long", {"client_column": "o", "site_column": "d"}, (2, 2)),
        ("zone,Depot,Mill\na,1,2\nb,3,4\n", "--layout wide", {"layout": "wide"}, (2, 2)),
        ("zone,A,B,Väki\na,1,2,900\nb,3,4,70\nc,2,2,450\n", "--weight-column", {"weight_column": "4"}, (3, 2)),
        ("zone,A,B\nDemand,10,20\nb,3,4\n", "--weights", {"layout": "wide"}, (2, 2)),
        (",0.5,0.25\n0.1,0.2,0.3\n", "A1", {"layout": "wide"}, (1, 2)),
    ],
)
def test_what_could_be_misread_is_asked_about_and_the_remedy_works(text, remedy, options, shape):
    assert remedy in refusal(text, values="cost")
    assert read(text, values="cost", **options).data.matrix.shape == shape


def test_an_overruled_doubt_is_noted():
    assert "looks like weights" in notes(read("zone,A,demand\na,1,2\n", values="cost", layout="wide"))


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("3.25", "", "Cell C3 ('00102', column 'Mühle') is empty"),
        ("3.25", "NaN", "Cell C3"),
        ("3.25", "1_000", "not a number"),
        ("3.25", "3 min", "'3 min'"),
        ("3.25", "-3", "negative"),
        ("3.25", "1e200", "too large"),
        ("3.25", "3,25", "Cell E3 lies outside"),
        (",8\n", ",\n", "Cell D3"),
        (",5,2\n", ",5", "cut off"),
        ("00102", "00101", "repeats the id '00101' of row 2"),
        ("00102", "", "Cell A3 has no id"),
        ("East", "North", "Cell D1 repeats"),
        ("Mühle", "", "Cell C1 is empty"),
        ("zone,North,Mühle,East", "Bezirk,North,Mühle", "lies outside"),
        (",East", "", "lies outside"),
        ("00230", '"00230', "never closed"),
    ],
)
def test_faults_are_named_by_their_place(old, new, said):
    assert said in refusal(WIDE.replace(old, new), values="cost")


def test_an_infinite_benefit_is_refused():
    assert "Cell B1" in refusal("0.5,inf\n0.2,0.1\n")


def test_a_short_first_row_of_data_is_not_taken_for_a_title():
    assert "Cell" in refusal("a,1\nb,3,4,5\nc,3,4,5\nd,1,1,1\n", values="cost", header_row=0)


@pytest.mark.parametrize("options", [{"rounding": "floor"}, {"sheet": "Times"}, {"weight_column": "nobody"}])
def test_options_that_do_not_apply_are_refused(options):
    assert "--" + next(iter(options)).replace("_", "-") in refusal(WIDE, values="cost", **options)


@pytest.mark.parametrize(
    "options",
    [
        {"k": 0},
        {"k": 1.5},
        {"radius": -1},
        {"radius": math.nan},
        {"values": "time"},
        {"encoding": "hex"},
        {"radius": 1, "values": "benefit"},
        {"header_row": -1},
    ],
)
def test_options_are_checked(options):
    with pytest.raises(InputError):
        ReadOptions(**options)


def test_progress_is_reported_and_can_cancel():
    def cancel(share):
        assert 0 <= share <= 1
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        read_instance("t", BARE.encode(), ReadOptions(k=1), cancel)
