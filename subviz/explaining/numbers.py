"""Numbers and sets as a user reads them, the same on the command line and in the window."""

import math
from collections.abc import Sequence
from functools import partial

from subviz.problem.conversion import Conversion
from subviz.problem.instance import Instance
from subviz.problem.nouns import plural
from subviz.problem.rules import money
from subviz.runs.run import relative_gap

_NAMED = 10
"""The most sites of a set that are spelled out."""


def number(value: float, digits: int = 5) -> str:
    """At least `digits` significant digits, with thousands marked, and an exponent only at the extremes."""
    if not math.isfinite(value):
        return "–"
    if value and not 1e-4 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value) or 1)), 0)
    settled = float(f"{value:.12g}") if digits < 10 and abs(value) < 1e9 else value  # A sum's order must not tip it.
    text = f"{settled:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals and abs(value - round(value)) <= 1e-11 * abs(value) else text


def measured(instance: Instance, amount: float, digits: int = 2) -> str:
    """What one client gets or pays, with the digits and the unit that a person would say: "63 km"."""
    text = number(amount, digits if instance.unit else 3)
    return f"{text} {instance.unit}" if instance.unit else text


def value_text(conversion: Conversion, value: float, digits: int = 5, *, signed: bool = False) -> str:
    """A value of f as the user reads it. A negative cost is "below 0" unless `signed`, which a sentence needs."""
    if not math.isfinite(value):
        return "–"
    shown, unserved = conversion.split(value)
    if abs(shown) <= 1e-12 * (conversion.ceiling or 0):
        shown = 0.0
    if conversion.minimizing and shown < 0 and not unserved:  # Only a weak bound is.
        return f"−{number(-shown, digits)}" if signed else "below 0"
    return f"{number(max(shown, 0.0), digits)} + {unserved} unserved" if unserved else number(shown, digits)


def gap_between(conversion: Conversion, value: float, bound: float) -> str:
    if not (math.isfinite(value) and math.isfinite(bound)):
        return "–"
    return percent(relative_gap(conversion.shown(value), conversion.shown(bound)))


def percent(share: float) -> str:
    if share == 0:
        return "0 %"
    return f"{100 * share:.2g} %" if share < 1e-3 else f"{100 * share:,.{2 if share < 0.1 else 1}f} %"


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{1000 * seconds:.{1 if seconds < 0.01 else 0}f} ms"
    return f"{seconds:.2f} s" if seconds < 100 else f"{seconds // 60:.0f} min {int(seconds % 60)} s"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def decisions_text(instance: Instance, decisions: Sequence[tuple[int, bool]]) -> str:
    """A node's branchings, as in "+7 +12 −3"."""
    return " ".join(f"{'+' if included else '−'}{instance.sites[site]}" for site, included in decisions) or "root"


def site_name(instance: Instance, site: int) -> str:
    """An invisible joiner keeps a user's own braces from being read as markup."""
    return instance.sites[site].replace("{", "\u2060{")


def priced(instance: Instance, site: int) -> str:
    """A site's name in a picture, with its cost if that counts."""
    cost = instance.site_costs[site] if instance.site_costs and instance.budget is not None else None
    return instance.sites[site] + ("" if cost is None else f" ({money(cost)})")


def site_terms(instance: Instance, site: int) -> list[str]:
    """Its cost and its group, for a tooltip."""
    terms = [f"Costs {money(instance.site_costs[site])}"] if instance.site_costs else []
    group = instance.groups[site] if instance.groups else ""
    return terms + [f"In the {instance.rules.group_noun} {group}"] * bool(group)


def set_name(instance: Instance, sites: Sequence[int], most: int = _NAMED) -> str:
    names = [site_name(instance, site) for site in sorted(sites)[:most]]
    more = [f"… {len(sites) - most:,} more"] if len(sites) > most else []
    return "{" + ", ".join(names + more) + "}" if sites else "∅"


def told_apart(conversion: Conversion, first: float, second: float, digits: int = 5) -> tuple[str, str]:
    """Two values, with more digits if that is what it takes."""
    text = partial(value_text, conversion, signed=True)
    pairs = ((text(first, more), text(second, more)) for more in range(digits, 16))
    return next((pair for pair in pairs if pair[0] != pair[1]), (text(first),) * 2)
