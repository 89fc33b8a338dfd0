"""ICG, the improved constraint generation: each BIP is followed by many new constraints instead of one."""

from collections.abc import Callable

from subviz.algorithms.core.events import Solved, Steps, within
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.pool import Pool
from subviz.algorithms.core.search import Search
from subviz.algorithms.paper import greedy, sub_icg
from subviz.algorithms.paper.cg import open_pool, solve_and_test
from subviz.problem.types import Subset

LISTING = Listing(
    "icg",
    "ICG(λ)",
    {
        "0": "S* ← greedy's set S^{(0)}.",
        "1": "Q ← {S^{(0)}}, Q^{+} ← {S^{(0)}} and t ← 1.",
        "2": "Solve BIP(Q^{+}), giving a set S^{(t)} and an upper bound z^{(t)}.",
        "3": "If f(S^{(t)}) > f(S*), then S* ← S^{(t)}.",
        "4": "If z^{(t)} = f(S*), S* is optimal: stop.",
        "5": "Add S^{(t)} to Q and Q^{+}, and the sets that SUB-ICG draws to Q^{+}. Raise t.",
        "6": "If a drawn set beats S*, it becomes S*. Go to 2.",
    },
    (greedy.LISTING, sub_icg.LISTING),
)


Draw = Callable[[Search, Pool, Solved], Steps[tuple[Subset, ...]]]


def improved_constraint_generation(search: Search, draw: Draw = sub_icg.sub_icg) -> Steps[None]:
    pool = yield from open_pool(search, "icg")  # Step 1
    while (yield from iteration(search, pool, draw)):
        pass


def iteration(search: Search, pool: Pool, draw: Draw = sub_icg.sub_icg) -> Steps[bool]:
    """Steps 2 to 6. Return whether a gap is left."""
    solved = yield from solve_and_test(search, pool, "icg")  # Steps 2 to 4
    if solved:
        best_new = yield from grow_pool(search, pool, solved, "icg.5", draw)  # Step 5
        yield search.offer("icg.6", *best_new)  # Step 6
    return solved is not None


def grow_pool(
    search: Search, pool: Pool, solved: Solved, step: str, draw: Draw = sub_icg.sub_icg
) -> Steps[tuple[Subset, float]]:
    """Add the BIP's solution and one draw of SUB-ICG. Return the best of them, with its value.

    A drawn set that the pool already had was offered when it came in.
    """
    yield pool.add_solution(step, solved.chosen)
    drawn = yield from within(step, draw(search, pool, solved))
    added = pool.add(step, drawn, "SUB-ICG" if draw is sub_icg.sub_icg else "drawn")
    yield added
    candidates = [(solved.chosen, solved.value), *zip(added.sets, added.values, strict=True)]
    return max(candidates, key=lambda candidate: candidate[1])
