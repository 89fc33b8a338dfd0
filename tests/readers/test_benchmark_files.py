import numpy as np
import pytest

from tests.readers.helpers import COV, PMED, SCP, costs, covers, notes, npy, read, refusal, tsplib


def test_pmed_takes_the_last_of_repeated_edges_and_its_own_k():
    instance = read(PMED, k=None)
    assert (instance.k, instance.data.matrix[0].tolist()) == (2, [0, 5, 9, 11])
    assert read(PMED, k=3).k == 3


@pytest.mark.parametrize("seed", range(20))
def test_shortest_paths_agree_with_floyd_and_warshall(seed):
    random = np.random.default_rng(seed)
    edges = random.integers((1, 1, 0), (31, 31, 50), (random.integers(20, 80), 3))
    expected = np.full((30, 30), np.inf)
    for one, other, length in edges:
        expected[one - 1, other - 1] = expected[other - 1, one - 1] = length
    np.fill_diagonal(expected, 0)
    for node in range(30):
        expected = np.minimum(expected, expected[:, [node]] + expected[node])
    assert costs(f"30 {len(edges)} 1\n" + "".join(f"{i} {j} {c}\n" for i, j, c in edges)) == expected.tolist()


@pytest.mark.parametrize("text", [SCP, " ".join(SCP.split()), "\n".join(SCP.split())])
def test_set_covering_tokens_wrap_anywhere(text):
    instance = read(text)
    assert covers(instance) == [[0, 2], [0], [1, 2], [2]]
    assert "costs are not used" in notes(instance)


def test_cov_has_a_row_of_weights():
    instance = read(COV)
    assert (covers(instance), instance.data.weights.tolist()) == ([[0, 1], [1, 2]], [0.5, 2, 1.5])


def test_a_square_of_zeros_and_ones_could_be_either_layout():
    text = "1,1\n1,0\n0,1\n"
    assert "--layout cov" in refusal(text)
    assert (read(text, layout="cov").m, read(text, layout="matrix").m) == (2, 3)


@pytest.mark.parametrize(
    ("kind", "options", "row"),
    [
        ("EUC_2D", {}, [0, 2, 50]),
        ("EUC_2D", {"rounding": "floor"}, [0, 1, 50]),
        ("EUC_2D", {"rounding": "none"}, [0, 2.44**0.5, 50]),
        ("CEIL_2D", {}, [0, 2, 50]),
        ("ATT", {}, [0, 1, 16]),
    ],
)
def test_tsplib_distances(kind, options, row):
    assert costs(tsplib(kind), **options)[0] == pytest.approx(row)


def test_geo_coordinates_are_degrees_and_minutes():
    # A degree of a great circle is 111.32 km, and TSPLIB adds 1 before it rounds down.
    assert costs(tsplib("GEO", ("0.00 0.00", "0.30 0.00", "0.00 -1.30")))[0] == [0, 56, 167]


def test_npy_in_either_order():
    array = np.arange(6, dtype=">i2").reshape(2, 3)
    assert costs(npy(array)) == costs(npy(np.asfortranarray(array))) == array.tolist()
    assert costs(npy(array), transpose=True) == array.T.tolist()


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        (PMED[:-7], {}, "promises 4 edges, but it has 3"),
        (PMED[:-3], {}, "cut off"),
        (PMED.replace("3 4 2", "3 9 2"), {}, "Cell B4 is 9"),
        (PMED, {"rounding": "floor"}, "--rounding"),
        ("999999999 999999999 5\n1 2 3\n", {}, "limit"),
        (SCP[:-3], {}, "row 3 of 3"),
        (SCP + "7\n", {}, "goes on"),
        (SCP.replace("1 3 4", "1 3 5"), {}, "column 5"),
        (SCP, {"radius": 2}, "--radius"),
        ("999999999 999999999\n1 1 1\n", {}, "limit"),
        (COV[:-4], {}, "cut off"),
        (COV, {"values": "cost"}, "--values"),
        (tsplib().replace("3 30 40\nEOF\n", ""), {}, "cut off"),
        (tsplib().replace("30 40", "30"), {}, "Line 7"),
        (tsplib().replace("3 30", "2 30"), {}, "repeats"),
        (tsplib().replace(": 3", ": 999999999"), {}, "limit"),
        (tsplib("EXPLICIT"), {}, "EUC_2D"),
        (tsplib("ATT"), {"rounding": "floor"}, "--rounding"),
        (npy(np.ones((2, 2)))[:-1], {}, "cut off"),
        (npy(np.ones((2, 2))).replace(b"(2, 2), }        ", b"(99999, 99999), }"), {}, "limit"),
        (npy(np.array([[print]])), {}, "real numbers"),
        (npy(np.ones(3)), {}, "two dimensions"),
        (npy(np.array([[1, np.nan]])), {}, "site '2'"),
        (b"\xd0\xcf\x11\xe0", {}, ".xlsx"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "not text"),
        (b"", {}, "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_faults_are_named(content, options, said):
    assert said in refusal(content, **options)
