"""Branch-and-bound on f(T) ≤ Σᵢ uᵢ + Σ_{j∈T} Σᵢ max(gᵢⱼ − uᵢ, 0), which holds for any levels u ≥ 0.

The paper's constraint for a set S is the case uᵢ = max_{j∈S} gᵢⱼ. Here each node looks for the best u.
"""

from functools import partial

from subviz.algorithms.core.events import Bounded, Steps
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.stack import Stack
from subviz.algorithms.core.threads import ALONE, ThreadPool
from subviz.algorithms.lagrangian.branching import Brancher
from subviz.algorithms.lagrangian.cores import Cores
from subviz.algorithms.lagrangian.cutting import Cutter
from subviz.algorithms.lagrangian.dominance import dominated
from subviz.algorithms.lagrangian.grid import Grid
from subviz.algorithms.lagrangian.incumbents import Annealing, Exchanges
from subviz.algorithms.lagrangian.ranker import Ranker
from subviz.algorithms.lagrangian.relaxation import NODE_WORK, Relaxation, WarmStart
from subviz.algorithms.lagrangian.warm_starts import Waiting, WarmStarts
from subviz.problem.types import Checkpoint, Fixing, Subset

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
        "10": "On a large instance, annealing takes turns with all this, and gives the incumbents.",
        "11": "In large coverage, the root first drops each site that covers no more than some other.",
        "12": "On a large instance, add cuts: inequalities that every set obeys, but the relaxation's parts of sites "
        "do not. They lower z, and lead to better sets.",
    },
)

_MANY = 0.3
"""Once this share of a node's free sites is fixed, the rest are bounded again before the node is split."""


def lagrangian(search: Search) -> Steps[None]:
    thread_pool = ThreadPool(search.threads)
    try:
        yield from _Tree(search, thread_pool).run()
    finally:
        thread_pool.dismiss()


