"""Site costs with a budget, and groups with their quotas, in the user's terms."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from subviz.problem import checks
from subviz.problem.allowed import Allowed
from subviz.problem.checks import Labels
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_SITES
from subviz.problem.nouns import plural
from subviz.problem.types import Fixing, Subset

_DIGITS = 12
"""Money is counted in whole units of the budget's 13th digit. Costs are rounded down, so 0.1 + 0.2 fits 0.3."""
_NUMBERS = ("No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine", "Ten")
Quota = tuple[int, int]
UNLIMITED: Quota = (0, MAX_SITES)


@dataclass(frozen=True)
class Rules:
    site_costs: tuple[float, ...] | None = None
    budget: float | None = None
    groups: Labels | None = None
    """Each site's. "" is none."""
    per_group: tuple[tuple[str, Quota], ...] = ()
    """The groups that have a least and a most."""
    group_noun: str = "group"

    def changed(self, sites: Labels, site_costs: Any, budget: Any, groups: Any, per_group: Any) -> "Rules":
        """None leaves a part as it is. An endless budget is none, and so are empty costs, groups or quotas."""
        rules = self
        if site_costs is not None:
            given = _for_each(site_costs, sites, "cost")
            costs = (checks.real_number(cost, f"The cost of site '{site}'") for site, cost in given)
            rules = replace(rules, site_costs=tuple(costs) or None, budget=rules.budget if given else None)
        if budget is not None:
            endless = isinstance(budget, Real) and budget == math.inf
            rules = replace(rules, budget=None if endless else checks.real_number(budget, "The budget"))
        if groups is not None:
            names = tuple(
                "" if _absent(name) else checks.printable(name) for _, name in _for_each(groups, sites, "group")
            )
            alike = {quota for _, quota in rules.per_group}
            if per_group is None and len(alike) == 1 and len(rules.per_group) == len(rules.group_names):
                per_group = alike.pop() if names else None
            kept = tuple(entry for entry in rules.per_group if entry[0] in names)
            rules = replace(rules, groups=names if any(names) else None, per_group=kept)
        if per_group is not None:
            rules = replace(rules, per_group=rules._quotas(per_group))
        if rules.budget is not None and rules.site_costs is None:
            raise InputError("A budget needs a cost for each site. Give site_costs, or --site-cost-column.")
        return rules

    @property
    def group_names(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.groups or ())))

    def spent(self, chosen: Iterable[int]) -> float | None:
        costs = self.site_costs
        return None if costs is None else float(f"{math.fsum(costs[site] for site in chosen):.15g}")

    def allowed(self, n: int, k: int, root: Fixing) -> Allowed:
        allowed = Allowed(n, k, root)
        if self.budget is not None:
            unit = 10.0 ** max(math.floor(math.log10(self.budget or 1e-300)) - _DIGITS, -305)
            budget = float(math.ceil(self.budget / unit - 0.01))
            costs = np.floor(np.minimum(self.site_costs or (), (2 * budget + 1) * unit) / unit + 0.01)
            allowed = replace(allowed, costs=costs, budget=budget)
        if binding := [(name, (least, min(most, n))) for name, (least, most) in self.per_group if least or most < n]:
            places = {name: place for place, (name, _) in enumerate(binding)}
            groups = np.array([places.get(name, -1) for name in self.groups or ()], np.int64)
            allowed = replace(allowed, groups=groups, limits=tuple(quota for _, quota in binding))
        return allowed

    def possible_sizes(self, n: int, root: Fixing) -> range:
        """The k that the groups allow, without a budget."""
        allowed = replace(self, site_costs=(0.0,) * n, budget=0.0).allowed(n, n, root)
        return range(max(len(self._cheapest(allowed)), 1), allowed.most + 1)

    def least_budget(self, n: int, root: Fixing) -> float:
        """What the cheapest allowed set costs."""
        allowed = replace(self, budget=None).allowed(n, 1, root)
        return self.spent(self._cheapest(allowed) or [min(allowed.room().sites.tolist(), key=self._cost)]) or 0.0

    def _cheapest(self, allowed: Allowed) -> list[int]:
        """The kept sites, and the cheapest that give each group its least."""
        chosen = list(allowed.root.inside)
        needs = {name: least - self._count(name, chosen) for name, (least, _) in self.per_group if least}
        for site in sorted(allowed.root.free(allowed.n).tolist(), key=self._cost) if self.groups and needs else ():
            if self.groups and needs.get(self.groups[site], 0) > 0:
                needs[self.groups[site]] -= 1
                chosen.append(site)
        return chosen

    def _cost(self, site: int) -> float:
        return self.site_costs[site] if self.site_costs else 0.0

    def objection(self, chosen: Subset) -> str:
        """Which rule these sites break by being too many or too dear, as a clause. Else which they have yet to meet."""
        allowed = self.allowed(len(self.site_costs or self.groups or ()), len(chosen), Fixing())
        if not all(0 <= site < allowed.n for site in chosen):
            return ""
        if allowed.cost_of[list(chosen)].sum() > allowed.budget:
            return f"costs {money(self.spent(chosen))}, and the budget is {money(self.budget)}"
        counts = [(name, quota, self._count(name, chosen)) for name, quota in self.per_group]
        over = (
            f"has {count} in {self._group(name)}, where the most is {most}"
            for name, (_, most), count in counts
            if count > most
        )
        under = (
            f"has {count} in {self._group(name)}, where the least is {least}"
            for name, (least, _), count in counts
            if count < least
        )
        return next(over, next(under, ""))

    def check(self, allowed: Allowed, sites: Labels) -> None:
        """Refuse rules that no set can meet, with the reason."""
        room = allowed.room()
        if room.empty or not (room.inside or room.picks):
            raise InputError(self._reason(allowed, sites))

    def _reason(self, allowed: Allowed, sites: Labels) -> str:
        (outside, inside), k, nouns = allowed.root, allowed.k, plural(self.group_noun)
        free, short = allowed.root.free(allowed.n).tolist(), f"and the budget is {money(self.budget)}. Raise it"
        if allowed.cost_of[list(inside)].sum() > allowed.budget:
            return f"The kept sites cost {money(self.spent(inside))}, {short}, or keep fewer."
        needed, possible = len(inside), len(inside) + len(free)
        for name, (least, most) in self.per_group:
            kept, own = self._count(name, inside), [site for site in free if self._count(name, (site,))]
            if kept > most:
                return f"{_sites(kept, True)} kept in {self._group(name)}, whose most is {most}. Keep fewer."
            if least and name not in self.group_names:
                return f"No site is in the {self._group(name)}, which needs {_sites(least)}. Check its name."
            if kept + len(own) < least:
                has = f"has {kept + len(own):,}" + " that are not excluded" * bool(self._count(name, outside))
                return f"The {self._group(name)} needs at least {_sites(least)}, and {has}. Lower its least."
            needed, possible = needed + max(least - kept, 0), possible + min(most - kept, len(own)) - len(own)
        if needed > k:
            count = sum(least > 0 for _, (least, _) in self.per_group)
            subject = f"{_spelled(count)} {nouns if count > 1 else self.group_noun}"
            subject += " and the kept sites need" if inside else " need" if count > 1 else " needs"
            return f"{subject} at least {_sites(needed)}, and k is {k:,}. Raise k, or lower the least."
        if allowed.exact or not possible:
            remedy = f", and k is {k:,}. Lower k, or raise" if possible else ". Raise"
            return f"The {nouns} have room for {_sites(possible)}{remedy} the most."
        if reserved := self._cheapest(allowed):
            kept_too = " with the kept sites" * bool(inside)
            return f"Meeting the quotas{kept_too} costs at least {money(self.spent(reserved))}, {short}."
        welcome = replace(allowed, costs=None, k=1).room().sites.tolist()
        cheapest = min(welcome, key=self._cost)
        return f"The cheapest site, '{sites[cheapest]}', costs {money(self.spent([cheapest]))}, {short}."

    def _count(self, name: str, chosen: Iterable[int]) -> int:
        return sum(self.groups[site] == name for site in chosen) if self.groups else 0

    def _group(self, name: str) -> str:
        return f"{self.group_noun} '{name}'"

    def _quotas(self, given: Any) -> tuple[tuple[str, Quota], ...]:
        if isinstance(given, Sequence | Mapping) and not len(given):
            return ()
        if self.groups is None:
            raise InputError("A least and a most need a group for each site. Give groups, or --group-column.")
        if not isinstance(given, Mapping):
            return tuple(dict.fromkeys(self.group_names, _quota(given, f"each {self.group_noun}")).items())
        return tuple((checks.printable(name), _quota(pair, self._group(name))) for name, pair in given.items())


