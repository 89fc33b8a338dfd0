"""A round of questions on a fresh instance that is small enough to work by hand."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from subviz.algorithms.core import events as ev
from subviz.explaining.numbers import number
from subviz.problem.checks import whole_number
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from subviz.teaching.course import Course, Moment
from subviz.teaching.questions import question_on

MOST_SEED = 999_999
_SITES, _CLIENTS, _K = "ABCDEF", 6, 3
_RULES = f"A set has {_K} columns, or sites. Each row is a client, which gets its largest number in the set. "


def practice(seed: int) -> Course:
    """The same seed gives the same questions on every machine: Python promises that of `random()` alone."""
    random = Random(whole_number(seed, "The seed", 0, MOST_SEED))
    while True:
        benefits = [[int(10 * random.random() ** 1.6) for _ in _SITES] for _ in range(_CLIENTS)]
        instance = replace(Instance.from_benefits(benefits, _K, sites=_SITES), name=f"Practice {seed}")
        try:
            return Course(instance.name, list(_pages(instance)))
        except _Dull:
            continue


class _Dull(Exception):
    """The runs on an instance lack a step that is worth a question."""


def _pages(instance: Instance) -> Iterator[Moment]:
    greedy, astar = _timeline(instance, "greedy"), _timeline(instance, "astar-mod")
    found, optimum = (State.at_end(timeline).stamp.value for timeline in (greedy, astar))
    if found == optimum:
        raise _Dull
    for turn, moment in enumerate(greedy.moments(ev.Picked)):
        said = (
            "Greedy takes the largest gain, whatever comes later."
            if turn
            else "A site adds to each client what it offers above the best so far."
        )
        yield _asking("site", State(greedy, moment), said, "instance", lead=_RULES * (not turn))

    root, first, *later = (State(astar, moment) for moment in (*astar.moments(ev.Rooted), *astar.moments(ev.Expanded)))
    yield _asking("bound", root, f"Greedy's set gives {number(found)}, so a better one may exist.", "landscape")
    yield _asking("bound", first, "Each child's bound is the ceiling of its sets.", "landscape", "search")
    verdicts: dict[object, Moment] = {}
    for state in later:
        if isinstance(state.event, ev.Expanded) and state.event.sites:
            page = _asking("pruned", state, "Only a bound that beats the best value keeps a node.", "search")
            assert page.question
            verdicts.setdefault(page.question.right[0], page)
    if len(verdicts) < 2:
        raise _Dull
    yield from verdicts.values()

    cg = _timeline(instance, "cg")
    bips = [State(cg, moment) for moment in cg.moments(ev.Solved)]
    if len({bip.stamp.bound for bip in bips[:3]}) < 3:
        raise _Dull
    afresh = "Now CG starts afresh, from greedy's set. "
    yield _asking("pick", bips[0], "Its pick is the highest ceiling in the picture.", "landscape", "program", afresh)
    yield _asking("bound", bips[1], "No set can beat z, since every set is under its ceiling.", "landscape", "program")
    yield _asking(
        "pick", bips[2], "Each constraint leaves the BIP less room to overrate a set.", "landscape", "program"
    )
    yield Moment(
        State.at_end(cg),
        f"No ceiling is left above the line, so {number(optimum)} is optimal. Greedy had {number(found)}.",
        "landscape",
        "instance",
    )


def _timeline(instance: Instance, algorithm: str) -> Timeline:
    return Timeline.of(Session(instance, Settings(algorithm, bip="native")).execute())


def _asking(topic: str, answered: State, text: str, view: str, beside: str = "", lead: str = "") -> Moment:
    try:
        question = question_on(topic, answered)
    except InputError as error:
        raise _Dull from error
    return Moment(answered, text, view, beside, question=replace(question, text=lead + question.text), alone=True)
