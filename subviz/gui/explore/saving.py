"""Saving and exporting what Explore shows."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PIL.Image import Image

from subviz.files.bip_export import write_reduced_bip
from subviz.files.report import write_assignments, write_curves
from subviz.files.store import save
from subviz.files.writing import write_bytes
from subviz.gui.explore.animation import film, write_gif
from subviz.gui.explore.tab import ExploreTab
from subviz.gui.explore.web_page import page_of_course, page_of_run
from subviz.gui.kit.file_dialogs import ask_to_save
from subviz.gui.kit.stepwise import Stepwise
from subviz.gui.workspace.workspace import Workspace
from subviz.runs.run import Run
from subviz.runs.state import State
from subviz.runs.timeline import Timeline


class Saver:
    def __init__(self, tab: ExploreTab, workspace: Workspace, remember: Callable[[Path], None]) -> None:
        self._tab, self._player, self._workspace, self._remember = tab, tab.player, workspace, remember

    @property
    def has_run(self) -> bool:
        return bool(self._player.timeline.run or (self._player.worker and State.at_end(self._player.timeline).best))

    def run(self) -> None:
        """A live run is saved as far as it has come."""
        if run := self._run():
            self._write("Save the run", self._name(), "subviz run (*.json)", partial(save, run))

    def instance(self) -> None:
        instance = self._workspace.instance
        self._write("Save the instance", instance.title, "subviz instance (*.json)", partial(save, instance))

    def assignments(self) -> None:
        state = self._player.state
        write = partial(write_assignments, instance=state.timeline.instance, selected=state.best)
        self._write("Export each client's site", f"{self._name()}-assignments", "CSV (*.csv)", write)

    def curves(self) -> None:
        if run := self._run():
            self._write("Export the curves", f"{self._name()}-curves", "CSV (*.csv)", partial(write_curves, run=run))

    def reduced_bip(self) -> None:
        write = partial(write_reduced_bip, self._player.state)
        self._write("Export the reduced BIP", self._name(), "LP (*.lp);;MPS (*.mps)", write)

    def replay(self) -> None:
        self._player.pause()
        if path := ask_to_save(self._tab, "Export the replay", self._name(), "Animated GIF (*.gif)"):
            frames = film(self._tab.board, self._player, self._workspace.landscape_worker)
            Stepwise(self._tab, "Filming the replay…", frames, partial(self._write_film, path))

    def web_page(self) -> None:
        """The lesson that is open, or else the run as far as it has come."""
        course, timeline, run = self._tab.lesson.course, self._player.timeline, self._run()
        if path := ask_to_save(self._tab, "Export a web page", course.title or self._name(), "Web page (*.html)"):
            timeline = Timeline.of(run) if run and run is not timeline.run else timeline
            page = page_of_course(course) if course.moments else page_of_run(timeline)
            self._player.pause()
            Stepwise(self._tab, "Painting the page…", page, partial(self._write_page, path))

    def _run(self) -> Run | None:
        return self._player.worker.session.snapshot(2**31) if self._player.worker else self._player.timeline.run

    def _write_page(self, path: Path, page: bytes) -> None:
        self._in_background(lambda to: write_bytes(to, page), path)

    def _write_film(self, path: Path, frames: list[Image]) -> None:
        if frames:
            self._in_background(partial(write_gif, frames), path)

    def _name(self) -> str:
        timeline = self._player.timeline
        return f"{timeline.instance.title}-{timeline.settings.algorithm}"

    def _write(self, title: str, name: str, filters: str, write: Callable[[Path], None]) -> None:
        if path := ask_to_save(self._tab, title, name, filters):
            self._in_background(write, path)

    def _in_background(self, write: Callable[[Path], None], path: Path) -> None:
        def done(_: None) -> None:
            self._tab.notice(f"Saved {path.name} in {path.parent.name or path.parent}.")
            if path.suffix == ".json":
                self._remember(path)

        self._tab.notice(f"Saving {path.name}…")
        self._workspace.in_background(partial(write, path), done)
