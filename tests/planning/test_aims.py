"""The aims, against enumeration and published values."""

import csv
import json
import math
import shlex
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, sparse

import subviz
from subviz import InputError, Instance
from subviz.cli import main
from subviz.planning import summaries
from subviz.planning.brief import Brief
from subviz.planning.outcome import Row
from subviz.planning.planner import Planner
from subviz.planning.report import as_text
from subviz.problem.nouns import Nouns
from tests.oracle import SHARED
from tests.rules import allowed_sets, random_rules

pytestmark = pytest.mark.filterwarnings("ignore:No site is in the group")


class Town:
    """With ties, clients of weight 0, unreachable pairs, today's sites and often rules."""

    def __init__(self, random):
        self.n = n = int(random.integers(3, 9))
        self.costs = random.integers(1, 12, (9, n)) + random.integers(2) * random.random((9, n))
        self.costs[random.random((9, n)) < random.choice([0, 0, 0.3])] = math.inf
        self.costs[np.arange(9), random.integers(n, size=9)] = random.integers(1, 9, 9)
        self.weights = np.append(random.integers(0, 4, 8), 2) * random.choice([1, 0.37])
        plain = Instance.from_costs(self.costs, 1, weights=self.weights)
        self.rules = {"k": int(random.integers(1, n))}
        if random.random() < 0.6 and allowed_sets(n, **(drawn := random_rules(plain.sites, random))):
            self.rules = drawn
        self.instance, self.sets = plain.what_if(**self.rules), allowed_sets(n, **self.rules)
        self.today = set(random.permutation(n)[: random.integers(1, n)].tolist())
        least = min(map(self.moves, self.sets))
        self.most = int(random.integers(least, len(self.today) + 1)) if random.random() < 0.4 else None
        self.asked = {"baseline": plain.site_labels(self.today), "max_moves": self.most}

    def moves(self, chosen):
        return len(self.today - set(chosen))

    def near(self, sets, most=None):
        most = self.most if most is None else most
        return [chosen for chosen in sets if most is None or self.moves(chosen) <= most]

    def trips(self, chosen):
        return self.costs[self.weights > 0][:, list(chosen)].min(axis=1)

    def fairness(self, chosen):
        return self.trips(chosen).max(), self.trips(chosen) @ self.weights[self.weights > 0]

    def share(self, chosen, limit):
        return (self.trips(chosen) <= limit) @ self.weights[self.weights > 0] / self.weights.sum()


def towns(seed, count):
    random = np.random.default_rng(seed)
    return ((Town(random), random) for _ in range(count))


def test_the_fairest(whole):
    for town, _ in towns(0, 400 if whole else 40):
        best, instance = min(map(town.fairness, town.near(town.sets))), town.instance
        if best[0] == math.inf:
            with pytest.raises(InputError, match="reaches everyone"):
                subviz.plan(instance, fairest=True, **town.asked)
            continue
        name, size = ("k", instance.k) if instance.budget is None else ("budget", instance.budget)
        sweep = (size, size) if name == "k" and instance.allowed.ruled else (1 if name == "k" else size, size + 1)
        sweep = sweep if name == "budget" or not any(instance.fixing) else (size, size)
        plan = Planner(Brief.of(instance, sweep, alternatives=3, fairest=True, **town.asked)).execute()
        result = plan.result()
        assert (result["status"], plan.stop_reason) == ("optimal", "completed")
        assert (result["farthest"], result["value"]) == pytest.approx(best) and plan.answer.chosen in town.near(
            town.sets
        )
        assert {town.fairness(each.chosen)[0] for each in plan.runners_up} == {best[0]}
        others = [(each, allowed_sets(town.n, **town.rules | {name: at})) for at, each in plan.sizes.items()]
        for choice, sets in others + [(each, town.near(town.sets, most)) for most, each in plan.moves.items()]:
            if (own := min(map(town.fairness, sets)))[0] < math.inf:
                assert town.fairness(choice.chosen) == pytest.approx(own) and choice.chosen in sets
        assert as_text(plan)


