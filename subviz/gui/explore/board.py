"""All the views of one run, laid out as cards. Each algorithm gets those that it has a use for."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from subviz.algorithms.core.steering import Choice
from subviz.explaining.landscape.ranked_sets import is_whole
from subviz.explaining.narration import subject_of
from subviz.gui.explore.strip import Figures
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.widgets import Line, column, holder, row, splitter
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.gui.views.composites import InstanceView, PoolView, SearchView
from subviz.gui.views.curves import BoundsView
from subviz.gui.views.details import InspectorView, ResultView
from subviz.gui.views.gains import GainsView
from subviz.gui.views.landscape import LandscapeView
from subviz.gui.views.program import ProgramView
from subviz.gui.views.site_marks import KEEP_OR_EXCLUDE, SitePicture
from subviz.gui.views.steps import StepsView
from subviz.gui.views.tables import IncumbentsView, ListView
from subviz.gui.workspace.landscape_worker import LandscapeWorker
from subviz.runs.state import State

ACROSS, DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_POOL_VIEWS = {"table": 0, "pool": 1, "draw": 2}


class Pictures:
    """One of each. The large pane and the small one have a set apiece, so that any two can be seen together."""

    def __init__(self, state: State, landscape_worker: LandscapeWorker | None, *, small: bool) -> None:
        self.landscape, self.search = LandscapeView(state, landscape_worker), SearchView(state, small=small)
        self.program, self.pool = ProgramView(state), PoolView(state)
        self.instance, self.gains = InstanceView(state), GainsView(state)

    def pages(self) -> dict[str, QWidget]:
        titles = ("Landscape", "Search", "BIP", "Pool", "Instance", "Gains")
        return dict(zip(titles, vars(self).values(), strict=True))

    def named(self, view: str) -> QWidget:
        """By its name in a lesson. The inequalities are the program without its solution."""
        self.program.with_pick = view != "inequalities"
        if view == "inequalities":
            return self.program
        if view in _POOL_VIEWS:
            self.pool.tools.setCurrentIndex(min(_POOL_VIEWS[view], self.pool.tools.count() - 1))
            return self.pool
        picture: QWidget = getattr(self, view)
        return picture


class Board(QWidget):
    sought = Signal(int)
    picked = Signal(object)
    site_clicked = Signal(int)
    bar_clicked = Signal(int)
    set_clicked = Signal(object)

    def __init__(self, state: State, landscape_worker: LandscapeWorker) -> None:
        super().__init__()
        self._shown = (state, NOTHING, 0)
        self._arranged: object = None
        self._staged: tuple[QWidget, QWidget | None] | None = None
        self._alone = False
        self._expected: Choice | None = None
        self._favourite: QWidget | None = None
        self.figures, self.status = Figures(state), Line()
        self.status.setAccessibleName("How the run stands")
        self.large, self.small = (
            Pictures(state, landscape_worker, small=False),
            Pictures(state, landscape_worker, small=True),
        )
        self.bounds, self.waiting, self.incumbents = BoundsView(state), ListView(state), IncumbentsView(state)
        self.steps, self.inspector, self.result = StepsView(state), InspectorView(state), ResultView(state)
        self.cards = [
            FigureCard(self.large.pages(), self._subject),
            FigureCard({"Bounds": self.bounds}, self._subject),
            FigureCard(self.small.pages() | {"Best sets": self.incumbents}, self._subject),
            FigureCard({"List": self.waiting}, self._subject, rows=5),
            FigureCard({"Steps": self.steps, "Inspector": self.inspector, "Result": self.result}, self._subject),
        ]
        main, bounds, second, waiting, words = self.cards
        self._lower = splitter("lower", ACROSS, (bounds, 44), (second, 56))
        self._left = splitter("plots", DOWN, (main, 64), (self._lower, 36))
        self._right = splitter("words", DOWN, (waiting, 27), (words, 73))
        self.status.setContentsMargins(6, 0, 6, 2)
        self.status_row = row(self.status)
        self._strip = holder(column(self.figures, self.status_row, margin=3, spacing=0), "card")
        layout = column(self._strip, splitter("board", ACROSS, (self._left, 69), (self._right, 31)))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        for view in self.findChildren(QWidget):
            for name in ("sought", "picked"):
                if isinstance(view, StateView) and hasattr(view, name):
                    getattr(view, name).connect(getattr(self, name))
        for pictures in (self.large, self.small):
            pictures.instance.site_clicked.connect(self.site_clicked)
            pictures.landscape.set_clicked.connect(self.set_clicked)
            for gains in (pictures.gains, pictures.search.gains):
                gains.site_clicked.connect(self.bar_clicked)
        main.turned.connect(self._offer_pages)
        main.tabs.tabBarClicked.connect(self._remember_choice)
        self._show(state, NOTHING)

    def show_state(self, state: State, selected: Selection) -> None:
        shown = (state, selected, len(state.timeline) + bool(state.timeline.run))
        if shown != self._shown:
            self._shown = shown
            self._show(state, selected)

    def bring_forward(self, view: QWidget) -> None:
        next(card for card in self.cards if card.pages.indexOf(view) >= 0).show_page(view)

    def show_the_work(self) -> None:
        """The large pane gets what the user chose last. At first that is the landscape, or beside a sample the tree."""
        timeline, large = self._shown[0].timeline, self.large
        sampled = timeline.algorithm.tree and not is_whole(timeline.instance)
        usual = large.search if sampled or not timeline.instance.data.computable else large.landscape
        self.bring_forward(self._favourite or usual)
        pooled = timeline.algorithm.uses_pool and not timeline.algorithm.tree
        self.bring_forward(self.small.pool if pooled else self._companion())

    def show_the_choice(self, kind: Choice) -> None:
        """The pictures in which a steered run's options can be clicked."""
        if kind == "constraint":  # Its dots are small, and need all the room.
            self.stage("landscape")
        else:
            self.bring_forward(self.large.instance if kind == "site" else self.large.search)
            self.bring_forward(self.small.landscape if kind == "node" else self.small.gains)

    def expect(self, kind: Choice | None) -> None:
        """Tell the pictures what a click is for."""
        if kind != self._expected:
            self._expected = kind
            for picture in self.findChildren(QWidget):
                if isinstance(picture, SitePicture):
                    picture.hint = "Click to choose it." if kind in ("site", "branch") else KEEP_OR_EXCLUDE
            self.large.landscape.choosing = self.small.landscape.choosing = kind == "constraint"

    def stage(self, view: str, beside: str = "", *, alone: bool = False) -> None:
        """For a page of a lesson: one picture has all the room, or shares it with one other.

        While a question is open it is `alone`, since any other view could give the answer away.
        """
        self._staged, self._alone = (self.large.named(view), self.small.named(beside) if beside else None), alone
        for picture in filter(None, self._staged):
            self.bring_forward(picture)
        self.large.program.redraw()
        self._arrange()

    def unstage(self) -> None:
        self._staged, self._alone, self.large.program.with_pick = None, False, True
        self._arrange()

    def _subject(self) -> str:
        return subject_of(self._shown[0])

    def _show(self, state: State, selected: Selection) -> None:
        self._arrange()
        for view in (self.figures, *(page for card in self.cards for page in card.all_pages)):
            assert isinstance(view, StateView)
            view.show_state(state, selected)
        self.cards[0].entitle(self.large.search, self.large.search.title)
        self.cards[2].entitle(self.small.search, self.small.search.title)

    def _arrange(self) -> None:
        """A card that the algorithm or the lesson has no use for gives its room away."""
        algorithm, staged = self._shown[0].timeline.algorithm, self._staged
        if self._arranged == (algorithm, staged, self._alone):
            return
        self._arranged, (_, bounds, _, waiting, words) = (algorithm, staged, self._alone), self.cards
        for card in self.cards:
            card.restore()
        waiting.setHidden(algorithm.tree is None)
        waiting.entitle(self.waiting, "Top of the list L" if algorithm.tree == "best-first" else "Stack L")
        words.offer_only([self.steps, *[self.inspector] * bool(algorithm.tree or algorithm.uses_pool), self.result])
        bounds.setHidden(staged is not None)
        self._strip.setHidden(self._alone)
        self._right.setHidden(self._alone or (staged is not None and staged[1] is not None))
        self._lower.setHidden(staged is not None and staged[1] is None)
        if self._left.orientation() != (orientation := ACROSS if staged else DOWN):
            self._left.setOrientation(orientation)
            self._left.setSizes([5800, 4200] if staged else self._left.property("shares"))
        self._offer_pages()

    def _offer_pages(self) -> None:
        """No picture is offered twice."""
        algorithm, large, small = self._shown[0].timeline.algorithm, self.large, self.small
        (main, _, second, *_), staged = self.cards, self._staged or (None, None)
        offered = [large.landscape, large.search, *[large.program] * algorithm.uses_pool, large.instance]
        main.offer_only([*offered * (not self._alone), *filter(None, staged[:1])])
        repeated = second.all_pages[main.all_pages.index(main.page)]
        others = [self._companion(), *[small.pool] * algorithm.uses_pool, small.instance]
        others += [small.gains] * algorithm.exact + [self.incumbents] * (not algorithm.exact)
        second.offer_only([staged[1]] if staged[1] else [page for page in others if page is not repeated])

    def _companion(self) -> QWidget:
        return self.small.search if self.cards[0].page is self.large.landscape else self.small.landscape

    def _remember_choice(self, place: int) -> None:
        if place >= 0 and (page := self.cards[0].offered[place]) in (self.large.landscape, self.large.search):
            self._favourite = page
