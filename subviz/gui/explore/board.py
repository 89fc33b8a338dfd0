"""All the views of one run, laid out as cards."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from subviz.algorithms.events import NO_NODE
from subviz.gui.explore.strip import Figures
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.widgets import Line, column, holder, splitter
from subviz.gui.views.base import StateView
from subviz.gui.views.composites import InstanceView, PoolView, SearchView, WaitingView
from subviz.gui.views.curves import BoundsView
from subviz.gui.views.details import InspectorView, ResultView
from subviz.gui.views.gains import GainsView
from subviz.gui.views.steps import StepsView
from subviz.runs.state import State

ACROSS, DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical


class Board(QWidget):
    sought = Signal(int)
    picked = Signal(int)
    site_clicked = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self._shown = (state, NO_NODE, 0)
        self.figures, self.status = Figures(state), Line()
        self.status.setAccessibleName("How the run stands")
        self.search, self.large_instance = SearchView(state), InstanceView(state)
        self.bounds, self.pool, self.instance, self.gains = (
            BoundsView(state),
            PoolView(state),
            InstanceView(state),
            GainsView(state),
        )
        self.waiting = WaitingView(state)
        self.steps, self.inspector, self.result = StepsView(state), InspectorView(state), ResultView(state)
        self.cards = [
            FigureCard({"Search": self.search, "Instance": self.large_instance}),
            FigureCard({"Bounds": self.bounds}),
            FigureCard({"Pool": self.pool, "Instance": self.instance, "Gains": self.gains}),
            FigureCard({"List": self.waiting}),
            FigureCard({"Steps": self.steps, "Inspector": self.inspector, "Result": self.result}),
        ]
        main, bounds, lower, waiting, words = self.cards
        left = splitter("plots", DOWN, (main, 57), (splitter("lower", ACROSS, (bounds, 47), (lower, 53)), 43))
        right = splitter("words", DOWN, (waiting, 29), (words, 71))
        self.status.setContentsMargins(6, 0, 6, 2)
        strip = holder(column(self.figures, self.status, margin=3, spacing=0), "card")
        layout = column(strip, splitter("board", ACROSS, (left, 69), (right, 31)))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        nodes = self.waiting.nodes
        for view in (
            self.search.iterations,
            self.bounds,
            self.pool.sizes,
            self.pool.table,
            nodes,
            self.waiting.incumbents,
            self.inspector,
        ):
            view.sought.connect(self.sought)
        self.search.tree.picked.connect(self.picked)
        nodes.picked.connect(self.picked)
        self.instance.site_clicked.connect(self.site_clicked)
        self.large_instance.site_clicked.connect(self.site_clicked)
        self._show(state, NO_NODE)

    def show_state(self, state: State, selected: int) -> None:
        shown = (state, selected, len(state.timeline) + bool(state.timeline.run))
        if shown != self._shown:
            self._shown = shown
            self._show(state, selected)

    def bring_forward(self, view: QWidget) -> None:
        next(card for card in self.cards if card.pages.indexOf(view) >= 0).show_page(view)

    def _show(self, state: State, selected: int) -> None:
        pages = [card.pages.widget(place) for card in self.cards for place in range(card.pages.count())]
        for view in (self.figures, *pages):
            assert isinstance(view, StateView)
            view.show_state(state, selected)
        for card, title in ((self.cards[0], self.search.title), (self.cards[3], self.waiting.title)):
            if card.tabs.tabText(0) != title:
                card.tabs.setTabText(0, title)
