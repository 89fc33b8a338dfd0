"""What a plan is asked to find out. All of it is checked before any work."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from subviz.algorithms.core.threads import cores
from subviz.explaining.numbers import counted
from subviz.planning.moves import most_kept
from subviz.planning.service import levels, radius_of, reach_of, with_radius
from subviz.problem.allowed import Allowed
from subviz.problem.checks import real_number, whole_number
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_CELLS
from subviz.problem.rules import money
from subviz.problem.types import Subset
from subviz.runs.session import check_solvable
from subviz.runs.settings import Settings

MOST_ALTERNATIVES = 1000
_MOST_BUDGETS, _NEARBY = 12, 10


@dataclass(frozen=True)
class Brief:
    instance: Instance
    """With a `target`, its k and its budget are the largest there can be, until the least have been found."""
    sweep: Sequence[float] = ()
    """The sizes to compare: values of k or, if the instance has a budget, budgets."""
    baseline: Subset = ()
    max_moves: int | None = None
    alternatives: int = 0
    within: float | None = None
    time_limit: float = math.inf
    threads: int = field(default_factory=cores)
    target: float | None = None
    """The percentage to bring within the limit, with the fewest or the cheapest sites."""
    farthest: float | None = None
    fairest: bool = False
    sweep_around: bool = False
    """Whether to sweep around the size that the target turns out to need."""

    @classmethod
    def of(
        cls,
        instance: Instance,
        sweep: Sequence[float] | None = None,
        baseline: Iterable[object] | None = None,
        max_moves: int | None = None,
        alternatives: int | None = None,
        within: float | None = None,
        time_limit: float | None = None,
        threads: int | None = None,
        target: float | None = None,
        farthest: float | None = None,
        fairest: bool = False,
    ) -> "Brief":
        if not isinstance(instance, Instance):
            raise InputError("plan() takes an Instance. Make one with load, generate or Instance.from_costs.")
        check_solvable(instance, Settings("greedy"))
        if target is not None or farthest is not None or fairest:
            within = radius_of(instance) if within is None else within
            instance = _aimed(instance, within, target, farthest, fairest)
        today = () if baseline is None else _baseline(instance, baseline)
        return cls(
            instance,
            () if sweep is None else _sweep(instance, sweep),
            today,
            None if max_moves is None else _moves(instance, today, max_moves),
            0
            if alternatives is None
            else whole_number(alternatives, "The number of alternatives", 1, MOST_ALTERNATIVES),
            None if within is None else _limit(instance, within),
            math.inf if time_limit is None else real_number(time_limit, "The time limit"),
            cores() if threads is None else Settings("greedy", threads=threads).threads,
            None if target is None else float(target),
            None if farthest is None else real_number(farthest, "The farthest trip"),
            bool(fairest),
        )

    @property
    def aimed(self) -> bool:
        """Whether it asks for more than the instance's own best set."""
        return self.target is not None or self.farthest is not None or self.fairest

    @property
    def cheapest(self) -> bool:
        """Whether it is a target for the least money, and not for the fewest sites."""
        return self.target is not None and self.instance.budget is not None

    @property
    def limit(self) -> float | None:
        """The one that the aim counts a share within, or else the one that was asked about."""
        return radius_of(self.instance) or self.within

    @property
    def problem(self) -> tuple[object, ...]:
        """Equal for two briefs that have the same answer."""
        instance, within = self.instance, self.within if self.target else None
        rules = (
            instance.k,
            instance.fixing,
            instance.rules,
            self.max_moves is not None and (self.baseline, self.max_moves),
        )
        return instance.data, *rules, within, self.target, self.farthest, self.fairest

    @property
    def questions(self) -> tuple[object, ...]:
        """Equal for two briefs that need the same searches."""
        return *self.problem, tuple(self.sweep), self.baseline, self.alternatives

    def at(self, size: float) -> "Brief":
        own = self.instance
        return replace(self, instance=own.what_if(k=int(size)) if own.budget is None else own.what_if(budget=size))

    def meets(self, chosen: Subset) -> bool:
        """Whether nobody is too far."""
        return self.farthest is None or not len(levels(self.instance, chosen).beyond(self.farthest))

    @property
    def size(self) -> float:
        """The instance's own."""
        return self.instance.k if self.instance.budget is None else self.instance.budget

    def allowed_at(self, size: float) -> Allowed:
        instance, rules = self.instance, self.instance.rules
        if rules.budget is None:
            return rules.allowed(instance.n, int(size), instance.fixing)
        return replace(rules, budget=size).allowed(instance.n, instance.k, instance.fixing)

    def moves(self, chosen: Subset) -> int:
        """How many of today's sites a set drops."""
        return len(set(self.baseline).difference(chosen))


def possible_sizes(instance: Instance) -> range:
    return instance.rules.possible_sizes(instance.n, instance.fixing)


