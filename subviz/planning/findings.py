"""What a plan has found, as sentences and tables of plain text. The tab, the terminal and the report show these."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from subviz.explaining.numbers import counted, measured
from subviz.planning import summaries
from subviz.planning import wording as say
from subviz.planning.measures import Measure, as_good, is_coverage, knows, measures, spending
from subviz.planning.outcome import Plan, Row, rated
from subviz.planning.service import Change, Levels, levels, radius_of, reach_of, trips
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.nouns import plural
from subviz.problem.rules import money
from subviz.problem.service import UNSERVED, Service

TODAY, BESIDE, RUNNERS_UP, SERVICE = "Against today", "Side by side", "Runners-up", "Who is served how well"
_LISTED, _UNSURE = 5, ", as far as is known"


class Sheet(NamedTuple):
    caption: str
    columns: Sequence[str]
    """A leading space marks one of figures."""
    rows: Sequence[Sequence[str]]
    sets: Sequence[Row] = ()
    """The set of each row, if they have any."""

    @classmethod
    def of(cls, caption: str, rows: Sequence[dict[str, str]], sets: Sequence[Row] = ()) -> "Sheet":
        """A column that says nothing is left out."""
        columns = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
        return cls(caption, columns, [[row[name] for name in columns] for row in rows], sets)


class Finding(NamedTuple):
    title: str
    sentences: Sequence[str]
    sheets: Sequence[Sheet] = ()


def findings(plan: Plan) -> list[Finding]:
    """Those that there is anything to say on."""
    service, sizes = service_of(plan, plan.brief.within), how_many(plan, naming=True)
    every = (beside(plan), against_today(plan), service, sizes, runners_up(plan))
    return [finding for finding in every if finding.sentences]


def sizes_title(instance: Instance) -> str:
    return "How many?" if instance.budget is None else "How much?"


def _figures(plan: Plan, choice: Choice, most: int = 3) -> dict[str, str]:
    shown = [*measures(plan.brief)[:most], *spending(plan.instance)]
    return {f" {each.name}": each.text(choice) for each in shown} | {" Unserved": f"{choice.unserved or ''}"}


def _remarks(plan: Plan, choices: Sequence[Choice]) -> list[dict[str, str]]:
    doubtful, brief = not all(choice.proven for choice in choices), plan.brief
    return [{"Aim": "missed" * (not brief.meets(each.chosen)), "Proof": say.proof(each) * doubtful} for each in choices]


def _change(plan: Plan, before: Choice, after: Choice) -> str:
    """Means over different clients cannot be compared."""
    if more := before.unserved - after.unserved:
        return f"{abs(more):,} {'more' if more > 0 else 'fewer'} served"
    return measures(plan.brief)[0].step(before, after)


def _moved(instance: Instance, before: Choice, after: Choice, verbs: tuple[str, str], same: str = "Nothing") -> str:
    swaps = zip(verbs, say.swaps(instance, before.chosen, after.chosen, short=True), strict=True)
    return say.capital("; ".join(f"{verb} {sites}" for verb, sites in swaps if sites)) or same


def _outcome(plan: Plan, before: Choice, after: Choice) -> str:
    """The change, as a clause."""
    if more := before.unserved - after.unserved:
        return f"{counted(abs(more), ('more ' if more > 0 else 'fewer ') + plan.instance.words.client)} can be served"
    for measure in measures(plan.brief)[: 1 + plan.brief.fairest]:
        if measure.lead(before, after):
            name = f"{'share ' * (measure.unit == '%')}{measure.name[0].lower()}{measure.name[1:]}"
            old, new = measure.text(before), measure.text(after)
            how = f"stays near {old}" if old == new else f"goes from {old} to {new}"
            return f"the {name}{' trip' * (name == 'farthest')} {how}"
    return "nothing changes"


def _how_sure(choices: Sequence[Choice], claim: str) -> str:
    doubtful = sum(not choice.proven for choice in choices)
    return f"Not proven: {doubtful:,} of the {len(choices):,}, shown with their gaps." if doubtful else f"{claim}."


def how_many(plan: Plan, *, naming: bool = False) -> Finding:
    """With `naming`, each row says how its set differs, for a reader who cannot click on it."""
    instance, sizes = plan.instance, dict(sorted(plan.sizes.items()))
    if not sizes:
        return Finding(sizes_title(instance), [])
    choices, sentences = list(sizes.values()), list(filter(None, _enough(plan, sizes)))
    counting, before = instance.budget is None, {b: a for a, b in pairwise(sizes)}
    sentences.append(
        _how_sure(choices, f"Each row is proven best for its {'size' if counting else 'budget'}")
        + " Moves are not limited here."
        * (plan.brief.max_moves is not None or bool(plan.picked and plan.picked.table == "moves"))
    )
    rows = [
        {
            f" {say.capital(plural(instance.words.site))}" if counting else " Budget": money(size)
            if counting
            else say.price(instance, size),
            "Against this plan": _moved(instance, plan.shown, choice, ("With", "without"), "") * naming,
            **_figures(plan, choice, 2 - (naming and not counting)),
            " Change": _change(plan, sizes[before[size]], choice) if size in before else "",
            **remarks,
        }
        for (size, choice), remarks in zip(sizes.items(), _remarks(plan, choices), strict=True)
    ]
    return Finding(
        sizes_title(instance),
        sentences,
        [
            Sheet.of(
                f"The best for each {'size' if counting else 'budget'}{', and its change from the row above' * naming}",
                rows,
                [Row("size", size) for size in sizes],
            )
        ],
    )


def _enough(plan: Plan, sizes: dict[float, Choice]) -> Iterator[str]:
    instance, words, k = plan.instance, plan.instance.words, plan.shown_size
    yield summaries.fewer(plan)
    if today := plan.today:
        matching = next((size for size, choice in sizes.items() if as_good(plan.brief, choice, today)), None)
        if matching:
            less = " or fewer" * (matching == min(sizes) > 1) if instance.budget is None else " or less"
            yield f"Doing as well as today's {len(today.chosen):,} takes {say.size(instance, matching)}{less}."
    if len({choice.unserved for choice in sizes.values()}) > 1:
        least = min(sizes, key=lambda size: sizes[size].unserved)
        rest = sizes[least].unserved
        whom = f"all but {counted(rest, words.client)}" if rest else f"every {words.client}"
        yield f"Reaching {whom} takes {say.size(instance, least)}."
        yield "Below that, a mean leaves out the unserved, and is not plotted."
    if k in sizes and (more := min((size for size in sizes if size > k), default=None)):
        outcome, spent = _outcome(plan, sizes[k], sizes[more]), instance.rules.spent(sizes[more].chosen)
        differs = instance.budget is not None and sizes[more].chosen != sizes[k].chosen
        yield (
            f"For {say.price(instance, spent)}, {outcome}."
            if differs
            else f"With {say.size(instance, more)}, {outcome}."
        )


def beside(plan: Plan) -> Finding:
    """This plan and the pinned one, by the measures of both."""
    if not (pinned := plan.pinned):
        return Finding(BESIDE, [])
    instance, site, (theirs, ours) = plan.instance, plural(plan.instance.words.site), summaries.names(plan)
    other, own = rated(instance, pinned.shown.chosen), plan.shown
    sentences = [
        f"“{name}” is {summaries.which(each)}{say.among(each.instance)}{_UNSURE * (not each.shown.proven)}."
        for name, each in ((theirs, pinned), (ours, plan))
    ]
    every = {each.name: each for each in (*measures(pinned.brief), *measures(plan.brief), *spending(instance))}
    opened, closed = say.swaps(instance, other.chosen, own.chosen)
    sentences += [f"Only “{name}” has {only}." for name, only in ((theirs, closed), (ours, opened)) if only]
    sentences += [f"They have the same {site}."] * (not (opened or closed))
    sentences += filter(None, [summaries.reached(plan)])
    return Finding(BESIDE, sentences, [_contrast(instance, every.values(), (theirs, other), (ours, own))])


def _contrast(
    instance: Instance, every: Iterable[Measure], first: tuple[str, Choice], second: tuple[str, Choice]
) -> Sheet:
    (theirs, other), (ours, own) = first, second
    rows = [[say.capital(plural(instance.words.site)), f"{len(other.chosen):,}", f"{len(own.chosen):,}", ""]]
    rows += [[each.name, each.text(other), each.text(own), each.step(other, own)] for each in every]
    rows += [["Unserved", f"{other.unserved:,}", f"{own.unserved:,}", ""]] * bool(other.unserved or own.unserved)
    return Sheet("", ["", f" {theirs}", f" {ours}", " Change"], rows)


def against_today(plan: Plan) -> Finding:
    instance, today, shown, brief = plan.instance, plan.today, plan.shown, plan.brief
    if today is None:
        return Finding(TODAY, [])
    opened, closed = say.swaps(instance, today.chosen, shown.chosen)
    moves = ", and ".join(f"{verb} {sites}" for verb, sites in (("opens", opened), ("closes", closed)) if sites)
    sentences = [f"It {moves}.", f"So {_outcome(plan, today, shown)}."] if moves else ["This plan is today's."]
    sentences += ["A mean leaves out the unserved."] * bool(today.unserved or shown.unserved)
    if objection := instance.rules.objection(today.chosen) * (brief.target is None):
        sentences.append(f"Today's set breaks the rules: it {objection}.")
    sheets = [_contrast(instance, [*measures(brief), *spending(instance)], ("Today", today), ("Plan", shown))]
    if ladder := dict(sorted(plan.moves.items())):
        rows = [
            {
                " Moves": f"{most:,}",
                "What changes": _moved(instance, today, choice, ("Open", "close")),
                **_figures(plan, choice, 1),
                " Change": _change(plan, today, choice),
                **remarks,
            }
            for (most, choice), remarks in zip(ladder.items(), _remarks(plan, list(ladder.values())), strict=True)
        ]
        caption = f"The best for {say.size(instance, brief.size)}, by how many of today's may close"
        sheets += [Sheet.of(caption, rows, [Row("moves", most) for most in ladder])] * (len(rows) > 1)
    if instance.m:
        before, after = trips(instance, today.chosen), trips(instance, shown.chosen)
        change = Change.of(before, after)
        sentences.append(
            "Better off: {}. Worse off: {}.".format(*(say.people(instance, after, each) for each in change))
        )
        for caption, clients in (("Who gains most", change.winners), ("Who loses most", change.losers)):
            rows = [
                {
                    say.capital(instance.words.client): instance.clients[client],
                    " Today": _level(instance, before, client),
                    " Plan": _level(instance, after, client),
                    **_weight(instance, after, after.weights[client]),
                }
                for client in clients[:_LISTED].tolist()
            ]
            sheets += [Sheet.of(caption, rows)] * bool(rows)
    return Finding(TODAY, sentences, sheets)


def _level(instance: Instance, service: Service, client: int) -> str:
    if service.minimizing:
        return say.trip(instance, service.amount[client])
    if is_coverage(instance) and (service.distance is None or service.site[client] == UNSERVED):
        return (instance.words.unserved if service.site[client] == UNSERVED else instance.words.served).lower()
    return measured(instance, (service.amount if service.distance is None else service.distance)[client])


def _weight(instance: Instance, service: Service, weight: float) -> dict[str, str]:
    return {f" {say.capital(instance.words.weight or 'weight')}": say.amount(weight) * service.weighted}


def runners_up(plan: Plan) -> Finding:
    instance, choices, brief = plan.instance, plan.runners_up, plan.brief
    if not choices:
        return Finding(RUNNERS_UP, [])
    best, measure = choices[0], measures(brief)[brief.fairest]
    sentences = [_second(plan), _in_all(instance, choices)] if choices[1:] else []
    sentences.append(_the_rest(plan))
    if plan.picked and plan.picked.table != "rank":
        sentences.insert(0, "These are runners-up to the best plan, which is not the one in sight.")
    rows = [
        {
            " Rank": f"{rank:,}",
            "Against the first": _moved(instance, best, choice, ("With", "without")) * (rank > 1),
            **{f" {each.name}": each.text(choice) for each in (measure, *spending(instance))},
            " Change": measure.step(best, choice) * (rank > 1 and not brief.cheapest),
            **remarks,
        }
        for rank, (choice, remarks) in enumerate(zip(choices, _remarks(plan, choices), strict=True), 1)
    ]
    sheet = Sheet.of("", rows, [Row("rank", rank + 1) for rank in range(len(rows))])
    return Finding(RUNNERS_UP, sentences, [sheet] * (len(rows) > 1))


def _second(plan: Plan) -> str:
    best, second, *_ = plan.runners_up
    if plan.brief.cheapest:
        cost = spending(plan.instance)[0].change(best, second)
        return f"The next cheapest costs {cost}, and {_outcome(plan, best, second)}."
    if ties := sum(as_good(plan.brief, choice, best) for choice in plan.runners_up[1:]):
        return f"{counted(ties, 'other set')} of these {'ties' if ties == 1 else 'tie'} with the best."
    return f"With the second best, {_outcome(plan, best, second)}."


def _in_all(instance: Instance, choices: Sequence[Choice]) -> str:
    if common := sorted(set.intersection(*(set(choice.chosen) for choice in choices))):
        return f"All {len(choices):,} sets have {say.named(instance, common, 20)}."
    return f"No {instance.words.site} is in all {len(choices):,}."


def _the_rest(plan: Plan) -> str:
    """What is known of the sets that are not listed."""
    choices, brief = plan.runners_up, plan.brief
    ended = len(choices) < brief.alternatives and choices[-1].proven
    if brief.cheapest and choices[-1].proven:
        if ended and plan.stop_reason == "completed":
            return (
                f"No other set meets the target, except by adding to {'one of these' if choices[1:] else 'this one'}."
            )
        extras = ", apart from any that only add to one of them" * bool(choices[1:])
        more = " There may be dearer ones that have not been found." * ended
        return f"It is proven that no other set meets the target for less{extras}.{more}"
    if not ended:
        return _how_sure(choices, "It is proven that no other set beats any of these")
    how = "is as fair" if brief.fairest else "meets the aim" if brief.aimed else "is possible"
    which = " of this size" if plan.instance.budget is None else " within the budget"
    return f"No other set{which * brief.aimed} {how}."


def service_of(plan: Plan, limit: float | None) -> Finding:
    instance, words, shown = plan.instance, plan.instance.words, plan.shown
    if not instance.m:
        return Finding(SERVICE, [])
    service, graded = trips(instance, shown.chosen), reach_of(instance) is not None
    own = Levels.of(service)
    sentences = list(_standards(plan, own, limit or plan.brief.limit)) if graded else []
    lacking = service.unserved[np.argsort(-service.weights[service.unserved], kind="stable")]
    if len(lacking) or not sentences:
        names = say.listing([instance.clients[client] for client in lacking], 8)
        heading = "Out of reach" if service.minimizing else words.unserved
        sentences.append(
            f"{heading}: {say.people(instance, service, lacking)}: {names}."
            if names != "none"
            else f"No {words.client} is left out."
        )
    served = np.flatnonzero((service.site != UNSERVED) & (service.weights > 0))
    order = np.argsort(own.amounts[served] * (-1 if own.less_is_better else 1), kind="stable")
    worst = [
        {
            say.capital(words.client): instance.clients[client],
            f"{'Nearest' if own.less_is_better else 'Best'} {words.site}": instance.sites[service.site[client]],
            " Trip" if own.less_is_better else f" {say.capital(words.amount)}": _level(instance, service, client),
            **_weight(instance, service, service.weights[client]),
        }
        for client in served[order[: _LISTED * graded]].tolist()
    ]
    caption = "Farthest" + " of those covered" * (not service.minimizing) if own.less_is_better else words.worst
    also = ", also from beyond the limit" * bool(radius_of(instance) and service.minimizing)
    loads = [_load(instance, service, site, graded) for site in shown.chosen]
    return Finding(
        SERVICE,
        sentences,
        [
            Sheet.of(
                f"Each {words.site}'s load{also}",
                loads,
            ),
            *[Sheet.of(caption, worst)] * bool(worst),
        ],
    )


def _load(instance: Instance, service: Service, site: int, graded: bool) -> dict[str, str]:
    own, (count, weight), amounts = service.site == site, service.load(site), Levels.of(service).amounts
    mean = say.trip(instance, np.average(amounts[own], weights=service.weights[own])) if weight and graded else ""
    return {
        say.capital(instance.words.site): instance.sites[site],
        instance.rules.group_noun.capitalize(): instance.groups[site] if instance.groups else "",
        " Cost": say.price(instance, instance.site_costs[site]) if instance.site_costs else "",
        f" {say.capital(plural(instance.words.client))}": f"{count:,}",
        **_weight(instance, service, weight),
        " Share": say.share(weight / (service.weights.sum() or 1)),
        " Mean trip" if Levels.of(service).less_is_better else " Mean": mean,
    }


def _standards(plan: Plan, own: Levels, limit: float | None) -> Iterator[str]:
    instance, whole = plan.instance, say.whole(plan.instance)
    how = "within {}" if own.less_is_better else "getting at least {}"
    if limit is not None and not knows(instance, limit):
        reach = say.limit(instance, reach_of(instance) or 0)
        yield f"This coverage has no costs beyond {reach}. To see them, open the table of costs itself."
    elif limit is not None:
        today = f", against {say.share(levels(instance, plan.today.chosen).share(limit))} today" if plan.today else ""
        yield f"{say.capital(how.format(say.limit(instance, limit)))}: {say.share(own.share(limit))} of {whole}{today}."
        if instance.data.travel and len(beyond := own.beyond(limit)):
            yield f"Beyond it: {say.people(instance, trips(instance, plan.shown.chosen), beyond)}."
    marks = [(name, own.reaching(part)) for name, part in (("half", 0.5), ("90 %", 0.9), ("all", 1.0))]
    how = "{} are within {}" if own.less_is_better else "{} get at least {}"
    if parts := [how.format(name, say.trip(instance, level)) for name, level in marks if level is not None]:
        yield f"Of {whole}, {say.listing(parts)}."
