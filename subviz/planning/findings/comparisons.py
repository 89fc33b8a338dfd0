"""A plan beside the pinned one, and against today's sites."""

from collections.abc import Iterable

from subviz.planning import summaries
from subviz.planning import wording as say
from subviz.planning.findings.parts import (
    LISTED,
    Finding,
    Sheet,
    change_cell,
    figure_cells,
    level_cell,
    moved_cell,
    outcome_clause,
    remark_cells,
    weight_cell,
)
from subviz.planning.measures import Measure, measures, spending
from subviz.planning.outcome import Plan, Row, rated
from subviz.planning.service import Change, trips
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.nouns import plural

TODAY, BESIDE = "Against today", "Side by side"
_UNSURE = ", as far as is known"


def beside(plan: Plan) -> Finding:
    """This plan and the pinned one, by the measures of both."""
    if not (pinned := plan.pinned):
        return Finding(BESIDE, [])
    instance, site, (theirs, ours) = plan.instance, plural(plan.instance.words.site), summaries.names(plan)
    other, own = rated(instance, pinned.shown.chosen), plan.shown
    sentences = [
        f"“{name}” is {summaries.described(each)}{_UNSURE * (not each.shown.proven)}."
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
    sentences = [f"It {moves}.", f"So {outcome_clause(plan, today, shown)}."] if moves else ["This plan is today's."]
    sentences += ["A mean leaves out the unserved."] * bool(today.unserved or shown.unserved)
    if objection := instance.rules.objection(today.chosen) * (brief.target is None):
        sentences.append(f"Today's set breaks the rules: it {objection}.")
    sheets = [_contrast(instance, [*measures(brief), *spending(instance)], ("Today", today), ("Plan", shown))]
    if ladder := dict(sorted(plan.moves.items())):
        rows = [
            {
                " Moves": f"{most:,}",
                "What changes": moved_cell(instance, today, choice, ("Open", "close")),
                **figure_cells(plan, choice, 1),
                " Change": change_cell(plan, today, choice),
                **remarks,
            }
            for (most, choice), remarks in zip(ladder.items(), remark_cells(plan, list(ladder.values())), strict=True)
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
                    " Today": level_cell(instance, before, client),
                    " Plan": level_cell(instance, after, client),
                    **weight_cell(instance, after, after.weights[client]),
                }
                for client in clients[:LISTED].tolist()
            ]
            sheets += [Sheet.of(caption, rows)] * bool(rows)
    return Finding(TODAY, sentences, sheets)
