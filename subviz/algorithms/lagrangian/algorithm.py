"""Branch-and-bound on f(T) ≤ Σᵢ uᵢ + Σ_{j∈T} Σᵢ max(gᵢⱼ − uᵢ, 0), which holds for any levels u ≥ 0.

The paper's constraint for a set S is the case uᵢ = max_{j∈S} gᵢⱼ. Here each node looks for the best u.
"""

from weakref import WeakKeyDictionary

from subviz.algorithms.events import Completed, Improved, Steps, Swapped
from subviz.algorithms.lagrangian.cores import Cores
from subviz.algorithms.lagrangian.grid import Grid
from subviz.algorithms.lagrangian.heuristics import completed, polished, swaps
from subviz.algorithms.lagrangian.ranking import ENTRY_BYTES, Ranking, favoured, rank
from subviz.algorithms.lagrangian.relaxation import QUICK, THOROUGH, Relaxation, WarmStart
from subviz.algorithms.lagrangian.warm_starts import WarmStarts
from subviz.algorithms.listing import Listing
from subviz.algorithms.search import Search
from subviz.algorithms.stack import Stack
from subviz.problem.objective import Objective
from subviz.problem.objectives.location.favouring import Favouring
from subviz.problem.objectives.location.matrix import MatrixObjective

LISTING = Listing(
    "lagrangian",
    "Lagrangian branch-and-bound",
    {
        "1": "S* ← greedy's set, improved by exchanges. L ← {(∅, ∅)}.",
        "2": "If the stack L is empty, S* is optimal: stop.",
        "3": "Take the top node (S^{0}, S^{1}). If its bound z̄ ≤ f(S*), go to 2. "
        "If it has only one set, try that as S* and go to 2.",
        "4": "Give each client a level u_{i}, and price each site by what it offers above the levels. "
        "Adjust u to lower the bound z = Σ u_{i} + the largest prices.",
        "5": "Take the sites that the relaxation favours, improve them by exchanges, and try them as S*.",
        "6": "If z ≤ f(S*), go to 2.",
        "7": "Rule a site out, or in, if the opposite would bring z down to f(S*). "
        "If many were, or S* has changed, go to 4.",
        "8": "Let i* be the site most in doubt. Push a child without it, then one with it. Go to 2.",
        "9": "On a large instance, a node with few sites left to pick goes to the compiled depth-first search instead.",
    },
)

_known = WeakKeyDictionary[Objective, tuple[Ranking, Grid]]()
_MANY = 0.3
"""Once this share of a node's free sites is fixed, the rest are bounded again before the node is split."""


def lagrangian(search: Search) -> Steps[None]:
    search.tighten(search.value_of_all())
    ranking, grid = _groundwork(search, search.f)
    starts = WarmStarts(search, (yield from _first_incumbent(search, ranking)))  # Step 1
    stack, cores = Stack(search), Cores(search)
    yield stack.start("lagrangian.1")
    while stack:  # Step 2
        yield stack.take("lagrangian.3")  # Step 3
        if closing_step := (yield from _explore(search, stack, starts, grid, cores)):
            yield stack.prune(closing_step)


def _groundwork(search: Search, f: Objective) -> tuple[Ranking, Grid]:
    """It is kept with f, for further searches. Under a bonus, the sets that count are still on the plain grid."""
    if isinstance(f, Favouring):
        ranking, grid = _groundwork(search, f.plain)
        return favoured(ranking, f), grid
    assert isinstance(f, MatrixObjective)
    if f not in _known:
        search.claim(2 * ENTRY_BYTES * (len(f.values) + f.clients))
        _known[f] = rank(f), Grid.of(f, search.tolerance)
    return _known[f]


def _first_incumbent(search: Search, ranking: Ranking) -> Steps[WarmStart]:
    """Step 1. Return where the root's relaxation starts."""
    f, kept, free = search.f, search.root.inside, search.root.free(search.f.n)
    start = WarmStart.guess(ranking, search.k)
    start = start._replace(ranking=start.ranking.under(search.root, f.checkpoint))
    greedy = completed(search, start.ranking, free, kept)
    value = f.value(greedy)
    yield Completed("lagrangian.1", greedy, value)
    yield search.offer("lagrangian.1", greedy, value)
    for leaving, entering, chosen in swaps(search, start.ranking, free, greedy):
        value = f.value(chosen)
        yield Swapped("lagrangian.1", leaving, entering, chosen, value)
        yield search.offer("lagrangian.1", chosen, value)
    return start


def _explore(search: Search, stack: Stack, starts: WarmStarts, grid: Grid, cores: Cores) -> Steps[str | None]:
    """Steps 3 to 8 for the current node. Return the step that closes it, or None if it was split."""
    f, node, start = search.f, stack.current, starts.take()
    if stack.hopeless():
        return "lagrangian.3"
    while (chosen := stack.only_set()) is None:
        if (yield from cores.settle(stack, start.levels, grid)):
            return "lagrangian.9"
        relaxation = Relaxation(search, node.fixing, start)  # Step 4
        yield from _lower_the_bound(search, stack, relaxation, grid)
        if stack.hopeless():
            return "lagrangian.6"
        chosen = polished(search, relaxation.ranking, relaxation.free, relaxation.favourite())  # Step 5
        offered = search.offer("lagrangian.5", chosen, f.value(chosen))
        yield offered
        if stack.hopeless():  # Step 6
            return "lagrangian.6"
        forced = relaxation.forced(grid.cutoff(search.value))  # Step 7
        if forced is None:  # The rules contradict each other, so no set here beats S*.
            yield stack.limit("lagrangian.7", "lagrangian", search.value)
            return "lagrangian.7"
        if fixed := len(forced.outside) + len(forced.inside):
            yield stack.fix("lagrangian.7", *forced)
        start = relaxation.warm_start()
        changed = isinstance(offered, Improved) or fixed >= _MANY * len(relaxation.free)
        if not changed and stack.only_set() is None:  # Step 8
            site = relaxation.most_doubtful(node.fixing, chosen)
            starts.split(start)
            yield from stack.split("lagrangian.8", site, node.bound)
            return None
    value = f.value(chosen)
    yield search.offer("lagrangian.3", chosen, value)
    yield stack.limit("lagrangian.3", "leaf", value)
    return "lagrangian.3"


def _lower_the_bound(search: Search, stack: Stack, relaxation: Relaxation, grid: Grid) -> Steps[None]:
    """Step 4. The root gets more effort, since all that it fixes stays fixed, and reports as it goes."""
    at_root = stack.current.number == 0
    descent = relaxation.descend(grid.cutoff(search.value), THOROUGH if at_root else QUICK)
    for rounds, bound in enumerate(map(grid.round_down, descent), 1):
        if at_root and rounds.bit_count() == 1 and bound < stack.current.bound:  # After 1, 2, 4, … rounds
            yield stack.limit("lagrangian.4", "lagrangian", bound)
    yield stack.limit("lagrangian.4", "lagrangian", grid.round_down(relaxation.bound))
