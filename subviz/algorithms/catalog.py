"""Every algorithm. The command line, the window and studies know only this list."""

from dataclasses import replace
from functools import partial
from typing import Any

from subviz.algorithms import depth_first, lagrangian
from subviz.algorithms.core.algorithm import Algorithm
from subviz.algorithms.methods import milp, sieve, stochastic, threshold
from subviz.algorithms.own.method import Function, Method, algorithm_of
from subviz.algorithms.paper import astar, bb_icg, bb_icg_plus, cg, greedy, icg, local_search
from subviz.problem.data import Data
from subviz.problem.errors import InputError


def _written_plainly(function: Function, name: str, title: str, **more: Any) -> Algorithm:
    entry = algorithm_of(Method(function), name)
    return replace(entry, title=title, foreign=False, listing=replace(entry.listing, heading=title), **more)


_DRAWING = ("subviz.bip", "subviz.algorithms.core.drawing")
_ALGORITHMS = (
    Algorithm(
        "greedy",
        "Greedy",
        greedy.greedy,
        greedy.LISTING,
        "Adds the site that gains most, until the set is full. Fast, but it may miss the optimum.",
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
        rule_kernels=("subviz.algorithms.lagrangian.rule_kernels",),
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
    _written_plainly(milp.milp, "milp", "MILP", needs_matrix=True, imports=("highspy",)),
    _written_plainly(stochastic.stochastic_greedy, "stochastic-greedy", "Stochastic greedy"),
    _written_plainly(threshold.threshold_greedy, "threshold-greedy", "Threshold greedy"),
    _written_plainly(sieve.sieve_streaming, "sieve-streaming", "Sieve-streaming"),
)
CATALOG = {algorithm.name: algorithm for algorithm in _ALGORITHMS}


def algorithm_named(name: object) -> Algorithm:
    if not isinstance(name, str) or name not in CATALOG:
        raise InputError(f"There is no algorithm '{name}'. Choose from {', '.join(CATALOG)}, or give FILE.py:NAME.")
    return CATALOG[name]


def fastest_exact(data: Data | type[Data]) -> str:
    """The default algorithm for an objective."""
    return "lagrangian" if data.by_best_site else "depth-first"