def budgets_between(instance: Instance, first: float, last: float) -> list[float]:
    """The two ends, round amounts between them, and the instance's own if it lies there."""
    rough = max((last - first) / _MOST_BUDGETS, 1e-9 * last, 1e-300)
    step = next(step for each in (1, 2, 2.5, 5, 10) if (step := each * 10.0 ** math.floor(math.log10(rough))) >= rough)
    rounds = (float(f"{count * step:.12g}") for count in range(math.ceil(first / step), math.floor(last / step) + 1))
    return sorted({first, last, *(each for each in (*rounds, instance.budget or first) if first < each < last)})


def least_moves(instance: Instance, baseline: Subset) -> int:
    """Today's sites that no plan can have: the excluded ones, and those for which there is no room."""
    return len(set(baseline).difference(most_kept(instance.allowed, baseline))) if baseline else 0


def _aimed(
    instance: Instance, within: float | None, target: float | None, farthest: float | None, fairest: bool
) -> Instance:
    """An aim takes the place of a radius."""
    if (target is not None) + (farthest is not None) + bool(fairest) > 1:
        raise InputError("A plan has one aim. Give only one of --target, --farthest and --fairest.")
    travel = instance.data.travel
    if travel is None and (target is None or instance.kind != "cov"):
        raise InputError("This aim needs each client's cost at each site. Open a table of costs, or a list of points.")
    if target is None:
        if instance.m * instance.n > MAX_CELLS:
            raise InputError(f"This aim takes up to {MAX_CELLS:,} pairs of a client and a site. Merge nearby clients.")
        return with_radius(instance, None)
    if not 0 < real_number(target, "The target") <= 100:
        raise InputError(f"The target is {target:g} %. Give a percentage above 0, and up to 100.")
    if travel and within is None:
        raise InputError("A target is a share within a limit. Give that too, with --within.")
    if not travel and within not in (None, radius_of(instance)):
        raise InputError("This instance says only who is covered, so a target is a share of that. Leave --within out.")
    return with_radius(instance, None).widest(instance.fixing, instance.rules)


def sizes_around(instance: Instance) -> Sequence[float]:
    """A sweep that suits its own k or budget."""
    if instance.budget is None:
        sizes, k = possible_sizes(instance), instance.k
        return range(max(k - _NEARBY, sizes[0]), min(k + min(max(k, 4), _NEARBY), sizes[-1]) + 1)
    least = instance.rules.least_budget(instance.n, instance.fixing)
    first, last = (max(float(f"{share * instance.budget:.2g}"), least) for share in (0.25, 2))
    return budgets_between(instance, first, last)


def _sweep(instance: Instance, ends: Sequence[float]) -> Sequence[float]:
    if isinstance(ends, str | range) or not isinstance(ends, Sequence) or len(ends) != 2:
        raise InputError("Give the sweep as its first and its last k, such as (1, 10).")
    if instance.budget is not None:
        low, high = (real_number(end, "A budget of the sweep") for end in ends)
        if not (least := instance.rules.least_budget(instance.n, instance.fixing)) <= low <= high:
            raise InputError(f"With a budget, a sweep is of budgets. Give two rising ones, from {money(least)} up.")
        return budgets_between(instance, low, high)
    sizes = possible_sizes(instance)
    why = (
        f"There are {instance.n:,} sites"
        + f", {len(instance.fixing.inside):,} kept and {len(instance.fixing.outside):,} excluded" * any(instance.fixing)
    )
    first = whole_number(ends[0], f"{why}, and the sweep's first k", sizes[0], sizes[-1])
    last = whole_number(ends[1], f"{why}, and the sweep's last k", sizes[0], sizes[-1])
    if last < first:
        raise InputError(f"The sweep's last k, {last:,}, is below its first, {first:,}. Give the smaller one first.")
    return range(first, last + 1)


def _baseline(instance: Instance, labels: Iterable[object]) -> Subset:
    named = [labels] if isinstance(labels, str) or not isinstance(labels, Iterable) else list(labels)
    if not named:
        raise InputError("The baseline has no sites. Name at least one, or leave it out.")
    sites = instance.site_numbers(named)
    if len(sites) < len(named):
        raise InputError(
            f"The baseline has site '{Counter(map(str, named)).most_common(1)[0][0]}' twice. Name it once."
        )
    return sites


def _moves(instance: Instance, baseline: Subset, most: int) -> int:
    if not baseline:
        raise InputError("Moves are counted from today's sites. Name those as the baseline (--baseline).")
    most, least = whole_number(most, "The most moves", 0), least_moves(instance, baseline)
    if most < least:
        rules = "the rules" if instance.allowed.ruled else "the kept and excluded sites"
        bounds, more = (f"k = {instance.k:,} and {rules}", "k") if instance.budget is None else (rules, "the budget")
        raise InputError(
            f"With {bounds}, every plan drops at least {least:,} of the "
            f"baseline's {counted(len(baseline), 'site')}. Allow {counted(least, 'move')}, or raise {more}."
        )
    return most


def _limit(instance: Instance, limit: float) -> float:
    limit, reach = real_number(limit, "The limit of --within"), reach_of(instance)
    if reach is None:
        raise InputError("This instance has no costs or benefits for each client. Leave --within out.")
    if limit > reach * (1 + 1e-12):
        raise InputError(f"This coverage has only the costs within its radius, {reach:g}. Give --within at most that.")
    return limit
