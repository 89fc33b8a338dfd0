"""Building a set by hand, beside its gains and its place in the landscape."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from subviz.explaining.landscape import Landscape, landscape_of
from subviz.explaining.numbers import priced
from subviz.gui.explore.banner import Banner
from subviz.gui.kit import theme
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.marks import Key
from subviz.gui.kit.widgets import button, column, splitter
from subviz.gui.views.composites import InstanceView
from subviz.gui.views.gains import GainsView
from subviz.gui.views.landscape import LandscapeView
from subviz.gui.views.site_marks import Marks, with_fixing
from subviz.gui.workspace.landscape_worker import LandscapeWorker
from subviz.runs.state import State
from subviz.teaching.trial import Trial


class TrialPage(QWidget):
    closed = Signal()
    proof_wanted = Signal(object)
    """The user's set."""

    def __init__(self, trial: Trial, landscape_worker: LandscapeWorker) -> None:
        super().__init__()
        self.trial, self.banner = trial, Banner(lines=2)
        self._landscape: Landscape | None = None
        """The latest that has the ranked sets, which live no longer than their landscapes."""
        self.instance = InstanceView(trial.state, _marks, "Click to add it to your set, or to take it out.")
        self.gains, self.landscape = GainsView(trial.state), LandscapeView(trial.state).served_by(landscape_worker)
        self.prove = button(
            "How good is mine?",
            lambda: self.proof_wanted.emit(self.trial.chosen),
            "Run a proof against it",
            primary=True,
        )
        self.clear = button("Clear", lambda: self._show(Trial(self.trial.blank)))
        for part in (self.prove, self.clear, button("Close", self.closed.emit)):
            self.banner.buttons.addWidget(part)
        self.banner.heading.setText("Try a set")
        picture, landscape, gains = (
            FigureCard({title: view}, lambda: f"a set of your own on {trial.instance.title}")
            for title, view in (("Instance", self.instance), ("Landscape", self.landscape), ("Gains", self.gains))
        )
        sites = splitter("trial sites", Qt.Orientation.Vertical, (picture, 62), (gains, 38))
        layout = column(self.banner, splitter("trial", Qt.Orientation.Horizontal, (sites, 56), (landscape, 44)))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        for signal in (self.instance.site_clicked, self.gains.site_clicked, self.banner.reply.toggled):
            signal.connect(self._toggle)
        landscape_worker.progressed.connect(self._follow_landscape)
        self._names, self._objection = {site: priced(trial.instance, site) for site in range(trial.instance.n)}, ""
        self._show(trial)

    def _toggle(self, site: int) -> None:
        objection = self.trial.objection(site)
        self._show(self.trial if objection else self.trial.toggled(site), objection)

    def _show(self, trial: Trial, objection: str = "") -> None:
        self.trial, self._objection = trial, objection
        self.instance.show_state(trial.state)
        self.gains.show_state(trial.last_pick)
        self.landscape.show_state(trial.state)
        self.prove.setEnabled(trial.complete)
        self.clear.setEnabled(bool(trial.picks))
        self.banner.reply.want_options(self._names, trial.instance.allowed.most, "", trial.chosen)
        self._follow_landscape()

    def _follow_landscape(self) -> None:
        landscape = landscape_of(self.trial.state.timeline)
        if self._landscape is None and not landscape.behind and (shown := self.landscape.landscape_state()):
            self._landscape, self.landscape.scale = landscape, shown.scale
        ranked = self._landscape.ceilings.ranked if self._landscape and self._landscape.ceilings else None
        self.banner.say(self.trial.standing(ranked), self._objection, theme.current().danger)


def _marks(state: State) -> Marks:
    colours = theme.current()
    key = Key("Your set", colours.best, "star") if state.best else Key("Your set", colours.current, "diamond")
    return with_fixing(state, (key, state.focus))
