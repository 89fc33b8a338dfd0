"""Data frames and sparse matrices."""

import io
import tracemalloc
from math import inf

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

from subviz import InputError, Instance

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
VALUES = {"North": [4.0, 6.0, 7.0], "Mill": [9.0, 3.0, 2.0]}
MATRIX = [[4, 9], [6, 3], [7, 2]]


def frame(text, **options):
    return pd.read_csv(io.StringIO(text.replace(" ", "\n")), **options)


@pytest.mark.parametrize(
    ("ids", "clients"),
    [
        ({"zone_id": [101, 102, 230]}, ("101", "102", "230")),
        ({"Unnamed: 0": [0, 1, 2]}, ("0", "1", "2")),
        ({"Gebiet": ["007", "008", "009"]}, ("007", "008", "009")),
        ({"zone": ["1", "2", "3"]}, ("1", "2", "3")),
        ({"tract": [479.01, 479.02, 480.0]}, ("479.01", "479.02", "480")),
        ({"Unnamed: 0": [0, 1, 2], "zone": ["a", "b", "c"]}, ("a", "b", "c")),
    ],
)
def test_a_column_of_ids_is_no_site(ids, clients):
    instance = Instance.from_costs(pd.DataFrame(ids | VALUES), 1, weights=pd.Series([1, 2, 3]))
    assert (instance.sites, instance.clients, instance.data.matrix.tolist()) == (("North", "Mill"), clients, MATRIX)
    assert instance.data.weights.tolist() == [1, 2, 3]
    assert "ids of the rows" in instance.notes[0]


def test_every_constructor_takes_out_the_ids():
    table = pd.DataFrame({"id": [7, 8], "a": [1, 0.5], "b": [0.5, 1]})
    for make in (Instance.from_benefits, Instance.from_probabilities, Instance.from_covariance, Instance.from_readings):
        assert make(table, 1).sites == ("a", "b")
    assert Instance.from_features(table, 1).sites == ("7", "8")


def test_a_total_is_left_out():
    table = pd.DataFrame(VALUES, index=list("abc"))
    table.loc["Total"] = table.sum()
    assert Instance.from_costs(table.assign(Sum=table.sum(axis=1)), 1).data.matrix.tolist() == MATRIX


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (frame("client,site,cost 1,7,4 1,8,7 2,7,3 2,8,2"), "pivot"),
        (frame("origin,destination,minutes 1,7,4 2,8,7"), "pivot"),
        (frame("from_id,to_id,t a,X,4 a,Y,7"), "pivot"),
        (frame("OBJECTID,IN_FID,NEAR_FID,NEAR_DIST 1,1,11,4.5 2,1,12,2.5"), "pivot"),
        (frame("o,d,cost 1,7,4 1,8,7 2,7,3 2,8,2"), "pivot"),
        (
            pd.DataFrame([(c, s, c * s + 0.5) for c in range(3) for s in range(3)], columns=["von", "nach", "Weg"]),
            "pivot",
        ),
        (pd.DataFrame([(c, s, c * s + 0.5) for c in range(5) for s in range(7, 12)]), "pivot"),
        (frame("o,d,t 1,7,4 1,8,7", index_col=[0, 1]), "pairs"),
        (pd.DataFrame(VALUES | {"population": [5, 6, 7]}), r"frame.pop\('population'\)"),
        (pd.DataFrame(VALUES | {"lat": 50.0, "lon": 1.0}), "'lat' does not look like a site"),
        (pd.DataFrame(VALUES | {"id": [5, 6, 7]}), r"set_index\('id'\)"),
        (pd.DataFrame(VALUES | {"remark": list("abc")}), "'remark' holds text"),
    ],
)
def test_what_is_not_wide_is_refused_with_its_remedy(table, said):
    with pytest.raises(InputError, match=said):
        Instance.from_costs(table, 1)


def test_naming_the_sites_overrules_a_doubt():
    table = pd.DataFrame({"id": [5, 6, 7]} | VALUES | {"population": 1})
    assert Instance.from_costs(table, 1, sites=table.columns).n == 4


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (pd.DataFrame({"Gemeinde": [261, 351, 371]} | VALUES), "may be ids"),
        (pd.DataFrame({"Depot": [1, 3, 2], "Town": [2, 2, 4], "Store": [5, 1, 1]}), "as it stands"),
        (pd.DataFrame(VALUES | {"Total": [1, 2, 3]}), "total"),
        (pd.DataFrame(VALUES | {"Count Basie Hall": [1, 2, 3]}), "weights"),
        (pd.DataFrame(VALUES | {"Far": [9999, 9999, 3]}), "inf"),
    ],
)
def test_what_may_be_meant_is_read_as_it_stands_with_a_warning(table, said):
    with pytest.warns(UserWarning, match=said):
        instance = Instance.from_costs(table, 1)
    assert (instance.n, len(instance.warnings)) == (3, 1)


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(VALUES),
        pd.DataFrame(MATRIX),
        pd.DataFrame({"Depot": [1, 1, 2, 2], "Mill": [1, 2, 1, 2], "Pier": 3}, index=list("abcd")),
        pd.DataFrame({"Zone 1": [1, 2, 3, 4], "Zone 2": [4, 3, 2, 1]}),
        pd.DataFrame({"A": [True, False], "B": [False, True]}),
        pd.DataFrame({"A": ["1.5", "2"], "B": [inf, 3]}),
        pd.DataFrame(VALUES, index=pd.MultiIndex.from_product([["n"], list("abc")])),
        pd.DataFrame(VALUES).astype("Int64"),
    ],
)
def test_an_ordinary_frame_is_read_as_its_numbers_are(table):
    instance = Instance.from_costs(table, 1)
    assert instance.fingerprint == Instance.from_costs(table.to_numpy(float), 1).fingerprint
    assert instance.sites == tuple(map(str, table.columns))
    assert [note.partition(", and")[0] for note in instance.notes] == [
        f"The sites run from '{table.columns[0]}' to '{table.columns[-1]}'"
    ]


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.coo_matrix, sparse.lil_array])
def test_a_sparse_matrix_is_its_dense_one(form):
    values = np.array([[0.5, 0, 0], [0, 0.25, 1]])
    for make in (Instance.from_benefits, Instance.from_probabilities, Instance.from_features):
        assert make(form(values), 1).fingerprint == make(values, 1).fingerprint
    expected = Instance.from_covers([[0], [1], [1]], 1, weights=[2, 3]).fingerprint
    for covers in (form(values > 0), form(values.T > 0)):
        assert Instance.from_covers(covers, 1, weights=[2, 3]).fingerprint == expected
    assert Instance.from_costs(form(values), 1, radius=1, weights=[2, 3]).fingerprint == expected


