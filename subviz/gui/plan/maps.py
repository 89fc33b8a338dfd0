"""A plan's picture of its instance."""

from collections.abc import Sequence

from subviz.gui.kit import theme
from subviz.gui.kit.marks import Key
from subviz.gui.views.composites import InstanceView
from subviz.gui.views.site_marks import Marks, with_fixing
from subviz.problem.instance import Instance
from subviz.problem.types import Floats2, Subset
from subviz.runs.state import State


class PlanMap(InstanceView):
    def __init__(self, instance: Instance, name: str = "Chosen") -> None:
        """`name` is what the legend calls its set."""
        self._name, self._today = name, Subset()
        super().__init__(State.still(instance, ()), self._marks, "Click to keep it, exclude it, or mark it as today's.")
        self.map.by_site = True

    def show_set(
        self, instance: Instance, chosen: Subset, today: Subset = (), outlines: Sequence[Floats2] = ()
    ) -> "PlanMap":
        self._today, self.map.outlines = today, outlines
        self.show_state(State.still(instance, chosen))
        return self

    def _marks(self, state: State) -> Marks:
        colours = theme.current()
        star = colours.text if state.timeline.instance.places else colours.best
        return with_fixing(
            state, (Key("Today's", colours.muted, "halo"), self._today), (Key(self._name, star, "star"), state.best)
        )
