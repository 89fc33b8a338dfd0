"""The means for real sizes, made to work on instances that are small enough to check."""

import json
import math
import threading

import numpy as np
import pytest

import subviz
from subviz.algorithms.core import events as ev
from subviz.problem.geometry import Ruler
from subviz.problem.objectives.location.points import of_points
from tests.algorithms.test_lagrangian import KINDS, sample
from tests.oracle import SHARED, benefit_matrix, feasible_sets, milp_optimum, needs_shared


def on_points(seed, m, n, k, ruler):
    """The instance, and its costs by the textbook formulas."""
    random = np.random.default_rng(seed)
    sites = random.integers(0, 12, (n, 2)) * 5.0 if seed % 2 else random.normal(30, 12, (n, 2))
    clients, weights = sites if m == n else random.uniform(0, 60, (m, 2)), random.integers(1, 2 + seed % 3, m)
    costs = np.linalg.norm(clients[:, None] - sites, axis=2) / (10**0.5 if ruler.metric == "att" else 1)
    if ruler.metric == "globe":
        (east, north), (longitude, latitude) = np.radians(clients).T[:, :, None], np.radians(sites).T
        turn = (
            np.sin((north - latitude) / 2) ** 2 + np.cos(north) * np.cos(latitude) * np.sin((east - longitude) / 2) ** 2
        )
        costs = 2 * 6371.0088 * np.arcsin(np.sqrt(turn))
    costs = {"none": costs, "floor": np.floor(costs), "nearest": np.floor(costs + 0.5), "ceil": np.ceil(costs - 1e-12)}[
        ruler.rounding
    ]
    return subviz.Instance.of(of_points(clients, sites, ruler, weights=weights), k), costs * weights[:, None]


RULERS = [Ruler(), Ruler("plane", "floor"), Ruler("plane", "nearest"), Ruler("att", "ceil"), Ruler("globe")]


@pytest.mark.parametrize("ruler", RULERS, ids="-".join)
@pytest.mark.parametrize("algorithm", ["lagrangian", "depth-first", "astar-dom", "bb-icg+"])
def test_points_give_the_enumerated_optimum(all_large, ruler, algorithm):
    for seed in range(4 if algorithm == "lagrangian" else 1):
        instance, costs = on_points(seed, 40 if seed < 2 else 14, 14, 1 + (seed + 2) % 4, ruler)
        instance = instance.what_if(keep=["2"], exclude=["5"]) if seed == 1 else instance
        best = min(
            costs[:, chosen].min(axis=1).sum() for chosen in map(list, feasible_sets(14, instance.k, instance.fixing))
        )
        run = subviz.solve(instance, algorithm)
        assert (run.status, run.value) == ("optimal", pytest.approx(best, rel=1e-9))


def test_blocks_of_points_give_what_the_matrix_gives():
    instance, costs = on_points(2, 700, 300, 5, Ruler())
    (f, conversion), chosen = instance.data.formulate(), tuple(range(0, 300, 3))
    paid = costs[:, chosen].min(axis=1)
    assert conversion.shown(f.value(chosen)) == pytest.approx(paid.sum()) == instance.data.value(chosen)
    assert f.gains(chosen, np.arange(300)) == pytest.approx(np.maximum(paid[:, None] - costs, 0).sum(axis=0), abs=1e-7)
    sites, _ = f.favourites(f.order[:64], np.arange(300), 9)
    assert np.array_equal(sites, np.argsort(costs[f.order[:64]])[:, :9])


@pytest.mark.repeats(3)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("threads", [1, 3])
def test_every_bound_holds(all_large, kind, threads):
    for seed in range(3):
        instance = sample(kind, 20, 5, seed)
        best = benefit_matrix(instance)[:, list(feasible_sets(20, 5, instance.fixing))].max(axis=2).sum(axis=0).max()
        run = subviz.solve(instance, threads=threads)
        assert (run.status, run.value) == ("optimal", pytest.approx(best, rel=1e-11))
        assert min(run.recording.stamp(moment).bound for moment in range(len(run.recording.events))) >= best * (
            1 - 1e-11
        )