def test_a_cost_that_is_not_stored_is_unreachable_but_for_a_places_own():
    assert Instance.from_costs(sparse.coo_array(([0.0, 2], ([0, 0], [0, 2]))), 1).data.matrix.tolist() == [[0, inf, 2]]
    assert Instance.from_costs(sparse.csr_array([[0, 2], [3, 0]]), 1).data.matrix.tolist() == [[0, 2], [3, 0]]


def test_covers_are_never_dense():
    size = 20_000
    covers = sparse.eye_array(size, format="csr")
    tracemalloc.start()
    try:
        assert len(Instance.from_covers(covers, 1, weights=np.ones(size)).data.items) == size
        assert len(Instance.from_benefits(covers, 1).data.items) == size
        assert len(Instance.from_costs(3 * covers, 1, radius=3).data.items) == size
        with pytest.raises(InputError, match="limit"):
            Instance.from_costs(covers, 1)
        assert tracemalloc.get_traced_memory()[1] < 30_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("matrix", "said"), [([[1, 1], [0, 1]], "a client or a site"), ([[1, 0, 2], [0, 1, 1]], "is 2"), ([[1]], "weight")]
)
def test_sparse_covers_are_checked(matrix, said):
    with pytest.raises(InputError, match=said):
        Instance.from_covers(sparse.csr_array(matrix), 1, weights=[1, 1])


LIBRARIES = [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table]


@pytest.mark.parametrize("make", LIBRARIES)
def test_every_library_keeps_its_labels_and_is_doubted(make):
    instance = Instance.from_costs(make({"zone": list("abc")} | VALUES), 1, weights={"c": 3, "a": 1, "b": 2})
    assert (instance.sites, instance.clients, instance.data.matrix.tolist()) == (
        ("North", "Mill"),
        tuple("abc"),
        MATRIX,
    )
    assert instance.data.weights.tolist() == [1, 2, 3]
    assert Instance.from_costs(make(VALUES), 1, sites="xy").data.matrix.tolist() == MATRIX
    assert Instance.from_readings(make(VALUES), 1).sites == ("North", "Mill")
    with pytest.raises(InputError, match="'population' looks like weights"):
        Instance.from_costs(make(VALUES | {"population": [5, 6, 7]}), 1)
    with pytest.raises(InputError, match="pivot"):
        Instance.from_costs(make({"client": list("aabb"), "site": list("xyxy"), "cost": [1, 2, 3, 4]}), 1)
    with pytest.raises(InputError, match="'Mill' is nan"):
        Instance.from_costs(make(VALUES | {"Mill": [1.0, None, 2.0]}), 1)
    with pytest.warns(UserWarning, match="'heute' has only marks"):
        Instance.from_costs(make({"Ort": list("abc")} | VALUES | {"heute": [1, 0, 0]}), 1)


@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, lambda marks: marks > 0, lambda marks: marks * 1.0])
@pytest.mark.parametrize("width", [2, 3])
def test_dense_covers_may_lie_either_way(form, width):
    marks = np.array([[1, 0, 0], [1, 1, 0], [0, 1, 1], [0, 1, 0]])[:, :width]
    expected = Instance.from_covers([[0, 1], [1, 2, 3], [2]][:width], 1, weights=[1, 2, 3, 4]).fingerprint
    for covers in (marks, marks.T):
        assert Instance.from_covers(form(covers), 1, weights=[1, 2, 3, 4]).fingerprint == expected


@pytest.mark.parametrize("make", LIBRARIES)
def test_a_frame_of_covers_keeps_its_labels(make):
    table = make({"zone": list("abc"), "North": [True, True, False], "Mill": [False, False, True]})
    instance = Instance.from_covers(table, 1, weights={"c": 5, "a": 1, "b": 2})
    assert (instance.sites, instance.data.value((0,)), instance.data.value((1,))) == (("North", "Mill"), 3, 5)


def test_short_lists_of_the_first_two_items_stay_lists():
    instance = Instance.from_covers(np.array([[0, 1], [1, 1]]), 1, weights=[1, 2])
    assert [instance.data.column(site).tolist() for site in range(2)] == [[0, 1], [1]]


def test_a_rounding_error_below_zero_is_zero():
    assert Instance.from_costs([[-1e-7, 0.5]], 1).data.matrix.tolist() == [[0, 0.5]]
    with pytest.raises(InputError, match="-1e-07"):
        Instance.from_costs([[-1e-7, 2e-7]], 1)


def test_a_matrix_of_covers_with_one_other_number_is_refused():
    marks = np.eye(8, 5, dtype=int)
    marks[0, 0] = 2
    with pytest.raises(InputError, match="is 2"):
        Instance.from_covers(marks, 1, weights=np.ones(8))
