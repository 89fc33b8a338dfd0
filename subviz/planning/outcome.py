"""What a plan has found. It never changes: more findings make a new one."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from subviz.algorithms.catalog import fastest_exact
from subviz.planning.brief import Brief
from subviz.planning.service import levels
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.types import Floats2, Subset
from subviz.runs.run import RESULT_KEYS, Run

_MOST_TRIED = 40


class Row(NamedTuple):
    """One of a plan's other sets: the best of a size, or within so many moves, or a runner-up from rank 1."""

    table: Literal["size", "moves", "rank"]
    number: float


@dataclass(frozen=True, eq=False)
class Plan:
    brief: Brief = field(repr=False)
    answer: Choice
    run: Run | None = field(default=None, repr=False)
    """The search that proves the answer, if that is one search and is at hand."""
    today: Choice | None = None
    sizes: Mapping[float, Choice] = field(default_factory=dict, repr=False)
    moves: Mapping[int, Choice] = field(default_factory=dict, repr=False)
    runners_up: tuple[Choice, ...] = field(default=(), repr=False)
    least: float | None = None
    """While an aim's distance, k or budget is not proven to be the least: a bound on it."""
    stop_reason: str = "unfinished"
    effort: Mapping[str, float] = field(default_factory=dict, repr=False)
    """The counters of all its searches together."""
    made: date = field(default_factory=date.today, repr=False)
    picked: Row | None = field(default=None, repr=False)
    """The set that the user has in sight, if not the answer."""
    pinned: "Plan | None" = field(default=None, repr=False)
    """Another plan for the same sites, to be set beside this one."""
    outlines: tuple[Floats2, ...] = field(default=(), repr=False)

    @property
    def instance(self) -> Instance:
        return self.brief.instance

    @property
    def shown(self) -> Choice:
        return (self.picked and self.at(self.picked)) or self.answer

    @property
    def runner_up(self) -> bool:
        """Whether the set in sight is one."""
        return self.picked is not None and self.picked.table == "rank" and self.picked.number > 1

    def at(self, row: Row) -> Choice | None:
        if row.table == "rank":
            return dict(enumerate(self.runners_up, 1)).get(int(row.number))
        return self.sizes.get(row.number) if row.table == "size" else self.moves.get(int(row.number))

    def is_answer(self, row: Row) -> bool:
        return (choice := self.at(row)) is not None and choice.chosen == self.answer.chosen

    @property
    def limit(self) -> float | None:
        """Beyond which clients are marked on a map."""
        return self.brief.farthest or self.brief.within or (self.pinned.brief.limit if self.pinned else None)

    def in_sight(self, row: Row) -> bool:
        return row == self.picked if self.picked else self.is_answer(row)

    @property
    def table(self) -> Instance:
        """The instance to go on from. What a target turned out to cost is no budget of the user's."""
        found = self.brief.target is not None
        return self.instance.what_if(k=len(self.answer.chosen), budget=math.inf) if found else self.instance

    @property
    def shown_size(self) -> float:
        return self.picked.number if self.picked and self.picked.table == "size" else self.brief.size

    def worded_as(self, other: Instance) -> "Plan":
        """With the title, the unit and the nouns of another instance."""
        own = self.instance
        if (own.name, own.unit, own.nouns) == (other.name, other.unit, other.nouns):
            return self
        instance = replace(own, name=other.name, unit=other.unit, nouns=other.nouns)
        return replace(
            self, brief=replace(self.brief, instance=instance), pinned=self.pinned and self.pinned.worded_as(other)
        )

    @property
    def idle(self) -> int:
        """How many of the answer's free sites could go at once, since the others serve each client as well."""
        instance = self.instance
        return _idle(instance, self.answer.chosen) if instance.data.by_best_site and not instance.allowed.limits else 0

    def result(self) -> dict[str, object]:
        """What `subviz plan --json` prints."""
        answer, brief = self.answer, self.brief
        result: dict[str, object] = dict.fromkeys(RESULT_KEYS, 0) | dict(self.effort)
        result |= {"algorithm": fastest_exact(self.instance.data), "stop_reason": self.stop_reason, "gap": answer.gap}
        result |= self._fields(answer, with_proof=True)
        if brief.target is not None:
            result["k"] = len(answer.chosen)
        if self.least is not None:
            result[
                "farthest_bound" if brief.fairest else "k_bound" if self.instance.budget is None else "spent_bound"
            ] = self.least
        if brief.sweep:
            result["sweep"] = [
                {"k" if self.instance.budget is None else "budget": k, **self._fields(each, with_proof=True)}
                for k, each in sorted(self.sizes.items())
            ]
        if self.today:
            result["baseline"] = self._fields(self.today, with_proof=False)
        if brief.alternatives:
            result["alternatives"] = [self._fields(each, with_proof=not each.proven) for each in self.runners_up]
        if brief.within is not None:
            result["within"] = levels(self.instance, answer.chosen).share(brief.within)
        return result

    def _fields(self, choice: Choice, with_proof: bool) -> dict[str, object]:
        instance, brief = self.instance, self.brief
        fields: dict[str, object] = {"value": choice.value, "selected": instance.site_labels(choice.chosen)}
        if instance.site_costs:
            fields["spent"] = instance.rules.spent(choice.chosen)
        if brief.target is not None:
            own = levels(instance, choice.chosen).share(brief.within) if brief.within is not None else None
            fields["within"] = instance.service(choice.chosen).mean if own is None else own
        elif brief.aimed:
            fields["farthest"] = (
                farthest if math.isfinite(farthest := levels(instance, choice.chosen).farthest) else None
            )
        if with_proof:
            status = "infeasible" if not brief.meets(choice.chosen) else "optimal" if choice.proven else "feasible"
            fields |= {"status": status if choice.proven or status == "feasible" else "unknown", "bound": choice.bound}
        if choice.unserved:
            fields["unserved"] = [instance.clients[client] for client in instance.service(choice.chosen).unserved]
        return fields


def rated(instance: Instance, chosen: Subset) -> Choice:
    """A set by the instance's own numbers, of which nothing is claimed."""
    value = instance.data.value(chosen) if instance.m else instance.data.formulate()[0].value(chosen)
    return Choice(chosen, value, value, True, len(instance.service(chosen).unserved) if instance.data.minimizing else 0)


@lru_cache(1)
def _idle(instance: Instance, chosen: Subset) -> int:
    left, amounts = chosen, instance.service(chosen).amount
    for site in reversed(chosen) if len(chosen) <= _MOST_TRIED else ():
        rest = tuple(other for other in left if other != site)
        if rest and site not in instance.fixing.inside and np.array_equal(instance.service(rest).amount, amounts):
            left = rest
    return len(chosen) - len(left)
