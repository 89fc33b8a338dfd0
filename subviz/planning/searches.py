"""The searches behind a plan. Each starts from what the others have found, and survives being stopped."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property, partial

from subviz.planning.brief import Brief
from subviz.planning.moves import Keeping
from subviz.planning.shortlist import Shortlist
from subviz.planning.solver import Choice, Solver
from subviz.problem.errors import Stopped
from subviz.problem.types import Checkpoint, Fixing, Subset
from subviz.runs.run import Run

Found = tuple[tuple[Choice, ...], bool]
"""Sets from the best down, and whether more time could not help."""


class Searches:
    def __init__(self, brief: Brief, checkpoint: Checkpoint) -> None:
        self._brief, self._instance, self._checkpoint = brief, brief.instance, checkpoint
        self._known: defaultdict[int, dict[Subset, None]] = defaultdict(dict)
        """Good sets, by their size."""
        self._bounds: dict[object, float] = {}
        self._keeping: dict[Solver, Keeping] = {}
        self._order: Subset = ()
        self.trouble = ""
        """The reason of a stop that no more time can mend."""

    @cached_property
    def _solver(self) -> Solver:
        return Solver(self._instance, self._checkpoint, self._brief.threads)

    @property
    def effort(self) -> tuple[int, int]:
        """Nodes and oracle calls."""
        return (self._solver.nodes, self._solver.f.calls) if "_solver" in vars(self) else (0, 0)

    def learn(self, chosen: Subset) -> None:
        self._known[len(chosen)][chosen] = None

    def today(self) -> Choice | None:
        return self._solver.choice(self._brief.baseline) if self._brief.baseline else None

    def greedy(self, k: int, checkpoint: Checkpoint) -> Choice | None:
        if len(self._order) < k:
            self._order = max(self._order, self._solver.greedy_order(self._brief.sweep[-1], checkpoint), key=len)
        if len(self._order) < k:
            return None
        self.learn(tuple(sorted(self._order[:k])))
        return self._solver.choice(self._order[:k])

    def of_size(self, k: int) -> tuple[Choice | None, bool]:
        def search(solver: Solver, shortlist: Shortlist) -> None:
            if smaller := max(self._known[k - 1], key=solver.f.value, default=None):
                free = Fixing(self._instance.fixing.outside, smaller).free(self._instance.n)
                shortlist.offer("", *solver.f.complete(smaller, free, 1))
            solver.complete(shortlist)

        found, settled = self._seek(k, 1, None, search)
        return found[0] if found else None, settled

    def best(self, run: Run, wanted: int = 1, max_moves: int | None = None) -> Found:
        """Of the run's size. What the run has proven bounds them all."""
        (outside, inside), k = self._instance.fixing, self._instance.k
        wanted = min(wanted, math.comb(self._instance.n - len(outside) - len(inside), k - len(inside)))
        if run.recording.cap == math.inf:
            self._bounds[k, 1, None] = min(run.recording.last_stamp().bound, self._bounds.get((k, 1, None), math.inf))
        return self._seek(k, wanted, max_moves, partial(self._search, max_moves))

    def _search(self, max_moves: int | None, solver: Solver, shortlist: Shortlist) -> None:
        if max_moves is None:
            shortlist.fill(solver.f)
            solver.complete(shortlist)
        else:
            self._keeping_for(solver).complete(shortlist, len(self._brief.baseline) - max_moves)

    def _keeping_for(self, solver: Solver) -> Keeping:
        if solver not in self._keeping:
            self._keeping[solver] = Keeping(solver, self._brief.baseline, next(iter(self._known[self._instance.k])))
        return self._keeping[solver]

    def _seek(self, k: int, wanted: int, max_moves: int | None, search: Callable[[Solver, Shortlist], None]) -> Found:
        solver, key = self._solver, (k, wanted, max_moves)
        while True:
            shortlist, settled = solver.shortlist(k, wanted), True
            if max_moves is not None:
                self._keeping_for(solver).start(shortlist, len(self._brief.baseline) - max_moves)
            for seed in self._known[k]:
                shortlist.offer("", seed, solver.f.value(seed))
            if solver is self._solver:
                shortlist.tighten(min(self._bounds.get(each, math.inf) for each in (key, (k, 1, None))))
            try:
                search(solver, shortlist)
            except Stopped as stop:
                settled = str(stop) == "memory_limit"
                self.trouble = self.trouble or str(stop) * settled
            if solver is self._solver:
                self._bounds[key] = shortlist.bound
            for chosen in shortlist.listed:
                self.learn(chosen)
            found = tuple(solver.choice(chosen, shortlist.bound) for chosen in shortlist.listed)
            blurred = settled and found and not self.trouble and not all(choice.proven for choice in found)
            if not blurred or (sharper := solver.sharper(k, found[-1].chosen)) is None:
                return found, settled
            solver = sharper
