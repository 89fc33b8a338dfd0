"""What a plan is asked to find out. All of it is checked before any work."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from subviz.algorithms.core.threads import cores
from subviz.explaining.numbers import counted
from subviz.planning.moves import most_kept
from subviz.planning.service import reach_of
from subviz.problem.allowed import Allowed
from subviz.problem.checks import real_number, whole_number
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.rules import money
from subviz.problem.types import Subset
from subviz.runs.session import check_solvable
from subviz.runs.settings import Settings

MOST_ALTERNATIVES = 1000
_MOST_BUDGETS = 12


@dataclass(frozen=True)
class Brief:
    instance: Instance
    sweep: Sequence[float] = ()
    """The sizes to compare: values of k or, if the instance has a budget, budgets."""
    baseline: Subset = ()
    max_moves: int | None = None
    alternatives: int = 0
    within: float | None = None
    time_limit: float = math.inf
    threads: int = field(default_factory=cores)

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
    ) -> "Brief":
        if not isinstance(instance, Instance):
            raise InputError("plan() takes an Instance. Make one with load, generate or Instance.from_costs.")
        check_solvable(instance, Settings("greedy"))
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
        )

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
        raise InputError(f"Coverage keeps only the costs within its radius, {reach:g}. Give --within at most that.")
    return limit
