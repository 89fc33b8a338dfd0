from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF

import subviz
from subviz.gui.kit.labels import beside
from subviz.gui.views.tree_layout import lay_out
from subviz.runs.timeline import Timeline


@pytest.mark.parametrize("algorithm", ["astar-mod", "bb-icg"])
@pytest.mark.parametrize("collapse", [False, True])
def test_children_tile_their_parent_and_no_node_is_lost(algorithm, collapse):
    timeline = Timeline.of(subviz.solve(subviz.generate("loc", 20, 4, seed=7), algorithm, lam=2))
    tree = timeline.tree
    for moment in np.linspace(tree.born[0], len(timeline) - 1, 12).astype(int):
        layout = lay_out(tree, moment, collapse, [])
        assert len(layout.nodes) + layout.hidden.sum() == tree.count(moment)
        assert set(tree.waiting(moment)) <= set(layout.nodes)
        left, right = layout.x - layout.width / 2, layout.x + layout.width / 2
        for parent in set(layout.above[1:]):
            children = 1 + np.flatnonzero(layout.above[1:] == parent)
            assert [left[parent], *right[children]] == [*left[children], right[parent]]
        sampled = lay_out(tree, moment, collapse, [], stride=7)
        assert list(sampled.x) == [layout.x[layout.place_of(node)] for node in sampled.nodes]
    assert layout.hidden.any() == collapse


def test_names_keep_the_order_of_crowded_ends():
    ends = [(QPointF(200, y), 50.0) for y in (98, 90, 95, 10)]
    boxes = beside(ends, 14, QRectF(0, 0, 300, 100))
    assert sorted(range(4), key=lambda place: boxes[place].top()) == [3, 1, 2, 0]
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2)) and boxes[0].bottom() <= 100
