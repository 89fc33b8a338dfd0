"""The state read off the index, against one that is played forward event by event."""

import random

import pytest

import subviz
from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.core import events as ev
from subviz.explaining.narration import sentence
from subviz.runs.recording import Recording
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.state import State
from subviz.runs.timeline import Timeline

INSTANCES = [
    subviz.generate("loc", 14, 4, seed=5),
    subviz.generate("cov", 16, 4, seed=3, probability=0.2).what_if(keep="2", exclude="5"),
]


def played_forward(run):
    best, pool, waiting, made, states = (), [], {}, 0, []
    for event in run.recording.events:
        children = []
        match event:
            case ev.Improved():
                best = event.chosen
            case ev.Added():
                pool = pool + list(event.sets)
            case ev.Rooted():
                children = [([], event.bound, True)]
            case ev.Taken():
                path, _ = waiting.pop(event.node)
            case ev.Split():
                children = [([*path, (event.site, included)], event.bound, True) for included in (False, True)]
            case ev.Expanded():
                children = [
                    ([*path, (site, True)], bound, bound > event.threshold)
                    for site, bound in zip(event.sites, event.bounds, strict=True)
                ]
            case ev.Emptied():
                waiting = {}
        waiting |= {made + place: child[:2] for place, child in enumerate(children) if child[2]}
        made += len(children)
        by_bound = CATALOG[run.algorithm].tree == "best-first"
        order = sorted(waiting, key=lambda node: (waiting[node][1] * by_bound, node), reverse=True)
        states.append((best, pool, [(node, *waiting[node]) for node in order], made))
    return states


def read_off(state):
    pool = [row.chosen for row in state.timeline.constraints[: state.pool_size]]
    return (
        state.best,
        pool,
        [state.entry(place) for place in range(state.listed)],
        state.timeline.tree.count(state.cursor),
    )


@pytest.mark.parametrize("algorithm", CATALOG)
@pytest.mark.parametrize("instance", INSTANCES, ids=["loc", "cov"])
def test_any_path_of_seeks_gives_the_state_of_playing_forward_also_after_saving(algorithm, instance, tmp_path):
    run = subviz.solve(instance, algorithm, lam=2)
    expected, chance = played_forward(run), random.Random(0)
    growing = Timeline(instance, run.settings, run.recording)
    while growing.behind:
        growing.catch_up(chance.randint(1, 9))
        for cursor in (len(growing) - 1, chance.randrange(len(growing))):
            assert read_off(State(growing, cursor)) == expected[cursor]
    subviz.save(run, tmp_path / "run.json")
    reopened = Timeline.of(subviz.load_run(tmp_path / "run.json"))
    for cursor in chance.sample(range(len(expected)), len(expected)):
        state, again = State(growing, cursor), State(reopened, cursor)
        assert read_off(again) == expected[cursor]
        assert (again.stamp, again.focus, again.node, sentence(again)) == (
            state.stamp,
            state.focus,
            state.node,
            sentence(state),
        )
        assert (state.stamp.list_size, state.stamp.pool_size) == (state.listed, state.pool_size)
        if isinstance(state.event, ev.Taken):
            assert state.node == expected[cursor - 1][2][0][0]


@pytest.mark.parametrize("algorithm", CATALOG)
def test_every_event_names_a_line_of_the_pseudo_code_and_runs_repeat(algorithm):
    first, second = (subviz.solve(INSTANCES[0], algorithm, lam=2, seed=3).recording.events for _ in range(2))
    assert first == second
    for event in first:
        if CATALOG[algorithm].plain and not event.step:  # What subviz adds after a plain function has no line.
            continue
        path = CATALOG[algorithm].listing.path(event.step)
        assert len(path) == event.step.count("/") + 1
        assert all(line in listing.lines for listing, line in path)


def test_slack_is_zero_for_tight_rows_and_negative_for_a_new_cut():
    timeline = Timeline.of(subviz.solve(INSTANCES[0], "icg"))
    moment = timeline.moments(ev.Rated)[1]
    state = State(timeline, moment)
    assert timeline.derive_rows(state.pool_size, seconds=60)
    slacks = state.slacks()
    assert [row for row, slack in enumerate(slacks) if slack == 0] == list(state.event.tight)
    assert slacks[-1] < 0 <= slacks[:-1].min()


@pytest.mark.parametrize("algorithm", ["astar-mod", "bb-icg"])
def test_past_its_budget_a_run_keeps_counters_incumbents_and_the_top_of_its_list(algorithm, tmp_path):
    instance = subviz.generate("loc", 30, 5, seed=3)
    whole, thin = (
        subviz.solve(instance, algorithm, lam=5),
        Session(instance, Settings(algorithm, lam=5), detail=60).execute(),
    )
    assert {**thin.result(), "seconds": 0} == {**whole.result(), "seconds": 0}
    assert len(thin.recording.events) < len(whole.recording.events) / 3
    subviz.save(thin, tmp_path / "thin.json")
    full, sampled = Timeline.of(whole), Timeline.of(subviz.load_run(tmp_path / "thin.json"))
    assert [full.events[moment] for moment in full.moments(ev.Improved)] == [
        sampled.events[moment] for moment in sampled.moments(ev.Improved)
    ]
    for moment in sampled.moments(ev.Sampled):
        state = State(sampled, moment)
        exact = State(full, int(state.stamp.steps) - 1)
        assert not state.detailed
        assert [state.entry(place).bound for place in range(state.listed)] == [
            exact.entry(place).bound for place in range(min(exact.listed, 20))
        ]


def test_a_thinned_copy_ends_where_the_recording_does():
    recording = subviz.solve(subviz.generate("loc", 30, 5, seed=1), "astar-mod").recording
    cut = Recording(recording.events[:3000], recording.stamps)
    thin = cut.thinned(50)
    assert len(thin.events) < 400
    assert thin.stamp(len(thin.events) - 1) == recording.stamp(2999)
