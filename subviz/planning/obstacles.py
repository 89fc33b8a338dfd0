"""Why an aim cannot be met: who stands in the way, and what can be had."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from subviz.explaining.numbers import counted
from subviz.planning import wording as say
from subviz.planning.aims import Fewest, Nearest
from subviz.planning.brief import Brief
from subviz.planning.searches import Searches
from subviz.planning.service import levels
from subviz.problem.errors import InputError, Stopped
from subviz.problem.instance import Instance
from subviz.problem.types import Checkpoint, Ints, Subset


class Unmet(InputError):
    """No allowed set meets the aim, or none was found in time."""


def too_far(nearest: Nearest, checkpoint: Checkpoint, clock: Callable[[], float]) -> Unmet:
    """The checkpoint ends the search for what can be had."""
    brief, instance = nearest.brief, nearest.brief.instance
    limit = brief.farthest if brief.farthest is not None else float(np.finfo(float).max)
    wish = "reaches everyone" if brief.farthest is None else f"has everyone within {say.limit(instance, limit)}"
    sure, everything = nearest.settled or nearest.refuted >= limit, _everything(instance)
    with suppress(Stopped):
        for _ in nearest.narrow():
            pass
    if len(hopeless := levels(instance, everything).beyond(limit)):
        whom = _who(instance, everything, hopeless)
        lead = f"No plan {wish}. Even with every {instance.words.site} open, that leaves {whom}."
    else:
        how = (
            f"No plan {say.of_size(instance, brief.size)} {wish}" if sure else f"No plan that {wish} was found in time"
        )
        missed = levels(instance, nearest.best).beyond(limit)
        lead = f"{how}{_scope(brief)}. The fairest one leaves {_who(instance, nearest.best, missed)}."
        lead += _enough(brief, limit, checkpoint, clock) * sure
    if nearest.high == math.inf:
        return Unmet(f"{lead} Give those a weight of 0, or allow more.")
    tightest = f"the tightest limit that {'can be' if nearest.settled else 'has been'} met"
    return Unmet(
        f"{lead} With {say.size(instance, brief.size)}, {tightest} is {say.trip(instance, nearest.high, up=True)}."
    )


def too_few(fewest: Fewest, checkpoint: Checkpoint) -> Unmet:
    brief, instance = fewest.brief, fewest.brief.instance
    wish = say.wish(brief)
    if not fewest.settled:
        return Unmet(f"No plan that {wish} was found in time. Allow more time, or lower the target.")
    posed, chosen, sure = fewest.posed(), _everything(instance), True
    if not instance.allowed.admits(chosen):
        (searches := Searches(posed, checkpoint)).guess(posed.size, lambda: None)
        found, _ = searches.of_size(posed.size, brief.max_moves)
        assert found
        chosen, sure = found.chosen, found.proven
    service = posed.instance.service(chosen)
    missed = service.unserved[np.argsort(-service.weights[service.unserved], kind="stable")]
    most = f"{math.floor(1000 * service.mean + 1e-9) / 10:g} %"
    return Unmet(
        f"No plan{_scope(brief)} {wish}. The most {'possible' if sure else 'that was found'} is {most}, "
        f"which leaves {_who(instance, chosen, missed[service.weights[missed] > 0])}."
    )


def _enough(brief: Brief, limit: float, checkpoint: Checkpoint, clock: Callable[[], float]) -> str:
    """How many sites, or how much money, would do."""
    instance = brief.instance
    rules = instance.rules if instance.budget is not None else replace(instance.rules, site_costs=None)
    wider = replace(brief, instance=instance.widest(instance.fixing, rules), within=limit, target=100.0, farthest=None)
    fewest = Fewest(wider, checkpoint, clock)
    with suppress(Stopped):
        for _ in fewest.narrow():
            pass
    need = (
        counted(len(fewest.best), instance.words.site) if instance.budget is None else say.size(instance, fewest.high)
    )
    return f" The aim {'takes' if fewest.settled else 'can be met with'} {need}." * bool(fewest.best)


def _everything(instance: Instance) -> Subset:
    return tuple(sorted(set(range(instance.n)).difference(instance.fixing.outside)))


def _scope(brief: Brief) -> str:
    return " under these rules" * bool(
        any(brief.instance.fixing) or brief.instance.allowed.limits or brief.max_moves is not None
    )


def _who(instance: Instance, chosen: Subset, clients: Ints) -> str:
    """The first few by name, with their trips."""
    amounts, names = levels(instance, chosen).amounts, [instance.clients[client] for client in clients.tolist()]
    for place, client in enumerate(clients[: 7 * bool(instance.data.travel)].tolist()):
        names[place] += f" at {say.trip(instance, amounts[client])}" * bool(amounts[client] < math.inf)
    return f"out {counted(len(clients), instance.words.client)}: {say.listing(names, 5)}"
