"""Questions on a run's next step. The run itself is the key, and every answer that is as good as its own counts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Literal, TypeAlias

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.explaining.narration import branching_bound, site_phrase
from subviz.explaining.numbers import counted, number, set_name, site_name, told_apart
from subviz.explaining.program import inequalities
from subviz.explaining.results import money_left
from subviz.problem.errors import InputError
from subviz.problem.types import Subset
from subviz.runs.state import State

Reply: TypeAlias = Subset | float | bool
"""Sites in increasing order, a number, or yes or no."""
_MOST_SETS = 50_000
_MOST_TERMS = 14
"""The most numbers that a question or its working spells out in one list."""


@dataclass(frozen=True)
class Question:
    """It is asked at `state`, just before the step that answers it, beside a `view` that does not give that away."""

    state: State
    text: str
    form: Literal["sites", "number", "yes or no"]
    right: Sequence[Reply]
    working: str
    view: str
    options: Subset = ()
    """The sites that an answer may have."""
    tolerance: float = 0.0
    """A number may be off by what the rounding of the printed ones comes to."""
    retort: Callable[[Subset], str] = field(default=lambda sites: "")
    """What wrong sites would give."""
    about: Subset = ()
    """What the view must draw, though the run has not come to it: the site of a child, or the BIP's pick."""

    @property
    def beside(self) -> str:
        """A few inequalities or nodes fill no page, so the numbers that they come from are shown too."""
        return "" if self.view == "instance" else "instance"

    @property
    def size(self) -> int:
        """How many sites an answer has."""
        return len(self.right[0]) if isinstance(self.right[0], tuple) else 0

    def accepts(self, reply: Reply) -> bool:
        if isinstance(reply, float) and isinstance(key := self.right[0], float):
            return abs(reply - key) <= self.tolerance
        return reply in self.right

    def feedback(self, reply: Reply | None) -> str:
        """The working, after what was wrong."""
        retort = self.retort(reply) if isinstance(reply, tuple) and not self.accepts(reply) else ""
        return f"{retort} {self.working}".strip()


def question_on(topic: str, answered: State) -> Question:
    """One of `TOPICS`, which the event of this state answers."""
    kinds, ask = TOPICS[topic]
    if not isinstance(answered.event, kinds):
        names = " or ".join(kind.__name__ for kind in kinds)
        raise InputError(f"The question '{topic}' is answered by a {names} event. Stop on one of those.")
    if answered.timeline.instance.allowed.ruled and topic in ("bound", "pick"):
        raise InputError(f"The question '{topic}' is for k alone. With a budget or groups, ask 'site' or 'pruned'.")
    return ask(State(answered.timeline, answered.cursor - 1), answered)


def _which_site(before: State, after: State) -> Question:
    event = after.event
    assert isinstance(event, ev.Picked)
    timeline, instance, chosen = before.timeline, before.timeline.instance, after.focus[:-1]
    sites, priced = instance.allowed.beyond(chosen).sites, instance.budget is not None
    costs = np.maximum(np.array(instance.site_costs)[sites], 1e-9) if priced else 1
    gains = dict(zip(sites.tolist(), (timeline.f.gains(chosen, sites) / costs).tolist(), strict=True))
    right = [(site,) for site, gain in gains.items() if gain >= gains[event.site] - timeline.margin]
    largest = sorted(sorted(gains, key=lambda site: -gains[site])[:_MOST_TERMS])
    winners = " and ".join(site_name(instance, site) for (site,) in right[:_MOST_TERMS])
    has = f"Greedy has {set_name(instance, chosen)}. " * bool(chosen)
    has += f"There is {money_left(instance, chosen)} to spend. " if priced else ""
    has += "Greedy divides what a site adds by its cost, which is in brackets. " * priced
    return Question(
        before,
        f"{has}Which {instance.words.site} does {'it take next' if chosen else 'greedy take first'}?",
        "sites",
        right,
        f"The gains{' for each unit of cost' * priced} are {_listed(before, {site: gains[site] for site in largest})}. "
        + (f"{winners} tie for the largest." if right[1:] else f"That of {winners} is the largest."),
        "instance",
        tuple(gains),
        retort=lambda reply: (
            f"{site_phrase(instance, reply[0], capital=True)} gains only {number(gains[reply[0]])}{' a unit' * priced}."
        ),
    )


