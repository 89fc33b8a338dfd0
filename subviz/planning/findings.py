"""What a plan has found, as sentences and tables of plain text. The tab, the terminal and the report show these."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from subviz.explaining.numbers import counted, measured
from subviz.planning import summaries as say
from subviz.planning.outcome import Plan
from subviz.planning.service import Change, Levels, reach_of
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.rules import money
from subviz.problem.service import UNSERVED, Service
from subviz.problem.types import Subset

TODAY, RUNNERS_UP, SERVICE = "Against today", "Runners-up", "Who is served how well"
_LISTED = 5


class Sheet(NamedTuple):
    caption: str
    columns: Sequence[str]
    """A leading space marks one of figures."""
    rows: Sequence[Sequence[str]]
    choices: Sequence[Choice] = ()
    """The set of each row, if they have any."""

    @classmethod
    def of(cls, caption: str, rows: Sequence[dict[str, str]], choices: Sequence[Choice] = ()) -> "Sheet":
        """A column that says nothing is left out."""
        columns = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
        return cls(caption, columns, [[row[name] for name in columns] for row in rows], choices)


class Finding(NamedTuple):
    title: str
    sentences: Sequence[str]
    sheets: Sequence[Sheet] = ()


def findings(plan: Plan) -> list[Finding]:
    """Those that there is anything to say on."""
    every = (
        how_many(plan, plan.brief.size),
        against_today(plan, plan.answer),
        runners_up(plan),
        service_of(plan, plan.answer, plan.brief.within),
    )
    return [finding for finding in every if finding.sentences]


def sizes_title(instance: Instance) -> str:
    return "How many?" if instance.budget is None else "How much?"


def _spending(instance: Instance, choice: Choice) -> dict[str, str]:
    return {" Spent": money(instance.rules.spent(choice.chosen)) * (instance.budget is not None)}


def _figures(instance: Instance, choice: Choice) -> dict[str, str]:
    noun = "Total" if say.gist_title(instance) else instance.data.words.value.capitalize()
    return {
        f" {say.gist_title(instance)}": say.gist(instance, choice),
        f" {noun}": say.total(instance, choice),
    } | _spending(instance, choice)


def _proofs(choices: Sequence[Choice]) -> list[dict[str, str]]:
    doubtful = not all(choice.proven for choice in choices)
    return [{"Proof": say.proof(choice) * doubtful} for choice in choices]


def _swaps(instance: Instance, before: Subset, after: Subset) -> tuple[str, str]:
    """What is opened, and what is closed."""
    opened, closed = (
        say.listing(instance.site_labels(sorted(set(ours) - set(theirs))), 6)
        for ours, theirs in ((after, before), (before, after))
    )
    return opened, closed


def fewer(plan: Plan) -> str:
    instance, answer = plan.instance, plan.answer
    enough = [k for k, choice in plan.sizes.items() if k < plan.brief.size and say.as_good(instance, choice, answer)]
    if plan.restricted:
        return ""
    if not enough:
        return f"{len(answer.chosen) - plan.idle:,} of these {instance.data.words.site}s would do as well." * bool(
            plan.idle
        )
    names = say.listing(instance.site_labels(plan.sizes[min(enough)].chosen), 8)
    if instance.budget is not None:
        spent, less = (instance.rules.spent(each.chosen) or 0 for each in (answer, plan.sizes[min(enough)]))
        return f"Less does as well: {money(less)}, for {names}." * (less < spent)
    return f"Fewer do as well: {counted(int(min(enough)), instance.data.words.site)}, namely {names}."


def how_many(plan: Plan, k: float) -> Finding:
    """`k` is the size, or the budget, that is looked at."""
    instance, sizes = plan.instance, dict(sorted(plan.sizes.items()))
    if not sizes:
        return Finding(sizes_title(instance), [])
    choices, sentences = list(sizes.values()), list(filter(None, _enough(plan, sizes, k)))
    noun, before = "size" if instance.budget is None else "budget", {b: a for a, b in pairwise(sizes)}
    lacking = any(choice.unserved for choice in (*choices, *plan.greedy.values()))
    missed = [
        size for size, choice in plan.greedy.items() if size in sizes and not say.as_good(instance, choice, sizes[size])
    ]
    sentences.append(
        f"Greedy falls short for {len(missed):,} of these {len(sizes):,} {noun}s."
        if missed
        else "Greedy does as well for each of these."
    )
    sentences.append(
        _how_sure(choices, f"Each value is proven best for its {'k' if noun == 'size' else noun}")
        + " Moves are not limited here." * (plan.brief.max_moves is not None)
    )
    rows = [
        {
            " k" if noun == "size" else " Budget": money(size),
            **_figures(instance, choice),
            " Change": say.change(instance, sizes[before[size]], choice, mean=True) if size in before else "",
            " Greedy": say.quoted(instance, plan.greedy[size], lacking) if size in plan.greedy else "",
            **proof,
        }
        for (size, choice), proof in zip(sizes.items(), _proofs(choices), strict=True)
    ]
    return Finding(sizes_title(instance), sentences, [Sheet.of("", rows, choices)])


def _enough(plan: Plan, sizes: dict[float, Choice], k: float) -> Iterator[str]:
    instance, words = plan.instance, plan.instance.data.words
    yield fewer(plan)
    if today := plan.today:
        matching = next((size for size, choice in sizes.items() if say.as_good(instance, choice, today)), None)
        if matching:
            need = counted(int(matching), words.site) + " or fewer" * (matching == min(sizes) > 1)
            need = need if instance.budget is None else f"a budget of {money(matching)} or less"
            yield f"Doing as well as today's {len(today.chosen):,} takes {need}."
    if len({choice.unserved for choice in sizes.values()}) > 1:
        least = min(sizes, key=lambda size: sizes[size].unserved)
        whom = (
            f"all but {counted(sizes[least].unserved, words.client)}"
            if sizes[least].unserved
            else f"every {words.client}"
        )
        yield f"Reaching {whom} takes {money(least)}. The costs below that leave out the unserved, and are not plotted."
    if k in sizes and (more := min((size for size in sizes if size > k), default=None)):
        yield f"From {money(k)} to {money(more)}, {say.outcome(instance, sizes[k], sizes[more])}."


def _how_sure(choices: Sequence[Choice], claim: str) -> str:
    doubtful = sum(not choice.proven for choice in choices)
    return f"Not proven: {doubtful:,} of the {len(choices):,}, shown with their gaps." if doubtful else f"{claim}."


def against_today(plan: Plan, shown: Choice) -> Finding:
    instance, today = plan.instance, plan.today
    if today is None:
        return Finding(TODAY, [])
    words, (opened, closed) = instance.data.words, _swaps(instance, today.chosen, shown.chosen)
    better, worse = say.as_good(instance, shown, today), say.as_good(instance, today, shown)
    outcome = f"is {'better' if better else 'worse'} than today's: {say.outcome(instance, today, shown)}"
    sentences = ["This plan " + ("does as well as today's." if better and worse else f"{outcome}.")]
    sentences.append(f"It opens {opened}, and closes {closed}.")
    sentences += ["A mean or a total leaves out the unserved."] * bool(today.unserved or shown.unserved)
    rows = [
        {"": name, f" {words.site.capitalize()}s": f"{len(choice.chosen):,}", **_figures(instance, choice)}
        for name, choice in (("Today", today), ("Plan", shown))
    ]
    sheets = [Sheet.of("", rows)]
    if plan.moves:
        moves = dict(sorted(plan.moves.items()))
        best = counted(instance.k, words.site) if instance.budget is None else "sets"
        rows = [
            {
                " Moves": f"{most:,}",
                **_figures(instance, choice),
                " Against today": say.change(instance, today, choice, mean=True),
                **proof,
            }
            for (most, choice), proof in zip(moves.items(), _proofs(list(moves.values())), strict=True)
        ]
        sheets.append(
            Sheet.of(
                f"The best {best}, by how many of today's they drop",
                rows,
                list(moves.values()),
            )
        )
    if instance.m:
        before, after = instance.service(today.chosen), instance.service(shown.chosen)
        change = Change.of(before, after)
        sentences.append(
            "Better off: {}. Worse off: {}.".format(*(say.people(after, clients, words.client) for clients in change))
        )
        for caption, clients in (("Who gains most", change.winners), ("Who loses most", change.losers)):
            rows = [
                {
                    words.client.capitalize(): instance.clients[client],
                    " Today": _level(instance, before, client),
                    " Plan": _level(instance, after, client),
                    **_weight(after, client),
                }
                for client in clients[:_LISTED].tolist()
            ]
            sheets += [Sheet.of(caption, rows)] * bool(rows)
    return Finding(TODAY, sentences, sheets)


def _level(instance: Instance, service: Service, client: int) -> str:
    words = instance.data.words
    if service.site[client] == UNSERVED and (service.minimizing or say.is_coverage(instance)):
        return words.unserved.lower()
    if service.distance is None and say.is_coverage(instance):
        return words.served.lower()
    return measured(instance, (service.amount if service.distance is None else service.distance)[client])


def _weight(service: Service, client: int) -> dict[str, str]:
    return {" Weight": say.amount(service.weights[client]) * service.weighted}


def runners_up(plan: Plan) -> Finding:
    instance, choices = plan.instance, plan.runners_up
    if not choices:
        return Finding(RUNNERS_UP, [])
    best, site = choices[0], instance.data.words.site
    common = sorted(set.intersection(*(set(choice.chosen) for choice in choices)))
    ties = sum(say.as_good(instance, choice, best) for choice in choices[1:])
    sentences = ["No other set is possible."] if len(choices) == 1 < plan.brief.alternatives and best.proven else []
    if choices[1:]:
        second = f"{counted(ties, 'other set')} of these {'ties' if ties == 1 else 'tie'} with the best."
        sentences.append(second if ties else f"With the second best, {say.outcome(instance, best, choices[1])}.")
        names = say.listing(instance.site_labels(common), 20)
        sentences.append(
            f"All {len(choices):,} sets have {names}." if common else f"No {site} is in all {len(choices):,}."
        )
    sentences.append(_how_sure(choices, "It is proven that no other set beats any of these"))
    rows = []
    for rank, (choice, proof) in enumerate(zip(choices, _proofs(choices), strict=True), 1):
        opened, closed = _swaps(instance, best.chosen, choice.chosen)
        how = f"{opened} for {closed}" if rank > 1 else say.listing(instance.site_labels(best.chosen), 8)
        rows.append(
            {
                " Rank": f"{rank:,}",
                **_figures(instance, choice),
                f"{site.capitalize()}s, against the first": how,
                **proof,
            }
        )
    return Finding(RUNNERS_UP, sentences, [Sheet.of("", rows, choices)])


def service_of(plan: Plan, shown: Choice, limit: float | None) -> Finding:
    instance, words = plan.instance, plan.instance.data.words
    if not instance.m:
        return Finding(SERVICE, [])
    service = instance.service(shown.chosen)
    levels, served = Levels.of(service), np.flatnonzero(service.site != UNSERVED)
    graded = reach_of(instance) is not None
    sentences = list(_standards(plan, service, levels, limit)) if graded else []
    lacking = service.unserved[np.argsort(-service.weights[service.unserved], kind="stable")]
    names = say.listing([instance.clients[client] for client in lacking], 8)
    sentences.append(
        f"{words.unserved}: {say.people(service, lacking, words.client)}: {names}."
        if len(lacking)
        else f"No {words.client} is left out."
    )
    loads = []
    for site in shown.chosen:
        own, (count, weight) = np.flatnonzero(service.site == site), service.load(site)
        mean = (
            measured(instance, np.average(levels.amounts[own], weights=service.weights[own]))
            if weight and graded
            else ""
        )
        loads.append(
            {
                words.site.capitalize(): instance.sites[site],
                instance.rules.group_noun.capitalize(): instance.groups[site] if instance.groups else "",
                " Costs": money(instance.site_costs[site]) if instance.site_costs else "",
                f" {words.client.capitalize()}s": f"{count:,}",
                " Weight": say.amount(weight) * service.weighted,
                " Share": say.share(weight / (service.weights.sum() or 1)),
                " Mean": mean,
            }
        )
    order = np.argsort(levels.amounts[served] * (-1 if levels.less_is_better else 1), kind="stable")
    worst = [
        {
            words.client.capitalize(): instance.clients[client],
            "At": instance.sites[service.site[client]],
            " Cost" if levels.less_is_better else f" {words.amount.capitalize()}": _level(instance, service, client),
            **_weight(service, client),
        }
        for client in served[order[: _LISTED * graded]].tolist()
    ]
    sheets = [Sheet.of(f"Each {words.site}'s load", loads), *[Sheet.of(words.worst or "Farthest", worst)] * bool(worst)]
    return Finding(SERVICE, sentences, sheets)


def _standards(plan: Plan, service: Service, levels: Levels, limit: float | None) -> Iterator[str]:
    instance, words = plan.instance, plan.instance.data.words
    whole = "the weight" if service.weighted else f"the {words.client}s"
    how = "within {}" if levels.less_is_better else f"{words.amount} {{}} or more"
    if limit is not None:
        bar = how.format(f"{limit:,.10g} {instance.unit}".strip())
        today = (
            f", against {say.share(Levels.of(instance.service(plan.today.chosen)).share(limit))} today"
            if plan.today
            else ""
        )
        yield f"{bar[0].upper()}{bar[1:]}: {say.share(levels.share(limit))} of {whole}{today}."
    marks = [(name, levels.reaching(part)) for name, part in (("half", 0.5), ("90 %", 0.9), ("all", 1.0))]
    if parts := [f"{name} {how.format(measured(instance, level))}" for name, level in marks if level is not None]:
        yield f"Of {whole}: {'; '.join(parts)}."
