"""The answer, its picture, and the findings around it. It works whenever it is in sight and something has changed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCursor, QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from subviz.explaining.numbers import counted
from subviz.files.report import write_assignments
from subviz.files.writing import write_bytes
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.file_dialogs import ask_to_open, ask_to_save
from subviz.gui.kit.widgets import GAP, STRETCH, Line, action, button, column, holder, label, row, splitter, tool
from subviz.gui.plan.inquiry import Inquiry
from subviz.gui.plan.maps import PlanMap
from subviz.gui.plan.printing import paint_report
from subviz.gui.plan.site_panel import SitePanel
from subviz.gui.plan.worker import PlanWorker
from subviz.gui.workspace.instance_panel import InstancePanel
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.panels import side_panel
from subviz.gui.workspace.site_menu import site_menu
from subviz.gui.workspace.workspace import Workspace
from subviz.planning import findings, summaries
from subviz.planning.geojson import as_geojson
from subviz.planning.outcome import Plan
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.objectives.function.oracle import ABSENT
from subviz.problem.types import Floats2
from subviz.readers.containers.source import read_outlines


class PlanTab(QWidget):
    proof_wanted = Signal(object)
    """The run."""

    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__()
        self._workspace, self.worker, instance = workspace, PlanWorker(workspace), workspace.instance
        self.picked: Choice | None = None
        """Another set than the answer, which the user is looking at."""
        self._stale, self._notice, self._drawn = True, "", object()
        self._outlines: tuple[object, list[Floats2]] = (None, [])
        self.sites, self.inquiry = SitePanel(workspace), Inquiry()
        self.side = side_panel(InstancePanel(workspace, opener).hold_still(), self.sites)
        self.side.setFixedWidth(usual := round(1.22 * self.side.width()))
        self.sites.widened.connect(lambda more: self.side.setFixedWidth(usual + more))
        self.map, self.before = PlanMap(instance), PlanMap(instance, "Today's")
        self.map_card = FigureCard({"Plan": self.map}, lambda: workspace.instance.title)
        self.before_card = FigureCard({"Today": self.before}, lambda: workspace.instance.title)
        self.outlines = tool("Outlines…", "Lay boundaries or roads from a GIS beneath the map", self._choose_outlines)
        self.map_card.header.insertWidget(2, self.outlines)
        self.headline, self.status, self.warning = (
            label(role="heading", wrap=True),
            Line(),
            label(role="warning", wrap=True),
        )
        self.back = tool("◂ Back to the answer", "", lambda: self._pick(None))
        self.back.setProperty("role", "link")
        self.own: Instance | None = None
        """The user's latest table, to come back to after an example or a lesson."""
        self.resume = tool("", "", lambda: workspace.set_instance(self.own or workspace.instance))
        self.resume.setProperty("role", "link")
        self.stop_button = button("Stop", self._stop_or_go_on, "Keep what has been found, with its gaps")
        self.watch = button("Watch the proof", self._watch)
        self.export = QPushButton("Export  ")
        self.export.setProperty("role", "primary")
        self.exports = QMenu(self)
        self._as_geojson = action(self, "&GeoJSON…", self._geojson)
        self._as_csv = action(self, "&Assignments as CSV…", self._assignments)
        self.exports.addActions([action(self, "&Report as HTML or PDF…", self._report), self._as_geojson, self._as_csv])
        self.export.setMenu(self.exports)
        words = column(self.warning, self.headline, row(self.status, self.back, self.resume), spacing=2)
        top = row(words, column(row(self.stop_button, self.watch, self.export), STRETCH), margin=8, spacing=12)
        top.setStretch(0, 1)
        self._maps = splitter("plan maps", Qt.Orientation.Horizontal, (self.before_card, 50), (self.map_card, 50))
        middle = column(
            holder(top, "card"), splitter("plan", Qt.Orientation.Horizontal, (self._maps, 57), (self.inquiry, 43))
        )
        middle.setStretch(1, 1)
        layout = row(self.side, middle, margin=GAP)
        layout.setStretch(1, 1)
        self.setLayout(layout)

        self._soon = QTimer(self, singleShot=True, interval=60)
        self._soon.timeout.connect(self._start)
        for signal in (workspace.instance_changed, self.sites.today_changed, self.inquiry.asked):
            signal.connect(self._ask_anew)
        for picture in (self.map, self.before):
            picture.site_clicked.connect(self._offer_marks)
        self.worker.changed.connect(self._refresh)
        self.inquiry.turned.connect(self._refresh)
        self.inquiry.chosen.connect(self._pick)

    @property
    def busy(self) -> bool:
        return self.worker.busy or self._soon.isActive()

    def stop(self) -> None:
        self.worker.stop()

    def shut_down(self) -> None:
        self._soon.stop()
        self.worker.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._start()

    def _ask_anew(self) -> None:
        self._stale, self.picked, self._notice = True, None, ""
        self.own = self._workspace.instance if self.own and self.own.data is self._workspace.instance.data else self.own
        self.worker.drop(
            keep_plan=self.worker.plan is not None and self.worker.plan.instance is self._workspace.instance
        )
        if self.isVisible():
            self._soon.start()

    def _start(self) -> None:
        self._stale, instance = False, self._workspace.instance
        if instance.data.computable:
            self.worker.start(self.inquiry.brief(instance, self.sites.today))
        self._refresh()

    def _watch(self) -> None:
        if self.worker.plan:
            self.proof_wanted.emit(self.worker.plan.run)

    def _stop_or_go_on(self) -> None:
        self.worker.stop() if self.worker.planner else self._start()

    def _pick(self, choice: Choice | None) -> None:
        plan = self.worker.plan
        self.picked = None if plan and choice and choice.chosen == plan.answer.chosen else choice
        self._refresh()

    def _refresh(self) -> None:
        plan, planner, instance, today = (
            self.worker.plan,
            self.worker.planner,
            self._workspace.instance,
            self.sites.today,
        )
        shown = self.picked or (plan.answer if plan else None)
        doing = (
            "Compiling the solver. This happens once."
            if self._workspace.warmup.compiling
            else planner.doing
            if planner
            else ""
        )
        self.warning.setText(" ".join(instance.warnings))
        self.warning.setVisible(bool(instance.warnings))
        self.headline.setText(
            summaries.headline(instance, shown)
            if shown
            else doing or (ABSENT if not instance.data.computable else "Working on it…" if self._stale else "Stopped.")
        )
        self.status.setText(self._notice or (f"{self._standing(plan)} {doing}" if plan else ""))
        self.resume.setVisible(self.own is not None and self.own is not instance)
        self.resume.setText(f"◂ Back to {self.own.title[:30] if self.own else ''}".replace("&", "&&"))
        self.back.setVisible(self.picked is not None)
        self.stop_button.setText("Stop" if planner else "Try again")
        self.stop_button.setVisible(
            planner is not None
            or (instance.data.computable and not self._stale and (not plan or plan.stop_reason != "completed"))
        )
        self.watch.setEnabled(plan is not None and not plan.restricted)
        self.watch.setToolTip(
            "With a limit on moves, the proof is many searches"
            if plan and plan.restricted
            else "Open the run in Explore"
        )
        self.export.setEnabled(plan is not None)
        self.exports.setEnabled(plan is not None)
        self.outlines.setVisible(instance.mapped)
        self._as_geojson.setEnabled(instance.mapped)
        self._as_csv.setEnabled(bool(instance.m))
        self.inquiry.show_plan(plan, shown, "Working on it…" if planner else "")
        both, chosen = bool(today) and self.inquiry.page is self.inquiry.today, shown.chosen if shown else ()
        outlines = self._outlines[1] if self._outlines[0] is instance.places else []
        self.before_card.setVisible(both)
        if self._drawn != (drawn := (instance, chosen, today, both, id(outlines) if outlines else 0)):
            self._drawn = drawn
            self.map.show_set(instance, chosen, () if both else today, outlines)
            self.before.show_set(instance, today if both else (), (), outlines)
            self.map_card.entitle(
                self.map, f"Plan: {counted(len(chosen), instance.data.words.site)}" if chosen else "Plan"
            )
            self.sites.show_chosen(chosen)
            self._orient(instance.places is None or bool(np.less(*np.ptp(instance.places.clients, axis=0)[::-1])))

    def _orient(self, wide: bool) -> None:
        """Two wide pictures go one above the other."""
        self._maps.setOrientation(Qt.Orientation.Vertical if wide else Qt.Orientation.Horizontal)

    def _standing(self, plan: Plan) -> str:
        if self.picked:
            return "This is the set of the row that you picked, and not the answer."
        return f"{summaries.verdict(plan)} {findings.fewer(plan)}".rstrip()

    def _offer_marks(self, site: int) -> None:
        menu = site_menu(self, self._workspace, site)
        menu.addSeparator()
        menu.addAction(
            action(menu, "Open today", partial(self.sites.toggle_today, site), checked=site in self.sites.today)
        )
        menu.popup(QCursor.pos())

    def _choose_outlines(self) -> None:
        places = self._workspace.instance.places

        def lay(outlines: list[Floats2]) -> None:
            self._outlines = places, outlines
            self._refresh()

        for path in ask_to_open(
            self, "Open outlines", "GIS files (*.geojson *.json *.gpkg *.shp *.zip);;All files (*)"
        )[:1]:
            self._workspace.in_background(lambda path=path: [each.points for each in read_outlines(path, places)], lay)  # type: ignore[misc]

    def _report(self) -> None:
        if (plan := self.worker.plan) and (
            path := ask_to_save(self, "Export the report", plan.instance.title, "Web page (*.html);;PDF (*.pdf)")
        ):
            asked = replace(plan, brief=replace(plan.brief, within=self.inquiry.within))
            self._write(path, partial(write_bytes, path, paint_report(asked, path.suffix, self.map.map.outlines)))

    def _geojson(self) -> None:
        if (plan := self.worker.plan) and (
            path := ask_to_save(self, "Export the plan", plan.instance.title, "GeoJSON (*.geojson)")
        ):
            chosen = (self.picked or plan.answer).chosen
            self._write(path, lambda: write_bytes(path, as_geojson(plan.instance, chosen, plan.brief.baseline)))

    def _assignments(self) -> None:
        if (plan := self.worker.plan) and (
            path := ask_to_save(self, "Export each client's site", plan.instance.title, "CSV (*.csv)")
        ):
            self._write(path, partial(write_assignments, path, plan.instance, (self.picked or plan.answer).chosen))

    def _write(self, path: Path, write: Callable[[], None]) -> None:
        self._workspace.in_background(
            write, lambda _: self.notice(f"Saved {path.name} in {path.parent.name or path.parent}.")
        )

    def notice(self, text: str) -> None:
        self._notice = text
        self._refresh()
        if text:
            QTimer.singleShot(6000, self, lambda: self.notice(""))
