"""The main window: three tabs, and what passes between them."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QDialog, QMainWindow, QStackedWidget, QTabBar

from subviz.algorithms.catalog import fastest_exact
from subviz.files.folders import bundled, example_path
from subviz.files.lessons import read_lesson
from subviz.files.store import load
from subviz.gui.appearance import Appearance
from subviz.gui.compare.tab import CompareTab
from subviz.gui.explore.tab import ExploreTab
from subviz.gui.menus import Menus
from subviz.gui.opening import Opener
from subviz.gui.problems import ask, report_exception
from subviz.gui.study import StudyTab
from subviz.gui.widgets import keep_arrow_keys
from subviz.gui.workspace import Workspace
from subviz.problem.instance import Instance
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline

FIRST_EXAMPLE = "clinics"


class MainWindow(QMainWindow):
    def __init__(self, files: Sequence[str] = ()) -> None:
        super().__init__()
        self.setWindowIcon(QIcon(str(bundled("resources/icon.svg"))))
        self.setAcceptDrops(True)
        self.workspace = Workspace(self, load(example_path(FIRST_EXAMPLE)))
        self.opener = Opener(self, self.workspace)
        self.appearance = Appearance(self, self.workspace.preferences)
        self.explore = ExploreTab(self.workspace, self.opener)
        self.compare = CompareTab(self.workspace, self.opener)
        self.study = StudyTab()
        self.pages, self.tabs = QStackedWidget(), QTabBar(drawBase=False)
        for title, page in (("Explore", self.explore), ("Compare", self.compare), ("Study", self.study)):
            self.tabs.addTab(title)
            self.pages.addWidget(page)
        self.tabs.setAccessibleName("Explore, Compare or Study")
        keep_arrow_keys(self.tabs)
        self.setCentralWidget(self.pages)
        self.menus = Menus(self)
        self.appearance.restore(sides=[self.explore.side, self.compare.side])

        self.tabs.currentChanged.connect(self.pages.setCurrentIndex)
        self.pages.currentChanged.connect(self.tabs.setCurrentIndex)
        self.workspace.failed.connect(self._report)
        self.workspace.instance_changed.connect(self._entitle)
        self.opener.instance_opened.connect(self._show_instance)
        self.opener.table_imported.connect(self._choose_fastest)
        self.opener.runs_opened.connect(self._show_runs)
        self.opener.other_opened.connect(self._open_other)
        self.compare.explore_requested.connect(lambda timeline: self._show_runs([timeline]))
        self.study.open_requested.connect(self._run_again)
        self._entitle()
        self.explore.transport.run_button.setFocus()
        QTimer.singleShot(0, self, lambda: self.opener.open(files) if files else self._offer_unfinished())

    @property
    def busy(self) -> bool:
        return self.workspace.busy or self.study.busy or self.explore.player.replaying

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        self.compare.contest.stop()
        self.workspace.stop_all()
        if self.workspace.blocked:  # The window stays alive, and says what it waits for.
            event.ignore()
            QTimer.singleShot(100, self, self.close)
            return
        self.appearance.remember()
        self.hide()
        for dialog in self.findChildren(QDialog):
            dialog.close()
        for part in (self.explore, self.compare.contest, self.study, self.workspace):
            part.shut_down()

    def _entitle(self) -> None:
        self.setWindowTitle(f"{self.workspace.instance.title} – subviz".replace("[*]", "[*][*]"))

    def _report(self, error: Exception) -> None:
        self.explore.notice("")
        report_exception(self, error)

    def _show_instance(self, instance: Instance) -> None:
        self.workspace.set_instance(instance)
        if self.pages.currentWidget() is self.study:
            self.pages.setCurrentWidget(self.explore)

    def _choose_fastest(self) -> None:
        """Whoever brings a table wants its answer."""
        self.explore.algorithm_panel.choose(fastest_exact(self.workspace.instance.kind))
        self.explore.clear()

    def _show_runs(self, timelines: list[Timeline]) -> None:
        if len(timelines) > 1:
            self.pages.setCurrentWidget(self.compare)
            self.compare.add(timelines)
        else:
            self.pages.setCurrentWidget(self.explore)
            self.explore.lesson.end()
            self.explore.show_run(timelines[0])

    def _open_other(self, path: Path) -> None:
        self.pages.setCurrentWidget(self.explore if path.suffix == ".toml" else self.study)
        if path.suffix != ".toml":
            self.study.open_folder(path)
        else:
            self.workspace.in_background(lambda: read_lesson(path), self.explore.teach)

    def _run_again(self, instance: Instance, settings: Settings) -> None:
        self.pages.setCurrentWidget(self.explore)
        self.explore.run_again(instance, settings)

    def _offer_unfinished(self) -> None:
        """A run that was still going when the program died is offered once."""
        preferences = self.workspace.preferences
        kept = next((kept for kept in self.workspace.kept.entries() if kept.stop_reason == "unfinished"), None)
        if kept and kept.path.name > preferences.get("offered", ""):
            preferences.set("offered", kept.path.name)
            preferences.save()
            question = (
                f"subviz ended while a run on {kept.instance} was going on:\n\n{kept.headline}\n\n"
                "Its best set and bound were kept, and it stays in the list of runs."
            )
            ask(self, question, {"Open it": lambda: self.opener.open([kept.path], remember=False)})
