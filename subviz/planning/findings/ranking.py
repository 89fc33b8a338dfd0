"""The runners-up."""

from collections.abc import Sequence

from subviz.explaining.numbers import counted
from subviz.planning import wording as say
from subviz.planning.findings.parts import (
    Finding,
    Sheet,
    how_sure,
    moved_cell,
    outcome_clause,
    remark_cells,
)
from subviz.planning.measures import as_good, farthest_trip, measures, spending
from subviz.planning.outcome import Plan, Row
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance

RUNNERS_UP = "Runners-up"


def runners_up(plan: Plan, *, wide: bool = False) -> Finding:
    """A `wide` table also has the farthest trip, which a set that is nearly as good may be much worse in."""
    instance, choices, brief = plan.instance, plan.runners_up, plan.brief
    if not choices:
        return Finding(RUNNERS_UP, [])
    best, measure = choices[0], measures(brief)[brief.fairest]
    farthest = [farthest_trip(instance)] if wide and instance.data.travel else []
    sentences = [_second(plan), _in_all(instance, choices)] if choices[1:] else []
    sentences.append(_the_rest(plan))
    if plan.picked and plan.picked.table != "rank":
        sentences.insert(0, "These are runners-up to the best plan, which is not the one in sight.")
    rows = [
        {
            " Rank": f"{rank:,}",
            "Against the first": moved_cell(instance, best, choice, ("With", "without")) * (rank > 1),
            **{f" {each.name}": each.text(choice) for each in (measure, *farthest, *spending(instance))},
            " Change": measure.step(best, choice) * (rank > 1 and not brief.cheapest),
            **remarks,
        }
        for rank, (choice, remarks) in enumerate(zip(choices, remark_cells(plan, choices), strict=True), 1)
    ]
    sheet = Sheet.of("", rows, [Row("rank", rank + 1) for rank in range(len(rows))])
    return Finding(RUNNERS_UP, sentences, [sheet] * (len(rows) > 1))


def _second(plan: Plan) -> str:
    best, second, *_ = plan.runners_up
    if plan.brief.cheapest:
        cost = spending(plan.instance)[0].change(best, second)
        text = f"The next cheapest costs {cost}, and {outcome_clause(plan, best, second)}."
        if plan.instance.data.travel and (trip := farthest_trip(plan.instance)).lead(best, second) > 0:
            text += f" Its farthest trip is {trip.text(second)}, against {trip.text(best)}."
        return text
    if ties := sum(as_good(plan.brief, choice, best) for choice in plan.runners_up[1:]):
        return f"{counted(ties, 'other set')} of these {'ties' if ties == 1 else 'tie'} with the best."
    return f"With the second best, {outcome_clause(plan, best, second)}."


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
        more = " Dearer ones have not been found yet." * ended
        if not choices[1:]:
            return f"It is proven that no set meets the target for less.{more}"
        return f"These are proven to be the cheapest. A set that merely adds to one of them is not counted.{more}"
    if not ended:
        return how_sure(choices, "It is proven that no other set beats any of these")
    how = "is as fair" if brief.fairest else "meets the aim" if brief.aimed else "is possible"
    which = " of this size" if plan.instance.budget is None else " within the budget"
    return f"No other set{which * brief.aimed} {how}."
