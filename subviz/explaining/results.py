"""Results in words, the same on the command line and in the window."""

import html
from collections import Counter
from decimal import Decimal

from subviz.explaining.numbers import (
    counted,
    duration,
    number,
    percent,
)
from subviz.explaining.refutation import fault_in_code, fault_sentence
from subviz.problem.instance import Instance
from subviz.problem.rules import money
from subviz.problem.types import Fixing, Subset
from subviz.runs.recording import MEASURE_OF
from subviz.runs.run import Run, relative_gap
from subviz.runs.timeline import Timeline

STOP_REASONS = {
    "completed": "it ran to its end",
    "time_limit": "the time limit was reached",
    "memory_limit": "the memory limit was reached",
    "stopped": "it was stopped",
    "interrupted": "it was interrupted",
    "error": "an error ended it",
    "refuted": "the referee has refuted one of its bounds",
    "unfinished": "it was saved before its end",
}


def among(instance: Instance) -> str:
    """What a result is the best among, if not among all sets."""
    (outside, inside), site = instance.fixing, instance.words.site
    parts = [
        f"{verb} {counted(len(sites), f'{kind} {site}')}"
        for verb, kind, sites in (("with the", "kept", inside), ("without the", "excluded", outside))
        if sites
    ]
    parts += ["that meet the quotas"] * bool(instance.allowed.limits)
    return f" among the sets {' and '.join(parts)}" if parts else ""


def task(instance: Instance) -> str:
    """What is to be chosen."""
    sites = counted(instance.n, instance.words.site)
    if instance.budget is None:
        return f"{instance.k:,} of {sites}"
    some = f"up to {instance.k:,} of" if instance.k < instance.n else "among"
    return f"{some} {sites} with a budget of {money(instance.budget)}"


def spending(instance: Instance, chosen: Subset) -> str:
    spent, budget = instance.rules.spent(chosen), instance.budget
    capped = f", on the most sites that k = {instance.k:,} allows" * (len(chosen) == instance.k < instance.n)
    return "" if spent is None else f"Spent: {money(spent)}" + f" of {money(budget)}{capped}" * (budget is not None)


def room_left(instance: Instance, fixing: Fixing) -> str:
    """What a node or a part of a set may still add, where that is more than a count."""
    room, rules = instance.allowed.room(fixing), instance.rules
    if not instance.allowed.ruled or room.empty:
        return "no allowed set" * room.empty
    parts = [f"{money_left(instance, fixing.inside)} to spend"] * (rules.budget is not None)
    parts.append(
        f"room for {'up to ' * (rules.budget is not None and room.picks > 1)}{room.picks:,} more"
        if room.picks
        else "no site that fits"
    )
    have = Counter(rules.groups[site] for site in fixing.inside) if rules.groups else Counter[str]()
    needs = [f"{least - have[name]} in {name}" for name, (least, _) in rules.per_group if least > have[name]]
    return ", and ".join(parts) + f"; it needs {', '.join(needs[:4] + ['…'] * (len(needs) > 4))}" * bool(needs)


def money_left(instance: Instance, chosen: Subset) -> str:
    budget = instance.budget or 0.0
    return money(max(float(Decimal(str(budget)) - Decimal(str(instance.rules.spent(chosen) or 0))), 0.0))


def verdict(run: Run) -> str:
    entry = run.settings.entry
    if run.status == "optimal":
        if len(run.instance.fixing.inside) == run.instance.k < run.instance.n:
            return f"Nothing was chosen: all k = {run.instance.k:,} are kept. Other sets may be far better."
        if entry.foreign and not run.checked:
            return f"Claimed optimal{among(run.instance)}, but the referee has not checked all its bounds."
        return f"Proven optimal{among(run.instance)}." + " The referee has checked every bound." * entry.foreign
    why = STOP_REASONS[run.stop_reason]
    if run.stop_reason == "completed":
        blurred = "huge costs round the others away; write inf for the pairs that are too far"
        why = "this method gives no proof" if not entry.exact else blurred
        why = "its bound did not meet its value" if entry.exact and entry.plain else why
    more = ", unless it serves more clients" if run.unserved else ""
    optimum = f"{'It is claimed that the' if entry.foreign and run.checked is None else 'The'} optimum"
    return f"Not proven optimal: {why}. {optimum}{among(run.instance)} is at most {percent(run.gap)} better{more}."


