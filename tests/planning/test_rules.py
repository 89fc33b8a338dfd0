"""Plans under a budget and quotas, against enumeration."""

import numpy as np
import pytest

import subviz
from subviz.planning.brief import Brief, least_moves, possible_sizes
from subviz.planning.planner import Planner
from subviz.planning.report import as_text
from tests.algorithms.test_rules import cases
from tests.rules import allowed_sets

pytestmark = pytest.mark.filterwarnings("ignore:No site is in the group")


def sets_of(instance, **changes):
    outside, inside = map(instance.site_labels, instance.fixing)
    rules = {
        "k": instance.k,
        "keep": inside,
        "exclude": outside,
        "site_costs": instance.site_costs,
        "budget": instance.budget,
    }
    return allowed_sets(
        instance.n, **rules | changes, groups=instance.groups or (), per_group=dict(instance.rules.per_group)
    )


def best(instance, sets, count=1):
    full = [chosen for chosen in sets if not any(set(chosen) < set(other) for other in sets)]
    return pytest.approx(sorted(map(instance.data.value, full), reverse=not instance.data.minimizing)[:count])


def test_every_finding(whole):
    random = np.random.default_rng(0)
    for instance, sets in cases(4, 400 if whole else 40, most=8):
        today = tuple(sorted(random.permutation(instance.n)[: random.integers(1, instance.n)].tolist()))
        moves = {chosen: len(set(today) - set(chosen)) for chosen in sets}
        assert least_moves(instance, today) == min(moves.values())
        most, count = int(random.integers(min(moves.values()), len(today) + 1)), int(random.choice([1, 4, 30]))
        if instance.budget is None:
            sizes = possible_sizes(instance)
            assert list(sizes) == [k for k in range(1, instance.n + 1) if sets_of(instance, k=k)]
            sweep = sizes[0], sizes[-1]
        else:
            sweep = instance.rules.least_budget(instance.n, instance.fixing), 2 * instance.budget
        plan = Planner(Brief.of(instance, sweep, instance.site_labels(today), most, count)).execute()
        near = [chosen for chosen in sets if moves[chosen] <= most]
        assert (plan.stop_reason, [plan.answer.value]) == ("completed", best(instance, near))
        assert [each.value for each in plan.runners_up] == best(instance, near, count)
        assert {plan.answer.chosen, *(each.chosen for each in plan.runners_up)} <= set(near)
        for size, choice in plan.sizes.items():
            own = sets_of(instance, **{"k" if instance.budget is None else "budget": size})
            assert ([choice.value], choice.chosen in own) == (best(instance, own), True)
        for allowed, choice in plan.moves.items():
            assert [choice.value] == best(instance, [chosen for chosen in sets if moves[chosen] <= allowed])
        assert ("How much?" in as_text(plan)) == (instance.budget is not None)


def test_the_value_against_the_budget():
    instance = subviz.Instance.from_benefits(np.diag([2, 10, 1.5]), 3).what_if(site_costs=[1, 10, 2], budget=10)
    result = subviz.plan(instance, sweep=(1, 13)).result()
    assert (result["value"], result["spent"]) == (10, 10)
    assert {each["budget"]: each["value"] for each in result["sweep"]} == {
        1: 2,
        2: 2,
        10: 10,
        11: 12,
        12: 12,
        13: 13.5,
    } | dict.fromkeys(range(3, 10), 3.5)
    with pytest.raises(subviz.InputError, match="from 1 up"):
        subviz.plan(instance, sweep=(0.5, 13))
