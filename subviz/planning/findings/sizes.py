"""The best plan for each k or budget."""

from collections.abc import Iterator
from itertools import pairwise

from subviz.explaining.numbers import counted
from subviz.planning import summaries
from subviz.planning import wording as say
from subviz.planning.findings.parts import (
    Finding,
    Sheet,
    change_cell,
    figure_cells,
    how_sure,
    moved_cell,
    outcome_clause,
    remark_cells,
)
from subviz.planning.measures import as_good, spending
from subviz.planning.outcome import Plan, Row
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.nouns import plural
from subviz.problem.rules import money


def sizes_title(instance: Instance) -> str:
    return "How many?" if instance.budget is None else "How much?"


def how_many(plan: Plan, *, wide: bool = False) -> Finding:
    """A `wide` table's rows say how their sets differ, for a reader who cannot click on them."""
    instance, sizes = plan.instance, dict(sorted(plan.sizes.items()))
    if not sizes:
        return Finding(sizes_title(instance), [])
    choices, sentences = list(sizes.values()), list(filter(None, _enough(plan, sizes)))
    counting, before = instance.budget is None, {b: a for a, b in pairwise(sizes)}
    sentences.append(
        how_sure(choices, f"Each row is proven best for its {'size' if counting else 'budget'}")
        + " Moves are not limited here."
        * (plan.brief.max_moves is not None or bool(plan.picked and plan.picked.table == "moves"))
    )
    rows = [
        {
            f" {say.capital(plural(instance.words.site))}" if counting else " Budget": money(size)
            if counting
            else say.price(instance, size),
            "Against this plan": moved_cell(instance, plan.shown, choice, ("With", "without"), "This plan") * wide,
            **figure_cells(plan, choice, 2 - (wide and not counting)),
            " Change": change_cell(plan, sizes[before[size]], choice) if size in before else "",
            **remarks,
        }
        for (size, choice), remarks in zip(sizes.items(), remark_cells(plan, choices), strict=True)
    ]
    return Finding(
        sizes_title(instance),
        sentences,
        [
            Sheet.of(
                f"The best for each {'size' if counting else 'budget'}{', and its change from the row above' * wide}",
                rows,
                [Row("size", size) for size in sizes],
            )
        ],
    )


def _enough(plan: Plan, sizes: dict[float, Choice]) -> Iterator[str]:
    instance, words, k = plan.instance, plan.instance.words, plan.shown_size
    yield summaries.fewer(plan) * (not plan.picked)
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
    own = plan.picked is None or plan.picked.table == "size"
    if own and k in sizes and (more := min((size for size in sizes if size > k), default=None)):
        now, then = sizes[k], sizes[more]
        lead = f"With {say.size(instance, more)}"
        if instance.budget is not None and (cost := spending(instance)[0]).lead(now, then) > 0:
            lead = f"For {cost.change(now, then)}"
        yield f"{lead}, {outcome_clause(plan, now, then)}."
