"""What the rest of subviz knows of an algorithm."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from subviz.algorithms.core.events import Steps
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.steering import Choice
from subviz.problem.data import Data


@dataclass(frozen=True, eq=False)
class Algorithm:
    name: str
    title: str
    run: Callable[[Search], Steps[None]]
    listing: Listing
    description: str
    exact: bool = True
    """It aims at a proof. Unless it is `plain`, running to its end is one."""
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
    rule_kernels: tuple[str, ...] = ()
    """Those that only a budget or groups need."""
    imports: tuple[str, ...] = ()
    """The libraries that it imports late, which is done before its clock starts."""
    version: int = 1
    """The first version of the run and study formats that knows it."""
    plain: bool = False
    """It is a plain function of the public `Search`."""
    foreign: bool = False
    """It is not ours, so a referee checks its claims, and a file holds its words in place of its name."""
    options: str = ""
    """Those that its function was given, as they are typed."""

    @property
    def steered_by(self) -> Choice:
        """The kind of choice that a user makes in a steered run."""
        if self.tree:
            return "node" if self.tree == "best-first" else "branch"
        return "constraint" if self.uses_pool else "site"

    @property
    def draws(self) -> bool:
        """Whether its pool has more sets than the BIPs gave, and so is called Q⁺."""
        return self.uses_lambda or (self.uses_pool and self.plain)

    def suits(self, data: Data | type[Data]) -> bool:
        return data.by_best_site or not self.needs_matrix

    def is_out_of_depth(self, n: int, k: int) -> bool:
        """The paper's exact methods are made for up to about 10⁹ sets. This is a hundred times more."""
        sets = math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
        return self.exact and self.in_paper and sets > math.log(1e11)
