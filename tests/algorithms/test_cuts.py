"""The {0, ½}-cuts, against enumeration and a compact MILP."""

import math

import numpy as np
import pytest

import subviz
from subviz.algorithms.core import events as ev
from subviz.algorithms.core.threads import ALONE
from subviz.algorithms.lagrangian.cuts.separation import separate
from subviz.algorithms.lagrangian.ranker import Ranker
from subviz.algorithms.lagrangian.relaxation import THOROUGH, Relaxation, WarmStart
from subviz.problem.geometry import Ruler
from subviz.problem.objectives.location.points import of_points
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from tests.oracle import benefit_matrix, feasible_sets, milp_optimum

pytestmark = pytest.mark.usefixtures("all_large")


def root_of(instance):
    session = Session(instance, Settings("lagrangian"))
    session.prepare()
    ranker = Ranker(session._search)
    start = WarmStart.guess(ranker.first(ALONE), instance.k)
    root = Relaxation(instance.allowed.room(), ranker, start, lambda: None)
    list(root.descend(0.0, THOROUGH))
    return ranker, root


def with_a_gap(seed, n=14, k=6):
    """Each client likes a few sites about equally, so that halves of many sites beat any set."""
    random = np.random.default_rng(seed)
    liked = random.random((5 * n, n)).argsort(axis=1) < 2 + (seed % 5 == 4)
    benefits = liked * random.integers(8, 12, (5 * n, 1)) + (seed % 3 > 0) * random.integers(0, 3, liked.shape)
    return subviz.Instance.from_benefits(benefits * (1.0, 1e-7, 3e8, 0.37)[seed % 4], k)


def slacks(cuts, benefits, sets):
    """For each set and cut."""
    taken, served = np.zeros((len(sets), benefits.shape[1])), benefits[:, sets].max(axis=2).T
    np.put_along_axis(taken, sets, 1, axis=1)
    demands, terms, one = cuts.demands, cuts.terms, np.eye(cuts.count)
    met = served[:, demands.client] >= demands.benefit
    return cuts.sides + (taken[:, terms.site] * terms.factor) @ one[terms.cut] - met @ one[demands.cut]


def used_cuts(run):
    return any(type(event) is ev.Bounded and event.source == "cuts" for event in run.recording.events)


def test_a_triangle_gets_its_cut():
    """Half of each corner would cover all three edges, where a set needs two corners."""
    _, root = root_of(subviz.Instance.from_covers([[0, 1], [1, 2], [2, 0], [3]], 2, weights=[1] * 4))
    shares, most = np.array([0.5, 0.5, 0.5, 0, 1]), np.ones(len(root.ranking.sites))
    cuts = separate(root.ranking, shares, most, np.random.default_rng(0))
    assert (cuts.sides.tolist(), sorted(cuts.demands.client)) == ([1], [0, 1, 2])
    assert (cuts.terms.site.tolist(), cuts.terms.factor.tolist()) == ([0, 1, 2], [1, 1, 1])


@pytest.mark.repeats(3)
@pytest.mark.parametrize("seed", range(12))
def test_every_set_obeys_the_cuts_and_the_bounds_all_the_way_down(seed):
    instance, random = with_a_gap(seed), np.random.default_rng(seed)
    (ranker, relaxation), benefits, seen = root_of(instance), benefit_matrix(instance), 0
    for _ in range(5):
        sets = np.array(list(feasible_sets(instance.n, instance.k, relaxation.fixing)))
        values = benefits[:, sets].max(axis=2).sum(axis=0) * (1 - 1e-12)
        for turn in range(12):
            if turn % 3 == 1:
                relaxation.cut(random)
            relaxation.round(-math.inf)
            relaxation.deepen()
            cuts = relaxation.warm_start().cuts
            seen += cuts.count
            assert (slacks(cuts, benefits, sets) >= 0).all()
        assert relaxation.bound >= values.max()
        forced = relaxation.forced(values.max() * (1 - 1e-9))
        assert forced.admits(tuple(sets[values.argmax()]), instance.n, instance.k)
        site, fixing = int(random.choice(relaxation.free)), relaxation.fixing
        fixing = fixing.including(site) if random.random() < 0.4 and len(fixing.inside) < 3 else fixing.excluding(site)
        relaxation = Relaxation(instance.allowed.room(fixing), ranker, relaxation.warm_start(), lambda: None)
    assert seen > 0


@pytest.mark.repeats(4)
@pytest.mark.parametrize("seed", range(8))
def test_trees_with_cuts_end_at_the_milps_optimum(seed):
    instance = with_a_gap(seed, 26, 11)
    run, scale = subviz.solve(instance, threads=1 + seed % 2), benefit_matrix(instance).max()
    best = scale * milp_optimum(subviz.Instance.from_benefits(benefit_matrix(instance) / scale, 11))
    assert (run.status, run.value) == ("optimal", pytest.approx(best, rel=1e-9)) and used_cuts(run)


def test_cuts_close_many_scattered_gaps_without_a_tree():
    """Twenty triangles, far apart. Half of each corner serves the sides' middles as well as two corners do."""
    corners, middles = np.array([[0, 0], [100, 0], [50, 87]]), np.array([[50, -40], [110, 63], [-10, 63]])
    offsets = np.arange(20)[:, None, None] * [1000, 0]
    clients, sites = ((points + offsets).reshape(-1, 2).astype(float) for points in (middles, corners))
    costs = np.floor(np.linalg.norm(clients[:, None] - sites, axis=2)).clip(max=900)
    run = subviz.solve(subviz.Instance.of(of_points(clients, sites, Ruler("plane", "floor")), 30))
    assert run.value == 900 * 60 - round(milp_optimum(subviz.Instance.from_benefits(900 - costs, 30)))
    assert (run.status, run.nodes) == ("optimal", 1) and used_cuts(run)
