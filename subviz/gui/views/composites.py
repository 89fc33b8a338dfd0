"""Views that stand for whichever of several views suits the state."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from subviz.algorithms.core.events import Ended
from subviz.gui.kit.widgets import holder, row
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.gui.views.gains import GainsView
from subviz.gui.views.heat_map import HeatMapView
from subviz.gui.views.iterations import IterationsView
from subviz.gui.views.network import NetworkView
from subviz.gui.views.site_list import SiteListView
from subviz.gui.views.site_map import MapView
from subviz.gui.views.site_marks import KEEP_OR_EXCLUDE, Marking
from subviz.gui.views.tree import TreeView
from subviz.runs.state import State


class Switch(StateView, QStackedWidget):
    def __init__(self, state: State, views: dict[str, StateView]) -> None:
        super().__init__()
        self._views = views
        for name, view in views.items():
            self.addWidget(view.as_widget)
            view.as_widget.setAccessibleName(name)
        self.show_state(state)

    def suitable(self, state: State) -> QWidget:
        raise NotImplementedError

    def show_state(self, state: State, selected: Selection = NOTHING) -> None:
        self.state, self.selected = state, selected
        # A view that the new state does not suit must be out of sight before it hears of it.
        suitable = self.suitable(state)
        assert isinstance(suitable, StateView)
        suitable.show_state(state, selected)
        self.setCurrentWidget(suitable)
        for view in self._views.values():
            if view is not suitable:
                view.show_state(state, selected)


class SearchView(Switch):
    """What the algorithm is working with: greedy's gains, the BIPs' sets, or the tree."""

    def __init__(self, state: State, *, small: bool = False) -> None:
        """A small one has no controls and no legend."""
        self.gains, self.iterations, self.tree = GainsView(state), IterationsView(state), TreeView(state)
        self._small, self.tools = small, holder(row(self.tree.tools, self.gains.tools))
        for canvas in (self.gains, self.iterations, self.tree):
            canvas.with_legend = not small
        super().__init__(state, {"Picks": self.gains, "Iterations": self.iterations, "Tree": self.tree})

    def suitable(self, state: State) -> QWidget:
        algorithm, has_tree = state.timeline.algorithm, state.timeline.tree.count(state.cursor) > 0
        self.tree.tools.setVisible(has_tree and not self._small)
        self.gains.tools.hide()
        if has_tree or (algorithm.tree and not state.event):
            return self.tree
        early = bool(algorithm.tree) and not (self._small or isinstance(state.event, Ended))
        self.gains.note = "Before the tree: finding a good first set." * (early and not algorithm.plain)
        self.iterations.note = "Before the tree: a few rounds of ICG fill the pool." * early
        if algorithm.tree and isinstance(state.event, Ended) and not self._small:
            self.gains.note = self.iterations.note = "The run ended before it needed a tree."
        if state.pool_size or (algorithm.uses_pool and not state.event):
            return self.iterations
        self.gains.tools.setVisible(not self._small)
        return self.gains


class InstanceView(Switch):
    site_clicked = Signal(int)

    def __init__(self, state: State, marking: Marking | None = None, hint: str = KEEP_OR_EXCLUDE) -> None:
        self.map, self.heat_map = MapView(state), HeatMapView(state)
        self.network, self.site_list = NetworkView(state), SiteListView(state)
        super().__init__(
            state, {"Map": self.map, "Heat map": self.heat_map, "Network": self.network, "Sites": self.site_list}
        )
        for view in (self.map, self.heat_map, self.network, self.site_list):
            view.site_clicked.connect(self.site_clicked)
            view.marking, view.hint = marking, hint

    def suitable(self, state: State) -> QWidget:
        instance = state.timeline.instance
        if instance.places is not self.map.state.timeline.instance.places:
            self.map.zoom = 1.0
        own: dict[str, QWidget] = {"network": self.network, "sites": self.site_list}
        return self.map if instance.places else own.get(instance.data.picture, self.heat_map)
