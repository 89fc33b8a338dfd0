"""Local search on a ranking, where finding the best exchange visits only each client's first few sites."""

from collections.abc import Iterator

import numpy as np

from subviz.algorithms.events import Swapped
from subviz.algorithms.lagrangian import kernels
from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.algorithms.search import Search
from subviz.problem.types import Fixing, Subset


def swaps(
    search: Search, step: str, ranking: Ranking, fixing: Fixing, chosen: Subset, value: float
) -> Iterator[Swapped]:
    """Make the best exchange of free sites for as long as it helps."""
    free = fixing.free(ranking.n)
    taken = np.zeros(ranking.n + 1, bool)
    taken[[*chosen, ranking.n]] = True
    while True:
        search.f.checkpoint()
        search.f.calls += len(free)
        gain, leaving, entering = kernels.best_swap(
            ranking.start, ranking.sites, ranking.benefits, free[taken[free]], free, taken
        )
        if not search.tolerance.beats(value + gain, value):
            return
        taken[leaving], taken[entering] = False, True
        chosen, value = tuple(entering if site == leaving else site for site in chosen), value + gain
        yield Swapped(step, leaving, entering, chosen, value)