def test_nobody_too_far(whole):
    for town, random in towns(1, 400 if whole else 50):
        limit = float(random.integers(3, 12))
        totals = sorted(total for far, total in map(town.fairness, town.near(town.sets)) if far <= limit)
        if not totals:
            with pytest.raises(InputError, match=r"No plan .* within .* leaves out \d"):
                subviz.plan(town.instance, farthest=limit, **town.asked)
            continue
        plan = Planner(Brief.of(town.instance, alternatives=4, farthest=limit, **town.asked)).execute()
        assert (
            plan.answer.proven and plan.result()["farthest"] <= limit and plan.answer.value == pytest.approx(totals[0])
        )
        if town.instance.budget is None:
            assert [each.value for each in plan.runners_up] == pytest.approx(totals[:4])
        assert as_text(plan)


def test_the_fewest_and_the_cheapest(whole):
    for town, random in towns(2, 600 if whole else 60):
        limit, target, costs = (
            float(random.integers(3, 10)),
            random.choice([30, 50, 80, 100]),
            town.rules.get("site_costs"),
        )
        sizes = [{"k": town.n, "budget": 99}] if costs else [{"k": k} for k in range(1, town.n + 1)]
        sets = town.near(chosen for size in sizes for chosen in allowed_sets(town.n, **town.rules | size))
        ranks = [
            (sum(Fraction(str(costs[site])) for site in chosen) if costs else len(chosen), -town.share(chosen, limit))
            for chosen in sets
            if town.share(chosen, limit) >= target / 100 - 1e-12
        ]
        if not ranks:
            most = math.floor(1000 * max(town.share(chosen, limit) for chosen in sets) + 1e-9) / 10
            with pytest.raises(InputError, match=f"The most possible is {most:g} %, which leaves out"):
                subviz.plan(town.instance, within=limit, target=target, **town.asked)
            continue
        plan = Planner(Brief.of(town.instance, alternatives=5, within=limit, target=target, **town.asked)).execute()
        result = plan.result()
        assert (result["spent" if costs else "k"], -result["within"]) == pytest.approx(tuple(map(float, min(ranks))))
        assert result["status"] == "optimal" and plan.answer.chosen in sets and as_text(plan)
        if costs:
            listed = [(each["spent"], -each["within"]) for each in result["alternatives"]]
            meeting = [chosen for chosen in sets if town.share(chosen, limit) >= target / 100 - 1e-12]
            assert np.array(listed) == pytest.approx(np.array(without_extras(meeting, ranks, costs)[:5], float))
            assert plan.stop_reason == "completed" and {each.chosen for each in plan.runners_up} <= set(meeting)


def without_extras(sets, ranks, costs):
    """The ranks of the sets that do not have all the paid sites of a better one."""
    kept = {}
    for rank, chosen in sorted(zip(ranks, sets, strict=True)):
        if not any(earlier <= set(chosen) for earlier in kept):
            kept[frozenset(site for site in chosen if costs[site])] = rank
    return list(kept.values())


@pytest.mark.repeats(2)
@pytest.mark.parametrize("aim", ["target", "fairest"])
def test_many_points_against_set_covering(aim, tmp_path):
    points = np.random.default_rng(3).integers(0, 1000, (700, 2))
    (tmp_path / "a.csv").write_text("id,x,y\n" + "".join(f"p{i},{x},{y}\n" for i, (x, y) in enumerate(points)))
    instance, lengths = subviz.load(tmp_path / "a.csv", k=5), np.linalg.norm(points[:, None] - points, axis=2)

    def fewest(limit):
        covered = optimize.LinearConstraint(sparse.csr_array(lengths <= limit) * 1.0, 1)
        return round(optimize.milp(np.ones(700), constraints=covered, integrality=1, bounds=(0, 1)).fun)

    assert instance.data.large
    if aim == "target":
        assert subviz.plan(instance, within=40, target=100).result()["k"] == fewest(40)
    else:
        farthest = subviz.plan(instance, fairest=True).result()["farthest"]
        assert fewest(farthest + 1e-6) <= 5 < fewest(farthest - 1e-6)


