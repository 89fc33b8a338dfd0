"""The Lagrangian branch-and-bound against enumeration and a compact MILP, and its parts one by one."""

import itertools

import numpy as np
import pytest
from hypothesis import given

import subviz
from subviz.algorithms.core import events as ev
from subviz.algorithms.lagrangian import LISTING, heuristic_kernels, ranker, ranking, relaxation
from subviz.algorithms.lagrangian.grid import Grid
from subviz.problem.allowed import NO_TERMS
from subviz.problem.generators import generate
from subviz.problem.instance import Instance
from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.tolerance import Tolerance
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.solving import solve
from tests.oracle import SHARED, benefit_matrix, feasible_sets, instances, milp_optimum, needs_shared, value_of

DENSE = ("float", "integer", "decimal", "almost integer", "ties", "twins", "weighted", "map")
SPARSE = ("cover", "unit cover")
KINDS = DENSE + SPARSE


def distances(random, n):
    points = random.random((n, 2))
    return np.linalg.norm(points[:, None] - points, axis=2)


def sample(kind, n, k, seed):
    """An instance whose relaxation tends to have a gap. One in three has kept and excluded sites."""
    random, m = np.random.default_rng(seed), 2 * n
    if kind in SPARSE:
        covers = [np.flatnonzero(random.random(m) < 1.2 / k) for _ in range(n)]
        instance = Instance.from_covers(covers, k, weights=random.random(m) if kind == "cover" else np.ones(m))
    else:
        matrix = {
            "float": lambda: random.random((m, n)),
            "integer": lambda: random.integers(0, 30, (m, n)),
            "decimal": lambda: random.random((m, n)).round(2),
            "almost integer": lambda: random.integers(0, 5, (m, n)) + 1e-4 * (random.random((m, n)) < 0.05),
            "ties": lambda: random.integers(0, 2, (m, n)) * (random.random((m, n)) < 0.5) * random.random((m, 1)),
            "twins": lambda: np.tile(random.random((m, n // 2)), 2),
            "weighted": lambda: random.random((m, n)) * random.lognormal(0, 2, (m, 1)),
            "map": lambda: 2 - distances(random, n),
        }[kind]()
        instance = Instance.from_benefits(matrix, k)
    if seed % 3:
        return instance
    sites = [instance.sites[site] for site in random.permutation(instance.n)]
    return instance.what_if(keep=sites[:1], exclude=sites[1:4])


def check_every_claim(instance, run):
    """Replay the tree on a table of all sets. No event may be wrong about a set that beats the incumbent."""
    sets = np.array(list(feasible_sets(instance.n, instance.k, instance.fixing)))
    matrix = benefit_matrix(instance)
    values, slack = matrix[:, sets].max(axis=2).sum(axis=0), 1e-11 * matrix.max(axis=1).sum()
    has = np.zeros((len(sets), instance.n), bool)
    np.put_along_axis(has, sets, True, axis=1)
    below, made, incumbent = {0: np.ones(len(sets), bool)}, 1, -np.inf
    for index, event in enumerate(run.recording.events):
        assert all(line in listing.lines for listing, line in LISTING.path(event.step))
        assert run.recording.stamp(index).bound >= values.max() - slack
        better = values > incumbent + slack
        if isinstance(event, ev.Completed | ev.Swapped | ev.Improved | ev.Declined):
            (place,) = np.flatnonzero((sets == sorted(event.chosen)).all(axis=1))
            assert abs(event.value - values[place]) <= slack
        if isinstance(event, ev.Bounded | ev.Pruned | ev.Split):
            assert (values[below[event.node] & better] <= event.bound + slack).all()
        match event:
            case ev.Improved():
                incumbent = event.value
            case ev.Fixed(_, node, outside, inside):
                obeys = has[:, list(inside)].all(axis=1) & ~has[:, list(outside)].any(axis=1)
                assert obeys[below[node] & better].all()
                below[node] &= obeys
            case ev.Split(_, node, site):
                parent = below.pop(node)
                below[made], below[made + 1] = parent & ~has[:, site], parent & has[:, site]
                assert below[made].any()
                assert below[made + 1].any()
                made += 2
            case ev.Pruned():
                assert event.bound <= incumbent + slack
                del below[event.node]
    assert not below
    assert run.status == "optimal"
    assert incumbent >= values.max() - slack


@given(instance=instances(most_sites=11))
def test_every_claim_holds_on_degenerate_instances(instance):
    check_every_claim(instance, solve(instance, "lagrangian"))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("heuristics", [True, False])
def test_every_claim_holds_in_larger_trees(kind, heuristics, monkeypatch):
    """Without exchanges the incumbent is often poor, so that a false bound would cut off better sets."""
    if not heuristics:
        monkeypatch.setattr("subviz.algorithms.lagrangian.incumbents.swaps", lambda *_: ())
        monkeypatch.setattr(relaxation.Relaxation, "favourite", least_favourite)
        monkeypatch.setattr("subviz.algorithms.lagrangian.incumbents.polished", lambda *given: given[-1])
    seen = set()
    for seed in range(6):
        instance = sample(kind, 20, 4, seed)
        run = solve(instance, "lagrangian")
        check_every_claim(instance, run)
        seen |= set(map(type, run.recording.events))
    assert heuristics or {ev.Fixed, ev.Split} <= seen


def least_favourite(self):
    return self.room.filled(self.free)


@pytest.mark.repeats(3)
@pytest.mark.parametrize("kind", KINDS)
def test_it_equals_a_compact_milp(kind):
    n, k = (50, 8) if kind in (*SPARSE, "ties", "map") else (26, 6)
    for seed in (2, 3):
        instance = sample(kind, n, k, seed)
        run = solve(instance, "lagrangian")
        assert run.status == "optimal"
        assert run.value == pytest.approx(milp_optimum(instance), rel=1e-9)


@pytest.mark.parametrize("kind", ["float", "integer", "decimal"])
@pytest.mark.parametrize(("factor", "shift"), [(1e-100, 0), (1e-7, 0), (1 / 3, 0), (1e90, 0), (1, 1e5), (7, 0.1)])
def test_units_and_offsets_do_not_matter(kind, factor, shift):
    matrix = benefit_matrix(sample(kind, 40, 6, seed=1))
    plain, changed = (solve(Instance.from_benefits(g, 6), "lagrangian") for g in (matrix, matrix * factor + shift))
    assert changed.status == "optimal"
    assert value_of(matrix, changed.chosen) == pytest.approx(plain.value, rel=1e-9)


@pytest.mark.parametrize(
    ("benefits", "unit"),
    [
        ([0, 3, 7, 12], 1),
        ([50, 20, 30], 10),
        ([0.001, 0.734, 0.5], 0.001),
        ([1 / 7, 3 / 7, 2 / 7], 1 / 7),
        ([1, 2, 123_456_789], 1),
        ([1] * 30_000 + [0.5], 0.5),
        ([1, 2, 3 + 1e-9], 0),
        ([1, 2**0.5, 3**0.5], 0),
        ([1, 1e12], 0),
        ([1e-320, 3e-320], 0),
    ],
)
def test_a_unit_is_used_only_where_every_benefit_is_a_multiple(benefits, unit):
    f = MatrixObjective.dense(np.array([benefits], float))
    assert Grid.of(f, Tolerance.of(f)).unit == pytest.approx(unit, rel=1e-12, abs=0)


def test_a_bound_just_below_a_multiple_is_not_rounded_past_it():
    f = MatrixObjective.dense(np.array([[3.0, 7.0]]))
    grid = Grid.of(f, Tolerance.of(f))
    assert [grid.round_down(bound) for bound in (5 - 1e-13, 5, 5.999)] == [5, 5, 5]
    assert grid.round_down(grid.cutoff(4)) == 4


def restricted(ranked, fixing):
    return ranked.restricted(ranked.status(fixing), lambda: None)[0]


def test_sparse_and_dense_columns_rank_alike():
    random = np.random.default_rng(0)
    matrix = random.random((16, 9)) * (random.random((16, 9)) < 0.5)
    sites, rows = np.nonzero(matrix.T)
    start = np.searchsorted(sites, np.arange(10))
    sparse = MatrixObjective.sparse(start, rows.astype(np.int32), matrix[rows, sites], 16)
    fixing = Instance.from_benefits(matrix, 3).what_if(keep=["2"], exclude=["5"]).fixing
    one, other = (restricted(ranker.rank(f), fixing) for f in (sparse, MatrixObjective.dense(matrix)))
    assert all(map(np.array_equal, one.rows, other.rows))
    assert one.settled + one.benefits[one.start[1:] - 1].sum() == pytest.approx(matrix[:, 1].sum())


@pytest.mark.parametrize("kind", KINDS)
def test_the_best_exchange_is_the_best(kind):
    matrix = benefit_matrix(sample(kind, 12, 4, seed=1))
    ranked = ranker.rank(MatrixObjective.dense(matrix))
    for chosen in itertools.islice(feasible_sets(12, 4), 0, None, 40):
        taken, gain, serving = ranked.marks(chosen), np.zeros(12), np.empty_like(ranked.clients)
        heuristic_kernels.survey(*ranked.rows, taken, gain, serving)
        rise, _, _ = heuristic_kernels.best_swap(*ranked.rows, np.arange(12), taken, gain, serving, *NO_TERMS)
        best = max(value_of(matrix, {*chosen} - {old} | {new}) for old in chosen for new in range(12))
        assert value_of(matrix, chosen) + rise == pytest.approx(best)


@pytest.mark.parametrize("kind", ["loc", "cov"])
def test_events_repeat_and_slicing_changes_no_incumbent(kind, monkeypatch):
    instance = generate(kind, 70, 8, seed=2)
    events = solve(instance, "lagrangian").recording.events
    assert solve(instance, "lagrangian").recording.events == events
    for module, name in ((ranker, "SLICE"), (ranking, "_COPY_SLICE"), (ranker, "_SORT_SLICE")):
        monkeypatch.setattr(module, name, 50)
    monkeypatch.setattr(relaxation, "SLICE", 50)
    sliced = solve(instance, "lagrangian").recording.events
    assert [event for event in sliced if type(event) is ev.Improved] == [
        event for event in events if type(event) is ev.Improved
    ]


def test_short_memory_costs_time_and_too_little_ends_the_run_with_a_valid_bound():
    instance = sample("float", 30, 5, seed=1)
    tight, lacking = (
        Session(instance, Settings("lagrangian"), memory_limit=limit).execute() for limit in (80_000, 1_000)
    )
    assert tight.nodes > 10
    assert (tight.status, tight.value) == ("optimal", solve(instance, "lagrangian").value)
    assert lacking.stop_reason == "memory_limit"
    assert lacking.value <= tight.value <= lacking.bound


def test_the_root_shows_its_bound_falling():
    events = solve(generate("loc-map", 200, 10, seed=1), "lagrangian").recording.events
    bounds = [event.bound for event in events if type(event) is ev.Bounded and event.node == 0]
    assert len(set(bounds)) >= 3


def test_sites_that_merely_tie_do_not_blow_up_the_tree():
    """With so many medians, most serve a pair of points, of which either will do."""
    run = solve(Instance.from_costs(distances(np.random.default_rng(1), 600), 250), "lagrangian", time_limit=20)
    assert run.status == "optimal"
    assert run.nodes < 200


def test_a_time_limit_leaves_a_set_and_a_bound():
    run = solve(generate("loc", 400, 20, seed=1), "lagrangian", time_limit=0.2)
    assert (run.status, run.stop_reason, len(run.chosen)) == ("feasible", "time_limit", 20)
    assert run.value < run.bound


@pytest.mark.repeats(3)
@needs_shared
@pytest.mark.parametrize(("number", "cost"), [(1, 5819), (6, 7824), (30, 1989), (36, 9934), (40, 5128)])
def test_published_p_median_optima(number, cost):
    run = solve(subviz.load(SHARED / "data" / "pmed" / f"pmed{number}.txt"))
    assert (run.algorithm, run.status, run.value) == ("lagrangian", "optimal", cost)
