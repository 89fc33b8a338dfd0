"""Every view of a run, by the name that lessons, figures and the board know it by."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from subviz.algorithms.core.algorithm import Algorithm
from subviz.gui.views.base import StateView
from subviz.gui.views.composites import InstanceView, SearchView
from subviz.gui.views.curves import BoundsView, PoolSizeView
from subviz.gui.views.details import InspectorView, ResultView
from subviz.gui.views.draws import DrawsView
from subviz.gui.views.gains import GainsView
from subviz.gui.views.landscape import LandscapeView
from subviz.gui.views.program import ProgramView
from subviz.gui.views.steps import StepsView
from subviz.gui.views.tables import ConstraintsView, IncumbentsView, ListView
from subviz.runs.state import State


class View(NamedTuple):
    make: Callable[[State], StateView]
    title: str | Callable[[Algorithm], str]
    suits: Callable[[Algorithm], object] = lambda algorithm: True

    def title_for(self, algorithm: Algorithm) -> str:
        """It depends on nothing else, so it stays during a run and from one instance to the next."""
        return self.title if isinstance(self.title, str) else self.title(algorithm)


VIEWS = {
    "search": View(SearchView, lambda each: "Tree" if each.tree else "Iterations" if each.uses_pool else "Picks"),
    "landscape": View(LandscapeView, "Landscape"),
    "program": View(ProgramView, "BIP", lambda each: each.uses_pool),
    "inequalities": View(partial(ProgramView, with_pick=False), "BIP", lambda each: each.uses_pool),
    "draw": View(DrawsView, "Draw", lambda each: each.uses_lambda),
    "instance": View(InstanceView, "Instance"),
    "bounds": View(BoundsView, "Bounds"),
    "pool": View(PoolSizeView, lambda each: "Pool Q⁺" if each.draws else "Pool Q", lambda each: each.uses_pool),
    "table": View(ConstraintsView, "Constraints", lambda each: each.uses_pool),
    "gains": View(GainsView, "Gains"),
    "list": View(ListView, lambda each: "List L" if each.tree == "best-first" else "Stack L", lambda each: each.tree),
    "incumbents": View(IncumbentsView, "Best sets"),
    "steps": View(StepsView, "Steps"),
    "inspector": View(InspectorView, "Inspector", lambda each: each.tree or each.uses_pool),
    "result": View(ResultView, "Result"),
}
