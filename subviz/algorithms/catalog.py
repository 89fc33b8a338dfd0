"""Every algorithm. The command line, the window and studies know only this list."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

from subviz.algorithms import depth_first, lagrangian
from subviz.algorithms.core.events import Steps
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.steering import Choice
from subviz.algorithms.paper import astar, bb_icg, bb_icg_plus, cg, greedy, icg, local_search
from subviz.problem.data import Data
from subviz.problem.errors import InputError


@dataclass(frozen=True)
class Algorithm:
    name: str
    title: str
    run: Callable[[Search], Steps[None]]
    listing: Listing
    description: str
    exact: bool = True
    """When it runs to its end, the incumbent is optimal."""
    last_step: str = ""
    tree: Literal["best-first", "depth-first"] | None = None
    heuristic: str = ""
    """The h that bounds its nodes, if any: "mod" or "dom"."""
    uses_pool: bool = False
    uses_lambda: bool = False
    in_paper: bool = True
    needs_matrix: bool = False
    searches_subtrees: bool = False
    """Whether it uses an objective's `subtree`."""
    kernels: tuple[str, ...] = ()
    """The modules and packages of its own kernels."""
    large_kernels: tuple[str, ...] = ()
    """Those that only a large instance needs. With any, it also uses several threads there."""
    version: int = 1
    """The first version of the run and study formats that knows it."""

    @property
    def steered_by(self) -> Choice:
        """The kind of choice that a user makes in a steered run."""
        if self.tree:
            return "node" if self.tree == "best-first" else "branch"
        return "constraint" if self.uses_pool else "site"

    def suits(self, data: Data | type[Data]) -> bool:
        return data.by_best_site or not self.needs_matrix

    def is_out_of_depth(self, n: int, k: int) -> bool:
        """The paper's exact methods are made for up to about 10⁹ sets. This is a hundred times more."""
        sets = math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
        return self.exact and self.in_paper and sets > math.log(1e11)


_DRAWING = ("subviz.bip", "subviz.algorithms.core.drawing")
_ALGORITHMS = (
    Algorithm(
        "greedy",
        "Greedy",
        greedy.greedy,
        greedy.LISTING,
        "Adds the site that gains most, k times. Fast, but it may miss the optimum.",
        exact=False,
        last_step="greedy.4",
    ),
    *(
        Algorithm(
            f"astar-{h}",
            f"A*-{h.upper()}",
            partial(astar.astar, dominant=h == "dom"),
            astar.listing(h),
            f"Best-first search. It bounds a set by {means}.",
            last_step="astar.2",
            tree="best-first",
            heuristic=h,
            kernels=("subviz.algorithms.core.heap",),
        )
        for h, means in (
            ("mod", "the sum of its largest gains"),
            ("dom", "the less of its largest gains and what greedy is sure to reach"),
        )
    ),
    Algorithm(
        "cg",
        "CG",
        cg.constraint_generation,
        cg.LISTING,
        "Solves an integer program, adds one constraint, and repeats until the bounds meet.",
        last_step="cg.4",
        uses_pool=True,
        kernels=("subviz.bip",),
    ),
    Algorithm(
        "icg",
        "ICG",
        icg.improved_constraint_generation,
        icg.LISTING,
        "Like CG, but adds up to λ constraints at a time, so it needs fewer integer programs.",
        last_step="icg.4",
        uses_pool=True,
        uses_lambda=True,
        kernels=_DRAWING,
    ),
    Algorithm(
        "bb-icg",
        "BB-ICG",
        bb_icg.branch_and_bound,
        bb_icg.LISTING,
        "Branch-and-bound, with one ICG iteration at each node.",
        last_step="bb-icg.3",
        tree="depth-first",
        uses_pool=True,
        uses_lambda=True,
        kernels=_DRAWING,
    ),
    Algorithm(
        "bb-icg+",
        "BB-ICG+",
        bb_icg_plus.branch_and_bound_plus,
        bb_icg_plus.LISTING,
        "The paper's best: BB-ICG with a local search and a cheap bound at each node.",
        heuristic="dom",
        last_step="bb-icg.3",
        tree="depth-first",
        uses_pool=True,
        uses_lambda=True,
        kernels=_DRAWING,
    ),
    Algorithm(
        "local-search",
        "Local search",
        local_search.local_search_alone,
        local_search.LISTING_ALONE,
        "Greedy, then exchanges one site for another while that helps. It may miss the optimum.",
        exact=False,
        last_step="ls.3",
    ),
    Algorithm(
        "lagrangian",
        "Lagrangian",
        lagrangian.lagrangian,
        lagrangian.LISTING,
        "Branch-and-bound that puts a price on each site. Made for location and coverage at real sizes.",
        last_step="lagrangian.2",
        tree="depth-first",
        in_paper=False,
        needs_matrix=True,
        searches_subtrees=True,
        kernels=tuple(
            f"subviz.algorithms.lagrangian.{name}_kernels" for name in ("heuristic", "ranking", "relaxation")
        ),
        large_kernels=("subviz.algorithms.lagrangian.annealing", "subviz.algorithms.lagrangian.cuts"),
    ),
    Algorithm(
        "depth-first",
        "Depth-first",
        depth_first.depth_first,
        depth_first.LISTING,
        "Tries the site that gains most, and drops the hopeless ones. Made to be fast for any objective.",
        last_step="dfs.2",
        tree="depth-first",
        heuristic="mod",
        in_paper=False,
        searches_subtrees=True,
        version=2,
    ),
)
CATALOG = {algorithm.name: algorithm for algorithm in _ALGORITHMS}


def algorithm_named(name: object) -> Algorithm:
    if not isinstance(name, str) or name not in CATALOG:
        raise InputError(f"There is no algorithm '{name}'. Choose from {', '.join(CATALOG)}.")
    return CATALOG[name]


def fastest_exact(data: Data) -> str:
    """The default algorithm for an objective."""
    return "lagrangian" if data.by_best_site else "depth-first"
