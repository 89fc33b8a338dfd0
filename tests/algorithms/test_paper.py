"""The places where the paper must not be read literally, and its Table 2."""

import numpy as np
import pytest
from hypothesis import given

import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.core import events as ev
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from tests.oracle import benefit_matrix, feasible_sets, instances, value_of


def played(instance, algorithm, **options):
    return Timeline.of(subviz.solve(instance, algorithm, **options))


def of_kind(timeline, kind):
    return [(moment, timeline.events[moment]) for moment in timeline.moments(kind)]


def ceiling(matrix, row, chosen):
    return value_of(matrix, row) + sum(value_of(matrix, (*row, site)) - value_of(matrix, row) for site in chosen)


def test_1_h_dom_keeps_the_whole_budget():
    instance = subviz.Instance.from_covers([[0, 1, 2, 3], [0, 1, 4], [2, 3, 5]], 2, weights=[1] * 6)
    f, _ = instance.data.formulate()
    assert f.h_dom((), np.arange(3), 2) == pytest.approx(70 / 11)
    assert subviz.solve(instance, "astar-dom").value == 6


def test_2_sub_icg_draws_up_to_lambda_sets_and_always_ends():
    instance = subviz.generate("loc", 20, 4, seed=1)
    assert len(of_kind(played(instance, "icg", lam=5), ev.Drew)[0][1].sets) == 5
    for _, drew in of_kind(played(instance, "icg", lam=500), ev.Drew):
        assert drew.draws == 5000
        assert len(set(drew.sets)) == len(drew.sets) <= 70


def test_3_the_tight_set_is_sought_among_the_rows_that_the_bip_had():
    instance = subviz.generate("loc", 20, 4, seed=7)
    timeline, matrix, origins = played(instance, "icg"), benefit_matrix(instance), set()
    for moment, rated in of_kind(timeline, ev.Rated):
        solved = State(timeline, moment).latest(ev.Solved)
        for row in rated.tight:
            assert row < solved.rows
            assert ceiling(matrix, timeline.constraints[row].chosen, solved.chosen) == pytest.approx(solved.z)
            origins.add(timeline.constraints[row].origin)
        q = {
            timeline.constraints[0].chosen,
            *(event.chosen for when, event in of_kind(timeline, ev.Solved) if when < moment),
        }
        assert rated.rates == pytest.approx(
            [sum(site in chosen for chosen in q) / (4 * len(q)) for site in rated.sites]
        )
    assert "SUB-ICG" in origins


def test_4_sub_icg_is_one_draw_for_each_bip_and_mixes_its_two_sets():
    timeline = played(subviz.generate("loc", 20, 4, seed=7), "bb-icg")
    assert len(timeline.moments(ev.Drew)) == timeline.run.bip_solves
    for moment, drew in of_kind(timeline, ev.Drew):
        state = State(timeline, moment)
        assert set().union(*drew.sets) <= set(state.latest(ev.Rated).sites)
        best_drawn = max(map(timeline.f.value, drew.sets))
        assert State(timeline, moment + 2).stamp.value >= best_drawn - 1e-9


def test_5_the_including_child_comes_first_and_a_closed_gap_needs_no_tree():
    timeline = played(subviz.generate("loc", 20, 4, seed=7), "bb-icg")
    assert timeline.moments(ev.Split)
    for moment, split in of_kind(timeline, ev.Split):
        fixing = State(timeline, moment).fixing(split.node)
        free = fixing.free(20)
        assert len(fixing.inside) < 4
        assert split.site == max(free, key=lambda site, fixing=fixing: timeline.f.value((*fixing.inside, site)))
        assert timeline.tree.decisions(timeline.events[moment + 1].node)[-1] == (split.site, True)
    easy = subviz.solve(subviz.Instance.from_benefits(np.eye(4), 4), "bb-icg")
    assert (easy.status, easy.nodes) == ("optimal", 0)


@pytest.mark.parametrize("bip", ["native", "highs"])
def test_6_and_7_z_is_the_exact_optimum_over_sets_of_k_sites(bip):
    instance = subviz.generate("cov", 10, 3, seed=2, probability=0.25)
    timeline, matrix = played(instance, "cg", bip=bip), benefit_matrix(instance)
    for _, solved in of_kind(timeline, ev.Solved):
        rows = [row.chosen for row in timeline.constraints[: solved.rows]]
        smaller_too = [chosen for size in (2, 3) for chosen in feasible_sets(10, size)]
        assert len(solved.chosen) == 3
        assert solved.z == pytest.approx(
            max(min(ceiling(matrix, row, chosen) for row in rows) for chosen in smaller_too), rel=1e-13
        )


