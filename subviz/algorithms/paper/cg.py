"""CG, Nemhauser and Wolsey's constraint generation: solve BIP(Q), add its solution to Q, and repeat."""

from subviz.algorithms.core.events import Solved, Steps, within
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.pool import Pool
from subviz.algorithms.core.search import Search
from subviz.algorithms.paper import greedy

LISTING = Listing(
    "cg",
    "CG",
    {
        "0": "S* ← greedy's set S^{(0)}.",
        "1": "Q ← {S^{(0)}} and t ← 1.",
        "2": "Solve BIP(Q), giving a set S^{(t)} and an upper bound z^{(t)}.",
        "3": "If f(S^{(t)}) > f(S*), then S* ← S^{(t)}.",
        "4": "If z^{(t)} = f(S*), S* is optimal: stop. Otherwise add S^{(t)} to Q, raise t, and go to 2.",
    },
    (greedy.LISTING,),
)


def constraint_generation(search: Search) -> Steps[None]:
    pool = yield from open_pool(search, "cg")  # Step 1
    while solved := (yield from solve_and_test(search, pool, "cg")):  # Steps 2 to 4
        yield pool.add_solution("cg.4", solved.chosen)


def open_pool(search: Search, name: str) -> Steps[Pool]:
    """The input and Step 1 of each algorithm that has a pool."""
    yield from within(f"{name}.0", greedy.greedy_start(search))
    pool = Pool(search)
    yield pool.add_solution(f"{name}.1", search.best, "you" if search.best == search.given else "greedy")
    return pool


def solve_and_test(search: Search, pool: Pool, name: str) -> Steps[Solved | None]:
    """Steps 2 to 4 of CG and ICG. Return S(t), unless the bounds have met."""
    solved = pool.solve(f"{name}.2", search.root)  # Step 2
    search.tighten(solved.z)
    yield solved
    yield search.offer(f"{name}.3", solved.chosen, solved.value)  # Step 3
    yield search.test(f"{name}.4", solved.z)  # Step 4
    if search.cannot_improve(solved.z):
        return None
    if search.steered_by == "constraint":  # Every set's constraint is valid, so any new one may stand for S(t).
        chosen = yield from search.choose(pool.offer(f"{name}.4", solved))
        if chosen != solved.chosen:
            solved = pool.rate(f"{name}.4", chosen)
            yield search.offer(f"{name}.4", chosen, solved.value)
    return solved
