"""Saving and exporting what Explore shows."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PIL.Image import Image

from subviz.files.bip_export import write_reduced_bip
from subviz.files.report import write_assignments
from subviz.files.store import save
from subviz.files.writing import write_bytes
from subviz.gui.explore.animation import film, write_gif
from subviz.gui.explore.tab import ExploreTab
from subviz.gui.explore.web_page import page_of_course, page_of_run
from subviz.gui.kit.file_dialogs import ask_to_save
from subviz.gui.kit.messages import tell
from subviz.gui.kit.stepwise import Stepwise
from subviz.gui.workspace.workspace import Workspace
from subviz.runs.timeline import Timeline


class Saver:
    def __init__(self, tab: ExploreTab, workspace: Workspace, remember: Callable[[Path], None]) -> None:
        self._tab, self._player, self._workspace, self._remember = tab, tab.player, workspace, remember

    def run(self) -> None:
        """A live run is saved as far as it has come."""
        worker = self._player.worker
        run = worker.session.snapshot(2**31) if worker else self._player.timeline.run
        if self._have(run, "There is no run to save yet. Press Run first.") and run:
            self._write("Save the run", self._name(), "subviz run (*.json)", partial(save, run))

    def instance(self) -> None:
        instance = self._workspace.instance
        self._write("Save the instance", instance.title, "subviz instance (*.json)", partial(save, instance))

    def assignments(self) -> None:
        state = self._player.state
        if self._have(state.best, "No sites have been chosen at this step. Press Run first."):
            write = partial(write_assignments, instance=state.timeline.instance, selected=state.best)
            self._write("Export each client's site", f"{self._name()}-assignments", "CSV (*.csv)", write)

    def reduced_bip(self) -> None:
        state = self._player.state
        if self._have(state.pool_size, "There is no constraint at this step. Run CG, ICG, BB-ICG or BB-ICG+ first."):
            self._write(
                "Export the reduced BIP", self._name(), "LP (*.lp);;MPS (*.mps)", partial(write_reduced_bip, state)
            )

    def replay(self) -> None:
        if self._have(self._player.timeline.events, "There is no run to replay yet. Press Run first."):
            self._player.pause()
            if path := ask_to_save(self._tab, "Export the replay", self._name(), "Animated GIF (*.gif)"):
                frames = film(self._tab.board, self._player, self._workspace.landscape_worker)
                Stepwise(self._tab, "Filming the replay…", frames, partial(self._write_film, path))

    def web_page(self) -> None:
        """The lesson that is open, or else the run as far as it has come."""
        course, worker, timeline = self._tab.lesson.course, self._player.worker, self._player.timeline
        run = worker.session.snapshot(2**31) if worker else timeline.run
        if not self._have(course.moments or run, "There is no run to replay yet. Press Run first, or open a lesson."):
            return
        if path := ask_to_save(self._tab, "Export a web page", course.title or self._name(), "Web page (*.html)"):
            page = (
                page_of_course(course)
                if course.moments
                else page_of_run(Timeline.of(run) if run and worker else timeline)
            )
            self._player.pause()
            Stepwise(
                self._tab,
                "Painting the page…",
                page,
                lambda made: self._in_background(lambda to: write_bytes(to, made), path),
            )

    def _write_film(self, path: Path, frames: list[Image]) -> None:
        if frames:
            self._in_background(partial(write_gif, frames), path)

    def _name(self) -> str:
        timeline = self._player.timeline
        return f"{timeline.instance.title}-{timeline.settings.algorithm}"

    def _have(self, something: object, otherwise: str) -> bool:
        if not something:
            tell(self._tab, otherwise)
        return bool(something)

    def _write(self, title: str, name: str, filters: str, write: Callable[[Path], None]) -> None:
        if path := ask_to_save(self._tab, title, name, filters):
            self._in_background(write, path)

    def _in_background(self, write: Callable[[Path], None], path: Path) -> None:
        def done(_: None) -> None:
            self._tab.notice(f"Saved {path}")
            if path.suffix == ".json":
                self._remember(path)

        self._tab.notice(f"Saving {path.name}…")
        self._workspace.in_background(partial(write, path), done)
