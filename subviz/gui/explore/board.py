"""All the views of one run, in five panels that keep their places. A lesson puts its own on a stage."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from subviz.algorithms.core.steering import Choice
from subviz.gui.explore.panel import Panel
from subviz.gui.explore.strip import Figures
from subviz.gui.kit.widgets import Line, column, holder, row, splitter
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.gui.views.composites import InstanceView
from subviz.gui.views.gains import GainsView
from subviz.gui.views.landscape import LandscapeView, share_scale
from subviz.gui.views.site_marks import KEEP_OR_EXCLUDE, SitePicture
from subviz.gui.workspace.landscape_worker import LandscapeWorker
from subviz.runs.state import State
from subviz.teaching.course import Moment

ACROSS, DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_PANELS = (
    ("search", "landscape", "program", "draw", "instance"),
    ("bounds",),
    ("pool", "table", "instance", "gains"),
    ("list", "incumbents"),
    ("steps", "inspector", "result"),
)
_FEW_ROWS = 4
"""A BIP with no more constraints than this is wide and low, and shares the stage one above the other."""


class Board(QWidget):
    sought = Signal(int)
    picked = Signal(object)
    site_clicked = Signal(int)
    bar_clicked = Signal(int)
    set_clicked = Signal(object)

    def __init__(self, state: State, landscape_worker: LandscapeWorker) -> None:
        super().__init__()
        self._landscape_worker, self._shown = landscape_worker, (state, NOTHING, 0)
        self._other: State | None = None
        self._expected: Choice | None = None
        self._favourite = ""
        self.figures, self.status = Figures(state), Line()
        self.status.setAccessibleName("How the run stands")
        self.panels = [self._wired(Panel(names, state, 5 if "list" in names else 3)) for names in _PANELS]
        self.staged: list[Panel] = []
        main, bounds, second, lists, words = self.panels
        self._left = splitter("plots", DOWN, (main, 62), (splitter("lower", ACROSS, (bounds, 46), (second, 54)), 38))
        self._stage, self._right = splitter("", ACROSS), splitter("words", DOWN, (lists, 27), (words, 73))
        self._stage.hide()
        self.status.setContentsMargins(6, 0, 6, 2)
        self.status_row = row(self.status)
        self._strip = holder(column(self.figures, self.status_row, margin=3, spacing=0), "card")
        pictures = splitter("", ACROSS, (self._left, 1), (self._stage, 1))
        layout = column(self._strip, splitter("board", ACROSS, (pictures, 69), (self._right, 31)))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        main.tabs.tabBarClicked.connect(self._remember_choice)
        landscape_worker.progressed.connect(self._share_scale)

    def view(self, name: str) -> StateView:
        """The one on the stage, or else in the first panel that has it."""
        return self._panel_of(name).views[name]

    def show_state(self, state: State, selected: Selection) -> None:
        shown = (state, selected, len(state.timeline) + bool(state.timeline.run))
        if shown != self._shown:
            self._shown = shown
            self.figures.show_state(state)
            for panel in self.panels + self.staged[: 1 if self._other else 2]:
                panel.show_state(state, selected)
            for panel in self.staged[1:] if self._other else ():
                panel.show_state(panel.state, Selection(answer=selected.answer))

    def bring_forward(self, name: str) -> None:
        self._panel_of(name).bring_forward(name)

    def show_the_instance(self) -> None:
        """As it is before a run."""
        for panel, name in ((0, "instance"), (2, "gains"), (2, "pool"), (3, "list"), (4, "steps")):
            self.panels[panel].bring_forward(name)

    def show_the_work(self) -> None:
        """The large panel gets what the user chose last. At first that is the tree, or without one the landscape."""
        timeline = self._shown[0].timeline
        usual = "search" if timeline.algorithm.tree or not timeline.instance.data.computable else "landscape"
        for panel, name in ((0, self._favourite or usual), (2, "instance"), (2, "pool"), (3, "list")):
            self.panels[panel].bring_forward(name)

    def show_the_choice(self, kind: Choice) -> None:
        """The pictures in which a steered run's options can be clicked."""
        if kind == "constraint":  # Its dots are small, and need all the room.
            self.stage(Moment(self._shown[0], "", "landscape"))
        else:
            self.bring_forward("instance" if kind == "site" else "search")
            self.bring_forward("gains")

    def expect(self, kind: Choice | None) -> None:
        """Tell the pictures what a click is for."""
        if kind != self._expected:
            self._expected = kind
            self._brief(self)

    def stage(self, moment: Moment) -> None:
        """For a page of a lesson: one picture has all the room, or shares it with one other."""
        self.unstage()
        for panel in self.panels:
            panel.restore()
        (state, selected, _), self._other = self._shown, moment.other
        for name, shown in ((moment.view, state), (moment.beside, moment.other or state)):
            if name:
                self.staged.append(panel := self._wired(Panel([name], shown)))
                panel.show_state(shown, selected if shown is state else NOTHING)
                self._stage.addWidget(panel)
                if moment.is_duel:
                    panel.entitle(panel.page, shown.timeline.settings.label)
        low = {moment.view, moment.beside} & {"program", "inequalities"} and moment.state.pool_size <= _FEW_ROWS
        self._stage.setOrientation(DOWN if low else ACROSS)
        first = 50 if moment.is_duel else 58 if not low else 64 if moment.beside == "program" else 46
        self._stage.setSizes([100 * first, 100 * (100 - first)])
        self._arrange(alone=moment.alone)
        self._share_scale()

    def unstage(self) -> None:
        if not self.staged:
            return
        while self.staged:
            (panel := self.staged.pop()).restore()
            panel.hide()
            panel.deleteLater()
            panel.setParent(self)
        self._other = None
        self._arrange(alone=False)

    def _arrange(self, *, alone: bool) -> None:
        """While a question is open its views are `alone`, since any other could give the answer away."""
        self._left.setHidden(bool(self.staged))
        self._stage.setHidden(not self.staged)
        self._right.setHidden(alone or len(self.staged) > 1)
        self._strip.setHidden(alone)

    def _panel_of(self, name: str) -> Panel:
        return next(panel for panel in self.staged + self.panels if name in panel.views)

    def _wired(self, panel: Panel) -> Panel:
        for view in panel.findChildren(QWidget):
            for name in ("sought", "picked", "set_clicked"):
                if isinstance(view, StateView) and hasattr(view, name) and panel.state is not self._other:
                    getattr(view, name).connect(getattr(self, name))
            if isinstance(view, InstanceView | GainsView):
                view.site_clicked.connect(self.bar_clicked if isinstance(view, GainsView) else self.site_clicked)
            elif isinstance(view, LandscapeView):
                view.served_by(self._landscape_worker)
        self._brief(panel)
        return panel

    def _brief(self, part: QWidget) -> None:
        for view in part.findChildren(QWidget):
            if isinstance(view, SitePicture):
                view.hint = "Click to choose it." if self._expected in ("site", "branch") else KEEP_OR_EXCLUDE
            elif isinstance(view, LandscapeView):
                view.choosing = self._expected == "constraint"

    def _share_scale(self) -> None:
        if self._other and len(self.staged) > 1:
            share_scale([panel.page for panel in self.staged if isinstance(panel.page, LandscapeView)])

    def _remember_choice(self, place: int) -> None:
        for name in ("landscape", "search") if place >= 0 else ():
            if self.panels[0].views[name].as_widget is self.panels[0].offered[place]:
                self._favourite = name
