"""Numbers and names as an analyst writes them."""

import math
import re
from collections.abc import Sequence

from subviz.explaining.numbers import counted, number, percent
from subviz.planning.brief import Brief, possible_sizes
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.nouns import plural
from subviz.problem.rules import money
from subviz.problem.service import Service
from subviz.problem.types import Ints, Subset


def listing(names: Sequence[str], most: int = 12) -> str:
    rest = [f"{len(names) - most:,} more"] if len(names) > most + 1 else list(names[most:])
    *firsts, last = [*names[:most], *rest] or ["none"]
    return f"{', '.join(firsts)} and {last}" if firsts else last


def named(instance: Instance, sites: Sequence[int], most: int = 6) -> str:
    """Bare numbers get their noun."""
    names, site = listing(instance.site_labels(sorted(sites)), most), instance.words.site
    return f"{site if len(sites) == 1 else plural(site)} {names}" if names[0].isdigit() else names


def swaps(instance: Instance, before: Subset, after: Subset, *, short: bool = False) -> tuple[str, str]:
    """What is opened, and what is closed, for a sentence or `short` for a table. Either may be empty."""
    opened, closed = (
        (listing(instance.site_labels(only), 4) if short else named(instance, only, 12)) if only else ""
        for only in (sorted(set(after) - set(before)), sorted(set(before) - set(after)))
    )
    return opened, closed


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def unbroken(text: str) -> str:
    """No line ends between a number and its unit."""
    return re.sub(r"(?<=\d) (?=%|k?m\b|min\b)", "\u00a0", text)


def amount(value: float) -> str:
    text = number(value, 4)
    return text.rstrip("0").rstrip(".") if 1e-4 < abs(value) < 1000 and "." in text else text


def share(part: float) -> str:
    """With one decimal unless it is whole. It is never rounded to all or nothing."""
    text = f"{100 * part:.1f}"
    ends = {"100.0": "over 99.9" if part < 1 - 1e-12 else "100", "0.0": "under 0.1" if part > 0 else "0"}
    return f"{ends.get(text) or text.removesuffix('.0' * math.isclose(100 * part, float(text)))} %"


def trip(instance: Instance, cost: float, *, up: bool = False) -> str:
    """With `up`, it is rounded so that it can be given as a limit."""
    if up and 0 < cost < math.inf:
        step = 10.0 ** min(math.floor(math.log10(cost)) - 2, 0)
        cost = math.ceil(cost / step * (1 - 1e-12)) * step
    return f"{number(cost, 3)} {instance.unit}".rstrip() if cost < math.inf else "out of reach"


def limit(instance: Instance, cost: float) -> str:
    """As it was given."""
    return f"{cost:,.10g} {instance.unit}".rstrip()


def price(instance: Instance, amount: float | None) -> str:
    sign = instance.words.currency
    return f"{sign}{money(amount)}" if sign in ("$", "£", "¥", "₹") else f"{money(amount)} {sign}".rstrip()


def of_size(instance: Instance, number: float) -> str:
    """What follows "a plan"."""
    if instance.budget is None:
        return f"of {size(instance, number)}"
    capped = instance.k < possible_sizes(instance)[-1]
    return f"for {size(instance, number)}" + f" and at most {counted(instance.k, instance.words.site)}" * capped


def conditions(instance: Instance) -> list[str]:
    """Those that the user has set on single sites."""
    sides = zip(("without", "with"), instance.fixing, ("excluded", "kept"), strict=True)
    return [
        f"{verb} "
        + (named(instance, sites) if len(sites) <= 3 else counted(len(sites), f"{kind} {instance.words.site}"))
        for verb, sites, kind in sides
        if sites
    ]


def among(instance: Instance) -> str:
    parts = conditions(instance) + ["within the quotas"] * bool(instance.allowed.limits)
    return f", among the plans {' and '.join(parts)}" * bool(parts)


def size(instance: Instance, size: float) -> str:
    return (
        counted(int(size), instance.words.site) if instance.budget is None else f"a budget of {price(instance, size)}"
    )


def demand(instance: Instance) -> str:
    """What a share is of, such as "people"."""
    weighted = instance.service(()).weighted
    return instance.words.weight or ("weight" if weighted else plural(instance.words.client))


def whole(instance: Instance) -> str:
    return f"the {demand(instance)}"


def people(instance: Instance, service: Service, clients: Ints) -> str:
    weight, noun = amount(service.weights[clients].sum()), instance.words.weight
    heavy = (f"{weight} {noun}, " if noun else f"weight {weight}, ") * service.weighted
    part = float(service.weights[clients].sum() / (service.weights.sum() or 1))
    return f"{counted(len(clients), instance.words.client)} ({heavy}{share(part)})" if len(clients) else "nobody"


def proof(choice: Choice) -> str:
    return "proven" if choice.proven else f"gap {percent(choice.gap)}"


def wish(brief: Brief) -> str:
    """The target, as what a plan does."""
    part = f"{brief.target:.10g} % of {whole(brief.instance)}"
    return f"covers {part}" if brief.limit is None else f"brings {part} within {limit(brief.instance, brief.limit)}"
