"""A plan's numbers in an analyst's words."""

from collections.abc import Sequence

from subviz.explaining.numbers import counted, measured, number, percent
from subviz.explaining.results import STOP_REASONS, among
from subviz.planning.outcome import Plan
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.rules import money
from subviz.problem.service import Service
from subviz.problem.types import Ints


def listing(names: Sequence[str], most: int = 12) -> str:
    rest = [f"{len(names) - most:,} more"] if len(names) > most + 1 else list(names[most:])
    *firsts, last = [*names[:most], *rest] or ["none"]
    return f"{', '.join(firsts)} and {last}" if firsts else last


def amount(value: float) -> str:
    return (
        number(value, 4).rstrip("0").rstrip(".")
        if 1e-4 < abs(value) < 1000 and value != round(value)
        else number(value, 4)
    )


def share(part: float) -> str:
    """It is never rounded to all or nothing."""
    text = f"{100 * part:.1f}".removesuffix(".0")
    return (
        f"{'over 99.9' if text == '100' and part < 1 - 1e-12 else 'under 0.1' if text == '0' and part > 0 else text} %"
    )


def total(instance: Instance, choice: Choice) -> str:
    return amount(choice.value) + f", {choice.unserved:,} unserved" * bool(choice.unserved)


def is_coverage(instance: Instance) -> bool:
    """Whether a client is simply served or not."""
    return instance.data.by_best_site and not instance.data.words.worst


def gist(instance: Instance, choice: Choice) -> str:
    """The one figure that a person would quote: a mean cost, a share covered, or else the value."""
    if is_coverage(instance):
        return share(instance.service(choice.chosen).mean)
    return measured(instance, instance.service(choice.chosen).mean, 3) if instance.data.minimizing else ""


def quoted(instance: Instance, choice: Choice, in_total: bool) -> str:
    return total(instance, choice) if in_total else gist(instance, choice) or total(instance, choice)


def gist_title(instance: Instance) -> str:
    return "Covered" if is_coverage(instance) else "Mean" * instance.data.minimizing


def people(service: Service, clients: Ints, noun: str) -> str:
    part = float(service.weights[clients].sum() / (service.weights.sum() or 1))
    weight = f"weight {amount(service.weights[clients].sum())}, " * service.weighted
    return f"{counted(len(clients), noun)} ({weight}{share(part)})"


def proof(choice: Choice) -> str:
    return "proven" if choice.proven else f"gap {percent(choice.gap)}"


def size_name(instance: Instance, size: float) -> str:
    return f"k = {size:,}" if instance.budget is None else f"a budget of {money(size)}"


def headline(instance: Instance, choice: Choice) -> str:
    spent, one = instance.rules.spent(choice.chosen), len(choice.chosen) == 1
    return _achievement(instance, choice) + f" {'It costs' if one else 'They cost'} {money(spent)}." * (
        spent is not None
    )


def _achievement(instance: Instance, choice: Choice) -> str:
    words, service = instance.data.words, instance.service(choice.chosen)
    names, count = listing(instance.site_labels(choice.chosen), 8), len(choice.chosen)
    subject = names if count <= 8 else f"{counted(count, words.site)}"
    subject = (
        f"{words.site.capitalize()}{'s' * (count > 1)} {subject}" if count <= 8 and names[0].isdigit() else subject
    )
    verb, whole = "s" * (count == 1), "the weight" if service.weighted else f"the {words.client}s"
    if is_coverage(instance):
        covered = f"{amount(choice.value)} of {amount(service.weights.sum())}"
        return f"{subject} cover{verb} {gist(instance, choice)} of {whole}: {covered}."
    if not instance.data.minimizing:
        return f"{subject} give{verb} a total {words.value} of {amount(choice.value)}."
    lacking = f" No chosen site reaches {people(service, service.unserved, words.client)}." * bool(choice.unserved)
    mean = f"{gist(instance, choice)} on average" if instance.unit else f"a mean cost of {gist(instance, choice)}"
    return f"{subject} serve{verb} the {words.client}s at {mean}, a total of {amount(choice.value)}.{lacking}"


def verdict(plan: Plan) -> str:
    instance, answer, most = plan.instance, plan.answer, plan.brief.max_moves
    scope = among(instance)
    if most is not None:
        scope = f"{scope or ' among the sets'} that drop at most {most:,} of today's"
    if len(instance.fixing.inside) == instance.k < instance.n:
        return f"Nothing was chosen: all k = {instance.k:,} are kept. Other sets may be far better."
    if answer.proven:
        return f"Proven optimal for {size_name(instance, plan.brief.size)}{scope}."
    why = {"unfinished": "the search goes on", "completed": "huge costs round the others away"}
    more = ", unless it serves more clients" * bool(answer.unserved)
    reason = why.get(plan.stop_reason) or STOP_REASONS[plan.stop_reason]
    return f"Not proven optimal: {reason}. The best plan{scope} is at most {percent(answer.gap)} better{more}."


def change(instance: Instance, before: Choice, after: Choice, *, mean: bool = False) -> str:
    """Signed, as a share of the earlier value. A cost's may be that of its `mean`.

    Totals over different clients cannot be compared.
    """
    if more := before.unserved - after.unserved:
        return f"{abs(more):,} {'more' if more > 0 else 'fewer'} served"
    difference = after.value - before.value
    if abs(difference) <= 1e-11 * abs(before.value):
        return "the same"
    sign = "+" if difference > 0 else "−"
    size = amount(abs(difference))
    if mean and instance.data.minimizing:
        size = measured(instance, abs(instance.service(after.chosen).mean - instance.service(before.chosen).mean))
    return f"{sign}{size}" + (f" ({sign}{share(abs(difference / before.value))})" if before.value else "")


def outcome(instance: Instance, before: Choice, after: Choice) -> str:
    """The change, as a clause."""
    if more := before.unserved - after.unserved:
        return f"{counted(abs(more), ('more ' if more > 0 else 'fewer ') + instance.data.words.client)} can be served"
    step = change(instance, before, after)
    if step == "the same":
        return "nothing changes"
    figures = f", from {gist(instance, before)} to {gist(instance, after)}{' on average' * instance.data.minimizing}"
    return f"the total changes by {step}" + figures * bool(gist_title(instance))


def as_good(instance: Instance, first: Choice, second: Choice) -> bool:
    """Whether the first is no worse."""
    lead = (second.value - first.value) if instance.data.minimizing else (first.value - second.value)
    return first.unserved < second.unserved or (
        first.unserved == second.unserved and lead >= -1e-11 * abs(second.value)
    )
