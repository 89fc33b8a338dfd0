"""Saving a plan, on request and unasked, and exporting the set in sight."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from time import thread_time

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QMenu, QWidget

from subviz.files.kept import Kept
from subviz.files.report import write_assignments
from subviz.files.writing import write_bytes
from subviz.gui.kit.file_dialogs import ask_to_save
from subviz.gui.kit.tasks import Tasks
from subviz.gui.kit.widgets import action
from subviz.gui.plan.printing import paint_report
from subviz.gui.views.map_layers import SiteColours
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.workspace import Workspace
from subviz.planning import save, summaries
from subviz.planning import wording as say
from subviz.planning.geojson import as_geojson
from subviz.planning.outcome import Plan
from subviz.planning.service import trips
from subviz.problem.errors import InputError
from subviz.problem.service import UNSERVED

_SOONEST = 1.0


class Exports(QMenu):
    noticed = Signal(str)

    def __init__(self, parent: QWidget, workspace: Workspace, opener: Opener) -> None:
        super().__init__(parent)
        self._tab, self._workspace, self._opener = parent, workspace, opener
        self._plan: Plan | None = None
        self._colours = SiteColours()
        self._geojson, self._csv = (
            action(self, "&GeoJSON…", self.geojson),
            action(self, "&Assignments as CSV…", self.assignments),
        )
        self._whole = action(self, "The whole &plan, to open again…", self.save)
        self.addActions([action(self, "&Report as PDF or HTML…", self.report), self._csv, self._geojson, self._whole])

    def offer(self, plan: Plan | None, colours: SiteColours) -> None:
        self._plan, self._colours = plan, colours
        self.setEnabled(plan is not None)
        self._geojson.setEnabled(bool(plan and plan.instance.mapped))
        for entry in (self._csv, self._whole):
            entry.setEnabled(bool(plan and plan.instance.m))

    def save(self) -> None:
        if not (plan := self._plan):
            self.noticed.emit("There is no plan to save yet.")
        elif path := ask_to_save(self._tab, "Save the plan", f"{plan.instance.title}-plan", "subviz plan (*.json)"):
            self._write(path, partial(save, plan, path), "the whole plan")

    def report(self) -> None:
        if (plan := self._plan) and (path := self._ask(plan, "PDF (*.pdf);;Web page (*.html)")):
            self._write(
                path, partial(write_bytes, path, paint_report(plan, path.suffix, self._colours)), summaries.which(plan)
            )

    def geojson(self) -> None:
        if (plan := self._plan) and (path := self._ask(plan, "GeoJSON (*.geojson)")):
            content = partial(as_geojson, plan.instance, plan.shown.chosen, plan.brief.baseline, summaries.which(plan))
            self._write(path, lambda: write_bytes(path, content()), summaries.which(plan))

    def assignments(self) -> None:
        if (plan := self._plan) and (path := self._ask(plan, "CSV (*.csv)")):
            self._write(path, partial(_write_assignments, path, plan), summaries.which(plan))

    def _ask(self, plan: Plan, filters: str) -> Path | None:
        name = (
            f"{plan.picked.table} {plan.picked.number:.12g}" if plan.picked else summaries.aim_name(plan.brief).lower()
        )
        return ask_to_save(self._tab, f"Export {summaries.which(plan)}", f"{plan.instance.title} {name}", filters)

    def _write(self, path: Path, write: Callable[[], None], what: str) -> None:
        def done(_: None) -> None:
            self.noticed.emit(f"Saved {path.name} in {path.parent.name or path.parent}: {what}.")
            if path.suffix == ".json":
                self._opener.remember(path)

        self._workspace.in_background(write, done)


def _write_assignments(path: Path, plan: Plan) -> None:
    """Under a radius, it also has the nearest site of those who are not covered."""
    instance, chosen = plan.instance, plan.shown.chosen
    more: dict[str, list[str | float | None]] = {}
    if instance.data.travel and not instance.data.minimizing:
        service = trips(instance, chosen)
        more["nearest"] = [None if site == UNSERVED else instance.sites[site] for site in service.site.tolist()]
        more["cost"] = [cost if cost < math.inf else None for cost in service.amount.tolist()]
    write_assignments(path, instance, chosen, **more, plan=[say.capital(summaries.which(plan))] * instance.m)


class Keeper(QObject):
    """Keeps the latest plan on each table. A slow save waits longer for the next."""

    noticed = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._files, self._tasks = workspace.kept_plans, Tasks(self)
        self._path, self._waiting, self._latest = self._files.new_path(), dict[Path, Plan](), object()
        self._timer = QTimer(self, singleShot=True, interval=round(1000 * _SOONEST))
        self._timer.timeout.connect(self._keep)

    def begin(self, unchanged: Plan | None = None) -> None:
        """The next plan gets a file of its own, unless it is this one."""
        self._path, self._latest = self._files.new_path(), unchanged

    def note(self, plan: Plan | None) -> None:
        if plan and plan is not self._latest and plan.instance.m:
            self._latest = self._waiting[self._path] = plan
            if not self._timer.isActive():
                self._timer.start()

    def shut_down(self) -> None:
        self._timer.stop()
        self._tasks.wait()
        with suppress(InputError):
            self._write(self._waiting)

    def _keep(self) -> None:
        if self._tasks.busy:
            self._timer.start()
            return
        plans, self._waiting = self._waiting, {}
        self._tasks.start(partial(self._write, plans), self._timer.setInterval, self._fail)

    def _write(self, plans: dict[Path, Plan]) -> int:
        """Return the milliseconds to wait."""
        began = thread_time()
        for path, plan in plans.items():
            title = " ".join(plan.instance.title.split())
            self._files.put(
                Kept(path, plan.stop_reason, " ".join(summaries.which(plan).split()), title), partial(save, plan)
            )
        return round(1000 * max(_SOONEST, 20 * (thread_time() - began)))

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self.noticed.emit(f"The plan was not kept automatically. {error}")