def test_short_rows_grow_past_a_long_tie():
    """Each client has one favourite, and then more equal sites than its row starts with."""
    random = np.random.default_rng(0)
    benefits = np.where(random.random((900, 400)) < 0.06, 6.0, 1.0)
    benefits[np.arange(900), random.integers(0, 400, 900)] = 9
    instance = subviz.Instance.from_benefits(benefits, 100)
    run = subviz.solve(instance, time_limit=20)
    assert (run.status, run.value) == ("optimal", milp_optimum(subviz.Instance.from_benefits(benefits - 1, 100)) + 900)


def test_plans_hold_too(all_large):
    instance, costs = on_points(3, 30, 14, 5, Ruler("plane", "floor"))
    values = {chosen: costs[:, list(chosen)].min(axis=1).sum() for chosen in feasible_sets(14, 5)}
    result = subviz.plan(instance, baseline=instance.sites[:6], max_moves=3, alternatives=8).result()
    allowed = sorted(value for chosen, value in values.items() if sum(site < 6 for site in chosen) >= 3)
    assert [each["value"] for each in result["alternatives"]] == allowed[:8]


@pytest.fixture
def town(tmp_path):
    points = np.random.default_rng(5).integers(0, 4000, (900, 2))
    (tmp_path / "town.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in points))
    return subviz.load(tmp_path / "town.csv", k=40, rounding="floor")


def test_a_thread_count_repeats_its_run_and_all_agree_on_the_value(town, monkeypatch):
    monkeypatch.setattr("subviz.algorithms.lagrangian.cutting._PATIENCE", 0)  # Cuts at the root might leave no tree.
    one, two, again = (subviz.solve(town, threads=threads) for threads in (1, 2, 2))
    assert one.status == two.status == "optimal" and one.value == two.value and two.nodes > 1
    assert (two.recording.events, two.oracle_calls) == (again.recording.events, again.oracle_calls)
    assert not [thread for thread in threading.enumerate() if "subviz pool" in thread.name]


def test_a_saved_run_holds_the_points_and_no_matrix(town, tmp_path):
    run = subviz.solve(town, time_limit=0, threads=2)
    assert (run.stop_reason, len(run.chosen)) == ("time_limit", 40) and run.bound <= run.value
    subviz.save(run, path := tmp_path / "run.json")
    assert path.stat().st_size < 200_000 and "costs" not in json.loads(path.read_text())["instance"]
    again = subviz.load_run(path)
    assert (again.instance.fingerprint, again.value, again.settings.threads) == (town.fingerprint, run.value, 2)


def test_a_far_point_does_not_round_the_others_away(all_large):
    points = np.append(np.random.default_rng(0).random((12, 2)), [[1e11, 0]], axis=0)
    costs = np.linalg.norm(points[:, None] - points, axis=2)
    run = subviz.solve(subviz.Instance.of(of_points(points, points, Ruler()), 4))
    best = min(math.fsum(costs[:, list(chosen)].min(axis=1)) for chosen in feasible_sets(13, 4))
    assert (run.status, run.value) == ("optimal", pytest.approx(best))


def test_dominated_sites_are_dropped_at_the_root(all_large):
    instance = subviz.Instance.from_covers([[0, 1], [0, 1], [1], [1, 2], [2, 3], [], [3, 0]], 2, weights=[1, 2, 3, 4])
    run = subviz.solve(instance)
    assert next(event for event in run.recording.events if type(event) is ev.Fixed).outside == (1, 2, 5)
    assert run.value == 10


@needs_shared
@pytest.mark.parametrize(
    ("name", "k", "cost"), [("u1432", 100, 243793), ("d2103", 300, 90471), ("rl5934", 1500, 373566)]
)
def test_published_optima(name, k, cost):
    run = subviz.solve(subviz.load(SHARED / "data" / "records" / f"{name}.tsp", k=k, rounding="floor"))
    assert (run.status, run.value) == ("optimal", cost)
