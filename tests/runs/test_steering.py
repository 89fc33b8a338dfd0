"""Whatever the user chooses, the proof holds."""

import random
import threading
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.core import events as ev
from subviz.explaining.landscape import landscape_of
from subviz.explaining.narration import sentence
from subviz.explaining.results import personal
from subviz.files.folders import example_path
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from subviz.teaching.trial import Trial
from tests.oracle import feasible_sets, instances, optimum, other_instances, plain_f

BY_HAND, DOZEN = (subviz.load(example_path(name)) for name in ("by-hand", "dozen"))


def at_random(seed):
    chance = random.Random(seed)

    def chooser(offer):
        drawn = chance.sample(offer.options, len(offer.preferred) - len(offer.required))
        answer = tuple(sorted([*offer.required, *drawn]))
        return answer if offer.allows(answer) and chance.random() < 0.9 else None

    return chooser


def steered(instance, algorithm, chooser, **settings):
    session = Session(instance, Settings(algorithm, steered=True, lam=2, **settings))
    session.chooser = chooser
    return session.execute()


@pytest.mark.repeats(2)
@pytest.mark.parametrize("name", CATALOG)
@given(instance=instances(9) | other_instances(), seed=st.integers(0, 99), from_a_set=st.booleans())
def test_random_choices_end_at_the_enumerated_optimum(name, instance, seed, from_a_set):
    if not CATALOG[name].suits(instance.data):
        return
    start = random.Random(seed).choice(list(feasible_sets(instance.n, instance.k, instance.fixing))) * from_a_set
    run, best = steered(instance, name, at_random(seed), given=start), optimum(instance)
    slack = 1e-9 * abs(best)
    assert run.value == pytest.approx(plain_f(instance)(run.chosen), rel=1e-9, abs=1e-300)
    timeline = Timeline.of(run)
    assert (timeline.column("bound") >= best - slack).all()
    if CATALOG[name].exact:
        assert run.status == "optimal" and run.value >= best - slack
    assert all(sentence(State(timeline, moment)) for moment in range(len(timeline)))


@pytest.mark.parametrize("name", ["astar-mod", "astar-dom", "cg", "icg", "bb-icg", "bb-icg+", "depth-first"])
def test_a_steered_run_has_a_true_landscape_and_is_saved_whole(name, tmp_path):
    instance = subviz.generate("loc", 20, 4, seed=2) if name == "depth-first" else subviz.generate("loc", 14, 4, seed=2)
    run = steered(instance, name, at_random(1))
    choices = [event for event in run.recording.events if isinstance(event, ev.Steered)]
    assert any(event.taken != event.preferred for event in choices)
    assert {event.kind for event in choices} == {CATALOG[name].steered_by}
    assert run.value == pytest.approx(optimum(instance))
    ceilings = landscape_of(Timeline.of(run)).finished()
    for moment in range(0, ceilings.done, 5):
        relief = ceilings.at(moment)
        assert (relief.ceilings >= ceilings.ranked.values - 1e-9)[relief.live].all()
    subviz.save(run, tmp_path / "run.json")
    again = subviz.load_run(tmp_path / "run.json")
    assert (again.recording.events, again.settings, personal(again)) == (
        run.recording.events,
        run.settings,
        personal(run),
    )
    assert "steered" in again.settings.label


@pytest.mark.parametrize("name", CATALOG)
def test_leaving_every_choice_to_the_algorithm_gives_its_own_run(name):
    assert (
        steered(DOZEN, name, lambda offer: None).recording.events == subviz.solve(DOZEN, name, lam=2).recording.events
    )


def test_the_users_effort_stands_beside_the_algorithms():
    run, own = steered(DOZEN, "cg", at_random(3)), subviz.solve(DOZEN, "cg")
    assert personal(run) == f"You needed {run.pool_size} constraints; CG needs {own.pool_size}."
    picks = iter([(1,), (2,)])
    assert (
        personal(steered(BY_HAND, "greedy", lambda _: next(picks))) == "Your picks lead to 33; Greedy's own lead to 28."
    )


def test_a_stop_ends_the_wait_for_a_choice_and_thinking_is_off_the_clock():
    session = Session(DOZEN, Settings("cg", steered=True, time_limit=0.3))
    session.prepare()
    threading.Timer(0.5, session.control.stop).start()
    run = session.execute()
    assert (run.stop_reason, run.bip_solves) == ("stopped", 1)


def test_a_proof_against_a_given_set():
    run = Session(BY_HAND, Settings("cg", given=(0, 3))).execute()
    assert personal(run) == "Your set gives 23, and the optimum, 33, is 43.5 % better."
    assert personal(Session(BY_HAND, Settings("cg", given=(2, 1))).execute()) == "Your set is optimal."
    with pytest.raises(subviz.InputError, match="no choice of 2 sites"):
        Session(BY_HAND, Settings("cg", given=(1, 1)))


def test_a_stored_steered_run_opens():
    run = subviz.load_run(Path(__file__).parents[1] / "formats" / "run-v2-steered.json")
    assert (run.settings.label, run.value) == ("CG, steered, from your set", 33)
    assert "43.5 % better" in personal(run) and "CG needs" in personal(run)


def test_a_trial_gives_the_value_the_place_and_the_constraint_of_a_set():
    trial, f = Trial.on(BY_HAND).toggled(0).toggled(1).toggled(0).toggled(3), plain_f(BY_HAND)
    assert (trial.chosen, trial.objection(1)) == ((1, 3), "") and "Take one out" in trial.objection(0)
    ceilings = landscape_of(trial.state.timeline).finished()
    better = sum(f(other) > f((1, 3)) for other in feasible_sets(5, 2))
    assert trial.standing(ceilings.ranked) == f"{{B, D}} gives 23. Of the 10 sets, {better} are better."
    sides = [23 + sum(f((1, 3, site)) - 23 for site in sites) for sites in ceilings.ranked.members.tolist()]
    assert np.allclose(ceilings.at(trial.state.cursor).ceilings, sides)
