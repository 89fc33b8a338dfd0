"""The Compare tab."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from subviz.explaining.agreement import contradiction, mixture
from subviz.explaining.numbers import counted
from subviz.explaining.results import among, task
from subviz.gui.compare.charts import SetDifferences, TimeSplit
from subviz.gui.compare.contest import Contest
from subviz.gui.compare.entrants import EntrantsPanel
from subviz.gui.compare.overlay import Overlay
from subviz.gui.compare.race import Race
from subviz.gui.compare.standings import Standings
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.file_dialogs import ask_to_open
from subviz.gui.kit.messages import ask, tell
from subviz.gui.kit.widgets import GAP, button, column, holder, label, row, splitter, tool
from subviz.gui.workspace.instance_panel import InstancePanel
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.panels import side_panel
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.runs.session import check_solvable
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline


class CompareTab(QWidget):
    explore_requested = Signal(object)

    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__()
        self._workspace, self._opener = workspace, opener
        self.contest, self.entrants = Contest(workspace), EntrantsPanel(workspace.methods)
        self.go = button("Compare", self.start_or_stop, "Run the ticked algorithms, one after another", primary=True)
        self.entrants.box.addWidget(self.go)
        self.entrants.box.addWidget(button("Add saved runs…", self.choose_runs))
        self.side = side_panel(InstancePanel(workspace, opener), self.entrants)

        self.overlay, self.race = Overlay(workspace.landscape_worker), Race(workspace.landscape_worker)
        self.standings = Standings()
        self.time_split, self.sets = TimeSplit(), SetDifferences()
        self.cards = [
            FigureCard({"Curves": self.overlay, "Race": self.race}, self._subject),
            FigureCard({"Time spent": self.time_split}, self._subject),
            FigureCard({"Chosen sites": self.sets}, self._subject),
            FigureCard({"Runs": self.standings}, self._subject),
        ]
        self._on_selection = [
            tool("Open in Explore", "Step through the selected run", self._explore),
            tool("Remove", "Take the selected run out of the comparison", self._remove),
        ]
        tools = row(*self._on_selection, tool("Clear", "Take all runs out", self.clear), spacing=2)
        self.cards[3].header.insertLayout(2, tools)
        self.status, self.warning = label(wrap=True), label(role="warning", wrap=True)
        self.status.setAccessibleName("How the comparison stands")
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        self._beside = splitter("beside", down, (self.cards[1], 1), (self.cards[2], 1))
        upper = splitter("charts", across, (self.cards[0], 64), (self._beside, 36))
        board = column(
            holder(column(self.status, self.warning, margin=7), "card"),
            splitter("comparison", down, (upper, 73), (self.cards[3], 27)),
        )
        board.setStretch(1, 1)
        self.setLayout(row(self.side, board, margin=GAP))

        self.contest.changed.connect(self._refresh)
        workspace.instance_changed.connect(self._refresh)
        self.cards[0].turned.connect(self._refresh)
        self.standings.chosen.connect(self._refresh)
        self.standings.opened.connect(self._explore)
        self._refresh()

    def start_or_stop(self) -> None:
        if self.busy:
            self.contest.stop()
        elif not (entrants := self.entrants.ticked()):
            tell(self, "Tick at least one algorithm to compare.")
        elif refusal := _refusal(self._workspace.instance, entrants):
            tell(self, refusal)
        else:
            # Runs on another instance make way, and so do those that are about to be made again.
            instance, labels = self._workspace.instance, [settings.label for settings in entrants]
            self.contest.remove(
                [
                    each
                    for each in self.contest.timelines
                    if each.settings.label in labels or mixture([instance, each.instance])
                ]
            )
            self.contest.start(instance, entrants)
        self._refresh()

    def choose_runs(self) -> None:
        if paths := [Path(path) for path in ask_to_open(self, "Add saved runs", "subviz runs (*.json)")]:
            self._workspace.in_background(partial(self._opener.read, paths), partial(self._add_read, paths))

    def add(self, timelines: list[Timeline]) -> None:
        instances = [timeline.instance for timeline in timelines]
        present = [timeline.instance for timeline in self.contest.timelines] + [
            instance for instance, _ in self.contest.waiting
        ]
        if mixed := mixture(instances):
            tell(self, f"{mixed} Open runs of one instance at a time.")
        elif mixed := mixture(present[:1] + instances):
            ask(self, mixed, {"Replace the present runs": partial(self._replace, timelines)})
        else:
            self._workspace.set_instance(
                instances[0] if mixture([self._workspace.instance, instances[0]]) else self._workspace.instance
            )
            self.contest.add(timelines)

    def clear(self) -> None:
        self.contest.stop()
        self.contest.remove(self.contest.timelines)

    def stop(self) -> None:
        self.contest.stop()

    def shut_down(self) -> None:
        self.contest.shut_down()

    @property
    def busy(self) -> bool:
        return self.contest.worker is not None or bool(self.contest.waiting)

    def _subject(self) -> str:
        return (self.contest.timelines[0].instance if self.contest.timelines else self._workspace.instance).title

    def _replace(self, timelines: list[Timeline]) -> None:
        self.clear()
        self.add(timelines)

    def _add_read(self, paths: list[Path], contents: list[Instance | Timeline | None]) -> None:
        for path, content in zip(paths, contents, strict=True):
            if not isinstance(content, Timeline):
                tell(self, f"{path}: It is not a saved run. Open instances and tables with File ▸ Open.")
        if timelines := [content for content in contents if isinstance(content, Timeline)]:
            self.add(timelines)

    def _refresh(self) -> None:
        timelines = self.contest.timelines[:]
        for view in (self.overlay, self.race, self.standings, self.time_split, self.sets):
            view.timelines = timelines
        self.overlay.suit(timelines[0].instance if timelines else self._workspace.instance)
        racing = self.cards[0].page is self.race
        (self.race if racing else self.overlay).redraw()
        self._beside.setVisible(not racing and not any(self.cards[place].enlarge.isChecked() for place in (0, 3)))
        self.standings.redraw()
        self.time_split.update()
        self.sets.update()
        self.go.setText("Stop" if self.busy else "Compare")
        picked = self.standings.picked_timeline()
        for each in self._on_selection:
            each.setEnabled(picked is not None and picked.run is not None)
        self.status.setText(self._status(timelines))
        self.warning.setText(contradiction([timeline.run for timeline in timelines if timeline.run]))
        self.warning.setVisible(bool(self.warning.text()))

    def _status(self, timelines: list[Timeline]) -> str:
        if worker := self.contest.worker:
            return f"Running {worker.timeline.settings.label}, with {len(self.contest.waiting)} more to come…"
        if not timelines:
            return f"Compare runs the ticked algorithms on {self._workspace.instance.title}, one after another."
        instance, proven = (
            timelines[0].instance,
            sum(timeline.run is not None and timeline.run.status == "optimal" for timeline in timelines),
        )
        elsewhere = " That is not the instance now loaded." * bool(mixture([instance, self._workspace.instance]))
        runs = counted(len(timelines), "run")
        proofs = f"{proven} proven optimal{among(instance)}"
        return f"{runs} on {instance.title}, choosing {task(instance)}: {proofs}.{elsewhere}"

    def _explore(self) -> None:
        if (picked := self.standings.picked_timeline()) and picked.run:
            self.explore_requested.emit(picked)

    def _remove(self) -> None:
        if picked := self.standings.picked_timeline():
            self.contest.remove([picked])


def _refusal(instance: Instance, entrants: list[Settings]) -> str:
    try:
        for settings in entrants:
            check_solvable(instance, settings)
    except InputError as error:
        return str(error)
    return ""
