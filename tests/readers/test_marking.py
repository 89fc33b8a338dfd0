import pytest

from subviz import InputError
from subviz.readers import ReadOptions
from subviz.readers.layouts.marking import marked_sites, marking_columns
from tests.readers.helpers import geojson, saved

SITES = ("North", "Mill", "East")


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y,open\nEast,0,1,1\nNorth,1,0,1.0\nMill,0,0,0\n",
        "site;open\nMill;\neast;x\nNORTH;X\nElsewhere;\n",
        "Open,clinic\nYes,East\nno,Mill\nYES,North\n",
        "site,open\nNorth,true\nEast,TRUE\n",
        "zone,site,minutes,open\nEast,North,4,1\nEast,Mill,2,0\nEast,East,3,1\nb,North,5,1\n",
        geojson(
            ([1, 2], {"name": "East", "open": True}), ([1, 3], {"name": "North", "open": 1}), ([1, 4], {"name": "Mill"})
        ),
    ],
)
def test_marks_are_matched_by_id(tmp_path, text):
    path = saved(tmp_path, "sites", text)
    assert marked_sites(path, "open", SITES) == (0, 2)
    assert [name.lower() for name in marking_columns(path)] == ["open"]


def test_points_without_ids_are_numbered(tmp_path):
    assert marked_sites(saved(tmp_path, "p", "x,y,beds,open\n3,1,2,0\n2,5,2,1\n1,7,9,1\n"), "open", "123") == (1, 2)


def test_the_column_of_sites_can_be_named(tmp_path):
    path = saved(tmp_path, "t", "from,to,open\nNorth,Mill,1\nMill,North,0\n")
    assert marked_sites(path, "open", SITES, ReadOptions(site_column="to")) == (1,)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("site,shut\nNorth,1\n", "no column 'open'. Give one of 'site', 'shut'"),
        ("site,open\nNorth,1\nMill,soon\n", "Cell B3 .* 'soon'"),
        ("site,open\nNorth,1\nWest,1\n", "Cell B3 .* 'West', which is not a site"),
        ("site,open\nNorth,1\nNorth,0\n", "contradicts row 2"),
        ("site,open\nWest,1\n", "No column holds the sites' ids"),
        ("from,to,open\nNorth,Mill,1\nMill,North,0\n", "Both column 'from' and column 'to'"),
    ],
)
def test_faults_name_the_file_and_the_place(tmp_path, text, said):
    with pytest.raises(InputError, match=f"sites.csv: .*{said}"):
        marked_sites(saved(tmp_path, "sites.csv", text), "open", SITES)