def _which_bound(before: State, after: State) -> Question:
    if isinstance(after.event, ev.Solved):
        return _which_z(before, after.event)
    timeline, instance, f = before.timeline, before.timeline.instance, before.timeline.f
    if timeline.algorithm.tree != "best-first":
        raise InputError("The question 'bound' is on a BIP, or on a node of A*. Stop on Solved, or use A*.")
    chosen, sites = instance.fixing.inside, instance.fixing.free(instance.n)
    if isinstance(after.event, ev.Expanded):
        site, bound = _child(after.event, 0)
        chosen, sites, subject = (*before.fixing(before.node).inside, site), sites[sites > site], "child"
    else:
        assert isinstance(after.event, ev.Rooted)
        bound, subject = after.event.bound, "root"
    value, budget, gains = f.value(chosen), instance.k - len(chosen), f.gains(chosen, sites)
    order = np.argsort(-gains, kind="stable")
    facts = f"{timeline.algorithm.title} bounds the {subject} S = {set_name(instance, chosen)}, "
    facts += f"with f(S) = {number(value)} and room for {counted(budget, 'more site')}. "
    if len(sites) <= budget or budget == 0:
        raise InputError("That node has no choice left, so its bound is its value. Ask at an earlier step.")
    shown = np.sort(order[: max(_MOST_TERMS, budget)])
    listed = _listed(before, dict(zip(sites[shown], gains[shown], strict=True)))
    facts += f"These sites may still be added, each with its gain: {listed}"
    facts += ". The others gain less. " if len(shown) < len(sites) else ". "
    terms = gains[order[:budget]].tolist()
    working = f"h_{{mod}} is the sum of the {budget} largest gains: {' + '.join(map(number, terms))}. "
    if budget == 1:
        working = f"With room for one, h_{{mod}} is the largest gain, {number(terms[0])}. "
    if timeline.algorithm.heuristic == "dom":
        facts += f"h_{{dom}} is {number(f.h_dom(chosen, sites, budget))}. "
        working += "A*-DOM takes the smaller of that and h_{dom}. "
    working += f"So f̄(S) = {number(value)} + {number(bound - value)} = {number(bound)}."
    h = "h_{mod}(S)" if timeline.algorithm.heuristic == "mod" else "min{h_{mod}, h_{dom}}"
    text = f"{facts}What is its bound f̄(S) = f(S) + {h}?{_savings(before)}"
    return Question(
        before,
        text,
        "number",
        [bound],
        working,
        "search" if subject == "child" else "instance",
        tolerance=_slack([value, *terms], 1e-3),
        about=chosen[-1:] if subject == "child" else (),
    )


def _which_z(before: State, solved: ev.Solved) -> Question:
    rows = inequalities(before, list(range(solved.rows)))
    least = min(rows, key=lambda row: row.at(solved.chosen))
    text = f"The BIP's pick is {set_name(before.timeline.instance, solved.chosen)}. What is its bound z?"
    working = f"z is the least of the constraints' sums at the pick. There {_sum(before, solved.chosen)}"
    slack = _slack(least.gains[list(solved.chosen)].tolist(), 5e-3) + _slack([least.constant], 1e-3)
    return Question(
        before,
        text + _savings(before),
        "number",
        [solved.z],
        working,
        "inequalities",
        tolerance=slack,
        about=solved.chosen,
    )


def _whether_pruned(before: State, after: State) -> Question:
    timeline, event, best, about = before.timeline, after.event, before.stamp.value, Subset()
    if isinstance(event, ev.Expanded):  # The child that comes nearest to the best value is the hardest to call.
        site, bound = _child(event, int(np.argmin(np.abs(np.array([*event.bounds, math.inf]) - best))))
        child = set_name(timeline.instance, (*before.fixing(before.node).inside, site))
        subject, pruned, about = f"The child {child}, marked “?”,", bound <= event.threshold, (site,)
    else:
        assert isinstance(event, ev.Pruned | ev.Split)
        subject, pruned = f"Node {event.node}, which is circled,", isinstance(event, ev.Pruned)
        bound = event.bound if isinstance(event, ev.Pruned) else branching_bound(after, event)
    tie = abs(bound - best) <= timeline.margin
    high, low = told_apart(timeline.conversion, best if tie else bound, best)
    working = f"Its bound beats {low}, so a better set may lie below it, and it stays."
    if pruned:
        working = f"At best it {'only ties with' if tie else 'falls short of'} {low}, so nothing is lost by pruning it."
    text = f"{subject} has the bound {high}, and the best set so far gives {low}. Is it pruned?"
    return Question(before, text, "yes or no", [pruned], working, "search", about=about)


