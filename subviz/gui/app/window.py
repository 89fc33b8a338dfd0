"""The main window: its parts, its opening and its closing."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QDialog, QMainWindow

from subviz.files.folders import bundled, example_path
from subviz.files.store import load
from subviz.gui.app.appearance import Appearance
from subviz.gui.app.menus import Menus
from subviz.gui.app.pages import Pages
from subviz.gui.app.problems import report_exception
from subviz.gui.kit.messages import ask
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.instance import Instance
from subviz.runs.run import Run

FIRST_EXAMPLE = "libraries"


class MainWindow(QMainWindow):
    def __init__(self, files: Sequence[str] = (), content: Instance | Run | None = None) -> None:
        super().__init__()
        self.setWindowIcon(QIcon(str(bundled("resources/icon.svg"))))
        self.setAcceptDrops(True)
        self.workspace = Workspace(self, load(example_path(FIRST_EXAMPLE)))
        self.opener = Opener(self, self.workspace)
        self.appearance = Appearance(self, self.workspace.preferences)
        self.pages = Pages(self.workspace, self.opener)
        self.explore = self.pages.explore
        self.setCentralWidget(self.pages)
        self.menus = Menus(self, self.pages, self.workspace, self.opener, self.appearance)
        self.appearance.restore()
        self.appearance.take_in(self.explore)
        self.pages.made.connect(self.appearance.take_in)

        self.workspace.failed.connect(self._report)
        self.workspace.instance_changed.connect(self._entitle)
        self._entitle()
        self.explore.transport.run_button.setFocus()
        if content is not None:
            self.opener.take(content)
        else:
            QTimer.singleShot(0, self, lambda: self.opener.open(files) if files else self._recall())

    @property
    def busy(self) -> bool:
        return self.workspace.busy or any(tab.busy for tab in self.pages.existing.values())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        for tab in self.pages.existing.values():
            tab.stop()
        self.workspace.stop_all()
        if self.workspace.blocked:  # The window stays alive, and says what it waits for.
            event.ignore()
            QTimer.singleShot(100, self, self.close)
            return
        self.appearance.remember()
        self.hide()
        for dialog in self.findChildren(QDialog):
            dialog.close()
        for tab in self.pages.existing.values():
            tab.shut_down()
        self.workspace.shut_down()

    def _entitle(self) -> None:
        self.setWindowTitle(f"{self.workspace.instance.title} – subviz".replace("[*]", "[*][*]"))

    def _report(self, error: Exception) -> None:
        self.explore.notice("")
        report_exception(self, error)

    def _recall(self) -> None:
        """The last plan is mentioned once, for whoever closed the window without saving it."""
        preferences = self.workspace.preferences
        for kept in self.workspace.kept_plans.entries()[:1]:
            if kept.path.name > preferences.get("mentioned", ""):
                preferences.set("mentioned", kept.path.name)
                self.workspace.noticed.emit(f"Your plan “{kept.instance[:30]}” is under File ▸ Kept plans.")
        self._offer_unfinished()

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
