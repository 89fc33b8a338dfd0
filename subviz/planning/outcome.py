"""What a plan has found. It never changes: more findings make a new one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from subviz.planning.brief import Brief
from subviz.planning.service import Levels
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.types import Subset
from subviz.runs.run import Run

_MOST_TRIED = 40


@dataclass(frozen=True, eq=False)
class Plan:
    brief: Brief = field(repr=False)
    run: Run = field(repr=False)
    """The search for the best set, without a limit on moves."""
    answer: Choice
    today: Choice | None = None
    sizes: Mapping[float, Choice] = field(default_factory=dict, repr=False)
    greedy: Mapping[float, Choice] = field(default_factory=dict, repr=False)
    moves: Mapping[int, Choice] = field(default_factory=dict, repr=False)
    runners_up: tuple[Choice, ...] = field(default=(), repr=False)
    stop_reason: str = "unfinished"
    effort: Mapping[str, float] = field(default_factory=dict, repr=False)
    """The counters of all its searches together."""

    @property
    def instance(self) -> Instance:
        return self.brief.instance

    @property
    def idle(self) -> int:
        """How many of the answer's free sites could go at once, since the others serve each client as well."""
        return (
            _idle(self.instance, self.answer.chosen)
            if self.instance.data.by_best_site and not self.instance.allowed.limits
            else 0
        )

    @property
    def restricted(self) -> bool:
        """Whether the limit on moves keeps the answer from being the run's."""
        return self.brief.max_moves is not None and self.brief.moves(self.run.chosen) > self.brief.max_moves

    def size_of(self, choice: Choice) -> float:
        """Its k, or the budget that it was found for, or else what it costs."""
        if self.instance.budget is None:
            return len(choice.chosen)
        found = (size for size, each in self.sizes.items() if each is choice)
        own = choice is not self.today and self.instance.allowed.admits(choice.chosen)
        return next(found, self.brief.size if own else self.instance.rules.spent(choice.chosen) or 0.0)

    def result(self) -> dict[str, object]:
        """What `subviz plan --json` prints."""
        answer, brief = self.answer, self.brief
        result = {key: value for key, value in self.run.result().items() if key != "unserved"} | dict(self.effort)
        result |= {"stop_reason": self.stop_reason, "gap": answer.gap, **self._fields(answer, with_proof=True)}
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
            result["within"] = Levels.of(self.instance.service(answer.chosen)).share(brief.within)
        return result

    def _fields(self, choice: Choice, with_proof: bool) -> dict[str, object]:
        instance = self.instance
        fields: dict[str, object] = {"value": choice.value, "selected": instance.site_labels(choice.chosen)}
        if instance.site_costs:
            fields["spent"] = instance.rules.spent(choice.chosen)
        if with_proof:
            fields |= {"status": "optimal" if choice.proven else "feasible", "bound": choice.bound}
        if choice.unserved:
            fields["unserved"] = [instance.clients[client] for client in instance.service(choice.chosen).unserved]
        return fields


@lru_cache(1)
def _idle(instance: Instance, chosen: Subset) -> int:
    left, amounts = chosen, instance.service(chosen).amount
    for site in reversed(chosen) if len(chosen) <= _MOST_TRIED else ():
        rest = tuple(other for other in left if other != site)
        if rest and site not in instance.fixing.inside and np.array_equal(instance.service(rest).amount, amounts):
            left = rest
    return len(chosen) - len(left)
