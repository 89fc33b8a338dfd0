"""A plan's picture of a set: a map, or else each site's load."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from subviz.gui.kit import theme
from subviz.gui.kit.marks import Key, Shape
from subviz.gui.plan.loads import LoadsView
from subviz.gui.views.composites import Switch
from subviz.gui.views.map_layers import SiteColours
from subviz.gui.views.site_map import MapView
from subviz.gui.views.site_marks import Marks, with_fixing
from subviz.planning import wording as say
from subviz.planning.service import levels, radius_of
from subviz.problem.instance import Instance
from subviz.problem.types import Floats2, Subset
from subviz.runs.state import State


class PlanMap(Switch):
    site_clicked = Signal(int)

    def __init__(self, instance: Instance) -> None:
        state = State.still(instance, ())
        self.map, self.loads, self._today, self._own = MapView(state), LoadsView(state), Subset(), False
        self.map.marking, self.map.hint = self._marks, "Click to keep it, exclude it, or mark it as today's."
        super().__init__(state, {"Map": self.map, "Loads": self.loads})
        for view in (self.map, self.loads):
            view.site_clicked.connect(self.site_clicked)

    def suitable(self, state: State) -> QWidget:
        places = state.timeline.instance.places
        if getattr(places, "sites", None) is not getattr(self.map.state.timeline.instance.places, "sites", None):
            self.map.zoom = 1.0
        return self.map if places else self.loads

    def show_set(
        self,
        instance: Instance,
        chosen: Subset,
        today: Subset = (),
        outlines: Sequence[Floats2] = (),
        limit: float | None = None,
        colours: SiteColours | None = None,
        *,
        todays: bool = False,
    ) -> "PlanMap":
        """Pictures that share `colours` give a site the same one. With `todays`, the set is today's."""
        self._today, self._own, self.map.outlines, self.map.colours = today, todays, outlines, colours or SiteColours()
        self.map.beyond, self.map.worst, limit = ("", np.empty(0, np.int64)), None, radius_of(instance) or limit
        if chosen and instance.data.travel:
            own = levels(instance, chosen)
            self.map.worst = say.trip(instance, own.farthest), own.worst
            if limit is not None:
                self.map.beyond = f"Beyond {say.limit(instance, limit)}", own.beyond(limit)
        self.loads.beyond, self.loads.today = self.map.beyond, today
        self.show_state(State.still(instance, chosen))
        for view in (self.map, self.loads):
            view.update()
        return self

    def _marks(self, state: State) -> Marks:
        colours = theme.current()
        shape: Shape = "square" if self._own else "star"
        own = Key("Today's" if self._own else "Chosen", colours.text, shape)
        return with_fixing(state, (Key("Today's", colours.muted, "square"), self._today), (own, state.best))
