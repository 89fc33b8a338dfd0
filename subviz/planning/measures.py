"""The figures by which a plan's sets are told apart. Tables, plots, sentences and a report's first page use these."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from subviz.explaining.numbers import number
from subviz.planning import wording as say
from subviz.planning.brief import Brief
from subviz.planning.service import levels, radius_of, reach_of, trips
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance


class Measure(NamedTuple):
    name: str
    of: Callable[[Choice], float]
    worded: Callable[[float], str]
    less_is_better: bool = False
    unit: str = ""
    absolute: bool = False
    """Whether a change is told as an amount, as of money, and not as a share."""

    def text(self, choice: Choice) -> str:
        return self.worded(self.of(choice))

    def lead(self, first: Choice, second: Choice) -> float:
        """By how much the first is better. Rounding makes no lead."""
        ours, theirs = self.of(first), self.of(second)
        same = math.isclose(ours, theirs, rel_tol=1e-11)
        return 0.0 if same else theirs - ours if self.less_is_better else ours - theirs

    def step(self, before: Choice, after: Choice) -> str:
        """The change for a table, such as "−21 %"."""
        size, _, way = self.change(before, after).rpartition(" ")
        sign = {"more": "+", "less": "−"}.get(way)
        return (
            f"{sign}{size}".replace("points", "pts")
            if sign and size and not size[0].islower()
            else f"{size} {way}".strip()
        )

    def change(self, before: Choice, after: Choice) -> str:
        """Such as "21 % less" or "3.5 points more"."""
        old, new = self.of(before), self.of(after)
        if not self.lead(after, before):
            return "the same"
        way = "more" if new > old else "less"
        if self.unit == "%":  # It must be the difference of the two figures as they are printed.
            points = abs(round(new, 1) - round(old, 1))
            return f"{f'{points:.1f}' if points else 'under 0.1'} points {way}"
        if self.absolute:
            return f"{self.worded(float(f'{abs(new - old):.10g}'))} {way}"
        return f"{say.share(abs(new / old - 1))} {way}" if 0 < old < math.inf > new else way


def is_coverage(instance: Instance) -> bool:
    """Whether a client is simply served or not."""
    return instance.data.by_best_site and not instance.words.worst


def measures(brief: Brief) -> list[Measure]:
    """The one that the aim is about comes first. What a set costs is not among them."""
    instance = brief.instance
    if not instance.data.travel:
        own = Measure(say.capital(instance.words.value), lambda choice: choice.value, partial(number, digits=4))
        if is_coverage(instance):
            name = _covered(instance)
            own = Measure(name, lambda choice: 100 * instance.service(choice.chosen).mean, _percent, unit="%")
        return [own]
    length, farthest = partial(say.trip, instance), farthest_trip(instance)
    mean = Measure("Mean trip", lambda choice: trips(instance, choice.chosen).mean, length, True, instance.unit)
    shares = [_within(instance, limit) for limit in dict.fromkeys((brief.limit, brief.within)) if limit is not None]
    if brief.target is not None or is_coverage(instance):
        return [*shares, mean, farthest]
    return [farthest, mean, *shares] if brief.fairest else [mean, farthest, *shares]


def farthest_trip(instance: Instance) -> Measure:
    length = partial(say.trip, instance)
    return Measure("Farthest", lambda choice: levels(instance, choice.chosen).farthest, length, True, instance.unit)


def spending(instance: Instance) -> list[Measure]:
    price = partial(say.price, instance)
    spent = Measure("Cost", lambda choice: instance.rules.spent(choice.chosen) or 0.0, price, True, absolute=True)
    return [spent] * bool(instance.site_costs)


def knows(instance: Instance, limit: float) -> bool:
    return limit <= (reach_of(instance) or 0) * (1 + 1e-12)


def as_good(brief: Brief, first: Choice, second: Choice) -> bool:
    """Whether the first is no worse, by the aim."""
    leads: list[float] = [brief.meets(first.chosen) - brief.meets(second.chosen)]
    leads += [second.unserved - first.unserved] * (not brief.aimed)
    leads += [measure.lead(first, second) for measure in measures(brief)[: 1 + brief.fairest]]
    return next(filter(None, leads), 0) >= 0


def _within(instance: Instance, limit: float) -> Measure:
    return Measure(
        _within_name(instance, limit),
        lambda choice: 100 * levels(instance, choice.chosen).share(limit),
        _percent,
        unit="%",
    )


def _covered(instance: Instance) -> str:
    """A file of coverage has its radius only for the discs of its map."""
    places, radius = instance.places, radius_of(instance)
    if radius is None and places and places.radius:
        return f"Within {places.radius:,.6g} {'km' if places.geographic else instance.unit}".rstrip()
    return "Covered" if radius is None else _within_name(instance, radius)


def _within_name(instance: Instance, limit: float) -> str:
    return f"Within {say.limit(instance, limit)}"


def _percent(points: float) -> str:
    return say.share(points / 100)
