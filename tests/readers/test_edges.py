"""Edge lists, against Floyd and Warshall."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subviz
from tests.readers.helpers import costs, covers, read, refusal, saved, warnings

NODES = st.integers(0, 9)
PATH = [[0, 2, 5], [2, 0, 3], [5, 3, 0]]
HOPS = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(st.lists(st.tuples(NODES, NODES, st.integers(0, 5)), min_size=1, max_size=15), st.integers(0, 6))
def test_costs_are_shortest_paths(edges, radius):
    paths = np.where(np.eye(10), 0, np.inf)
    for one, other, length in edges:
        paths[one, other] = paths[other, one] = min(paths[one, other], length)
    for via in range(10):
        paths = np.minimum(paths, paths[:, [via]] + paths[via])
    nodes = sorted({node for edge in edges for node in edge[:2]})
    paths, text = paths[np.ix_(nodes, nodes)], "".join(f"{a} {b} {length}\n" for a, b, length in edges)
    assert costs(text, layout="edges") == paths.tolist()
    instance = read(text, layout="edges", radius=radius)
    assert covers(instance) == [np.flatnonzero(row <= radius).tolist() for row in paths]
    assert np.isfinite(instance.places.sites).all()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ann bo\nbo cy\n", HOPS),
        ("source,target\nann,bo\nbo,cy\n", HOPS),
        ("von;nach;km\nann;bo;2,0\nbo;cy;3\n", PATH),
        ("id,from,to,length,road\n7,1,2,2,A1\n8,2,3,3,A2\n", PATH),
        ("% sym unweighted\n% 2 3 3\n1 2\n2 3\n", HOPS),
        ("0 1 {}\n1 2 {}\n", HOPS),
        ("0 1 {'weight': 2}\n1 2 {'weight': 3}\n", PATH),
        ("%%MatrixMarket matrix coordinate real symmetric\n% made up\n3 3 2\n2 1 2\n3 2 3\n", PATH),
        ("c made up\np sp 3 2\na 1 2 2\na 2 3 3\n", PATH),
    ],
)
def test_the_usual_forms(text, expected):
    assert costs(text, layout="edges") == expected


def test_what_is_unclear_or_wrong_is_said():
    assert "--value-column" in refusal("1 2 5 1999\n2 3 4 2001\n", layout="edges")
    assert costs("1 2 5 1999\n2 3 4 2001\n", layout="edges", ignore_columns=["3", "4"]) == HOPS
    assert "C2" in (said := refusal("1 2 5\n2 3 -1\n", layout="edges"))
    assert "--unreachable" not in said
    assert "promises 3 edges" in refusal("p edge 3 3\ne 1 2\ne 2 3\n", layout="edges")
    assert "several lengths" in warnings("1 2 5\n2 1 4\n", layout="edges")
    assert "2 parts" in warnings("1 2\n3 4\n", layout="edges")
    assert "--layout edges" in refusal("".join(f"{node} {node + 1}\n{node} {node + 2}\n" for node in range(20)))


def test_domination_needs_no_matrix():
    text = "".join(f"{node} {(node + 1) % 9000}\n" for node in range(9000))
    assert "--radius" in refusal(text, layout="edges")
    tracemalloc.start()
    try:
        assert len(read(text, layout="edges", radius=1).data.items) == 27_000
        assert tracemalloc.get_traced_memory()[1] < 40_000_000
    finally:
        tracemalloc.stop()


def test_a_graph_keeps_its_picture_and_can_be_put_on_a_map(tmp_path):
    subviz.save(read("a b\nb c\n", layout="edges"), tmp_path / "g.json")
    again = subviz.load(tmp_path / "g.json")
    assert (again.places.edges.tolist(), again.mapped) == ([[0, 1], [1, 2]], False)
    placed = read("a b\nb c\n", layout="edges", site_points=saved(tmp_path, "p.csv", "id,x,y\nc,2,0\na,0,0\nb,1,0\n"))
    assert (placed.places.sites[:, 0].tolist(), len(placed.places.edges), placed.mapped) == ([0, 1, 2], 2, True)


def test_what_is_likely_a_slip_gets_a_warning():
    assert "'ann' and 'Ann'" in warnings("ann bo\nbo Ann\n", layout="edges")
    assert "--ignore-columns '3'" in warnings("1 2 1700000000\n2 3 1700000400\n", layout="edges", radius=1)
    assert costs("source,target,timestamp\n1,2,1700000000\n2,3,1700000400\n", layout="edges") == HOPS
    assert "--layout edges" in refusal("Source,Target,Weight\nann,bo,1\nbo,cy,2\nann,cy,2\nann,di,2\n")


def test_a_column_of_nodes_that_was_written_as_floats_names_the_same_nodes():
    text = "from,to,km\n0,1.0,2\n1,2.0,3\n"
    assert (read(text, layout="edges").sites, costs(text, layout="edges")) == (("0", "1", "2"), PATH)
