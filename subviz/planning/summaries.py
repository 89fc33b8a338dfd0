"""A plan in a few sentences and figures: what it recommends, which set that is, and how sure."""

from typing import NamedTuple

from subviz.explaining.numbers import counted, percent
from subviz.explaining.results import STOP_REASONS, among
from subviz.planning import wording as say
from subviz.planning.brief import Brief
from subviz.planning.measures import as_good, is_coverage, measures, spending
from subviz.planning.outcome import Plan
from subviz.planning.service import levels, radius_of, trips
from subviz.planning.solver import Choice
from subviz.problem.nouns import plural
from subviz.problem.rules import money

_NAMED = 8


class KeyFigure(NamedTuple):
    name: str
    value: str
    remarks: list[str]


def aim_name(brief: Brief) -> str:
    """In a word or three."""
    instance = brief.instance
    if brief.target is not None:
        return f"{'Fewest' if instance.budget is None else 'Cheapest'} for {brief.target:.10g} %"
    if brief.aimed:
        return "Fairest" if brief.farthest is None else f"All within {say.limit(instance, brief.farthest)}"
    if radius := radius_of(instance):
        return f"Most within {say.limit(instance, radius)}"
    return "Least mean" if instance.data.minimizing else "Best"


def which(plan: Plan) -> str:
    """The set in sight, as a noun."""
    brief, instance, row = plan.brief, plan.instance, plan.picked
    size = f"{'of' if instance.budget is None else 'for'} {say.size(instance, plan.shown_size)}"
    if row and row.table == "rank":
        return f"the runner-up of rank {row.number:,.0f}"
    most = brief.max_moves if not row else int(row.number) if row.table == "moves" else None
    moves = "" if most is None else f", with at most {counted(most, 'move')}"
    if brief.target is not None and not row:
        return f"the {'smallest' if instance.budget is None else 'cheapest'} plan that {say.wish(brief)}{moves}"
    if brief.fairest:
        return f"the fairest plan {size}{moves}"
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


def recommendation(plan: Plan) -> str:
    """One sentence."""
    instance, choice = plan.instance, plan.shown
    spent = instance.rules.spent(choice.chosen)
    lacking = trips(instance, choice.chosen) if choice.unserved else None
    unreached = f"; it does not reach {say.people(instance, lacking, lacking.unserved)}" if lacking else ""
    cost = "" if spent is None else f", and the plan costs {money(spent)}"
    return f"{_action(plan, choice)}: {_achievement(plan, choice)}{cost}{unreached}."


def _action(plan: Plan, choice: Choice) -> str:
    instance, today, site = plan.instance, set(plan.brief.baseline), plan.instance.words.site
    verbs = ("Open", "close") if instance.data.by_best_site else ("Choose", "drop")
    opened, closed = sorted(set(choice.chosen) - today), sorted(today.difference(choice.chosen))
    few = len(opened) + len(closed) <= _NAMED
    parts = [
        f"{verb} {say.named(instance, sites, _NAMED) if few else counted(len(sites), site)}"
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
    lead = f"This is {which(plan)}{',' * (',' in which(plan)) * bool(among(instance))}{among(instance)}."
    if len(instance.fixing.inside) == instance.k < instance.n and brief.target is None and not plan.picked:
        return f"Nothing was chosen: all {instance.k:,} are kept. Other sets may be far better."
    if choice.proven:
        return f"{lead} {'Its rank is proven' if plan.picked and plan.picked.table == 'rank' else 'Proven optimal'}."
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
    if brief.max_moves is not None or plan.picked or brief.target is not None:
        return ""
    enough = [k for k, choice in plan.sizes.items() if k < brief.size and as_good(brief, choice, answer)]
    if not enough:
        rest = len(answer.chosen) - plan.idle
        return f"{rest:,} of these {plural(instance.words.site)} would do as well." * bool(plan.idle)
    names = say.listing(instance.site_labels(plan.sizes[min(enough)].chosen), 8)
    if instance.budget is not None:
        spent, less = (instance.rules.spent(each.chosen) or 0 for each in (answer, plan.sizes[min(enough)]))
        return f"Less does as well: {money(less)}, for {names}." * (less < spent)
    return f"Fewer do as well: {counted(int(min(enough)), instance.words.site)}, namely {names}."


def key_figures(plan: Plan) -> list[KeyFigure]:
    """Up to four, each against today's set or else the pinned one."""
    instance, choice, site = plan.instance, plan.shown, plan.instance.words.site
    other, name = (plan.today, "Today") if plan.today or not plan.pinned else (plan.pinned.shown, names(plan)[0])
    figures = []
    for measure in measures(plan.brief)[:3]:
        remarks = [f"{name}: {measure.text(other)}", say.capital(measure.change(other, choice))] if other else []
        if measure.name == "Farthest" and not other:
            remarks = [
                f"{say.capital(instance.words.client)} {instance.clients[levels(instance, choice.chosen).worst]}"
            ]
        figures.append(
            KeyFigure(
                measure.name, measure.text(choice), remarks or [f"of {say.whole(instance)}"] * (measure.unit == "%")
            )
        )
    if len(figures) == 2 and (most := levels(instance, choice.chosen).reaching(0.9)) is not None:
        before = other and levels(instance, other.chosen).reaching(0.9)
        remarks = [f"{name}: {say.trip(instance, before)}"] if before else []
        figures.append(KeyFigure("Nine in ten within", say.trip(instance, most), remarks))
    if is_coverage(instance) and len(figures) == 1:
        missed = [
            counted(len(instance.service(each.chosen).unserved), instance.words.client)
            for each in (choice, other or choice)
        ]
        figures.append(KeyFigure(instance.words.unserved, missed[0], [f"{name}: {missed[1]}"] * bool(other)))
    for spent in spending(instance):
        against = [f"{name}: {spent.text(other)}", say.capital(spent.change(other, choice))] if other else []
        return [*figures, KeyFigure(f"Cost of {counted(len(choice.chosen), site)}", spent.text(choice), against)]
    remarks = [f"{name}: {len(other.chosen):,}" if other else f"of {instance.n:,} possible"]
    return [*figures, KeyFigure(say.capital(plural(site)), f"{len(choice.chosen):,}", remarks)]


def names(plan: Plan) -> tuple[str, str]:
    """Short ones for the pinned plan and for this one."""
    assert plan.pinned
    other, own = aim_name(plan.pinned.brief), aim_name(plan.brief)
    return (other, own) if other != own and not (plan.picked or plan.pinned.picked) else ("Other plan", "This plan")
