"""A card of views, which offers those that the algorithm has a use for."""

from collections.abc import Sequence

from subviz.explaining.narration import subject_of
from subviz.gui.kit.card import FigureCard
from subviz.gui.views.base import NOTHING, Selection
from subviz.gui.views.catalog import VIEWS
from subviz.runs.state import State


class Panel(FigureCard):
    def __init__(self, names: Sequence[str], state: State, rows: int = 3) -> None:
        self.state, self.views = state, {name: VIEWS[name].make(state) for name in names}
        algorithm = state.timeline.algorithm
        pages = {VIEWS[name].title_for(algorithm): view.as_widget for name, view in self.views.items()}
        super().__init__(pages, lambda: subject_of(self.state), rows)
        self._suit()

    def show_state(self, state: State, selected: Selection = NOTHING) -> None:
        before, self.state = self.state, state
        if state.timeline.algorithm is not before.timeline.algorithm:
            self._suit()
        for view in self.views.values():
            view.show_state(state, selected)

    def bring_forward(self, name: str) -> None:
        if (page := self.views[name].as_widget) in self.offered:
            self.show_page(page)

    def _suit(self) -> None:
        algorithm = self.state.timeline.algorithm
        for name, view in self.views.items():
            self.entitle(view.as_widget, VIEWS[name].title_for(algorithm))
        suited = [view.as_widget for name, view in self.views.items() if VIEWS[name].suits(algorithm)]
        self.offer_only(suited or self.all_pages)
