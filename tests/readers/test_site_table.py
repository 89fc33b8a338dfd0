"""Costs and groups from a table of sites, and the rules that no set can meet."""

import json
import math

import pandas as pd
import pytest

import subviz
from subviz import InputError, Instance
from subviz.cli import main

BENEFITS = "zone,Kiosk,Hall,Mill\na,2,0,0\nb,0,10,0\nc,0,0,1.5\n"


def load(tmp_path, table, **options):
    (tmp_path / "main.csv").write_text(BENEFITS, encoding="utf-8")
    (tmp_path / "sites.csv").write_text(table, encoding="utf-8")
    return subviz.load(tmp_path / "main.csv", values="benefit", site_table=tmp_path / "sites.csv", **options)


def costs_of(tmp_path, *cells, separator=","):
    rows = [f'{site}{separator}"{cell}"' for site, cell in zip(("Mill", "Kiosk", "Hall"), cells, strict=True)]
    kiosk, hall, mill = load(
        tmp_path, "\n".join([f"site{separator}rent", *rows]), site_cost_column="rent", budget=1e10
    ).site_costs
    return mill, kiosk, hall


@pytest.mark.parametrize(
    ("cells", "separator", "amounts"),
    [
        (("0", "1.5", "20"), ",", (0, 1.5, 20)),
        (("$1,200", "$950.50", "$1,200,000"), ",", (1200, 950.5, 1200000)),
        (("1,200", "2,500", "900"), ",", (1200, 2500, 900)),
        (("1.200,50 €", "950 €", "2.000 €"), ";", (1200.5, 950, 2000)),
        (("1.200 €", "2.500 €", "900 €"), ";", (1200, 2500, 900)),
        (("CHF 1'200.–", "CHF 90", "CHF 7.50"), ",", (1200, 90, 7.5)),
        (("2.5k", "£1.2m", "3 million"), ",", (2500, 1200000, 3000000)),
        (("1 200", "12 000 000", "5"), ",", (1200, 12000000, 5)),
    ],
)
def test_money_as_people_write_it(tmp_path, cells, separator, amounts):
    assert costs_of(tmp_path, *cells, separator=separator) == amounts


@pytest.mark.parametrize(
    ("cell", "words"),
    [("", "empty"), ("-5", "negative"), ("-$5", "negative"), ("ask", "no amount"), ("€4", "one currency")],
)
def test_a_bad_cost_is_named_by_its_cell(tmp_path, cell, words):
    with pytest.raises(InputError, match=rf"sites.csv.*(row 3|B3).*{words}"):
        costs_of(tmp_path, "$1", cell, "$2")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("site,rent\nKiosk,1\nHall,2\n", "no row for 'Mill'"),
        ("site,rent\nKiosk,1\nHall,2\nMill,3\nHall,4\n", "contradicts row 3"),
        ("site,price\nKiosk,1\nHall,2\nMill,3\n", "'price'"),
    ],
)
def test_a_table_that_does_not_fit(tmp_path, table, words):
    with pytest.raises(InputError, match=words):
        load(tmp_path, table, site_cost_column="rent", budget=3)


def test_what_may_be_misread_gets_a_warning(tmp_path):
    table = "site,rent,side\nKiosk,240.000,west\nHall,900,N/A\nMill,1.500,east\n"
    rules = {"site_cost_column": "rent", "budget": 2000, "group_column": "side", "per_group": (0, 1)}
    first, second = load(tmp_path, table, **rules).warnings
    assert "'240.000' is read as 240" in first and "'N/A'" in second
    with pytest.warns(UserWarning, match="No site is in the group 'z'"):
        FOUR.what_if(groups=list("xxyyy"), per_group={"z": (0, 1)})


def test_the_columns_are_sought_in_the_points(tmp_path, capsys):
    path = tmp_path / "towns.csv"
    path.write_text("name,x,y,rent,side\nA,0,0,5,west\nB,1,0,1,west\nC,9,0,2,east\nD,10,0,9,east\nE,12,0,1,East\n")
    rules = "--site-cost-column rent --budget 3 --group-column side --per-group 1 1"
    assert main(["solve", str(path), *rules.split(), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["selected"], result["value"], result["spent"]) == (["B", "C"], 5, 3)


FOUR = Instance.from_benefits([[1, 2, 3, 4, 5]], 3, sites=list("ABCDE"))


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ({"groups": list("wxyzz"), "per_group": (1, 2)}, "Four groups need at least four sites, and k is 3."),
        ({"groups": list("xxyyy"), "per_group": (0, 1)}, "The groups have room for two sites, and k is 3."),
        ({"groups": list("xyyyy"), "per_group": {"x": (2, 2)}}, "'x' needs at least two sites, and has 1."),
        ({"groups": list("xxyyy"), "per_group": (0, 1), "k": 2, "keep": ["A", "B"]}, "Two sites are kept in group 'x'"),
        ({"site_costs": [4, 3, 5, 6, 7], "budget": 2}, "The cheapest site, 'B', costs 3, and the budget is 2."),
        ({"site_costs": [4, 3, 5, 6, 7], "budget": 8, "keep": ["A", "C"]}, "The kept sites cost 9"),
        ({"site_costs": [4, 3, 5, 6, 7], "budget": 7, "groups": list("xxyyy"), "per_group": (1, 2)}, "at least 8"),
        ({"groups": list("xxyyy"), "per_group": {"z": (1, 1)}}, "No site is in the group 'z'"),
        ({"budget": 3}, "A budget needs a cost for each site"),
        ({"site_costs": [1, 2]}, "2 costs for 5 sites"),
        ({"site_costs": [1, 2, math.nan, 4, 5]}, "site 'C'"),
        ({"site_costs": {"A": 1}}, "'B' has no cost"),
    ],
)
def test_rules_that_no_set_meets_are_refused_with_the_reason(rules, reason):
    with pytest.raises(InputError, match=reason):
        FOUR.what_if(**rules)


def test_a_series_is_matched_by_id_and_rules_are_lifted_and_stored(tmp_path):
    ruled = FOUR.what_if(site_costs=pd.Series([9, 2, 1, 1, 1], list("EDCBA")), budget=3)
    assert (subviz.solve(ruled).value, subviz.solve(ruled.what_if(budget=math.inf)).value) == (4, 5)
    for instance, version in ((ruled, 3), (ruled.what_if(site_costs=()), 1)):
        subviz.save(instance, tmp_path / "a.json")
        assert json.loads((tmp_path / "a.json").read_bytes())["version"] == version
        assert subviz.load(tmp_path / "a.json").rules == instance.rules


def test_a_study_draws_costs(tmp_path):
    options = "--kinds loc -n 8 --budget 3 --instances 2 -a icg depth-first --jobs 1"
    assert main(["study", *options.split(), "-o", str(tmp_path)]) == 0
    rows = pd.read_csv(tmp_path / "results.csv")
    best = [subviz.solve(subviz.generate("loc", 8, 8, seed=seed, budget=3), "milp").value for seed in (1, 2)]
    assert sorted(rows["value"]) == pytest.approx(sorted(2 * best))
