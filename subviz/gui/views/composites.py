"""Views that stand for whichever of several views suits the state."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from subviz.gui.kit.widgets import choice, holder, row
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.gui.views.curves import PoolSizeView
from subviz.gui.views.draws import DrawsView
from subviz.gui.views.gains import GainsView
from subviz.gui.views.heat_map import HeatMapView
from subviz.gui.views.iterations import IterationsView
from subviz.gui.views.network import NetworkView
from subviz.gui.views.site_list import SiteListView
from subviz.gui.views.site_map import MapView
from subviz.gui.views.site_marks import KEEP_OR_EXCLUDE, Marking
from subviz.gui.views.tables import ConstraintsView
from subviz.gui.views.tree import TreeView
from subviz.runs.state import State


class Switch(StateView, QStackedWidget):
    def __init__(self, state: State, views: dict[str, StateView]) -> None:
        super().__init__()
        self._views = views
        for name, view in views.items():
            assert isinstance(view, QWidget)
            self.addWidget(view)
            view.setAccessibleName(name)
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
        self._small, self.tools = small, holder(row(self.tree.tools))
        for canvas in (self.gains, self.iterations, self.tree):
            canvas.with_legend = not small
        super().__init__(state, {"Picks": self.gains, "Iterations": self.iterations, "Tree": self.tree})

    @property
    def title(self) -> str:
        return list(self._views)[self.currentIndex()] if self.state.event else "Search"

    def suitable(self, state: State) -> QWidget:
        has_tree = state.timeline.tree.count(state.cursor) > 0
        self.tree.tools.setVisible(has_tree and not self._small)
        return self.tree if has_tree else self.iterations if state.pool_size else self.gains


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


class PoolView(Switch):
    def __init__(self, state: State) -> None:
        self.table, self.sizes, self.draws = ConstraintsView(state), PoolSizeView(state), DrawsView(state)
        self.tools = choice(
            "What to show of the pool", ["Table", "Size", "Draw"], lambda: self.show_state(self.state, self.selected)
        )
        super().__init__(state, {"Constraints": self.table, "Size of the pool": self.sizes, "Latest draw": self.draws})

    def suitable(self, state: State) -> QWidget:
        self.tools.blockSignals(True)
        if (drawing := state.timeline.algorithm.uses_lambda) != (self.tools.count() == 3):
            self.tools.addItem("Draw") if drawing else self.tools.removeItem(2)
        self.tools.blockSignals(False)
        return (self.table, self.sizes, self.draws)[self.tools.currentIndex()]