def money(amount: float | None) -> str:
    return f"{amount or 0:,.13g}"


def _quota(pair: Any, group: str) -> Quota:
    if isinstance(pair, str) or not isinstance(pair, Sequence | np.ndarray) or len(pair) != 2:
        raise InputError(f"The quota of {group} is {pair!r}. Give a least and a most, such as (1, 2).")
    least = checks.whole_number(pair[0], f"The least of {group}", 0, MAX_SITES)
    endless = pair[1] is None or pair[1] == math.inf
    return least, MAX_SITES if endless else min(checks.whole_number(pair[1], f"The most of {group}", least), MAX_SITES)


def _for_each(given: Any, sites: Labels, noun: str) -> list[tuple[str, Any]]:
    """A mapping or a labelled series is matched by id, and a list by order."""
    if hasattr(given, "items"):
        known = {str(site): value for site, value in given.items()}
        for stranger in sorted(known.keys() - set(sites))[:1]:
            raise InputError(
                f"There is a {noun} for '{stranger}', which is not a site. Use the sites' own ids, or a plain list."
            )
        for site in [site for site in sites if known and site not in known][:1]:
            raise InputError(f"Site '{site}' has no {noun}. Add it.")
        return [(site, known[site]) for site in sites if known]
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, bytes) else [given]
    if len(values) not in (0, len(sites)):
        raise InputError(f"There are {len(values):,} {noun}s for {len(sites):,} sites. Give one for each.")
    return list(zip(sites, values, strict=False))


def _absent(name: object) -> bool:
    return name is None or (isinstance(name, float) and math.isnan(name))


def _spelled(count: int) -> str:
    return _NUMBERS[count] if count < len(_NUMBERS) else f"{count:,}"


def _sites(count: int, subject: bool = False) -> str:
    phrase = f"{_spelled(count)} site{'s' * (count != 1)}"
    return f"{phrase} {'is' if count == 1 else 'are'}" if subject else phrase.lower()
