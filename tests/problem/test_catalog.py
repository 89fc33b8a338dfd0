"""Influence, information and variety: against their definitions, and their refusals."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import subviz
from subviz import Instance
from subviz.algorithms.catalog import CATALOG
from subviz.files.report import service_lines
from subviz.problem.objectives.catalog import RECIPES
from tests.oracle import optimum, other_instances, plain_f


@pytest.mark.parametrize("algorithm", [name for name, entry in CATALOG.items() if not entry.needs_matrix])
@given(instance=other_instances())
@settings(max_examples=40)
def test_every_algorithm_holds_the_enumerated_optimum_between_its_bounds(algorithm, instance):
    run, best = subviz.solve(instance, algorithm, lam=3), optimum(instance)
    assert run.value == pytest.approx(plain_f(instance)(run.chosen), rel=1e-9)
    assert run.value * (1 - 1e-9) <= best <= run.bound * (1 + 1e-9)
    assert run.status == "optimal" or not CATALOG[algorithm].exact


@given(instance=other_instances())
def test_gains_and_constraints_are_differences_of_the_plain_function(instance):
    (fast, _), plain, sites = instance.data.formulate(), plain_f(instance), np.arange(instance.n)
    chosen = tuple(range(0, instance.n, 2))
    gains = [plain({*chosen, site}) - plain(chosen) for site in sites]
    slack = 1e-9 * plain(sites)
    assert fast.gains(chosen, sites) == pytest.approx(gains, abs=slack)
    assert fast.cuts([chosen])[1][0] == pytest.approx(gains, abs=slack)
    assert subviz.evaluate(instance, chosen) == pytest.approx(plain(chosen), abs=slack)


@pytest.mark.parametrize("kind", RECIPES)
def test_each_kind_is_saved_whole_and_reported(kind, tmp_path):
    run = subviz.solve(subviz.generate(kind, 9, 3, seed=1))
    subviz.save(run, tmp_path / "run.json")
    again = subviz.load_run(tmp_path / "run.json")
    assert (again.result(), again.instance.fingerprint) == (run.result(), run.instance.fingerprint)
    assert run.algorithm == ("lagrangian" if kind[:3] in ("loc", "cov") else "depth-first")
    assert f"{run.value:.6g}" in service_lines(run.instance, run.chosen)[0]


def test_influence_is_generated_as_the_paper_describes():
    matrix = subviz.generate("inf", 200, 5).data.matrix
    assert matrix.shape == (201, 200)
    assert ((matrix > 0).mean(), matrix[matrix > 0].mean()) == pytest.approx((0.1, 0.5), rel=0.05)


def test_readings_give_their_correlations_and_noise_is_a_tenth_of_the_mean_variance():
    readings = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 4)) * [1, 1e9, 1e-9, 5], columns=list("abcd"))
    instance = Instance.from_readings(readings, 2)
    assert instance.data.covariance == pytest.approx(readings.corr().to_numpy())
    assert (instance.sites, instance.data.noise) == (tuple("abcd"), pytest.approx(0.1))
    assert Instance.from_covariance([[2, 1], [1, 4]], 1).data.noise == pytest.approx(0.3)


def test_what_is_explained_at_a_place_follows_from_conditioning():
    instance = Instance.from_covariance([[1, 0.5], [0.5, 1]], 1, noise=0.25)
    assert instance.service([0]).amount == pytest.approx([1 / 1.25, 0.25 / 1.25])


@pytest.mark.parametrize(
    ("make", "table", "complaint"),
    [
        (Instance.from_probabilities, [[0.2, 1.5]], "target '1' at source '2' is 1.5. Give a number from 0 to 1"),
        (Instance.from_features, [[1, 2], [-1, 0]], "candidate '2' at feature '1' is -1"),
        (Instance.from_covariance, [[1, 0, 0], [0, 1, 0]], "square"),
        (Instance.from_covariance, [[1, 0.5], [0.2, 1]], "'1' with '2' is 0.5, but the other way round it is 0.2"),
        (Instance.from_covariance, [[1, 0], [0, -1]], "variance of '2' is -1"),
        (Instance.from_covariance, [[1, 3], [3, 4]], "allow at most 2"),
        (Instance.from_covariance, [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]], "negative eigenvalue -0.8"),
        (Instance.from_covariance, [[0, 0], [0, 0]], "Every variance is 0"),
        (Instance.from_readings, [[1, 2], [1, 3]], "'1' never vary"),
        (Instance.from_readings, [[1, np.nan], [2, 3]], "observation '1' at sensor '2' is nan"),
        (lambda table, k: Instance.from_covariance(table, k, noise=0), [[1]], "The noise is 0"),
    ],
)
def test_unfit_numbers_are_refused_with_their_cell_or_reason(make, table, complaint):
    with pytest.raises(subviz.InputError, match=complaint):
        make(table, 1)


def test_any_selection_is_evaluated_by_labels_or_places():
    instance = Instance.from_costs([[4, 9, np.inf], [6, 3, 8]], 1, sites=["a", "b", "0"])
    assert subviz.evaluate(instance, ["a", "b"]) == subviz.evaluate(instance, np.array([1, 0])) == 7
    with pytest.warns(UserWarning, match="leaves out 1"):
        assert subviz.evaluate(instance, ["0"]) == 8
    for sites, complaint in ((["c"], "no site 'c'"), ([3], "from 0 to 2"), ([0, "a"], "twice"), ("ab", "a list")):
        with pytest.raises(subviz.InputError, match=complaint):
            subviz.evaluate(instance, sites)
