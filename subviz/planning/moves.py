"""The best sets that keep at least so many of today's sites."""

import math
from itertools import combinations

import numpy as np

from subviz.planning.shortlist import Shortlist
from subviz.planning.solver import Solver
from subviz.problem.kernel_objective import KernelObjective
from subviz.problem.objectives.location.favouring import Favouring
from subviz.problem.types import Fixing, Subset

_FEW_WAYS = 12
_MOST_BONUSES = 12


class Keeping:
    """`optimum` is a good set without the restriction."""

    def __init__(self, solver: Solver, baseline: Subset, optimum: Subset) -> None:
        self._solver, self._f, self._root = solver, solver.f, solver.instance.fixing
        self._sites = tuple(site for site in baseline if site not in self._root.outside)
        self._k, self._known = len(optimum), {optimum: solver.f.value(optimum)}
        """Good sets that keep various numbers."""
        self._tried: set[float] = set()

    def start(self, search: Shortlist, needed: int) -> None:
        """Let only such sets count, and list one without fail."""
        search.judge = lambda chosen: self._f.value(chosen) if self._kept(chosen) >= needed else None
        lacking = [site for site in self._sites if site not in self._root.inside]
        others = Fixing(self._root.outside, self._root.inside + self._sites).free(self._f.n).tolist()
        for chosen in (*self._known, (*self._root.inside, *lacking, *others)[: self._k]):
            search.offer("", chosen, 0.0)

    def complete(self, search: Shortlist, needed: int) -> None:
        self._improve(search, needed)
        search.fill(self._f)
        open_to_doubt = [site for site in self._sites if site not in self._root.inside]
        more = max(needed - self._kept(self._root.inside), 0)
        if self._solver.instance.data.by_best_site and math.comb(len(open_to_doubt), more) > _FEW_WAYS:
            bonus = self._best_bonus(search, needed)
            self._improve(search, needed)
            self._solver.complete(search, Favouring(self._f, self._sites, bonus, needed) if bonus else None)
            return
        for kept in combinations(open_to_doubt, more):
            self._solver.complete(search, root=self._root.including(*kept))
        search.bound = search.value

    def _best_bonus(self, search: Shortlist, needed: int) -> float:
        """That at which the best set that keeps too few ties with the best that keeps enough. Any bonus is valid."""
        bonus = 0.0
        self._known |= search.listed
        for _ in range(_MOST_BONUSES):
            few, enough = ([pair for pair in self._points() if (pair[0] >= needed) == side] for side in (False, True))
            # The least, over the bonuses, of the most that a known set gives.
            ties = [max((low - high) / (more - less), 0.0) for less, low in few for more, high in enough]
            bonus = min(
                ties, key=lambda tie: max(value + tie * (kept - needed) for kept, value in few + enough), default=0.0
            )
            if not bonus or bonus in self._tried:
                break
            trial, f = self._solver.shortlist(self._k, 1), Favouring(self._f, self._sites, bonus, needed)
            trial.bound = math.inf
            self._solver.complete(trial, f)
            self._tried.add(bonus)
            self._known[trial.best] = self._f.value(trial.best)
            search.offer("", trial.best, 0.0)
        return bonus

    def _points(self) -> list[tuple[int, float]]:
        """For each number of kept sites, the best value known."""
        return list(dict(sorted((self._kept(chosen), value) for chosen, value in self._known.items())).items())

    def _improve(self, search: Shortlist, needed: int) -> None:
        """Exchanges from the best listed set that keep enough."""
        chosen, value = next(iter(search.listed.items()))
        while isinstance(self._f, KernelObjective) or not self._solver.instance.data.large:  # Else each is too slow.
            self._f.checkpoint()
            movable = np.array([site for site in chosen if site not in self._root.inside], np.int64)
            others, spare = Fixing(self._root.outside, chosen).free(self._f.n), self._kept(chosen) > needed
            ways = [(movable[~np.isin(movable, self._sites)], others), (movable, others[np.isin(others, self._sites)])]
            ways = [way for way in ([(movable, others)] if spare else ways) if len(way[0]) and len(way[1])]
            swaps = (self._f.best_swap(chosen, *way) for way in ways)
            sets = [tuple(sorted({*chosen, entering} - {leaving})) for leaving, entering in swaps]
            better, neighbour = max(((self._f.value(each), each) for each in sets), default=(value, chosen))
            if not search.tolerance.beats(better, value):
                self._known[chosen] = value
                return
            chosen, value = neighbour, better
            search.offer("", chosen, value)

    def _kept(self, chosen: Subset) -> int:
        return len(set(self._sites).intersection(chosen))
