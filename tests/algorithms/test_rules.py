"""Budgets and quotas in every algorithm, against enumeration in exact decimals."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import subviz
from subviz import InputError, Instance
from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.core import subtrees
from subviz.algorithms.methods.bound import largest_gains
from subviz.algorithms.methods.draw import exchanges
from tests.rules import allowed_sets, milp_optimum, random_rules

pytestmark = pytest.mark.filterwarnings("ignore:No site is in the group")
KINDS = ("loc", "cov", "inf", "info", "features", "ties", "costs", "function")


def base(kind, n, random):
    if kind == "ties":
        return Instance.from_benefits(random.integers(0, 3, (5, n)), 1)
    if kind == "costs":
        return Instance.from_costs(random.integers(1, 30, (7, n)), 1)
    if kind == "function":
        weights = random.integers(1, 9, n)
        return Instance.from_function(lambda chosen: float(sum(weights[site] for site in chosen)) ** 0.5, n, 1)
    return subviz.generate(
        kind, n, 1, seed=int(random.integers(999)), probability=0.3 if kind in ("cov", "inf") else None
    )


def cases(seed, count, most=10):
    """Each instance with its allowed sets. Rules that none meets must be refused."""
    random = np.random.default_rng(seed)
    for number in range(count):
        instance = base(KINDS[number % len(KINDS)], n := int(random.integers(3, most + 1)), random)
        rules = random_rules(instance.sites, random)
        if sets := allowed_sets(n, **rules):
            yield instance.what_if(**rules), sets
        else:
            with pytest.raises(InputError):
                instance.what_if(**rules)


def check(instance, sets, algorithm, **options):
    values = [instance.data.value(chosen) for chosen in sets]
    best, run = min(values) if instance.data.minimizing else max(values), subviz.solve(instance, algorithm, **options)
    assert run.chosen in sets
    assert (run.bound - best) * (-1 if instance.data.minimizing else 1) >= -1e-9
    if run.status == "optimal" or run.settings.entry.exact:
        assert (run.status, run.value, run.checked is False) == ("optimal", pytest.approx(best, rel=1e-9), False)
    if instance.site_costs:
        assert run.result()["spent"] == float(sum(Fraction(str(instance.site_costs[site])) for site in run.chosen))


@pytest.mark.parametrize(
    "algorithm", [*CATALOG, largest_gains, exchanges], ids=lambda each: getattr(each, "__name__", each)
)
def test_every_algorithm(algorithm, whole):
    for instance, sets in cases(len(str(getattr(algorithm, "__name__", algorithm))), 400 if whole else 48):
        if callable(algorithm) or CATALOG[algorithm].suits(instance.data):
            check(instance, sets, algorithm)


@pytest.mark.parametrize("bip", ["highs", "pulp"])
def test_every_back_end(bip, whole):
    for instance, sets in cases(1, 100 if whole else 16, most=7):
        check(instance, sets, "bb-icg", bip=bip)


@pytest.mark.parametrize("algorithm", ["depth-first", "lagrangian"])
def test_the_compiled_search(algorithm, whole, monkeypatch):
    monkeypatch.setattr(subtrees, "_NODES_IF_FEW", 0)
    for instance, sets in cases(2, 600 if whole else 64, most=13):
        if CATALOG[algorithm].suits(instance.data):
            check(instance, sets, algorithm)


def test_a_room_is_what_enumeration_says(whole):
    random = np.random.default_rng(0)
    for instance, sets in cases(3, 800 if whole else 100):
        room, kept, prices = instance.allowed.room(), set(instance.fixing.inside), random.normal(1, 1, instance.n)
        assert set(room.sites.tolist()) | kept == set().union(*sets) or not instance.allowed.ruled
        assert instance.allowed.most == max(map(len, sets))
        every = (chosen for size in range(instance.n + 1) for chosen in combinations(range(instance.n), size))
        assert set(filter(instance.allowed.admits, every)) == set(sets)
        if instance.allowed.ruled:
            full = {chosen for chosen in sets if not any(set(chosen) < set(other) for other in sets)}
            listed = [
                tuple(sorted({*picks, *kept} - {instance.n})) for picks in instance.allowed.every_full_set(999).tolist()
            ]
            assert sorted(listed) == sorted(full)
            assert tuple(sorted(room.filled(random.permutation(instance.n)))) in full
            total, margins = room.margins(prices[room.sites])
            for chosen in sets:
                inside = np.isin(room.sites, chosen)
                fall = np.where(inside, -margins, margins).max(initial=0)
                assert prices[room.sites[inside]].sum() <= total - fall + 1e-9


@pytest.mark.repeats(2)
@pytest.mark.parametrize(("radius", "threads"), [(0.08, 1), (0.12, 2), (None, 2)])
@pytest.mark.parametrize("rules", ["budget", "groups", "both"])
def test_at_city_scale(radius, threads, rules):
    random = np.random.default_rng(5)
    clients, sites = random.random((2400, 2)), random.random((110, 2))
    distances = (1000 * np.linalg.norm(clients[:, None] - sites, axis=2)).round()
    instance = Instance.from_costs(distances, 20, radius=radius and 1000 * radius, weights=random.integers(1, 9, 2400))
    if radius is None:  # The compact MILP would take minutes, so it gets each client's nearest few.
        instance = Instance.from_benefits(np.maximum(110 - distances, 0) // 30, 20)
    budget = {"k": 110, "site_costs": random.integers(50, 150, 110), "budget": 1800} if rules != "groups" else {}
    groups = {"groups": (sites[:, 0] ** 2 * 5).astype(int), "per_group": (3, 5)} if rules != "budget" else {}
    instance = instance.what_if(**budget, **groups)
    run = subviz.solve(instance, threads=threads)
    assert instance.data.large
    assert (run.status, run.value) == ("optimal", pytest.approx(milp_optimum(instance)))
    assert instance.allowed.admits(run.chosen)
