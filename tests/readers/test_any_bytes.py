"""Any bytes give an instance or our own error."""

import copy
import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from subviz.problem.errors import InputError
from subviz.readers.containers.source import read_outlines
from subviz.readers.layouts.marking import marked_sites, marking_columns
from subviz.readers.options import CHOICES
from tests.readers import helpers

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=400, suppress_health_check=list(HealthCheck)
)

TEXTS = [
    helpers.WIDE,
    helpers.LONG,
    helpers.POINTS,
    helpers.BARE,
    helpers.COV,
    helpers.PMED,
    helpers.SCP,
    "# a graph\na b 1\nb c 2\n",
    'id,shape\na,POINT (1 2)\nb,"POLYGON ((0 0, 1 0, 1 1, 0 0))"\n',
    helpers.tsplib("GEO"),
]
SAMPLES = [*map(str.encode, TEXTS), helpers.npy(np.eye(2)), helpers.workbook([["zone", "A"], ["a", 1]])]
SAMPLES += map(
    helpers.export, ["long.csv.gz", "long.parquet", "wide.ods", "wide.xls", "wide-clock.csv", "near-table.csv"]
)
SAMPLES += [helpers.zipped({"t.csv": helpers.WIDE}), helpers.export("half-matrix.csv")]
DOCUMENTS = [json.loads(helpers.export(name)) for name in ("osrm.json", "valhalla.json", "points.geojson")]
DOCUMENTS += [json.loads(helpers.geojson(({"type": "MultiPolygon", "coordinates": [[[[0, 0], [1, 1], [0, 1]]]]}, {})))]
ODDITIES = [None, True, -1, 10**400, 1e308, float("nan"), "", "\ud800", "Point", [], [[]], [1, 2], {}, {"type": []}]
WORDS = [
    "",
    "0",
    "1",
    "2",
    "3",
    "-1",
    "0.5",
    "1,234",
    "inf",
    "nan",
    "1e400",
    "a",
    "x",
    "y",
    "site",
    "zone",
    "Total",
    "4 min",
    "0:04:30",
    "#N/A",
    '"',
    " ",
]
PIECES = st.sampled_from([*WORDS, ",", ";", "\t", "\n", "9" * 30]).map(str.encode) | st.binary(max_size=3)
COLUMNS = st.sampled_from(["1", "2", "3"])
OPTIONS = st.lists(
    st.one_of(
        *(st.tuples(st.just(name), st.sampled_from(choices)) for name, choices in CHOICES.items()),
        st.tuples(
            st.sampled_from(["client_column", "site_column", "value_column", "weight_column", "ignore_columns"]),
            COLUMNS,
        ),
        st.tuples(st.sampled_from(["header_row", "radius"]), st.integers(0, 3)),
        st.tuples(st.sampled_from(["transpose", "symmetric"]), st.just(True)),
        st.tuples(st.just("unreachable"), st.sampled_from(["blank", "-1", "a", "0"])),
    ),
    max_size=3,
).map(lambda pairs: dict([("values", "cost"), *pairs]) if pairs else {})


@st.composite
def damaged(draw):
    content = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        content = content[:start] + draw(PIECES) + content[start + draw(st.sampled_from([0, 1, 4, 9999])) :]
    return content


@st.composite
def tables(draw):
    width, separator = draw(st.integers(1, 4)), draw(st.sampled_from(",; \t"))
    row = st.lists(st.sampled_from(WORDS), min_size=width - 1, max_size=width)
    return "\n".join(map(separator.join, draw(st.lists(row, max_size=5)))).encode()


@st.composite
def documents(draw):
    """JSON of a known kind, in which one value is something else."""
    parent, key = (root := [copy.deepcopy(draw(st.sampled_from(DOCUMENTS)))]), 0
    for _ in range(draw(st.integers(1, 7))):
        if isinstance(child := parent[key], dict | list) and child:
            parent, key = child, draw(st.sampled_from(list(child if isinstance(child, dict) else range(len(child)))))
    parent[key] = draw(st.sampled_from(ODDITIES))
    return json.dumps(root[0])


@seeded
@given(documents(), st.sampled_from([{}, {"value_column": "time"}, {"radius": 3}]))
def test_any_json(tmp_path, text, options):
    with suppress(InputError):
        assert not np.isnan(helpers.read(text, **options).data.weights).any()
    with suppress(InputError):
        assert all(np.isfinite(line.points).all() for line in read_outlines(helpers.saved(tmp_path, "a", text)))


@settings(seeded, max_examples=100)
@given(damaged() | tables(), COLUMNS)
def test_as_a_file_of_marks(tmp_path, content, column):
    (path := tmp_path / "marks").write_bytes(content)
    with suppress(InputError):
        marking_columns(path)
        assert set(marked_sites(path, column, ("a", "1"))) <= {0, 1}


@seeded
@given(damaged() | tables() | st.binary(), OPTIONS)
def test_as_the_main_file(content, options):
    with suppress(InputError):
        instance = helpers.read(content, **options)
        assert (len(instance.sites), len(instance.clients)) == (instance.n, instance.m)
        assert all((getattr(instance.data, name, np.zeros(1)) >= 0).all() for name in ("matrix", "weights", "amounts"))


@seeded
@given(damaged() | tables(), st.sampled_from(["weights", "site_points"]), st.sampled_from(TEXTS[2:4]))
def test_as_a_second_file(tmp_path, content, option, main):
    (tmp_path / "second").write_bytes(content)
    with suppress(InputError):
        helpers.read(main, **{option: tmp_path / "second"})


@seeded
@given(
    st.lists(st.lists(st.floats(0, 1e9), min_size=2, max_size=2), min_size=1, max_size=4),
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), (" ", ",")]),
)
def test_what_is_written_is_read_or_asked_about(matrix, signs):
    rows = [["zone", "A", "B"], *([f"z{at}", *map(repr, row)] for at, row in enumerate(matrix))]
    text = "\n".join(map(signs[0].join, rows)).replace(".", signs[1])
    try:
        assert helpers.costs(text) == matrix
    except InputError as error:
        assert "--decimal" in str(error)
