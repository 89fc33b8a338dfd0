"""Every finding of a plan, against enumeration."""

import math
import re
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subviz
from subviz.planning import summaries
from subviz.planning.brief import Brief, least_moves, possible_sizes
from subviz.planning.planner import Planner
from subviz.planning.report import as_text
from tests.oracle import feasible_sets, instances, other_instances, plain_f


@st.composite
def costs(draw):
    """With ties, unreachable pairs, and a huge number that stands for "too far"."""
    random, n = np.random.default_rng(draw(st.integers(0, 2**32))), draw(st.integers(2, 10))
    matrix = random.integers(1, 9, (12, n)) + draw(st.sampled_from([0, 1])) * random.random((12, n))
    matrix[random.random(matrix.shape) < 0.3] = draw(st.sampled_from([5, math.inf, 1e12]))
    matrix[np.arange(12), random.integers(n, size=12)] = 4
    return subviz.Instance.from_costs(matrix, draw(st.integers(1, n)), weights=random.integers(1, 5, 12))


@st.composite
def functions(draw):
    inner = draw(instances(7))
    f = plain_f(inner)
    return subviz.Instance.from_function(lambda chosen: f(chosen), inner.n, inner.k)


def ranking(instance):
    """A set's rank, in which less is better, and its value."""
    if not instance.data.minimizing:
        f = plain_f(instance) if instance.m else lambda chosen: instance.data.callables.value(frozenset(chosen))
        return lambda chosen: ((0, -f(chosen)), f(chosen))

    def rank(chosen):
        paid = instance.data.matrix[:, list(chosen)].min(axis=1) * instance.data.weights
        return (np.isinf(paid).sum(), total := paid[np.isfinite(paid)].sum()), total

    return rank


def best_values(instance, k, count=1, allowed=lambda chosen: True):
    ranked = sorted(map(ranking(instance), filter(allowed, feasible_sets(instance.n, k, instance.fixing))))
    return pytest.approx([value for _, value in ranked[:count]], rel=1e-9, abs=1e-300)


@settings(max_examples=150)
@given(instance=instances(10) | other_instances() | costs() | functions(), data=st.data())
def test_every_finding(instance, data):
    sizes, count = possible_sizes(instance), data.draw(st.sampled_from([1, 3, 12, 40]))
    today = tuple(sorted(data.draw(st.sets(st.integers(0, instance.n - 1), min_size=1))))
    most = data.draw(st.none() | st.integers(least_moves(instance, today), len(today)))
    plan = Planner(Brief.of(instance, (sizes[0], sizes[-1]), instance.site_labels(today), most, count)).execute()

    def moving(most):
        return lambda chosen: most is None or len(set(today) - set(chosen)) <= most

    every = [plan.answer, *plan.sizes.values(), *plan.runners_up, *plan.moves.values()]
    assert all(instance.fixing.admits(each.chosen, instance.n, len(each.chosen)) for each in every)
    assert [each.value for each in (*every, plan.today)] == pytest.approx(
        [ranking(instance)(each.chosen)[1] for each in (*every, plan.today)]
    )
    assert [plan.answer.value] == best_values(instance, instance.k, 1, moving(most)) and moving(most)(
        plan.answer.chosen
    )
    assert [each.value for each in plan.runners_up] == best_values(instance, instance.k, count, moving(most))
    assert len({each.chosen for each in plan.runners_up}) == len(plan.runners_up)
    assert plan.runners_up[0].chosen == plan.answer.chosen
    assert list(plan.sizes) == list(sizes) and plan.moves
    for k, choice in plan.sizes.items():
        assert [choice.value] == best_values(instance, k) and len(choice.chosen) == k
    for allowed, choice in plan.moves.items():
        assert [choice.value] == best_values(instance, instance.k, 1, moving(allowed)) and moving(allowed)(
            choice.chosen
        )
    rounded = instance.data.minimizing and instance.data.matrix.max() > 1e9
    assert (all(each.proven for each in every) and plan.stop_reason == "completed") or rounded
    assert as_text(plan)


@pytest.mark.parametrize(("kind", "seed"), [("loc", 1), ("cov", 2), ("loc-map", 3), ("inf", 4)])
def test_instances_that_need_a_real_search(kind, seed):
    instance, today = subviz.generate(kind, 18, 6, seed=seed, probability=0.15), (0, 2, 4, 6, 8, 10)
    plan = Planner(Brief.of(instance, None, instance.site_labels(today), None, 25)).execute()
    values = {chosen: plain_f(instance)(chosen) for chosen in feasible_sets(18, 6)}
    assert [each.value for each in plan.runners_up] == pytest.approx(sorted(values.values(), reverse=True)[:25])
    for most, choice in plan.moves.items():
        assert choice.value == pytest.approx(
            max(f for chosen, f in values.items() if len(set(today) - set(chosen)) <= most)
        )


