"""Numbers in sentences."""

import subviz
from subviz.explaining.narration import sentence
from subviz.explaining.numbers import number
from subviz.files.folders import example_path
from subviz.runs.state import State
from subviz.runs.timeline import Timeline


def test_the_order_of_a_sum_does_not_tip_a_rounding():
    assert number(36.5295 - 1e-14) == number(36.5295 + 1e-14)


def test_a_negative_bound_on_a_cost_is_a_number_in_a_sentence():
    timeline = Timeline.of(subviz.solve(subviz.load(example_path("depots")).what_if(k=3), "astar-mod", time_limit=5))
    said = [sentence(State(timeline, cursor)) for cursor in range(min(len(timeline), 40))]
    assert any("−" in each for each in said) and not any("below 0" in each for each in said)
