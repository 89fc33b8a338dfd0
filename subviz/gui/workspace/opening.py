"""Getting an instance or a run into the window: from a file, an example or a generator."""

from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from subviz.files.document import parse
from subviz.files.folders import example_paths
from subviz.files.store import instance_or_run, own_document
from subviz.gui.kit.file_dialogs import ask_to_open
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import action
from subviz.gui.workspace.workspace import Workspace
from subviz.planning import plan_json
from subviz.planning.outcome import Plan
from subviz.problem.instance import Instance
from subviz.readers.disk import PathLike
from subviz.runs.run import Run
from subviz.runs.timeline import Timeline
from subviz.runs.warmup import kernels_for

Content = Instance | Timeline | Plan | None
"""None is a file that is not ours."""
_RECENT, _KEPT_PLANS = 10, 20
FILTERS = (
    "All files (*);;subviz files (*.json);;Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.parquet *.npy *.gz *.zip);;"
    "Points, graphs and routing matrices (*.geojson *.gpkg *.shp *.zip *.json *.tsp *.edges *.mtx);;Methods (*.py)"
)


class Opener(QObject):
    instance_opened = Signal(object)
    plan_opened = Signal(object)
    table_met = Signal(object)
    """The paths of files that are not ours, about which the user must be asked. The largest comes first."""
    generator_wanted = Signal()
    runs_opened = Signal(list)
    """Their timelines."""
    other_opened = Signal(object)
    """The path of a lesson or of a study's folder."""

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace

    def choose_files(self) -> None:
        self.open(ask_to_open(self._window, "Open a table, a plan, an instance or saved runs", FILTERS))

    def choose_method(self) -> None:
        self.open(ask_to_open(self._window, "Add a method", "Python (*.py)"))

    def open(self, paths: Sequence[PathLike], *, remember: bool = True) -> None:
        """Several runs open together, to be compared."""
        files = []
        for path in map(Path, paths):
            if path.suffix == ".py":
                self._workspace.methods.add(path)
                self.remember(path)
            elif (
                path.suffix == ".toml"
                or path.is_dir()
                or (path.name == "study.json" and (path.parent / "results.csv").exists())
            ):
                self.other_opened.emit(path)
            else:
                files.append(path)
        if files:
            self._workspace.noticed.emit(f"Opening {', '.join(path.name for path in files)}…")
            self._workspace.in_background(partial(self.read, files), partial(self._deliver, files, remember))

    def read(self, paths: Sequence[Path]) -> list[Content]:
        """For a thread."""
        return list(map(self._read, paths))

    def _read(self, path: Path) -> Content:
        if (parsed := own_document(path)) is None:
            return None
        if parsed["format"] == plan_json.FORMAT:
            return plan_json.plan_in(parsed, path)
        # Checking a run needs the kernels, and they must not be compiled in this process.
        content = instance_or_run(parsed, path, before_run=self._wait_for_kernels)
        return Timeline.of(content) if isinstance(content, Run) else content

    def take(self, content: Instance | Run) -> None:
        """From a script."""
        instance = content if isinstance(content, Instance) else content.instance
        self.instance_opened.emit(instance)
        if isinstance(content, Run):

            def index() -> list[Timeline]:
                self._wait_for_kernels(instance)
                return [Timeline.of(content)]

            self._workspace.in_background(index, self.runs_opened.emit)

    def _wait_for_kernels(self, instance: Instance) -> None:
        self._workspace.warmup.wait(kernels_for(instance))

    def examples_menu(self, menu: QMenu) -> QMenu:
        menu.setToolTipsVisible(True)
        for path, name, notes in _examples():
            entry = action(menu, name, partial(self.open, [path], remember=False))
            entry.setToolTip(plain_tip(notes))
            menu.addAction(entry)
        return menu

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._workspace.preferences.get_list("recent", str):
            menu.addAction(action(menu, path.replace("&", "&&"), partial(self.open, [path])))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def fill_kept_plans(self, menu: QMenu) -> None:
        menu.clear()
        newest = {kept[2:]: kept for kept in reversed(self._workspace.kept_plans.entries())}
        for kept in sorted(newest.values(), reverse=True)[:_KEPT_PLANS]:
            text = f"{kept.instance[:40]}: {kept.headline[:110]}".replace("&", "&&")
            menu.addAction(action(menu, text, partial(self.open, [kept.path], remember=False)))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def remember(self, path: Path) -> None:
        preferences = self._workspace.preferences
        recent = dict.fromkeys([str(path.resolve()), *preferences.get_list("recent", str)])
        preferences.set("recent", list(recent)[:_RECENT])
        preferences.save()

    def _deliver(self, paths: list[Path], remember: bool, contents: list[Content]) -> None:
        self._workspace.noticed.emit("")
        for path, content in zip(paths, contents, strict=True):
            if isinstance(content, Instance):
                self.instance_opened.emit(content)
            elif isinstance(content, Plan):
                self.plan_opened.emit(content)
            if remember:
                self.remember(path)
        if timelines := [content for content in contents if isinstance(content, Timeline)]:
            self.runs_opened.emit(timelines)
        elif None in contents:
            tables = [path for path, content in zip(paths, contents, strict=True) if content is None]
            self.table_met.emit(sorted(tables, key=lambda path: -path.stat().st_size if path.exists() else 0))


def stories() -> list[str]:
    return [notes for *_, notes in _examples()]


@cache
def _examples() -> list[tuple[Path, str, str]]:
    documents = {path: parse(path.read_bytes()) for path in example_paths()}
    return [(path, document["name"], " ".join(document["notes"])) for path, document in documents.items()]
