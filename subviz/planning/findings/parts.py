"""What findings are made of: a table, and the cells and clauses that several of them have."""

from collections.abc import Sequence
from typing import NamedTuple

from subviz.explaining.numbers import counted, measured
from subviz.planning import wording as say
from subviz.planning.measures import is_coverage, measures, spending
from subviz.planning.outcome import Plan, Row
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.service import UNSERVED, Service

LISTED = 5
"""The most clients that a table names."""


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


def figure_cells(plan: Plan, choice: Choice, most: int = 3) -> dict[str, str]:
    shown = [*measures(plan.brief)[:most], *spending(plan.instance)]
    return {f" {each.name}": each.text(choice) for each in shown} | {" Unserved": f"{choice.unserved or ''}"}


def remark_cells(plan: Plan, choices: Sequence[Choice]) -> list[dict[str, str]]:
    doubtful, brief = not all(choice.proven for choice in choices), plan.brief
    return [{"Aim": "missed" * (not brief.meets(each.chosen)), "Proof": say.proof(each) * doubtful} for each in choices]


def change_cell(plan: Plan, before: Choice, after: Choice) -> str:
    """Means over different clients cannot be compared."""
    if more := before.unserved - after.unserved:
        return f"{abs(more):,} {'more' if more > 0 else 'fewer'} served"
    return measures(plan.brief)[0].step(before, after)


def moved_cell(instance: Instance, before: Choice, after: Choice, verbs: tuple[str, str], same: str = "Nothing") -> str:
    swaps = zip(verbs, say.swaps(instance, before.chosen, after.chosen, short=True), strict=True)
    return say.capital("; ".join(f"{verb} {sites}" for verb, sites in swaps if sites)) or same


def outcome_clause(plan: Plan, before: Choice, after: Choice) -> str:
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


def how_sure(choices: Sequence[Choice], claim: str) -> str:
    doubtful = sum(not choice.proven for choice in choices)
    return f"Not proven: {doubtful:,} of the {len(choices):,}, shown with their gaps." if doubtful else f"{claim}."


def level_cell(instance: Instance, service: Service, client: int) -> str:
    if service.minimizing:
        return say.trip(instance, service.amount[client])
    if is_coverage(instance) and (service.distance is None or service.site[client] == UNSERVED):
        return (instance.words.unserved if service.site[client] == UNSERVED else instance.words.served).lower()
    return measured(instance, (service.amount if service.distance is None else service.distance)[client])


def weight_cell(instance: Instance, service: Service, weight: float) -> dict[str, str]:
    return {f" {say.capital(instance.words.weight or 'weight')}": say.amount(weight) * service.weighted}
