"""The depth-first search, step by step and compiled, and what it asks of a user's function."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subviz
from subviz import Instance
from subviz.algorithms.core import subtrees
from subviz.algorithms.core.events import Pruned
from subviz.problem.objectives.function import oracle
from subviz.problem.subtree import Subtree
from tests.oracle import SHARED, instances, milp_optimum, needs_shared, optimum, other_instances, plain_f


def searched(instance):
    """The best value by the compiled search alone, from no incumbent."""
    f, best = instance.data.formulate()[0], [-1.0]
    subtree = Subtree.of(f, instance.allowed.room(), None)
    for chosen in subtree.better_sets(lambda: best[0] + 1e-12 * abs(best[0])):
        assert len(set(chosen)) == instance.k
        best[0] = max(best[0], f.value(chosen))
    return best[0]


@given(instance=st.one_of(instances(most_sites=12), other_instances(most_sites=13)))
@settings(max_examples=250)
def test_the_compiled_search_equals_enumeration(instance):
    if len(instance.fixing.inside) < instance.k:
        assert searched(instance) == pytest.approx(optimum(instance), rel=1e-9)


@pytest.mark.parametrize("noise", [1e-5, 0.01, 10])
@pytest.mark.parametrize("rank", [4, 40])
def test_the_relaxation_of_information_holds_where_many_sensors_are_chosen(noise, rank):
    for seed in range(4):
        factors = np.random.default_rng(seed).normal(size=(rank, 15))
        instance = Instance.from_covariance(factors.T @ factors / rank, 11, noise=noise)
        best, f = optimum(instance), instance.data.formulate()[0]
        assert searched(instance) == pytest.approx(best, rel=1e-9)
        assert best - 1e-7 <= Subtree.of(f, instance.allowed.room(), None).bound(-1) <= f.h_mod((), np.arange(15), 11)


@pytest.mark.parametrize("algorithm", ["depth-first", "lagrangian"])
@pytest.mark.parametrize(("kind", "n", "k"), [("loc", 32, 6), ("cov", 60, 7), ("cov-map", 50, 6), ("loc-map", 30, 6)])
def test_a_run_that_hands_subtrees_over_equals_the_milp(algorithm, kind, n, k, monkeypatch):
    monkeypatch.setattr(subtrees, "_NODES_IF_MANY", 0)
    instance = subviz.generate(kind, n, k, seed=2).what_if(keep=["3"], exclude=["1", "2"], k=k + 1)
    run = subviz.solve(instance, algorithm)
    assert (run.status, run.value) == ("optimal", pytest.approx(milp_optimum(instance), rel=1e-9))


@pytest.mark.parametrize("kind", ["inf", "features", "info"])
def test_it_equals_a_star_beyond_enumeration(kind):
    instance = subviz.generate(kind, 34, 6, seed=5, probability=0.3)
    run = subviz.solve(instance)
    assert (run.status, run.value) == ("optimal", pytest.approx(subviz.solve(instance, "astar-mod").value, rel=1e-11))
    assert kind == "features" or any(
        type(event) is Pruned and event.source == "search" for event in run.recording.events
    )


def test_a_stop_inside_the_compiled_search_leaves_a_valid_bound():
    run = subviz.solve(subviz.generate("inf", 400, 30, seed=1), time_limit=0.3)
    assert (run.status, run.stop_reason) == ("feasible", "time_limit")
    assert run.value < run.bound <= 401
    assert run.nodes > 100


def counting(instance, **options):
    asked, plain = Counter(), plain_f(instance)

    def function(chosen):
        asked[chosen] += 1
        return plain(chosen)

    return Instance.from_function(function, instance.n, instance.k, **options), asked


@pytest.mark.parametrize("algorithm", [None, "astar-dom", "icg"])
def test_no_value_is_asked_for_twice(algorithm):
    instance = subviz.generate("inf", 16, 4, seed=1, probability=0.3)
    own, asked = counting(instance)
    checking = len(asked)
    run = subviz.solve(own, algorithm)
    assert run.value == pytest.approx(optimum(instance))
    assert (max(asked.values()), run.oracle_calls) == (1, len(asked) - checking)


def test_without_memory_it_asks_again(monkeypatch):
    monkeypatch.setattr(oracle, "_MEMORY", 2000)
    own, asked = counting(instance := subviz.generate("inf", 12, 4, seed=1, probability=0.3))
    assert subviz.solve(own).value == pytest.approx(optimum(instance))
    assert max(asked.values()) > 1


def test_gains_may_come_in_batches_and_must_agree_with_the_function():
    instance = subviz.generate("features", 18, 5, seed=1)
    plain, batches = plain_f(instance), []

    def gains(chosen, candidates):
        batches.append(len(candidates))
        return [plain({*chosen, site}) - plain(chosen) for site in candidates]

    own, asked = counting(instance, gains=gains)
    checking = len(asked)
    assert subviz.solve(own).value == pytest.approx(optimum(instance))
    assert len(asked) - checking < sum(batches) / 3
    for wrong, complaint in (
        (lambda _, sites: [0.01] * len(sites), "Make the two agree"),
        (lambda *_: [], "one for each"),
    ):
        with pytest.raises(subviz.InputError, match=complaint):
            counting(instance, gains=wrong)


def test_an_option_of_bb_icg_without_an_algorithm_still_means_that_method():
    own, _ = counting(subviz.generate("cov", 8, 3))
    runs = [subviz.solve(own), subviz.solve(own, lam=2), subviz.solve(own, bip="native")]
    assert [run.algorithm for run in runs] == ["depth-first", "bb-icg+", "bb-icg+"]


@needs_shared
def test_a_published_influence_instance_takes_few_calls():
    matrix = np.loadtxt(SHARED / "data" / "objectives" / "I.100.8.1.csv", delimiter=",")
    own, asked = counting(Instance.from_probabilities(matrix, 8))
    run = subviz.solve(own)
    assert (run.status, run.value) == ("optimal", pytest.approx(55.484988))
    assert asked.total() <= 20_000