class _Tree:
    """All turns between the tree and its helpers go by work and not by the clock, so that a run repeats."""

    def __init__(self, search: Search, thread_pool: ThreadPool) -> None:
        self._search, self._thread_pool, self._ranker = search, thread_pool, Ranker(search)
        self._incumbents = Annealing(search, self._ranker, thread_pool) if self._ranker.large else Exchanges(search)
        self._cores, self._brancher = Cores(search), Brancher(search.allowed, self._relax, thread_pool)
        self._cutter = Cutter(self._ranker.large, search.room().picks)

    def run(self) -> Steps[None]:
        search = self._search
        search.tighten(search.value_of_all())
        yield from self._incumbents.before_ranking()  # Step 1
        start = WarmStart.guess(self._ranker.first(self._thread_pool), search.k)
        if not self._ranker.large:
            start = start._replace(ranking=self._ranker.under(start.ranking, search.root, search.f.checkpoint))
        yield from self._incumbents.first(start.ranking)
        self._grid, self._stack = Grid.of(self._ranker.f, search.tolerance), Stack(search)
        self._starts, stack = WarmStarts(search, start), self._stack
        del start
        yield stack.start("lagrangian.1")
        while stack:  # Step 2
            yield stack.take("lagrangian.3")  # Step 3
            if closing_step := (yield from self._explore(self._starts.take())):
                yield stack.prune(closing_step)

    def _explore(self, waiting: Waiting) -> Steps[str | None]:
        """Steps 3 to 8 for the current node. Return the step that closes it, or None if it was split."""
        search, stack, node, (start, _, ahead) = self._search, self._stack, self._stack.current, waiting
        del waiting
        if stack.hopeless():
            if ahead:
                ahead.cancel()
            return "lagrangian.3"
        if node.number == 0 and self._ranker.large and search.plain and stack.only_set() is None:  # Step 11
            yield from self._drop_dominated(start)
        source = "leaf"
        while (chosen := stack.only_set()) is None:
            if self._ranker.large and search.plain and stack.room.picks == 1:  # The gains alone decide.
                free = stack.room.sites
                site = int(free[search.f.gains(node.fixing.inside, free).argmax()])
                chosen, source = (*node.fixing.inside, site), "h_mod"
                break
            if (yield from self._cores.settle(stack, start.levels, self._grid)):
                return "lagrangian.9"
            relaxation = ahead.result(search.f.checkpoint) if ahead else (yield from self._descend(start))  # Step 4
            relaxation.checkpoint = search.f.checkpoint
            ahead, before, start = None, search.value, relaxation.warm_start()
            search.f.calls += relaxation.passes * len(relaxation.free)
            yield self._limit(relaxation)
            if stack.hopeless():
                return "lagrangian.6"
            chosen = yield from self._incumbents.at_node(relaxation, node.number == 0)  # Step 5
            work, self._brancher.work = relaxation.work + self._brancher.work + NODE_WORK, 0
            yield from self._incumbents.catch_up(relaxation, self._cutoff(), work, search.value > before)  # Step 10
            if stack.hopeless():  # Step 6
                return "lagrangian.6"
            forced = relaxation.forced(self._cutoff())  # Step 7
            if forced is None:  # The rules contradict each other, so no set here beats S*.
                yield stack.limit("lagrangian.7", "lagrangian", search.value)
                return "lagrangian.7"
            if fixed := len(forced.outside) + len(forced.inside):
                yield stack.fix("lagrangian.7", *forced)
                if search.allowed.ruled and stack.hopeless():
                    return "lagrangian.7"
            changed = search.value > before or fixed >= _MANY * len(relaxation.free)
            again = self._cutter.root_goes_on(relaxation, self._cutoff(), changed) if node.number == 0 else changed
            if not again and stack.only_set() is None:
                yield from self._split(relaxation, chosen, start)  # Step 8
                return None
        value = search.f.value(chosen)
        yield search.offer("lagrangian.3", chosen, value)
        yield stack.limit("lagrangian.3", source, value)
        return "lagrangian.3"

    def _drop_dominated(self, start: WarmStart) -> Steps[None]:
        search, root = self._search, self._stack.room
        if not (start.ranking.cut.any() or search.allowed.limits):
            ranking = self._ranker.under(start.ranking, root.narrowed, search.f.checkpoint)
            if needless := dominated(ranking, root, search.f.checkpoint):
                yield self._stack.fix("lagrangian.11", needless, ())

    def _descend(self, start: WarmStart) -> Steps[Relaxation]:
        """The root gets more effort, since all that it fixes stays fixed, and reports as it goes."""
        node, at_root = self._stack.current, self._stack.current.number == 0
        relaxation = self._relax(node.fixing, start, self._search.f.checkpoint, self._thread_pool)
        del start
        descent = (self._cutter.at_root if at_root else self._cutter.below_root)(relaxation, self._cutoff())  # Step 12
        for rounds, bound in enumerate(map(self._grid.round_down, descent), 1):
            if at_root and rounds.bit_count() == 1 and bound < node.bound:  # After 1, 2, 4, … rounds
                yield self._limit(relaxation)
        return relaxation

    def _limit(self, relaxation: Relaxation) -> Bounded:
        step, source = ("lagrangian.12", "cuts") if relaxation.was_cut else ("lagrangian.4", "lagrangian")
        return self._stack.limit(step, source, self._grid.round_down(relaxation.bound))

    def _split(self, relaxation: Relaxation, chosen: Subset, start: WarmStart) -> Steps[None]:
        search, node, cutoff = self._search, self._stack.current, self._cutoff()
        free, budget = self._stack.room.sites, self._stack.room.picks
        doubts, has_choice = relaxation.doubts(free, chosen), 1 < budget < len(free) - 1
        site = int(free[doubts.argmax()])
        if self._ranker.large and has_choice:
            site = self._brancher.choose(relaxation, node.fixing, free, doubts, cutoff)
        yield from self._stack.split("lagrangian.8", site, node.bound)
        _, (without, _) = search.list_top(2)
        shared = self._thread_pool.size > 1 and has_choice and self._starts.has_room(start)
        shared = shared and search.allowed.room(without).has_choice
        self._starts.split(
            start, self._thread_pool.start(partial(self._bounded, without, start, cutoff)) if shared else None
        )

    def _bounded(self, fixing: Fixing, start: WarmStart, cutoff: float, checkpoint: Checkpoint) -> Relaxation:
        """Step 4 for a node that waits, against the incumbent of the moment at which it was made."""
        relaxation = self._relax(fixing, start, checkpoint)
        for _ in self._cutter.below_root(relaxation, cutoff):
            pass
        return relaxation

    def _relax(
        self, fixing: Fixing, start: WarmStart, checkpoint: Checkpoint, thread_pool: ThreadPool = ALONE
    ) -> Relaxation:
        return Relaxation(self._search.allowed.room(fixing), self._ranker, start, checkpoint, thread_pool)

    def _cutoff(self) -> float:
        return self._grid.cutoff(self._search.value)
