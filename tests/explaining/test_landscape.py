"""Ceilings against enumeration, for every algorithm."""

import math

import numpy as np
import pytest
from hypothesis import given, settings

import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.core import events as ev
from subviz.explaining.landscape import captions, landscape_of
from subviz.explaining.landscape import ranked_sets as census_module
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from tests.oracle import benefit_matrix, feasible_sets, instances, plain_f, value_of


def surveyed(instance, algorithm, **options):
    timeline = Timeline.of(subviz.solve(instance, algorithm, **options))
    return timeline, landscape_of(timeline).finished()


def check(timeline, ceilings):
    ranked = ceilings.ranked
    truth = np.array(list(map(plain_f(timeline.instance), ranked.members)))
    assert ranked.values == pytest.approx(truth)
    counts, earlier = ceilings.survivors(len(timeline)), np.inf
    for cursor in range(len(timeline)):
        relief, best = ceilings.at(cursor), timeline.recording.stamp(cursor).value
        assert (relief.ceilings >= truth - 1e-9).all()
        assert (relief.ceilings <= earlier + 1e-9).all()
        assert (truth[~relief.live] <= best + 1e-9).all()
        assert (relief.live == (relief.ceilings > best + 1e-9)).all()
        assert counts[cursor] == (relief.live & ranked.counted).sum()
        assert captions.caption(ceilings, State(timeline, cursor))
        earlier = relief.ceilings
    assert (np.diff(counts) <= 0).all()
    assert (counts[-1] == 0) == (timeline.run.status == "optimal")


@pytest.mark.parametrize("algorithm", CATALOG)
@settings(max_examples=30)
@given(instance=instances())
def test_no_ceiling_is_below_a_value_and_the_count_never_rises(algorithm, instance):
    timeline, ceilings = surveyed(instance, algorithm, lam=2)
    every = set(feasible_sets(instance.n, instance.k, instance.fixing))
    assert sorted(map(tuple, ceilings.ranked.members.tolist())) == sorted(every)
    check(timeline, ceilings)


@pytest.mark.parametrize("algorithm", ["astar-dom", "bb-icg+", "depth-first"])
@pytest.mark.parametrize("kind", ["inf", "info", "features"])
def test_every_objective_has_one(kind, algorithm):
    check(*surveyed(subviz.generate(kind, 12, 4, seed=3, probability=0.4), algorithm))


@pytest.mark.parametrize("algorithm", [name for name, entry in CATALOG.items() if entry.tree])
def test_in_a_deep_tree_each_node_has_its_sets_and_a_closed_one_rules_them_out(algorithm):
    timeline, ceilings = surveyed(subviz.generate("loc", 15, 4, m=60, seed=5), algorithm, lam=1)
    check(timeline, ceilings)
    tree, members = timeline.tree, ceilings.ranked.members.tolist()
    assert tree.size > 2
    for node in range(min(tree.size, 60)):
        below = ceilings.sets_of(node)
        outside, inside = tree.fixing(node, tree.born[node])
        assert all(set(inside) <= set(members[place]) <= set(range(15)) - set(outside) for place in below)
        if not tree.children[node]:
            assert (ceilings.ruled_out[below] <= tree.closed[node]).all()
    # The tree alone has done it, before the run's last word.
    assert ceilings.ruled_out.max() < len(timeline) - 1


def test_a_constraint_touches_f_at_its_own_set_and_the_bip_picks_the_highest_ceiling():
    instance = subviz.generate("loc", 12, 3, seed=1)
    timeline, ceilings = surveyed(instance, "cg")
    ranked, matrix = ceilings.ranked, benefit_matrix(instance)
    for moment in timeline.moments(ev.Added):
        own, relief = ranked.place_of(timeline.events[moment].sets[0]), ceilings.at(moment)
        assert relief.ceilings[own] == pytest.approx(ranked.values[own])
        assert own in relief.lowered
        assert (relief.before >= relief.ceilings[relief.lowered]).all()
    for moment in timeline.moments(ev.Solved):
        solved, relief = timeline.events[moment], ceilings.at(moment)
        pick = ranked.place_of(solved.chosen)
        assert relief.ceilings[pick] == pytest.approx(solved.z) == relief.ceilings.max()
        row = timeline.constraints[ceilings.cause(pick, moment).row].chosen
        gains = [value_of(matrix, (*row, site)) - value_of(matrix, row) for site in solved.chosen]
        assert value_of(matrix, row) + sum(gains) == pytest.approx(solved.z)
        assert "from constraint" in captions.describe(ceilings, State(timeline, moment), pick, solved.z)
    assert captions.headline(ceilings, State(timeline, 0)) == "220 of 220 sets could still win"
    assert captions.headline(ceilings, State.at_end(timeline)) == "0 of 220 sets could still win"


def test_a_sample_has_the_sets_that_were_met_and_estimates_the_count(monkeypatch):
    instance = subviz.generate("loc", 20, 5, seed=2)
    timeline, whole = surveyed(instance, "cg")
    exact = whole.survivors(len(timeline))
    monkeypatch.setattr(census_module, "MOST_SETS", 100)
    monkeypatch.setattr(census_module, "_SAMPLE", 2000)
    monkeypatch.setattr("subviz.explaining.landscape.landscape._shared_sets", {})
    timeline, ceilings = surveyed(instance, "cg")
    ranked = ceilings.ranked
    assert not ranked.whole
    assert all(ranked.place_of(row.chosen) is not None for row in timeline.constraints)
    check(timeline, ceilings)
    estimates = [ranked.estimate(count) for count in ceilings.survivors(len(timeline)).tolist()]
    assert estimates == pytest.approx(exact, abs=0.04 * math.comb(20, 5))
    said = [captions.headline(ceilings, State(timeline, cursor)) for cursor in range(len(timeline))]
    assert all(text.endswith("(estimated)") or text.startswith("0 of 15,504") for text in said)
    assert any(text.startswith("Fewer than about") for text in said)


def test_a_live_run_is_followed_in_slices_and_counts_none_of_that_work():
    instance = subviz.generate("loc", 45, 5, seed=1)
    session = Session(instance, Settings("icg"))
    session.prepare()
    timeline = Timeline(instance, session.settings, session.recording)
    session.control.pause_at = lambda _: landscape_of(timeline).work(0.002)
    run = session.execute()
    unwatched, ceilings = surveyed(instance, "icg")
    assert run.oracle_calls == unwatched.run.oracle_calls
    assert (landscape_of(timeline).finished().ruled_out == ceilings.ruled_out).all()


def test_past_the_recorded_detail_the_count_is_an_upper_bound():
    run = Session(subviz.generate("loc", 14, 4, seed=1), Settings("astar-mod"), detail=30).execute()
    timeline = Timeline.of(run)
    ceilings = landscape_of(timeline).finished()
    check(timeline, ceilings)
    assert captions.headline(ceilings, State(timeline, timeline.detail_ends)).startswith("At most")


@pytest.mark.parametrize(
    ("count", "digits", "text"),
    [(142_506, None, "142,506"), (142_506, 2, "140,000"), (7, 2, "7"), (27 * 10**6000, None, "2.7·10⁶⁰⁰¹")],
    ids=range(4),
)
def test_large_counts(count, digits, text):
    assert captions.large(count, digits) == text
