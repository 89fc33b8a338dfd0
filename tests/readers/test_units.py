from math import inf

import pytest

from tests.readers.helpers import costs, read, refusal, warnings


@pytest.mark.parametrize(
    ("cells", "unit"),
    [
        ("4.5 min;1 minute;0;90 mins", "min"),
        ("4,5km;1km;0km;90km", "km"),
        ("$4.50;$1;$0;$90", "$"),
        ("4,50 €;1 €;0 €;90 €", "€"),
        ("0:04:30;00:01:00;0:00:00;1:30:00", "min"),
        ("0 days 00:04:30;0 days 00:01:00;0 days 00:00:00;0 days 01:30:00", "min"),
    ],
)
@pytest.mark.parametrize(
    "form",
    [
        "zone;A;B\nElm 1;{};{}\nElm 2;{};{}\n",
        "a;{};{}\nb;{};{}\n",
        "{};{}\n{};{}\n",
        "client;site;t\na;A;{}\na;B;{}\nb;A;{}\nb;B;{}\n",
    ],
    ids=["wide", "no header", "bare", "long"],
)
def test_one_unit_throughout(form, cells, unit):
    instance = read(form.format(*cells.split(";")), values="cost", header_row=0 if form[0] == "a" else None)
    assert (instance.data.matrix.tolist(), instance.unit) == ([[4.5, 1], [0, 90]], unit)


def test_a_row_of_amounts_is_not_taken_for_a_header():
    assert "--header-row" in refusal("Ash,4 min,9 min\nElm,6 min,3 min\n", values="cost")


def test_spaces_before_units_do_not_separate_cells():
    assert costs("zone,A,B\nElm 1,4 min,9 min\nElm 2,6 min,3 min\n") == [[4, 9], [6, 3]]


@pytest.mark.parametrize("odd", ["1 h", "7", "0:07:00"])
def test_units_are_not_mixed(odd):
    assert "other values are in min" in refusal(f"zone,A,B\na,4 min,9 min\nb,{odd},3 min\n", values="cost")


def test_marks_and_weights_need_no_unit():
    text = "zone,A,B,people\na,0:04:00,9999,10\nb,inf,0:03:00,20\nc,0:01:00,0:01:00,5\n"
    instance = read(text, values="cost", unreachable="9999", weight_column="people")
    assert (instance.data.matrix[:2].tolist(), instance.data.weights.tolist()) == ([[4, inf], [inf, 3]], [10, 20, 5])


def test_a_clock_without_seconds_is_hours_and_minutes_with_a_warning():
    assert costs(text := "zone,A,B\na,0:04,1:30\n") == [[4, 90]]
    assert "hours and minutes" in warnings(text, values="cost")


def test_ids_may_look_like_times():
    instance = read("slot,08:00,09:00\n10:00,1,2\n11:00,3,4\n", values="cost")
    assert (instance.sites, instance.clients, instance.unit) == (("08:00", "09:00"), ("10:00", "11:00"), "")
