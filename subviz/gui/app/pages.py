"""The tabs, and what passes between them."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QStackedWidget, QTabBar

from subviz.algorithms.catalog import fastest_exact
from subviz.files.lessons import Lesson, read_lesson
from subviz.gui.compare.tab import CompareTab
from subviz.gui.dialogs.generate import GenerateDialog
from subviz.gui.explore.tab import ExploreTab
from subviz.gui.kit.widgets import keep_arrow_keys
from subviz.gui.plan.tab import PlanTab
from subviz.gui.study import StudyTab
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.instance import Instance
from subviz.runs.run import Run
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline


class Pages(QStackedWidget):
    """`tabs` is the bar that turns them, which the menu bar holds."""

    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__()
        self._workspace = workspace
        self.explore, self.compare = ExploreTab(workspace, opener), CompareTab(workspace, opener)
        self.study, self.plan, self.tabs = StudyTab(), PlanTab(workspace, opener), QTabBar(drawBase=False)
        pages = {"Explore": self.explore, "Compare": self.compare, "Study": self.study, "Plan": self.plan}
        for title, page in pages.items():
            self.tabs.addTab(title)
            self.addWidget(page)
        self.tabs.setAccessibleName(", ".join(pages))
        keep_arrow_keys(self.tabs)
        self.tabs.currentChanged.connect(self.setCurrentIndex)
        self.currentChanged.connect(self.tabs.setCurrentIndex)
        opener.instance_opened.connect(self._show_instance)
        opener.runs_opened.connect(self._show_runs)
        opener.other_opened.connect(self._open_other)
        opener.table_met.connect(self._import)
        opener.generator_wanted.connect(self._generate)
        self.compare.explore_requested.connect(lambda timeline: self._show_runs([timeline]))
        self.plan.proof_wanted.connect(self._watch)
        self.study.open_requested.connect(self._run_again)

    def teach(self, lesson: Lesson) -> None:
        self.setCurrentWidget(self.explore)
        self.explore.teach(lesson.title, lesson.perform)

    def _show_instance(self, instance: Instance) -> None:
        self._workspace.set_instance(instance)
        if self.currentWidget() is self.study:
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

    def _watch(self, run: Run) -> None:
        self._workspace.in_background(partial(Timeline.of, run), self._replay)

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
        self.setCurrentWidget(self.explore)
        self.explore.run_again(instance, settings)

    def _generate(self) -> None:
        dialog = GenerateDialog(self.window())
        dialog.accepted.connect(lambda: self._workspace.in_background(dialog.recipe(), self._show_instance))
        _show(dialog)

    def _import(self, path: Path) -> None:
        from subviz.gui.dialogs.importing import ImportDialog

        dialog = ImportDialog(self.window(), path)
        dialog.accepted.connect(lambda: self._show_table(path, dialog.instance))
        _show(dialog)


def _show(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
