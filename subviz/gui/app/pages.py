"""The tabs, and what passes between them."""

from functools import cached_property, partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QStackedWidget, QTabBar

from subviz.algorithms.catalog import fastest_exact
from subviz.files.lessons import Lesson, read_lesson
from subviz.gui.compare.tab import CompareTab
from subviz.gui.dialogs.generate import GenerateDialog
from subviz.gui.dialogs.new_method import NewMethodDialog
from subviz.gui.explore.tab import ExploreTab
from subviz.gui.kit.widgets import keep_arrow_keys
from subviz.gui.plan.tab import PlanTab
from subviz.gui.study import StudyTab
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.workspace import Workspace
from subviz.planning.outcome import Plan
from subviz.problem.instance import Instance
from subviz.runs.session import check_solvable
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline

TITLES = ("Explore", "Compare", "Study", "Plan")
Tab = ExploreTab | CompareTab | StudyTab | PlanTab
"""Each can say whether it is `busy`, `stop` its work, and `shut_down`."""
T = TypeVar("T", bound=Tab)


class Pages(QStackedWidget):
    """`tabs` is the bar that turns them, which the menu bar holds. A tab is made when it is first needed."""

    made = Signal(object)

    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__()
        self._workspace, self._opener, self.tabs = workspace, opener, QTabBar(drawBase=False)
        self.existing: dict[str, Tab] = {}
        self.explore = self._adopt("Explore", ExploreTab(workspace, opener))
        for title in TITLES:
            self.tabs.addTab(title)
        self.tabs.setAccessibleName(", ".join(TITLES))
        keep_arrow_keys(self.tabs)
        self.tabs.currentChanged.connect(lambda place: self.setCurrentWidget(getattr(self, TITLES[place].lower())))
        self.currentChanged.connect(lambda: self.tabs.setCurrentIndex(TITLES.index(self.title)))
        opener.instance_opened.connect(self._show_instance)
        opener.plan_opened.connect(self._show_plan)
        opener.runs_opened.connect(self._show_runs)
        opener.other_opened.connect(self._open_other)
        workspace.methods.changed.connect(self._show_trouble)
        opener.table_met.connect(self._import)
        opener.generator_wanted.connect(self._generate)

    @property
    def title(self) -> str:
        return next(title for title, tab in self.existing.items() if tab is self.currentWidget())

    @cached_property
    def compare(self) -> CompareTab:
        tab = CompareTab(self._workspace, self._opener)
        tab.explore_requested.connect(lambda timeline: self._show_runs([timeline]))
        return self._adopt("Compare", tab)

    @cached_property
    def study(self) -> StudyTab:
        tab = StudyTab(self._workspace.methods)
        tab.open_requested.connect(self._run_again)
        return self._adopt("Study", tab)

    @cached_property
    def plan(self) -> PlanTab:
        tab = PlanTab(self._workspace, self._opener)
        tab.proof_wanted.connect(self._watch)
        return self._adopt("Plan", tab)

    def _adopt(self, title: str, tab: T) -> T:
        self.existing[title] = tab
        self.addWidget(tab)
        self.made.emit(tab)
        return tab

    def teach(self, lesson: Lesson) -> None:
        self.setCurrentWidget(self.explore)
        self.explore.teach(lesson.title, lesson.perform)

    def _show_instance(self, instance: Instance) -> None:
        self._workspace.set_instance(instance)
        if self.title == "Study":
            self.setCurrentWidget(self.explore)

    def _show_table(self, path: Path, instance: Instance | None) -> None:
        """Whoever brings a table wants its answer."""
        from subviz.gui.dialogs.importing.memory import recall

        assert instance
        self._show_instance(instance)
        self.explore.algorithm_panel.choose(fastest_exact(instance.data))
        self.explore.clear()
        self.plan.own = instance
        self.setCurrentWidget(self.plan)
        options = recall(path)
        points = [(Path(options.site_points), None)] if options and options.site_points else []
        self.plan.sites.look_in([(path, options), *points])

    def _show_plan(self, plan: Plan) -> None:
        self.plan.take(plan)
        self.setCurrentWidget(self.plan)

    def _show_trouble(self) -> None:
        """It is Explore that says what is wrong with a method's file."""
        if self._workspace.methods.troubles:
            self.setCurrentWidget(self.explore)

    def _watch(self, plan: Plan) -> None:
        """A plan from a file has no run, so that is made again."""
        if plan.run:
            self._workspace.in_background(partial(Timeline.of, plan.run), self._replay)
        else:
            self._run_again(self._workspace.instance, Settings(fastest_exact(plan.instance.data)))

    def _replay(self, timeline: Timeline) -> None:
        self._show_runs([timeline])
        self.explore.player.replay()

    def _show_runs(self, timelines: list[Timeline]) -> None:
        if len(timelines) > 1:
            self.setCurrentWidget(self.compare)
            self.compare.add(timelines)
        else:
            self.setCurrentWidget(self.explore)
            self.explore.leave()
            self.explore.show_run(timelines[0])

    def _open_other(self, path: Path) -> None:
        if path.suffix == ".toml":
            self._workspace.in_background(lambda: read_lesson(path), self.teach)
        else:
            self.setCurrentWidget(self.study)
            self.study.open_folder(path)

    def _run_again(self, instance: Instance, settings: Settings) -> None:
        check_solvable(instance, settings)
        self.setCurrentWidget(self.explore)
        self.explore.run_again(instance, settings)

    def new_method(self) -> None:
        _show(NewMethodDialog(self.window(), lambda path: self._opener.open([path])))

    def _generate(self) -> None:
        dialog = GenerateDialog(self.window())
        dialog.accepted.connect(lambda: self._workspace.in_background(dialog.recipe(), self._show_instance))
        _show(dialog)

    def _import(self, paths: list[Path]) -> None:
        from subviz.gui.dialogs.importing import ImportDialog

        dialog = ImportDialog(self.window(), path := paths[0], others=paths[1:])
        dialog.accepted.connect(lambda: self._show_table(path, dialog.instance))
        _show(dialog)


def _show(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
