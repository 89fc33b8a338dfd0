"""Branch-and-bound on f(T) ≤ Σᵢ uᵢ + Σ_{j∈T} Σᵢ max(gᵢⱼ − uᵢ, 0), which holds for any u ≥ 0."""

import numpy as np

from subviz.algorithms import greedy
from subviz.algorithms.events import Steps, within
from subviz.algorithms.lagrangian.grid import Grid
from subviz.algorithms.lagrangian.ranking import ENTRY_BYTES, rank
from subviz.algorithms.lagrangian.relaxation import Relaxation
from subviz.algorithms.lagrangian.swaps import swaps
from subviz.algorithms.listing import Listing
from subviz.algorithms.search import Search
from subviz.algorithms.stack import Stack
from subviz.problem.matrix import MatrixObjective

LISTING = Listing(
    "lagrangian",
    "Lagrangian branch-and-bound",
    {
        "1": "S* ← greedy's set, improved by exchanges. L ← {(∅, ∅)}.",
        "2": "If the stack L is empty, S* is optimal: stop.",
        "3": "Take the top node (S^{0}, S^{1}). If its bound z̄ ≤ f(S*), or it has only one set, go to 2.",
        "4": "Give each client a level u_{i}, and price each site by what it offers above these levels. "
        "Adjust u to lower the bound z = Σ u_{i} + the largest prices.",
        "5": "Take the sites that were most often among the dearest, improve them by exchanges, and try them as S*.",
        "6": "If z ≤ f(S*), go to 2.",
        "7": "Rule a site out, or in, if the opposite would bring z down to f(S*). If many were, go to 4.",
        "8": "Let i* be the site most in doubt. Push a child without it, then one with it. Go to 2.",
    },
    (greedy.LISTING,),
)


def lagrangian(search: Search) -> Steps[None]:
    f = search.f
    assert isinstance(f, MatrixObjective)
    yield from within("lagrangian.1", greedy.greedy_start(search))
    search.claim(2 * ENTRY_BYTES * len(f.values))
    grid, ranking = Grid.of(f, search.tolerance), rank(f)
    for swap in swaps(search, "lagrangian.1", ranking, search.root, search.best, search.value):
        yield swap
        yield search.offer("lagrangian.1", swap.chosen, f.value(swap.chosen))
    stack = Stack(search)
    yield stack.start("lagrangian.1")
    starts = [
        (
            ranking,
            ranking.benefits[np.minimum(ranking.start[:-1] + f.n // search.k // 2, ranking.start[1:] - 1)],
        )
    ]
    while stack:
        yield stack.take("lagrangian.3")
        node, (ranking, u) = stack.current, starts.pop()
        while not stack.hopeless():
            if (chosen := stack.only_set()) is not None:
                yield search.offer("lagrangian.3", chosen, value := f.value(chosen))
                yield stack.limit("lagrangian.3", "leaf", value)
                continue
            relaxation = Relaxation(search, ranking, node.fixing, u)
            cutoff = grid.cutoff(search.value)
            while relaxation.bound > cutoff:
                gap = relaxation.bound - search.value
                relaxation.descend(20 if node.number else 60, cutoff)
                if relaxation.bound - search.value > 0.9 * gap:
                    break
            yield stack.limit("lagrangian.4", "lagrangian", grid.round_down(relaxation.bound))
            if stack.hopeless():
                break
            ranking, u, chosen = relaxation.ranking, relaxation.multipliers(), relaxation.favourite()
            for swap in swaps(search, "", ranking, node.fixing, chosen, f.value(chosen)):
                chosen = swap.chosen
            yield search.offer("lagrangian.5", chosen, f.value(chosen))
            if stack.hopeless():
                break
            forced = relaxation.forced(grid.cutoff(search.value))
            if forced is None:
                yield stack.limit("lagrangian.7", "lagrangian", search.value)
                break
            if count := len(forced.outside + forced.inside):
                yield stack.fix("lagrangian.7", *forced)
            if stack.only_set() is None and count < 0.2 * len(node.fixing.free(f.n)):
                yield stack.split("lagrangian.8", relaxation.most_doubtful(node.fixing), node.bound)
                starts += [(ranking, u)] * 2
                break
        if stack.hopeless():
            yield stack.prune("lagrangian.6")
