"""Every algorithm against enumeration."""

import numpy as np
import pytest
from hypothesis import given, settings

from subviz import load_run, save
from subviz.algorithms.catalog import CATALOG
from subviz.problem.generators import generate
from subviz.problem.instance import Instance
from subviz.runs.solving import solve
from tests.oracle import benefit_matrix, feasible_sets, instances, optimum, value_of

EXACT = [
    (algorithm.name, bip)
    for algorithm in CATALOG.values()
    if algorithm.exact
    for bip in (("native", "highs", "pulp") if algorithm.uses_pool else ("auto",))
]


@pytest.mark.parametrize(("algorithm", "bip"), EXACT)
@given(instance=instances())
@settings(max_examples=40)
def test_exact_algorithms_equal_enumeration(algorithm, bip, instance):
    run = solve(instance, algorithm, bip=bip, lam=3)
    assert (run.status, run.stop_reason, run.gap) == ("optimal", "completed", 0)
    assert run.value == pytest.approx(optimum(instance), rel=1e-11)
    assert run.chosen in set(feasible_sets(instance.n, instance.k, instance.fixing))
    assert run.value == pytest.approx(value_of(benefit_matrix(instance), run.chosen), rel=1e-12)


@pytest.mark.parametrize(("algorithm", "bip"), EXACT)
@pytest.mark.parametrize(("factor", "shift"), [(1e-7, 0), (1e9, 0), (1, 1e5)])
def test_the_units_of_the_data_do_not_matter(algorithm, bip, factor, shift):
    for seed in (1, 2):
        matrix = benefit_matrix(generate("loc", 10, 3, seed=seed))
        best = max(feasible_sets(10, 3), key=lambda chosen: value_of(matrix, chosen))
        run = solve(Instance.from_benefits(matrix * factor + shift, 3), algorithm, bip=bip)
        assert (run.status, run.chosen) == ("optimal", best)


@pytest.mark.parametrize("algorithm", CATALOG)
@given(instance=instances(most_sites=11))
def test_the_bounds_hold_the_optimum_at_every_event_and_only_close_in(algorithm, instance):
    run, best = solve(instance, algorithm, lam=2), optimum(instance)
    stamps = [run.recording.stamp(index) for index in range(len(run.recording.events))]
    values, bounds = np.array([(stamp.value, stamp.bound) for stamp in stamps]).T
    slack = 1e-11 * best
    assert (values <= best + slack).all()
    assert (bounds >= best - slack).all()
    assert np.isfinite(bounds).all()
    assert (values[1:] >= values[:-1]).all()
    assert (bounds[1:] <= bounds[:-1] + slack).all()
    assert run.status == "feasible" or run.value == pytest.approx(best)


@pytest.mark.parametrize("algorithm", [name for name, entry in CATALOG.items() if not entry.needs_matrix])
@given(instance=instances())
@settings(max_examples=25)
def test_a_callable_gives_what_its_matrix_gives(algorithm, instance):
    matrix = benefit_matrix(instance)
    own = Instance.from_function(lambda chosen: value_of(matrix, chosen) - 3, instance.n, instance.k)
    outside, inside = ([instance.sites[site] for site in sites] for sites in instance.fixing)
    run = solve(own.what_if(keep=inside, exclude=outside), algorithm)
    assert run.value - 1e-9 <= optimum(instance) - 3 <= run.bound + 1e-9
    assert run.status == "optimal" or not CATALOG[algorithm].exact


@pytest.mark.parametrize("algorithm", ["astar-dom", "icg", "lagrangian", "milp"])
@pytest.mark.parametrize("far", [(1e12, 1e12), (1e9, 1e40), (999_999_999, np.inf)])
def test_huge_costs_never_make_a_wrong_answer_optimal(algorithm, far, tmp_path):
    """Most pairs are too far, so greedy often pays a huge cost where the optimum does not."""
    for seed in range(60):
        random = np.random.default_rng(seed)
        costs, weights = random.integers(1, 10, (8, 7)).astype(float), random.integers(1, 50, 8)
        costs = np.where(random.random((8, 7)) < 0.55, random.choice(far, (8, 7)), costs)
        instance = Instance.from_costs(costs, 2 + seed % 2, weights=weights)
        paid = [costs[:, list(chosen)].min(axis=1) * weights for chosen in feasible_sets(7, instance.k)]
        unserved, least = min((np.isinf(each).sum(), each[np.isfinite(each)].sum()) for each in paid)
        run = solve(instance, algorithm)
        assert len(run.unserved) == unserved
        assert run.bound <= least * (1 + 1e-6)
        assert run.status == "optimal" or unserved or algorithm == "milp"
        assert run.status == "feasible" or run.value == pytest.approx(least, rel=1e-6)
        if seed % 10 == 0:
            save(run, tmp_path / "run.json")
            assert load_run(tmp_path / "run.json").result() == run.result()


@pytest.mark.parametrize(("neighbours", "k"), [(300, 299), (20, 280)])
def test_a_tiny_optimum_beside_ordinary_costs_is_still_proven(neighbours, k):
    random = np.random.default_rng(0)
    points = random.random((300, 2))
    costs = np.linalg.norm(points[:, None] - points, axis=2)
    costs[costs > np.sort(costs, axis=1)[:, [neighbours - 1]]] = np.inf
    weights = random.integers(1, 5000, 300)
    instance = Instance.from_costs(costs, k, weights=weights)
    run, stopped = solve(instance), solve(instance, time_limit=0)
    assert run.status == "optimal"
    assert run.value >= np.sort(np.sort(costs, axis=1)[:, 1] * weights)[: 300 - k].sum() * (1 - 1e-12)
    assert len(stopped.selected) == k
    assert stopped.bound <= run.value


@pytest.mark.parametrize("algorithm", ["astar-mod", "bb-icg+", None])
@pytest.mark.parametrize("far", [np.inf, 1e9, 1e15, 1e40])
def test_costs_with_unreachable_pairs(algorithm, far):
    for seed in range(12):
        random = np.random.default_rng(seed)
        costs, weights = random.random((9, 8)), random.random(9)
        costs[random.random((9, 8)) < (0.75 if far == np.inf else 0.3)] = far
        costs[:, seed % 8] = costs[:, seed % 8] if far == np.inf else 1 + random.random(9)

        def rank(chosen, costs=costs, weights=weights):
            paid = costs[:, list(chosen)].min(axis=1)
            return np.isinf(paid).sum(), (paid * weights)[np.isfinite(paid)].sum()

        run = solve(Instance.from_costs(costs, 3, weights=weights), algorithm)
        assert run.status == "optimal"
        assert rank(run.chosen) == pytest.approx(min(map(rank, feasible_sets(8, 3))), rel=1e-9)
        assert run.value == run.bound == pytest.approx(rank(run.chosen)[1])
