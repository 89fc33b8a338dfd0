"""Views that stand for whichever of several views suits the state."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from subviz.algorithms.events import NO_NODE
from subviz.gui.kit.widgets import choice, holder, row
from subviz.gui.views.base import StateView
from subviz.gui.views.curves import PoolSizeView
from subviz.gui.views.draws import DrawsView
from subviz.gui.views.gains import GainsView
from subviz.gui.views.heat_map import HeatMapView
from subviz.gui.views.iterations import IterationsView
from subviz.gui.views.site_map import MapView
from subviz.gui.views.tables import ConstraintsView, IncumbentsView, ListView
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

    def show_state(self, state: State, selected: int = NO_NODE) -> None:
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

    def __init__(self, state: State) -> None:
        self.gains, self.iterations, self.tree = GainsView(state), IterationsView(state), TreeView(state)
        self.tools = holder(row(self.tree.tools))
        super().__init__(state, {"Marginal gains": self.gains, "Iterations": self.iterations, "Search tree": self.tree})

    @property
    def title(self) -> str:
        return list(self._views)[self.currentIndex()] if self.state.event else "Search"

    def suitable(self, state: State) -> QWidget:
        has_tree = state.timeline.tree.count(state.cursor) > 0
        self.tree.tools.setVisible(has_tree)
        return self.tree if has_tree else self.iterations if state.pool_size else self.gains


class InstanceView(Switch):
    site_clicked = Signal(int)

    def __init__(self, state: State) -> None:
        self.map, self.heat_map = MapView(state), HeatMapView(state)
        super().__init__(state, {"Map": self.map, "Heat map": self.heat_map})
        self.map.site_clicked.connect(self.site_clicked)
        self.heat_map.site_clicked.connect(self.site_clicked)

    def suitable(self, state: State) -> QWidget:
        if state.timeline.instance.places is not self.map.state.timeline.instance.places:
            self.map.zoom = 1.0
        return self.map if state.timeline.instance.places else self.heat_map


class PoolView(Switch):
    def __init__(self, state: State) -> None:
        self.sizes, self.table, self.draws = PoolSizeView(state), ConstraintsView(state), DrawsView(state)
        self.tools = choice(
            "What to show of the pool", ["Size", "Table", "Draw"], lambda: self.show_state(self.state, self.selected)
        )
        super().__init__(state, {"Size of the pool": self.sizes, "Constraints": self.table, "Latest draw": self.draws})

    def suitable(self, state: State) -> QWidget:
        return (self.sizes, self.table, self.draws)[self.tools.currentIndex()]


class WaitingView(Switch):
    """The list L or, for an algorithm that has none, its incumbents."""

    def __init__(self, state: State) -> None:
        self.nodes, self.incumbents = ListView(state), IncumbentsView(state)
        super().__init__(state, {"Open nodes": self.nodes, "Best sets": self.incumbents})

    @property
    def title(self) -> str:
        titles = {"depth-first": "Stack L", "best-first": "Top of the list L", None: "Best sets"}
        return titles[self.state.timeline.algorithm.tree]

    def suitable(self, state: State) -> QWidget:
        return self.nodes if state.timeline.algorithm.tree else self.incumbents
