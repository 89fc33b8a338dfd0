"""Many related searches on one instance, which share f and all that was worked out from it."""

import math
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import replace
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from subviz.algorithms.catalog import CATALOG, fastest_exact
from subviz.algorithms.core import events as ev
from subviz.algorithms.lagrangian.grid import Grid
from subviz.bip.model import Backend, Rows
from subviz.planning.shortlist import Shortlist
from subviz.problem.allowed import Allowed
from subviz.problem.conversion import Conversion
from subviz.problem.errors import Stopped
from subviz.problem.instance import Instance
from subviz.problem.objective import Objective
from subviz.problem.objectives.location.preferences import Preferences
from subviz.problem.tolerance import Tolerance
from subviz.problem.types import Checkpoint, Fixing, Subset
from subviz.runs.run import Run, converted_result, relative_gap


class Choice(NamedTuple):
    """A set in the user's terms. `bound` holds for all the sets that were sought and are not ranked above it."""

    chosen: Subset
    value: float
    bound: float
    proven: bool
    unserved: int = 0
    doubt: float = 0.0
    """The gap, if that is on another measure than the value."""

    @classmethod
    def of(cls, run: Run) -> "Choice":
        return cls(run.chosen, run.value, run.bound, run.status == "optimal", len(run.unserved))

    @property
    def gap(self) -> float:
        return self.doubt or relative_gap(self.value, self.bound)


class Solver:
    def __init__(
        self,
        instance: Instance,
        checkpoint: Checkpoint,
        threads: int,
        posed: tuple[float, Objective, Conversion] | None = None,
    ) -> None:
        self.instance, self._threads = instance, threads if instance.data.large else 1
        self.cap, self.f, self.conversion = posed or (math.inf, *instance.data.formulate())
        self.tolerance = Tolerance.of(self.f, instance.fixing.outside)
        self.most = self.f.value(tuple(Fixing(instance.fixing.outside).free(instance.n).tolist()))
        """The value of all sites together."""
        self.f.checkpoint, self.nodes = checkpoint, 0

    def shortlist(self, allowed: Allowed, wanted: int) -> Shortlist:
        rest = self.tolerance, 1, np.random.default_rng(0), _no_backend
        return Shortlist(self.f, allowed, allowed.root, *rest, bound=self.most, wanted=wanted, whole=allowed)

    def complete(self, search: Shortlist, parts: Iterable[Allowed]) -> None:
        """List the best sets of these parts. A stop is raised, after what was found is kept."""
        bound = search.bound
        for number, (allowed, following) in enumerate(pairwise(chain(parts, [None]))):
            self.f.checkpoint()
            assert allowed
            part = replace(search, allowed=allowed, root=allowed.root, threads=self._threads, bound=bound)
            try:
                if not (allowed.room().empty or part.cannot_improve(bound)):
                    with closing(CATALOG[fastest_exact(self.instance.data)].run(part)) as steps:
                        for _ in steps:
                            self.f.checkpoint()
                            if part.value > part.enough:
                                return
            finally:
                search.listed, search.best, search.given, search.value = part.listed, part.best, part.given, part.value
                search.bound = max(bound if number or following else part.bound, search.value)
                self.nodes += part.nodes
        search.bound = search.value

    def seeking(self, allowed: Allowed, need: float) -> Shortlist:
        """For any set that reaches a value. Its incumbent is the largest value that falls short, and no set."""
        assert isinstance(self.f, Preferences)
        search, unit = self.shortlist(allowed, 1), Grid.of(self.f, self.tolerance).unit
        search.value = (math.ceil(need / unit * (1 - 1e-12)) - 1) * unit if unit else need - 3 * self.tolerance.margin
        search.enough = self.tolerance.threshold(search.value)
        return search

    def greedy(self, allowed: Allowed, checkpoint: Checkpoint) -> Subset:
        """Its set in the order of its picks. After a stop that is a part of one under k alone, and else nothing."""
        order, search = list(allowed.root.inside), self.shortlist(allowed, 1)
        search.f = self.f.twin()
        search.f.checkpoint = checkpoint
        with suppress(Stopped):
            for event in CATALOG["greedy"].run(search):
                order += [event.site] if isinstance(event, ev.Picked) else []
                checkpoint()
        return next(iter(search.listed), ()) if allowed.ruled else tuple(order)

    def choice(self, chosen: Subset, bound: float = -math.inf) -> Choice:
        """`bound` is in f's terms."""
        reached = self.f.value(chosen)
        bound = bound if self.tolerance.beats(bound, reached) else reached
        unserved = len(self.instance.service(chosen).unserved) if self.instance.data.minimizing else 0
        return Choice(
            tuple(sorted(chosen)), *converted_result(self.instance, self.conversion, chosen, reached, bound), unserved
        )

    def sharper(self, k: int, worst: Subset) -> "Solver | None":
        """Where huge costs round the others away, one that tells apart all sets at least as good as this one."""
        posed = self.instance.data.pose(k, [lambda _: worst])
        return Solver(self.instance, self.f.checkpoint, self._threads, posed) if posed[0] < self.cap else None


def _no_backend(_: Rows) -> Backend:
    raise AssertionError("A plan solves no BIP.")
