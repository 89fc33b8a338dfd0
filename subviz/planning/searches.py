"""The searches behind a plan. Each starts from what the others have found, and survives being stopped."""

import math
from collections import defaultdict
from functools import cached_property

from subviz.planning.brief import Brief
from subviz.planning.moves import keeping, most_kept
from subviz.planning.shortlist import Shortlist
from subviz.planning.solver import Choice, Solver
from subviz.problem.errors import Stopped
from subviz.problem.types import Checkpoint, Subset
from subviz.runs.run import Run

Found = tuple[tuple[Choice, ...], bool]
"""Sets from the best down, and whether more time could not help."""


class Searches:
    def __init__(self, brief: Brief, checkpoint: Checkpoint) -> None:
        self._brief, self._instance, self._checkpoint = brief, brief.instance, checkpoint
        self._known: defaultdict[float, dict[Subset, None]] = defaultdict(dict)
        """Good sets, by the k or the budget that they were found for."""
        self._bounds: dict[object, float] = {}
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

    def learn(self, size: float, chosen: Subset) -> None:
        self._known[size][tuple(sorted(chosen))] = None

    def guess(self, size: float, checkpoint: Checkpoint) -> None:
        """Learn greedy's set. Under k alone, each of its sets is a part of the next."""
        allowed = self._brief.allowed_at(size)
        if allowed.ruled:
            chosen = self._solver.greedy(allowed, checkpoint)
        else:
            if len(self._order) < size:
                largest = self._brief.allowed_at(self._brief.sweep[-1])
                self._order = max(self._order, self._solver.greedy(largest, checkpoint), key=len)
            chosen = self._order[: allowed.k] * (len(self._order) >= size)
        if chosen:
            self.learn(size, chosen)

    def of_size(self, size: float, max_moves: int | None = None) -> tuple[Choice | None, bool]:
        found, settled = self._seek(size, 1, max_moves)
        return found[0] if found else None, settled

    def reaching(self, size: float, need: float, max_moves: int | None) -> Subset:
        """A set of coverage with at least this value, or nothing if there is none. A stop is raised."""
        allowed = self._brief.allowed_at(size)
        shortlist = self._solver.seeking(allowed, need)
        self._solver.complete(
            shortlist, [allowed] if max_moves is None else keeping(allowed, self._brief.baseline, max_moves)
        )
        return next(iter(shortlist.listed), ())

    def best(self, run: Run, wanted: int = 1, max_moves: int | None = None) -> Found:
        """Of the run's size. What the run has proven bounds them all."""
        room, key = self._instance.allowed.room(), (self._brief.size, 1, None)
        wanted = wanted if room.allowed.ruled else min(wanted, math.comb(len(room.sites), room.picks))
        if run.recording.cap == math.inf:
            self._bounds[key] = min(run.recording.last_stamp().bound, self._bounds.get(key, math.inf))
        return self._seek(self._brief.size, wanted, max_moves)

    def _seek(self, size: float, wanted: int, max_moves: int | None) -> Found:
        solver, key, allowed = self._solver, (size, wanted, max_moves), self._brief.allowed_at(size)
        while True:
            shortlist, settled = solver.shortlist(allowed, wanted), True
            seeds = [*self._known[size], *([] if max_moves is None else [most_kept(allowed, self._brief.baseline)])]
            for seed in seeds:
                if max_moves is None or self._brief.moves(seed) <= max_moves:
                    shortlist.offer("", seed, solver.f.value(seed))
            if solver is self._solver:
                shortlist.tighten(min(self._bounds.get(each, math.inf) for each in (key, (size, 1, None))))
            try:
                self._search(solver, shortlist, size, max_moves)
            except Stopped as stop:
                settled = str(stop) == "memory_limit"
                self.trouble = self.trouble or str(stop) * settled
            if solver is self._solver:
                self._bounds[key] = shortlist.bound
            for chosen in shortlist.listed:
                self.learn(size, chosen)
            found = tuple(solver.choice(chosen, shortlist.bound) for chosen in shortlist.listed or seeds[:1])
            blurred = settled and found and not self.trouble and not all(choice.proven for choice in found)
            if not blurred or (sharper := solver.sharper(allowed.most, found[-1].chosen)) is None:
                return found, settled
            solver = sharper

    def _search(self, solver: Solver, shortlist: Shortlist, size: float, max_moves: int | None) -> None:
        allowed, today = shortlist.allowed, self._brief.baseline
        smaller = size - 1 if allowed.exact else max((each for each in self._known if each < size), default=-1)
        if max_moves is None and shortlist.wanted == 1 and (sets := self._known.get(smaller)):
            shortlist.offer("", *shortlist.complete(allowed.beyond(max(sets, key=solver.f.value))))
        if max_moves is not None and allowed.groups is not None:
            solver.complete(shortlist, keeping(allowed, today, max_moves))
            return
        shortlist.allowed = allowed if max_moves is None else next(keeping(allowed, today, max_moves))
        shortlist.fill(solver.f)
        solver.complete(shortlist, [shortlist.allowed])
