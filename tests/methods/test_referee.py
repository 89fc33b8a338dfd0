"""The referee against enumeration."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import subviz
from subviz.algorithms.core import events as ev
from subviz.cli import main
from subviz.explaining.results import refutation, verdict
from subviz.problem.types import Fixing
from subviz.runs import referee
from subviz.runs.timeline import Timeline
from tests.methods.examples import largest_gains
from tests.oracle import feasible_sets, instances, optimum, other_instances, plain_f

LOC = subviz.generate("loc", 14, 4, seed=1)


def best_under(instance, inside, free):
    return optimum(instance, Fixing(tuple(set(range(instance.n)).difference(inside, free)), inside))


@given(
    instance=st.one_of(instances(), other_instances()),
    tighter=st.sampled_from([0, 1e-7, 1e-4, 0.02, 0.3]),
    seed=st.integers(0, 99),
)
@settings(max_examples=200)
def test_a_bound_is_refuted_if_and_only_if_it_is_too_tight(instance, tighter, seed):
    """Each bound is the very best of its node, and some are then made a little less."""
    lowered, whole = [], plain_f(instance)(instance.fixing.inside + tuple(instance.fixing.free(instance.n)))

    def sharp(search):
        def bound(inside, free, picks):
            lowered.append(tighter * whole * (search.random.random() < 0.4))
            return best_under(instance, inside, free) - lowered[-1]

        search.branch_and_bound(bound)

    run, best = subviz.solve(instance, sharp, seed=seed), optimum(instance)
    assert run.bound >= best * (1 - 1e-9)
    if not any(lowered):
        assert (run.status, run.checked, run.value) == ("optimal", True, pytest.approx(best, rel=1e-9))
    if run.value < best * (1 - 1e-9):
        assert run.checked is False
    if run.checked is False:
        assert (run.status, run.stop_reason) == ("feasible", "refuted")
        timeline = Timeline.of(run)
        moment, fault = timeline.fault
        assert timeline.events[moment] == ev.Bounded(timeline.events[moment].step, fault.node, "claim", fault.bound)
        assert fault.chosen in feasible_sets(instance.n, instance.k, timeline.tree.fixing(fault.node, moment))
        assert plain_f(instance)(fault.chosen) > fault.bound


def test_a_wrong_bound_that_costs_nothing_is_still_found():
    best = subviz.solve(LOC).chosen

    def lucky(search):
        search.offer(best)
        search.branch_and_bound(lambda inside, free, picks: 1e9 if set(best) <= {*inside, *free} else 0.0)

    run = subviz.solve(LOC, lucky)
    assert (run.chosen, run.status, run.stop_reason, run.checked) == (best, "feasible", "refuted", False)


def test_a_claim_for_all_sets():
    def boasting(search):
        search.offer(range(search.k))
        search.bound(search.best_value)

    run, best = subviz.solve(LOC, boasting), subviz.solve(LOC)
    assert (run.status, run.stop_reason, run.chosen) == ("feasible", "refuted", (0, 1, 2, 3))
    assert run.bound >= best.value
    assert refutation(run)[0].endswith(f"of {{{', '.join(best.selected)}}}.")


def test_a_bound_that_leaves_no_set_at_all():
    run = subviz.solve(LOC, lambda search: search.branch_and_bound(lambda *_: -1.0))
    assert (run.stop_reason, len(run.selected)) == ("refuted", 4)


def test_costs_are_refuted_in_their_own_terms(mine):
    costs = subviz.Instance.from_costs(np.random.default_rng(2).integers(1, 99, (20, 10)), 3)
    run = subviz.solve(costs, "mine.py:largest_gains(factor=0.2)")
    bound, value, sites = re.search(r"bound, ([\d,.]+), is above the ([\d,.]+) of {(.*)}", refutation(run)[0]).groups()
    assert float(bound.replace(",", "")) > float(value.replace(",", "")) == subviz.evaluate(costs, sites.split(", "))
    assert run.bound <= subviz.solve(costs).value


def test_without_the_time_a_proof_is_only_claimed(monkeypatch):
    rule = referee.Referee.rule
    monkeypatch.setattr(referee.Referee, "rule", lambda self, seconds, halted: rule(self, 0, halted))
    run = subviz.solve(LOC, largest_gains)
    assert run.result()["checked"] is None
    assert verdict(run).startswith("Claimed optimal")


def test_its_work_is_not_counted(monkeypatch):
    checked = subviz.solve(LOC, largest_gains)
    monkeypatch.setattr(referee.Referee, "rule", lambda *_: referee.Ruling(None))
    unchecked = subviz.solve(LOC, largest_gains)
    assert (checked.nodes, checked.oracle_calls) == (unchecked.nodes, unchecked.oracle_calls)


def test_the_command_says_what_to_call_again(mine, capsys):
    subviz.save(LOC, "a.json")
    assert main(["solve", "a.json", "-a", "mine.py:largest_gains(factor=0.4)", "--json", "-o", "run.json"]) == 0
    printed = capsys.readouterr()
    result = json.loads(printed.out)
    assert (result["status"], result["stop_reason"], result["checked"]) == ("feasible", "refuted", False)
    assert refutation(subviz.load_run("run.json")) == printed.err.splitlines()
    inside, bound, added, value = re.search(
        r"inside=(\(.*?\)).* returned (\S+), but adding (\(.*?\)) gives (\S+)\.", printed.err
    ).groups()
    assert float(bound) < float(value) == pytest.approx(plain_f(LOC)(eval(inside) + eval(added)))