TOWNS = subviz.Instance.from_costs(
    [[2, 9, 30], [4, 3, 30], [25, 20, 1], [math.inf, math.inf, 8]],
    2,
    weights=[10, 20, 30, 40],
    sites="ABC",
    clients="wxyz",
)


def test_the_result_and_its_words():
    plan = subviz.plan(TOWNS, sweep=(1, 3), baseline=["A", "B"], alternatives=2, within=4)
    result = plan.result()
    assert set(result) == {*subviz.solve(TOWNS).result(), "sweep", "baseline", "alternatives", "within"}
    assert (result["value"], result["selected"], result["within"]) == (450, ["A", "C"], 0.6)
    assert result["baseline"] == {"value": 680, "selected": ["A", "B"], "unserved": ["z"]}
    assert result["alternatives"] == [{"value": 450, "selected": ["A", "C"]}, {"value": 500, "selected": ["B", "C"]}]
    assert result["sweep"][2] == {"k": 3, "status": "optimal", "value": 430, "bound": 430, "selected": ["A", "B", "C"]}
    text = as_text(plan)
    for words in (
        "It opens C, and closes B.",
        "Better off: 2 clients (weight 70, 70 %). Worse off: 1 client (weight 20, 20 %).",
        "All 2 sets have C.",
        "1 more client can be served",
        "Doing as well as today's 2 takes 1 site.",
        "Within 4: 60 % of the weight, against 30 % today.",
    ):
        assert words in text


def test_it_says_when_fewer_do_as_well():
    instance = subviz.Instance.from_covers([[0, 1], [2], [1], [0], [2]], 4, weights=[1, 1, 1], sites="ABCDE")
    assert summaries.fewer(subviz.plan(instance, sweep=(1, 5))) == "Fewer do as well: 2 sites, namely A and B."
    assert "2 of these sites would do as well" in summaries.fewer(subviz.plan(instance))


@pytest.mark.parametrize(
    ("asked", "complaint"),
    [
        ({"baseline": ["A", "Z"]}, "no site 'Z'"),
        ({"baseline": ["A", "A"]}, "'A' twice"),
        ({"baseline": []}, "no sites"),
        ({"sweep": (0, 2)}, "first k"),
        ({"sweep": (2, 1)}, "last k"),
        ({"sweep": (1, 4)}, "last k"),
        ({"sweep": 3}, "first and its last"),
        ({"max_moves": 1}, "--baseline"),
        ({"baseline": "ABC", "max_moves": 0}, "no site 'ABC'"),
        ({"baseline": ["A", "B", "C"], "max_moves": 0}, "drops at least 1"),
        ({"alternatives": 0}, "alternatives"),
        ({"within": -1}, "--within"),
    ],
)
def test_a_bad_brief_is_refused(asked, complaint):
    with pytest.raises(subviz.InputError, match=complaint):
        subviz.plan(TOWNS, **asked)


def test_coverage_keeps_its_costs_but_its_file_does_not(tmp_path):
    covering = subviz.Instance.from_costs(TOWNS.data.matrix, 2, weights=[10, 20, 30, 40], radius=5, clients="wxyz")
    assert [subviz.plan(covering, within=limit).result()["within"] for limit in (2, 7, 8)] == [0.4, 0.6, 1]
    text = as_text(subviz.plan(covering))
    assert "60 % of the weight within 5" in text and re.search(r"Farthest\n.*\n +z +3 +8 ", text)
    subviz.save(covering, tmp_path / "a.json")
    with pytest.raises(subviz.InputError, match="radius, 4"):
        subviz.plan(subviz.load(tmp_path / "a.json"), within=6)


@pytest.mark.parametrize("kind", ["cov", "features"])
@pytest.mark.parametrize("stop", ["time_limit", "stopped"])
def test_what_is_not_proven_says_so_with_a_valid_bound(kind, stop):
    instance = subviz.generate(kind, 400, 25, seed=1, probability=0.04)
    brief = Brief.of(instance, (23, 26), instance.sites[:25], 20, 3, None, 0.3 if stop == "time_limit" else None)
    subviz.plan(subviz.generate(kind, 5, 2))
    planner = Planner(brief)
    if stop == "stopped":
        threading.Timer(0.3, planner.control.stop).start()
    plan = planner.execute()
    result = plan.result()
    assert (result["status"], result["stop_reason"]) == ("feasible", stop) and brief.moves(plan.answer.chosen) <= 20
    assert plan.answer.bound > plan.answer.value and "Not proven" in as_text(plan)
    assert (len(result["sweep"]), bool(result["alternatives"])) == ((4, True) if stop == "time_limit" else (0, False))
    for entry in result["sweep"]:
        assert (
            entry["status"] == "feasible"
            and entry["bound"] >= subviz.solve(instance.what_if(k=entry["k"]), "local-search").value
        )
