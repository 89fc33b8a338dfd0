"""A plan in a few sentences and figures: what it recommends, which set that is, and how sure."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from subviz.explaining.numbers import counted, percent
from subviz.explaining.results import STOP_REASONS
from subviz.planning import wording as say
from subviz.planning.brief import Brief
from subviz.planning.measures import Measure, as_good, is_coverage, measures, spending
from subviz.planning.outcome import Plan
from subviz.planning.service import levels, radius_of, trips
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.nouns import plural

_NAMED, _LONGEST_NAME = 8, 24


class KeyFigure(NamedTuple):
    name: str
    value: str
    remark: str


def aim_name(brief: Brief) -> str:
    """In a word or three."""
    instance = brief.instance
    if brief.target is not None:
        return f"{'Cheapest' if brief.cheapest else 'Fewest'} for {brief.target:.10g} %"
    if brief.aimed:
        return "Fairest" if brief.farthest is None else f"All within {say.limit(instance, brief.farthest)}"
    if radius := radius_of(instance):
        return f"Most within {say.limit(instance, radius)}"
    return "Least mean" if instance.data.minimizing else "Best"


def which(plan: Plan) -> str:
    """The set in sight, as a noun."""
    brief, instance, row = plan.brief, plan.instance, plan.picked
    size = say.of_size(instance, plan.shown_size)
    if row and row.table == "rank":
        first = which(replace(plan, picked=None))
        return f"the runner-up of rank {row.number:,.0f} to {first}" if row.number > 1 else first
    most = brief.max_moves if not row else int(row.number) if row.table == "moves" else None
    moves = "" if most is None else f", with at most {counted(most, 'move')}"
    if brief.target is not None and not row:
        return f"the {'cheapest' if brief.cheapest else 'smallest'} plan that {say.wish(brief)}{moves}"
    if brief.fairest:
        return f"the fairest plan {size} (the one whose longest trip is shortest){moves}"
    if not instance.data.travel:
        return f"the best plan {size}{moves}"
    if brief.limit is not None and (brief.target is not None or is_coverage(instance)):
        return f"the plan {size} with the most within {say.limit(instance, brief.limit)}{moves}"
    if brief.farthest is None:
        return f"the plan {size} with the least mean trip{moves}"
    bar = say.limit(instance, brief.farthest)
    if not brief.meets(plan.shown.chosen):
        return f"the plan {size} with the fewest beyond {bar}{moves}"
    return f"the plan {size} with the least mean trip and nobody beyond {bar}{moves}"


def described(plan: Plan) -> str:
    """The set in sight, with the conditions that it was chosen under."""
    return which(plan) + say.among(plan.instance)


def recommendation(plan: Plan) -> str:
    """One sentence."""
    instance, choice = plan.instance, plan.shown
    spent = instance.rules.spent(choice.chosen)
    lacking = trips(instance, choice.chosen) if choice.unserved else None
    unreached = f"; it does not reach {say.people(instance, lacking, lacking.unserved)}" if lacking else ""
    cost = "" if spent is None else f"; the plan costs {say.price(instance, spent)}"
    return f"{_action(plan, choice)}: {_achievement(plan, choice)}{cost}{unreached}."


def _action(plan: Plan, choice: Choice) -> str:
    instance, today, site = plan.instance, set(plan.brief.baseline), plan.instance.words.site
    verbs = ("Open", "close") if instance.data.by_best_site else ("Choose", "drop")
    opened, closed = sorted(set(choice.chosen) - today), sorted(today.difference(choice.chosen))
    most = _NAMED - 2 * bool(today)
    parts = [
        f"{verb} {say.named(instance, sites, most) if len(sites) <= most else counted(len(sites), site)}"
        for verb, sites in zip(verbs, (opened, closed), strict=True)
        if sites
    ]
    return say.capital(", and ".join(parts)) or f"Keep today's {counted(len(today), site)}"


def _achievement(plan: Plan, choice: Choice) -> str:
    brief, instance, measure = plan.brief, plan.instance, measures(plan.brief)[0]
    today = plan.today if plan.today and plan.today.chosen != choice.chosen else None
    figure, against = measure.text(choice), f", against {measure.text(today)} today" if today else ""
    if measure.unit == "%":
        where = "" if measure.name == "Covered" else f" w{measure.name[1:]}"
        return f"that {'brings' if where else 'covers'} {figure} of {say.whole(instance)}{where}{against}"
    if today and today.unserved == choice.unserved:
        change = measure.change(today, choice)
        against = ", as today" if change == "the same" else f", {change} than today"
    if not instance.data.travel:
        return f"that gives a total {instance.words.value} of {figure}{against}"
    if brief.farthest is not None and brief.meets(choice.chosen):
        return f"nobody is beyond {say.limit(instance, brief.farthest)}, and the mean trip is {figure}{against}"
    return f"the {'longest' if brief.fairest else 'mean'} trip is {figure}{against}"


def verdict(plan: Plan) -> str:
    """Which set is in sight, and what is proven of it."""
    instance, brief, choice = plan.instance, plan.brief, plan.shown
    lead = f"This is {described(plan)}."
    if len(instance.fixing.inside) == instance.k < instance.n and brief.target is None and not plan.picked:
        return f"Nothing was chosen: all {instance.k:,} are kept. Other sets may be far better."
    if choice.proven:
        return f"{lead} {'Its rank is proven' if plan.runner_up else 'Proven optimal'}."
    why = {"unfinished": "the search goes on", "completed": "huge costs round the others away"}
    reason = why.get(plan.stop_reason) or STOP_REASONS[plan.stop_reason]
    return f"{lead.replace('This is', 'This is meant as', 1)} Not proven optimal: {reason}. {_gap(plan, choice)}."


def _gap(plan: Plan, choice: Choice) -> str:
    instance, least, own = plan.instance, plan.least, choice is plan.answer
    if least is not None and own and plan.brief.fairest:
        return f"No plan's longest trip is below {say.trip(instance, least)}, a gap of {percent(choice.gap)}"
    if least is not None and own:
        return f"It takes at least {say.size(instance, least)}, a gap of {percent(choice.gap)}"
    if plan.brief.fairest and own:
        return f"Its longest trip is proven least, and its mean is within {percent(choice.gap)} of the best"
    if plan.brief.target is not None and own:
        return f"Nothing less meets the target, and its share is within {percent(choice.gap)} of the best"
    return f"The best is at most {percent(choice.gap)} better" + ", unless it serves more" * bool(choice.unserved)


def fewer(plan: Plan) -> str:
    instance, answer, brief = plan.instance, plan.answer, plan.brief
    if plan.runner_up and brief.cheapest:
        return f"The first costs {spending(instance)[0].change(plan.shown, answer)}."
    if brief.max_moves is not None or plan.picked or brief.target is not None:
        return ""
    enough = [k for k, choice in plan.sizes.items() if k < brief.size and as_good(brief, choice, answer)]
    if not enough:
        rest = len(answer.chosen) - plan.idle
        return f"{rest:,} of these {plural(instance.words.site)} would do as well." * bool(plan.idle)
    names = say.listing(instance.site_labels(plan.sizes[min(enough)].chosen), 8)
    if instance.budget is not None:
        spent, less = (instance.rules.spent(each.chosen) or 0 for each in (answer, plan.sizes[min(enough)]))
        return f"Less does as well: {say.price(instance, less)}, for {names}." * (less < spent)
    return f"Fewer do as well: {counted(int(min(enough)), instance.words.site)}, namely {names}."


def yardstick(plan: Plan) -> str:
    """What the key figures are set against, if that is the pinned plan."""
    if plan.today or not (pinned := plan.pinned):
        return ""
    return f"The figures compare it with “{names(plan)[0]}”: {described(pinned)}. {reached(plan)}"


def reached(plan: Plan) -> str:
    """The difference from the pinned plan within the limit, in heads."""
    instance, words, limit = plan.instance, plan.instance.words, plan.brief.limit or plan.limit
    if not (plan.pinned and limit and instance.data.travel):
        return ""
    service = trips(instance, plan.shown.chosen)
    theirs, ours = (levels(instance, each.shown.chosen).share(limit) for each in (plan.pinned, plan))
    more = round((ours - theirs) * float(service.weights.sum()))
    if not more or (service.weighted and not words.weight):
        return ""
    heads = f"{abs(more):,} more {words.weight}" if service.weighted else counted(abs(more), f"more {words.client}")
    return f"“{names(plan)[more > 0]}” brings {heads} within {say.limit(instance, limit)}."


def key_figures(plan: Plan) -> list[KeyFigure]:
    """Up to four, each against today's set or else the pinned one."""
    instance, choice, site = plan.instance, plan.shown, plan.instance.words.site
    other, name = (plan.today, "today") if plan.today or not plan.pinned else (plan.pinned.shown, f"“{names(plan)[0]}”")

    def figure(measure: Measure, title: str = "", otherwise: str = "") -> KeyFigure:
        if other is None:
            return KeyFigure(title or measure.name, measure.text(choice), otherwise)
        change = measure.change(other, choice)
        remark = f"as {name}" if change == "the same" else f"{change} than {name} ({measure.text(other)})"
        return KeyFigure(title or measure.name, measure.text(choice), remark)

    figures = []
    for measure in measures(plan.brief)[:3]:
        remark = f"of {say.whole(instance)}" if measure.unit == "%" else ""
        if measure.name == "Farthest":
            remark = f"{instance.words.client} {instance.clients[levels(instance, choice.chosen).worst]}"
        figures.append(figure(measure, otherwise=remark))
    if len(figures) == 2:
        most = Measure("Nine in ten within", partial(_nine_in_ten, instance), partial(say.trip, instance), True)
        figures.append(figure(most))
    elif is_coverage(instance) and len(figures) == 1:
        missed = Measure(instance.words.unserved, lambda each: len(instance.service(each.chosen).unserved), say.amount)
        figures.append(figure(missed, otherwise=f"of {counted(instance.m, instance.words.client)}"))
    if instance.site_costs:
        return [*figures, figure(spending(instance)[0], f"Cost of {counted(len(choice.chosen), site)}")]
    remark = f"of {instance.n:,} possible" + (f"; {name}: {len(other.chosen):,}" if other else "")
    return [*figures, KeyFigure(say.capital(plural(site)), f"{len(choice.chosen):,}", remark)]


def _nine_in_ten(instance: Instance, choice: Choice) -> float:
    return math.inf if (level := levels(instance, choice.chosen).reaching(0.9)) is None else level


def names(plan: Plan) -> tuple[str, str]:
    """Short ones for the pinned plan and for this one, by the first thing in which they differ."""
    assert plan.pinned
    for other, own in zip(_traits(plan.pinned), _traits(plan), strict=True):
        if other != own and max(len(other), len(own)) <= _LONGEST_NAME:
            return say.capital(other), say.capital(own)
    return "Other plan", "This plan"


def _traits(plan: Plan) -> list[str]:
    instance, row, most = plan.instance, plan.picked, plan.brief.max_moves
    most = int(row.number) if row and row.table == "moves" else most
    size, aim = say.size(instance, plan.shown_size).removeprefix("a "), aim_name(plan.brief)
    moves = "Any moves" if most is None else counted(most, "move")
    if row and plan.runner_up:
        aim = f"Runner-up {row.number:,.0f}"
    elif row and plan.brief.target is not None and not plan.is_answer(row):  # It is not the least for the target.
        aim = size if row.table == "size" else moves
    return [aim, ", ".join(say.conditions(instance)) or "Free choice", size, moves]
