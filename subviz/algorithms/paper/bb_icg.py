"""BB-ICG: branch-and-bound in which each node is bounded by a reduced BIP and feeds one shared pool."""

from collections.abc import Callable

from subviz.algorithms.core.events import Steps, within
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.stack import Stack
from subviz.algorithms.paper import icg
from subviz.algorithms.paper.cg import open_pool

LISTING = Listing(
    "bb-icg",
    "BB-ICG(λ)",
    {
        "0": "S* ← greedy's set S.",
        "1": "Q ← {S} and Q^{+} ← {S}.",
        "2": "Run k iterations of ICG. If a gap is left, L ← {(∅, ∅)}.",
        "3": "If the stack L is empty, S* is optimal: stop.",
        "4": "Take the top node (S^{0}, S^{1}). If its inherited bound z̄ ≤ f(S*), go to 3.",
        "5": "Solve BIP(Q^{+}, S^{0}, S^{1}), giving a set and a bound z.",
        "6": "Add that set to Q and Q^{+}, and the sets that SUB-ICG draws to Q^{+}.",
        "7": "If one of these sets beats S*, it becomes S*.",
        "8": "If z ≤ f(S*), go to 3.",
        "9": "Let i* be the free site that adds most to S^{1}. Push a child without it, then one with it. Go to 3.",
    },
    (icg.LISTING,),
)


def _no_screening(search: Search, stack: Stack) -> Steps[None]:
    yield from ()


def branch_and_bound(search: Search, screen: Callable[[Search, Stack], Steps[None]] = _no_screening) -> Steps[None]:
    """`screen` is cheap work on a node before its BIP: what BB-ICG+ adds to Step 4."""
    pool = yield from open_pool(search, "bb-icg")  # Step 1
    for _ in range(search.k):  # Step 2
        if not (yield from within("bb-icg.2", icg.iteration(search, pool))):
            return
    stack = Stack(search)
    yield stack.start("bb-icg.2")
    while stack:  # Step 3
        yield stack.take("bb-icg.4")  # Step 4
        yield from screen(search, stack)
        if stack.hopeless():
            yield stack.prune("bb-icg.4")
            continue
        node = stack.current
        solved = pool.solve("bb-icg.5", node.fixing, node.number)  # Step 5
        stack.limit("bb-icg.5", "bip", solved.z)
        yield solved
        best_new = yield from icg.grow_pool(search, pool, solved, "bb-icg.6")  # Step 6
        yield search.offer("bb-icg.7", *best_new)  # Step 7
        if stack.hopeless():  # Step 8
            yield stack.prune("bb-icg.8")
        elif stack.only_set():  # Step 9 has nothing to branch on, and Step 7 has seen the set.
            stack.limit("bb-icg.9", "leaf", solved.value)
            yield stack.prune("bb-icg.9")
        else:  # Step 9
            free = stack.room.sites
            best_site = int(free[stack.room.merits(search.f.gains(node.fixing.inside, free), free).argmax()])
            yield from stack.split("bb-icg.9", best_site, solved.z)
