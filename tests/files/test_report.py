from math import inf

import pytest

import subviz
from subviz.files.csv_text import csv_bytes
from subviz.files.report import service_lines, write_assignments
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance

TABLE = [[4, 4, 1], [6, 2.5, 1], [inf, inf, 1]]
NAMES = {"sites": ["North", "=Mill", "East"], "clients": ["007", "b\x1b", "c"], "weights": [1, 2, 5]}


def test_costs_are_told_in_the_users_terms():
    assert service_lines(Instance.from_costs(TABLE, 2, **NAMES), (0, 1)) == [
        "Weighted cost of the served clients: total 9, mean 3",
        "Load of each site:",
        "  North  1 client, weight 1",
        "  =Mill  1 client, weight 2",
        "Worst served:",
        "  007  cost 4 at North",
        "  b�   cost 2.5 at =Mill",
        "Unserved (1 client, weight 5): c",
    ]


def test_coverage_is_told_as_a_share():
    lines = service_lines(Instance.from_costs(TABLE, 1, radius=4, **NAMES), (1,))
    assert (lines[0], lines[-1]) == ("Covered: 3 of 8 in weight (37.50 %)", "Not covered (1 client, weight 5): c")


def test_each_served_client_has_exactly_one_site(tmp_path):
    write_assignments(tmp_path / "a.csv", Instance.from_costs(TABLE, 2, **NAMES), (1, 0))
    assert (tmp_path / "a.csv").read_text(encoding="utf-8").splitlines() == [
        "client,site,cost,weight",
        "007,North,4,1",
        "b\x1b,'=Mill,2.5,2",
        "c,,inf,5",
    ]


def test_a_set_function_has_no_clients(tmp_path):
    instance = Instance.from_function(len, 3, 1)
    assert service_lines(instance, (0,)) == []
    with pytest.raises(InputError):
        write_assignments(tmp_path / "a.csv", instance, (0,))


def test_text_never_becomes_a_formula_and_numbers_stay_numbers():
    assert csv_bytes([["+1", " @x", "-a", "a,b", -1.5, None]]) == b"'+1,' @x,'-a,\"a,b\",-1.5,\r\n"
    assert csv_bytes([["Mühle"]]) == "Mühle\r\n".encode("utf-8-sig")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("zone,A,B\nleft,1,9\nmiddle,4,2\nright,9,1\n", {}),
        ("zone,site,time\nleft,A,1\nmiddle,A,4\nmiddle,B,2\nright,B,1\n", {}),
        ("zone,x,y\nleft,-1,0\nmiddle,4,0\nright,7,0\n", {"site_points": "sites.csv"}),
    ],
)
def test_with_a_radius_a_client_goes_to_its_nearest_site_also_after_saving(tmp_path, monkeypatch, text, options):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table.csv").write_text(text, encoding="utf-8")
    (tmp_path / "sites.csv").write_text("site,x,y\nA,0,0\nB,6,0\n", encoding="utf-8")
    subviz.save(subviz.load("table.csv", k=2, radius=5, **options), "saved.json")
    assert "  B  2 clients" in service_lines(subviz.load("saved.json"), (0, 1))