def _which_pick(before: State, after: State) -> Question:
    solved = after.event
    assert isinstance(solved, ev.Solved)
    timeline, instance, fixing = before.timeline, before.timeline.instance, before.fixing(before.node)
    free, budget = fixing.free(instance.n).tolist(), instance.k - len(fixing.inside)
    if math.comb(len(free), budget) > _MOST_SETS:
        raise InputError(f"The question 'pick' is for BIPs of up to {_MOST_SETS:,} sets. Use a smaller instance.")
    sets = np.sort([fixing.inside + rest for rest in combinations(free, budget)], axis=1)
    ceilings = np.full(len(sets), math.inf)
    for row in inequalities(before, list(range(solved.rows))):
        ceilings = np.minimum(ceilings, row.constant + row.gains[sets].sum(axis=1))
    right = list(map(tuple, sets[ceilings >= solved.z - timeline.margin].tolist()))
    ties = f" It ties with {counted(len(right) - 1, 'other set')}, and each is right." if right[1:] else ""

    def retort(reply: Subset) -> str:
        if not fixing.admits(reply, instance.n, instance.k):
            return "That set is not below this node."
        return f"At your set, {_sum(before, reply)}"

    return Question(
        before,
        f"Which {counted(instance.k, instance.words.site)} will the BIP pick?",
        "sites",
        right,
        f"The BIP wants the set with the highest bound: {set_name(instance, solved.chosen)}. "
        f"There {_sum(before, solved.chosen)}{ties}",
        "inequalities",
        tuple(sorted([*fixing.inside, *free])),
        retort=retort,
    )


def _child(event: ev.Expanded, place: int) -> tuple[int, float]:
    if not event.sites:
        raise InputError("That node has no children to ask about. Stop on another Expanded event.")
    return event.sites[place], event.bounds[place]


def _sum(state: State, chosen: Subset) -> str:
    row, *others = sorted(inequalities(state, list(range(state.pool_size))), key=lambda row: row.at(chosen))
    tied = bool(others) and others[0].at(chosen) - row.at(chosen) <= state.timeline.margin
    terms = [number(row.constant), *(number(row.gains[site], 3) for site in chosen[:_MOST_TERMS])]
    sign = "=" if _slack([row.constant, *row.gains[list(chosen)].tolist()], 1) < 1e-6 else "≈"
    which = f"constraint {row.row + 1} is {'one of ' * tied}the tightest, with" if others else "the constraint gives"
    return f"{which} {' + '.join(terms + ['…'] * (len(chosen) > _MOST_TERMS))} {sign} {number(row.at(chosen))}."


def _listed(state: State, gains: dict[int, float]) -> str:
    return ", ".join(
        f"{number(gain, 4)}\u00a0for\u00a0{site_name(state.timeline.instance, site)}" for site, gain in gains.items()
    )


def _slack(terms: list[float], share: float) -> float:
    """Whole numbers are printed exactly."""
    return sum(abs(term) * (1e-9 if abs(term - round(term)) <= 1e-11 * abs(term) else share) for term in terms)


def _savings(state: State) -> str:
    return " These numbers are savings, so more is better." * state.timeline.instance.data.minimizing


TOPICS: dict[str, tuple[tuple[type, ...], Callable[[State, State], Question]]] = {
    "site": ((ev.Picked,), _which_site),
    "bound": ((ev.Rooted, ev.Expanded, ev.Solved), _which_bound),
    "pruned": ((ev.Expanded, ev.Pruned, ev.Split), _whether_pruned),
    "pick": ((ev.Solved,), _which_pick),
}