@pytest.mark.parametrize("algorithm", ["astar-mod", "bb-icg"])
def test_8_the_global_bound_is_the_largest_in_the_list(algorithm):
    timeline = played(subviz.generate("loc", 20, 4, seed=7), algorithm)
    for moment, taken in of_kind(timeline, ev.Taken):
        state = State(timeline, moment)
        largest = timeline.tree.first_bound[[taken.node, *state.list_order]].max()
        assert state.stamp.bound == pytest.approx(max(largest, state.stamp.value))


def test_9_node_counts_are_near_table_2():
    """The table has means of five instances, and counts differ fourfold between instances."""
    cases = [subviz.generate("loc", 30, 5, seed=seed) for seed in range(1, 31)]
    a_star = [subviz.solve(instance, "astar-mod") for instance in cases]
    counts = [run.nodes for run in a_star]
    assert 17_800 / 2 < np.mean(counts) < 17_800 * 2
    assert min(counts) < 17_800 < max(counts)
    assert np.mean([subviz.solve(instance, "bb-icg").nodes for instance in cases]) == pytest.approx(27, rel=0.3)
    timeline = Timeline.of(a_star[0])
    assert a_star[0].nodes == timeline.tree.size
    assert timeline.column("expanded")[-1] == len(timeline.moments(ev.Expanded)) < a_star[0].nodes / 5


@pytest.mark.parametrize(
    ("kind", "n", "k", "table_2"), [("loc", 30, 5, 0.81), ("loc", 40, 5, 0.83), ("cov", 55, 5, 0.98)]
)
def test_9_astar_dom_takes_the_smaller_bound_and_has_table_2s_share_of_the_nodes(kind, n, k, table_2):
    cases = [subviz.generate(kind, n, k, seed=seed) for seed in range(1, 6)]
    mod, dom = (sum(subviz.solve(instance, name).nodes for instance in cases) for name in ("astar-mod", "astar-dom"))
    assert dom / mod == pytest.approx(table_2, abs=0.08)
    f, sites = cases[0].data.formulate()[0], np.arange(n)
    children = f.child_bounds((), sites, k, dominant=True)
    for site in range(n - k):
        h = min(each((site,), sites[site + 1 :], k - 1) for each in (f.h_mod, f.h_dom))
        assert children[site] == pytest.approx(f.value((site,)) + h)


@pytest.mark.parametrize("algorithm", [name for name, entry in CATALOG.items() if entry.tree and entry.in_paper])
@given(instance=instances(most_sites=10))
def test_every_bound_of_a_node_holds_for_its_subtree(algorithm, instance):
    check_node_bounds(played(instance, algorithm, lam=1))


@pytest.mark.parametrize("algorithm", ["bb-icg", "bb-icg+"])
def test_the_bounds_hold_in_a_deep_tree(algorithm):
    timeline = played(subviz.generate("loc", 14, 4, seed=5), algorithm, lam=1)
    assert timeline.tree.size > 8
    check_node_bounds(timeline)


def check_node_bounds(timeline):
    instance, tree = timeline.instance, timeline.tree
    matrix, claims = benefit_matrix(instance), list(enumerate(tree.first_bound[: tree.size]))
    claims += [
        (event.node, event.z if isinstance(event, ev.Solved) else event.bound)
        for event in timeline.events
        if isinstance(event, ev.Solved | ev.Bounded | ev.Pruned) and event.node >= 0
    ]
    for node, bound in claims:
        fixing = tree.fixing(node, 0)
        if timeline.algorithm.tree == "best-first":  # Only later sites may follow, and they may be too few.
            later = [site for site in fixing.free(instance.n) if site > tree.site[node]]
            fixing = fixing.excluding(*set(fixing.free(instance.n)) - set(later))
        size = min(instance.k, instance.n - len(fixing.outside))
        assert bound >= max(value_of(matrix, chosen) for chosen in feasible_sets(instance.n, size, fixing)) - 1e-9


def test_lazy_greedy_picks_what_plain_greedy_picks_with_fewer_gains():
    instance = subviz.generate("loc-map", 60, 8, seed=2)
    matrix, chosen = benefit_matrix(instance), ()
    for _ in range(8):
        chosen += (max(range(60), key=lambda site, chosen=chosen: value_of(matrix, (*chosen, site))),)
    picks = [pick for _, pick in of_kind(played(instance, "greedy"), ev.Picked)]
    assert tuple(pick.site for pick in picks) == chosen
    assert sum(pick.evaluated for pick in picks) < 0.7 * 8 * 60


@given(instance=instances())
def test_no_exchange_improves_local_search(instance):
    run, matrix = subviz.solve(instance, "local-search"), benefit_matrix(instance)
    neighbours = [
        other
        for other in feasible_sets(instance.n, instance.k, instance.fixing)
        if len(set(other) - set(run.chosen)) <= 1
    ]
    assert max(value_of(matrix, other) for other in neighbours) == pytest.approx(run.value)