def refutation(run: Run) -> list[str]:
    """What was refuted, for a user and in the method's own terms. Of a run that stands, nothing."""
    if run.stop_reason != "refuted":
        return []
    timeline = Timeline.of(run)
    return fault_lines(timeline) if timeline.fault else []


def fault_lines(timeline: Timeline) -> list[str]:
    assert timeline.fault
    (moment, fault), instance = timeline.fault, timeline.instance
    fixing = timeline.tree.fixing(fault.node, moment) if 0 <= fault.node < timeline.tree.size else None
    return [fault_sentence(instance, timeline.conversion, fault), fault_in_code(instance, fault, fixing)]


def personal(run: Run) -> str:
    """How the user's own set, or the user's steering, has fared."""
    return " ".join(filter(None, (_of_the_given_set(run), _of_the_steering(run))))


def _of_the_given_set(run: Run) -> str:
    if not run.settings.given:
        return ""
    best, yours = "the optimum" if run.status == "optimal" else "the best that was found", run.recording.stamp(0).value
    if run.chosen == run.settings.given:
        return "Your set is optimal." if run.status == "optimal" else "No set was found that beats yours."
    if run.instance.data.minimizing:
        if more := len(run.instance.service(run.settings.given).unserved) - len(run.unserved):
            return f"Your set serves {counted(more, 'client')} fewer than {best}."
        yours = run.instance.data.value(run.settings.given)
    share = percent(relative_gap(yours, run.value))
    return f"Your set gives {number(yours)}, and {best}, {number(run.value)}, is {share} better."


def _of_the_steering(run: Run) -> str:
    if run.recording.unsteered is None:
        return ""
    (own, finished), algorithm = run.recording.unsteered, run.settings.entry
    yours = getattr(run.recording.last_stamp(), MEASURE_OF[algorithm.steered_by])
    if algorithm.steered_by == "site":
        own = run.value + (yours - own if run.instance.data.minimizing else own - yours)
        return f"Your picks lead to {number(run.value)}; {algorithm.title}'s own lead to {number(own)}."
    # Each round of CG adds one constraint, and greedy's is the first.
    if yours == 0:
        return f"{algorithm.title} never had to branch here, so there was nothing to choose. Try a harder instance."
    noun = (
        "expansion"
        if algorithm.tree == "best-first"
        else "node"
        if algorithm.tree
        else "BIP"
        if algorithm.uses_lambda
        else "constraint"
    )
    return f"You needed {counted(int(yours), noun)}; {algorithm.title} needs {'over ' * (not finished)}{own:,.0f}."


def unserved_warning(run: Run) -> str:
    some = ", ".join(run.unserved[:20]) + (", …" if len(run.unserved) > 20 else "")
    return f"The cost leaves out {counted(len(run.unserved), 'unserved client')}: {some}" if run.unserved else ""


def summary_html(run: Run) -> str:
    rows = {
        run.instance.words.value.capitalize(): number(run.value, 7),
        "Bound": number(run.bound, 7),
        "Sites": ", ".join(run.selected[:50]) + ", …" * (len(run.selected) > 50),
        **({} if run.spent is None else {"Spent": money(run.spent)}),
        "Work": f"{duration(run.seconds)}, {counted(run.nodes, 'node')}, {counted(run.oracle_calls, 'oracle call')}",
    }
    cells = "".join(
        f'<tr><th>{name}</th><td style="text-align: left">{html.escape(text)}</td></tr>' for name, text in rows.items()
    )
    heading = html.escape(f"{run.instance.title}, by {run.settings.label}")
    remarks = html.escape(
        " ".join(
            filter(None, (verdict(run), *refutation(run), run.error, unserved_warning(run), *run.instance.warnings))
        )
    )
    return f"<p><b>{heading}</b>. {remarks}</p><table>{cells}</table>"
