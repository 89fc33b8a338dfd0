"""Greedy and local search on a ranking, where a step visits only each client's first few sites."""

from collections.abc import Iterator

import numpy as np

from subviz.algorithms.core.search import Search
from subviz.algorithms.lagrangian import heuristic_kernels as kernels
from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.problem.types import Fixing, Flags, Floats, Ints, Subset


def completed(search: Search, ranking: Ranking, free: Ints, chosen: Subset) -> Subset:
    """Add the free site of most merit, while any fits."""
    taken = ranking.marks(chosen)
    while (room := search.allowed.room(Fixing((), chosen), free)).picks:
        gain, _ = _survey(search, ranking, free, taken)
        others = room.sites if search.allowed.ruled else free[~taken[free]]
        site = int(others[room.merits(gain[others], others).argmax()])
        chosen, taken[site] = (*chosen, site), True
    return chosen


def swaps(search: Search, ranking: Ranking, free: Ints, chosen: Subset) -> Iterator[tuple[int, int, Subset]]:
    """Make the best exchange of free sites while it helps. Yield who leaves, who enters, and the new set."""
    taken, members = ranking.marks(chosen), list(chosen)
    while len(free):
        gain, serving = _survey(search, ranking, free, taken)
        search.f.checkpoint()
        terms = search.allowed.room(Fixing((), tuple(members)), free[:0]).terms
        survey = (*ranking.rows, free, taken, gain, serving)
        rise, leaving, entering = kernels.best_swap(*survey, *terms)
        if not search.tolerance.beats(rise, 0.0):
            return
        taken[leaving], taken[entering] = False, True
        members[members.index(leaving)] = entering
        if not search.allowed.exact:  # What the exchange has saved is spent.
            members = list(completed(search, ranking, free, tuple(members)))
            taken[members] = True
        yield leaving, entering, tuple(members)


def polished(search: Search, ranking: Ranking, free: Ints, chosen: Subset) -> Subset:
    """The set at which the exchanges end."""
    for swap in swaps(search, ranking, free, chosen):
        chosen = swap[-1]
    return chosen


def rated(search: Search, ranking: Ranking, chosen: Subset) -> float:
    """At least the set's value, and exactly that unless a row that was cut short has none of its sites."""
    _, serving = _survey(search, ranking, np.empty(0, np.int64), ranking.marks(chosen))
    return ranking.settled + float(ranking.benefits[serving].sum())


def _survey(search: Search, ranking: Ranking, free: Ints, taken: Flags) -> tuple[Floats, Ints]:
    """Each site's gain, and the entry that serves each row."""
    search.f.checkpoint()
    search.f.calls += len(free)
    gain, serving = np.zeros(ranking.n), np.empty_like(ranking.clients)
    kernels.survey(*ranking.rows, taken, gain, serving)
    return gain, serving
