"""Who is served how well, and by which site."""

from collections.abc import Iterator

import numpy as np

from subviz.planning import wording as say
from subviz.planning.findings.parts import LISTED, Finding, Sheet, level_cell, weight_cell
from subviz.planning.measures import knows
from subviz.planning.outcome import Plan
from subviz.planning.service import Levels, levels, mean_level, radius_of, reach_of, trips
from subviz.problem.instance import Instance
from subviz.problem.nouns import plural
from subviz.problem.service import UNSERVED, Service

SERVICE = "Who is served how well"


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
            " Trip" if own.less_is_better else f" {say.capital(words.amount)}": level_cell(instance, service, client),
            **weight_cell(instance, service, service.weights[client]),
        }
        for client in served[order[: LISTED * graded]].tolist()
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
    count, weight = service.load(site)
    mean = say.trip(instance, mean_level(service, site)) if weight and graded else ""
    return {
        say.capital(instance.words.site): instance.sites[site],
        instance.rules.group_noun.capitalize(): instance.groups[site] if instance.groups else "",
        " Cost": say.price(instance, instance.site_costs[site]) if instance.site_costs else "",
        f" {say.capital(plural(instance.words.client))}": f"{count:,}",
        **weight_cell(instance, service, weight),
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