def test_a_target_on_coverage_alone():
    covers = Instance.from_covers([[0, 1], [1, 2], [3], [0]], 1, weights=[4, 3, 2, 1])
    result = subviz.plan(covers, target=85).result()
    assert (result["k"], result["within"], result["value"]) == (2, 0.9, 9)


ISLAND = Instance.from_costs(
    [[1, 7, 9], [8, 2, 9], [9, 9, 3], [50, 60, 70]], 2, sites="ABC", clients="wxyz", weights=[5, 3, 2, 0]
)


def test_a_client_of_weight_0_stands_for_nobody():
    assert subviz.plan(ISLAND, fairest=True).result()["farthest"] == 7
    assert subviz.plan(ISLAND, within=3, target=100).result()["k"] == 3
    assert "z" not in as_text(subviz.plan(ISLAND, farthest=8)).split()


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        (
            {"farthest": 5},
            r"No plan of 2 sites has everyone within 5\. .* w at 7\. The aim takes 3 sites\. With 2 .* is 7\.",
        ),
        ({"farthest": 2.5}, r"Even with every site open, that leaves out 1 client: y at 3\."),
        ({"within": 2, "target": 90}, r"The most possible is 80 %, which leaves out 1 client: y at 3\."),
        ({"target": 90}, "--within"),
        ({"within": 2, "target": 101}, "up to 100"),
        ({"fairest": True, "farthest": 9}, "one aim"),
    ],
)
def test_an_aim_that_cannot_be_met_says_why(asked, words):
    with pytest.raises(InputError, match=words):
        subviz.plan(ISLAND, **asked)


@pytest.mark.parametrize(("asked", "key"), [({"fairest": True}, "farthest"), ({"within": 60, "target": 90}, "k")])
def test_an_aim_that_is_cut_short_says_its_gap(asked, key):
    instance = Instance.from_costs(np.random.default_rng(0).integers(1, 1000, (400, 300)), 20)
    subviz.plan(ISLAND, fairest=True)
    result = (plan := subviz.plan(instance, time_limit=0.4, **asked)).result()
    assert (result["status"], result["stop_reason"]) == ("feasible", "time_limit") and "Not proven" in as_text(plan)
    assert result["gap"] == pytest.approx(1 - result[f"{key}_bound"] / result[key]) and result["gap"] > 0
    assert result["bound"] <= result["value"] == subviz.evaluate(instance, result["selected"])
    assert result.get("within", 1) >= 0.9


CASES = SHARED / "data/aims/cases.csv"


@pytest.mark.parametrize(
    "case", [*csv.DictReader(CASES.read_text().splitlines())] if CASES.exists() else [], ids=lambda _: ""
)
def test_published_cases(case, monkeypatch, capsys, whole):
    monkeypatch.chdir(CASES.parent)
    if "pmed40" in case["arguments"] and not whole:
        pytest.skip("Its least total takes ten seconds.")
    assert main(["plan", *shlex.split(case["arguments"]), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["status"], result[case["key"]]) == ("optimal", pytest.approx(float(case["value"]), rel=1e-8))


def test_two_plans_are_compared_in_money_and_in_heads():
    towns = Instance.from_costs([[1, 9, 4], [9, 1, 4], [1, 9, 6]], 1, weights=[50, 20, 30], sites="ABC")
    towns = replace(towns.what_if(site_costs=[10, 20, 45]), nouns=Nouns(weight="people", currency="$"))
    cheapest = subviz.plan(towns, within=6, target=80, alternatives=5)
    assert [each["selected"] for each in cheapest.result()["alternatives"]] == [["A"], ["C"]]
    assert "The next cheapest costs $35 more" in (text := as_text(cheapest)) and "No other set meets the" in text
    both = replace(cheapest, pinned=subviz.plan(towns, fairest=True))
    assert summaries.key_figures(both)[-1].remark == "$35 less than “Fairest” ($45)"
    assert summaries.yardstick(both).endswith("is shortest). “Fairest” brings 20 more people within 6.")
    second = replace(both, picked=Row("rank", 2))
    assert summaries.names(second) == ("Fairest", "Runner-up 2") and "The first costs $35 less." in as_text(second)
    assert "the runner-up of rank 2 to the cheapest plan that brings 80 %" in summaries.verdict(second)
