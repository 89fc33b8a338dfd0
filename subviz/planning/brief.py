"""What a plan is asked to find out. All of it is checked before any work."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from subviz.algorithms.core.threads import cores
from subviz.explaining.numbers import counted
from subviz.planning.service import reach_of
from subviz.problem.checks import real_number, whole_number
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.types import Subset
from subviz.runs.session import check_solvable
from subviz.runs.settings import Settings

MOST_ALTERNATIVES = 1000


@dataclass(frozen=True)
class Brief:
    instance: Instance
    sweep: range = range(0)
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
        sweep: Sequence[int] | None = None,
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
            range(0) if sweep is None else _sweep(instance, sweep),
            today,
            None if max_moves is None else _moves(instance, today, max_moves),
            0
            if alternatives is None
            else whole_number(alternatives, "The number of alternatives", 1, MOST_ALTERNATIVES),
            None if within is None else _limit(instance, within),
            math.inf if time_limit is None else real_number(time_limit, "The time limit"),
            cores() if threads is None else Settings("greedy", threads=threads).threads,
        )

    def moves(self, chosen: Subset) -> int:
        """How many of today's sites a set drops."""
        return len(set(self.baseline).difference(chosen))


def possible_sizes(instance: Instance) -> range:
    outside, inside = instance.fixing
    return range(max(len(inside), 1), instance.n - len(outside) + 1)


def least_moves(instance: Instance, baseline: Subset) -> int:
    """Today's sites that no plan can have: the excluded ones, and those for which k leaves no room."""
    outside, inside = instance.fixing
    room = instance.k - len(set(inside).difference(baseline))
    return len(baseline) - min(len(set(baseline).difference(outside)), room)


def _sweep(instance: Instance, ends: Sequence[int]) -> range:
    if isinstance(ends, str | range) or not isinstance(ends, Sequence) or len(ends) != 2:
        raise InputError("Give the sweep as its first and its last k, such as (1, 10).")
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
        raise InputError(
            f"With k = {instance.k:,} and the kept and excluded sites, every plan drops at least {least:,} of the "
            f"baseline's {counted(len(baseline), 'site')}. Allow {counted(least, 'move')}, or raise k."
        )
    return most


def _limit(instance: Instance, limit: float) -> float:
    limit, reach = real_number(limit, "The limit of --within"), reach_of(instance)
    if reach is None:
        raise InputError("This instance has no costs or benefits for each client. Leave --within out.")
    if limit > reach * (1 + 1e-12):
        raise InputError(f"Coverage keeps only the costs within its radius, {reach:g}. Give --within at most that.")
    return limit
