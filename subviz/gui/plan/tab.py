"""The answer, its picture, and the findings around it. It works whenever it is in sight and something has changed."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from textwrap import shorten

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCursor, QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from subviz.gui.kit.widgets import GAP, STRETCH, action, button, column, holder, label, row, splitter, tool
from subviz.gui.plan.aim_bar import AimBar
from subviz.gui.plan.exports import Exports, Keeper
from subviz.gui.plan.inquiry import Inquiry
from subviz.gui.plan.pictures import Pictures
from subviz.gui.plan.site_panel import SitePanel
from subviz.gui.plan.words_dialog import WordsDialog
from subviz.gui.plan.worker import PlanWorker
from subviz.gui.workspace.instance_panel import InstancePanel
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.panels import side_panel
from subviz.gui.workspace.site_menu import site_menu
from subviz.gui.workspace.workspace import Workspace
from subviz.planning import findings, summaries
from subviz.planning.brief import Brief
from subviz.planning.measures import knows
from subviz.planning.outcome import Plan, Row
from subviz.planning.wording import unbroken
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.objectives.function.oracle import ABSENT


class PlanTab(QWidget):
    proof_wanted = Signal(object)
    """The plan."""

    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__()
        self._workspace, self._opener = workspace, opener
        self.worker, self.keeper = PlanWorker(workspace), Keeper(workspace)
        self.plan: Plan | None = None
        """What was found, with all that the user has added to it."""
        self.picked: Row | None = None
        self.pinned: Plan | None = None
        self.own: Instance | Plan | None = None
        """The user's latest table, or the plan on it, to come back to after an example or a lesson."""
        self._sites, self._notice, self._parts, self._taking = workspace.instance.sites, "", object(), False
        self._brief: Brief | None = None
        """What the plan in sight, or the next one, answers."""
        self._due, self._earlier = True, workspace.kept_plans.entries()
        self.sites, self.inquiry, self.aim = SitePanel(workspace), Inquiry(), AimBar(self, workspace)
        self.pictures, self.exports = Pictures(workspace), Exports(self, workspace, opener)
        self.instance_panel = InstancePanel(workspace, opener).hold_still()
        self._lay_out()
        self._soon = QTimer(self, singleShot=True, interval=60)
        self._soon.timeout.connect(self._start)
        for signal in (workspace.instance_changed, self.sites.today_changed, self.inquiry.asked, self.aim.changed):
            signal.connect(self._ask_anew)
        for signal in (
            self.worker.changed,
            self.inquiry.turned,
            self.inquiry.limit.valueChanged,
            self.pictures.outlined,
        ):
            signal.connect(self._refresh)
        for picture in (self.pictures.map, self.pictures.before):
            picture.site_clicked.connect(self._offer_marks)
        for signal in (self.exports.noticed, self.keeper.noticed):
            signal.connect(self.notice)
        self.aim.limit.valueChanged.connect(self.inquiry.limit.setValue)
        self.inquiry.chosen.connect(self._pick)

    def _lay_out(self) -> None:
        self.side = side_panel(self.instance_panel, self.sites)
        self.side.setFixedWidth(usual := round(1.12 * self.side.width()))
        self.sites.widened.connect(lambda more: self.side.setFixedWidth(usual + more))
        self.headline, self.status, self.warning = (label(role=role, wrap=True) for role in ("heading", "", "warning"))
        self.back = tool("◂ Back to the answer", "", lambda: self._pick(None))
        self.resume = tool("", "", self._resume)
        for link in (self.back, self.resume):
            link.setProperty("role", "link")
        self.words = tool(
            "Words…", "Set the title, the unit, and the words for a site, a client and a weight", self._reword
        )
        self.pin = tool("Pin", "Keep this plan in sight, to set it beside the next", self._pin)
        self.swap = tool("Swap", "Go back to the pinned plan, and pin this one", self._swap)
        self.stop_button = button("Stop", self._stop_or_go_on, "Keep what has been found, with its gaps")
        self.watch = tool("Watch the proof", "Open the search in Explore", lambda: self.proof_wanted.emit(self.plan))
        self.export = QPushButton("Export  ")
        self.export.setProperty("role", "primary")
        self.export.setMenu(self.exports)
        aims = row(self.aim, STRETCH, self.pin, self.swap, self.words, self.export, spacing=4)
        links = column(self.stop_button, self.back, self.resume, self.watch, STRETCH, spacing=0)
        lower = row(column(self.warning, self.headline, self.status, STRETCH, spacing=2), links)
        lower.setStretch(0, 1)
        self._top = holder(column(aims, lower, margin=8, spacing=4), "card")
        middle = column(
            self._top, splitter("plan", Qt.Orientation.Horizontal, (self.pictures.splitter, 54), (self.inquiry, 46))
        )
        middle.setStretch(1, 1)
        layout = row(self.side, middle, margin=GAP)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    @property
    def busy(self) -> bool:
        return self.worker.busy or self._soon.isActive()

    def stop(self) -> None:
        self.worker.stop()

    def shut_down(self) -> None:
        self._soon.stop()
        self.worker.shut_down()
        self.keeper.note(self._assembled())
        self.keeper.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        if self._due:
            self._ask_anew()

    def take(self, plan: Plan) -> None:
        """Show a saved plan as it is. Nothing is searched until something is changed."""
        instance, brief = plan.table, plan.brief
        self._taking = True
        self._soon.stop()
        self.worker.drop()
        self._workspace.set_instance(instance)
        if self._sites != instance.sites:
            self.pictures.forget()
        self._sites, self.picked, self.pinned, self.pictures.outlines = (
            instance.sites,
            plan.picked,
            plan.pinned,
            plan.outlines,
        )
        self.sites.mark_today(brief.baseline)
        self.aim.restore(brief)
        self.inquiry.recall(brief, aim := self.aim.brief(instance))
        self._brief, self.worker.plan, self.own = self.inquiry.completed(aim, brief.baseline), plan, plan
        self._taking = self._due = False
        self.keeper.begin(self._assembled())
        if plan.pinned:
            self.inquiry.show_page(self.inquiry.today)
        self._refresh()

    def _ask_anew(self) -> None:
        """Out of sight it only notes that something has changed."""
        instance, before = self._workspace.instance, self._brief
        if self._taking:
            return
        if instance.sites is not self._sites:
            self._sites, self.pinned = instance.sites, None
            for forget in (
                self.keeper.begin,
                self.pictures.forget,
                self.inquiry.forget,
                partial(self.aim.restore, Brief(instance)),
            ):
                forget()
        self.aim.follow(instance)
        self._brief, obstacle = None, "" if instance.data.computable else ABSENT
        try:
            self._brief = None if obstacle else self.inquiry.completed(self.aim.brief(instance), self.sites.today)
        except InputError as error:
            obstacle = str(error)
        if not (before and self._brief and before.questions == self._brief.questions):
            self._due, self.picked, self._notice = self._brief is not None, None, ""
            self.worker.drop(keep_plan=bool(before and self._brief and before.problem == self._brief.problem))
            self.worker.obstacle = obstacle
        if self._due and self.isVisible():
            self._soon.start()
        self._refresh()

    def _start(self) -> None:
        self._due = False
        if self._brief:
            self.worker.start(self._brief)

    def _stop_or_go_on(self) -> None:
        self.worker.stop() if self.worker.planner else self._start()

    def _pick(self, picked: Row | None) -> None:
        self.picked = None if self.plan and picked and self.plan.is_answer(picked) else picked
        self._refresh()

    def _pin(self) -> None:
        self.pinned = None if self.pinned or not self.plan else replace(self.plan, outlines=())
        if self.pinned:
            self.inquiry.show_page(self.inquiry.today)
        self.notice(
            "Pinned. Now change the aim, or anything else, and the two plans stand side by side." * bool(self.pinned)
        )

    def _swap(self) -> None:
        if self.plan and self.plan.pinned:
            self.take(
                replace(
                    self.plan.pinned, pinned=replace(self.plan, pinned=None, outlines=()), outlines=self.plan.outlines
                )
            )
            self.keeper.begin()
            self._refresh()

    def _reword(self) -> None:
        WordsDialog(self.window(), self._workspace).open()

    def _resume(self) -> None:
        if isinstance(self.own, Plan):
            self.take(self.own)
        elif self.own:
            self._workspace.set_instance(self.own)
        else:
            self._opener.open(
                [kept.path for kept in self._earlier if kept.instance == self._elsewhere()][:1], remember=False
            )

    def _elsewhere(self) -> str:
        """The title of the user's own table, or else of the latest kept plan, unless that is in sight."""
        own, instance = self.own.instance if isinstance(self.own, Plan) else self.own, self._workspace.instance
        if own:
            return own.title * (own.sites is not instance.sites)
        return next((kept.instance for kept in self._earlier if kept.instance != instance.title), "")

    def _assembled(self) -> Plan | None:
        found, instance, outlines = self.worker.plan, self._workspace.instance, self.pictures.outlines
        if self._parts != (parts := (found, instance, self.picked, self.pinned, id(outlines), self.inquiry.within)):
            self._parts, self.plan = parts, None
            if found:
                within = self.inquiry.within if self.inquiry.within and knows(instance, self.inquiry.within) else None
                brief = found.brief if found.brief.target else replace(found.brief, within=within)
                picked = self.picked if self.picked and found.at(self.picked) else None
                pinned = self.pinned and self.pinned.worded_as(instance)
                self.plan = replace(found, brief=brief, picked=picked, pinned=pinned, outlines=outlines).worded_as(
                    instance
                )
        return self.plan

    def _refresh(self) -> None:
        if self._taking:
            return
        plan, planner, instance = self._assembled(), self.worker.planner, self._workspace.instance
        self.aim.plan = plan
        self.own = plan if plan and self.own and not self._elsewhere() else self.own
        self.keeper.note(plan)
        self._show_words(plan)
        self._show_buttons(plan)
        self.instance_panel.leave_open(self.aim.aim == "target")
        self.inquiry.entitle(self.inquiry.today, findings.BESIDE if self.pinned else findings.TODAY)
        self.inquiry.show_plan(
            plan, "Working on it…" if planner else f"Press {self.stop_button.text()} to work this out." * bool(plan)
        )
        self.pictures.show_plan(plan, self.sites.today, self.inquiry.page is self.inquiry.today)
        self.sites.show_chosen(plan.shown.chosen if plan else ())
        if plan and plan.brief.target and instance.budget is None and not (planner or self._due):
            with suppress(InputError):  # So the next aim is for a plan of that size.
                self._workspace.set_instance(instance.what_if(k=len(plan.answer.chosen)))

    def _show_words(self, plan: Plan | None) -> None:
        planner, warnings = self.worker.planner, self._workspace.instance.warnings
        doing = (
            "Compiling the solver. This happens once."
            if self._workspace.warmup.compiling
            else planner.doing
            if planner
            else ""
        )
        self.warning.setText(" ".join(warnings))
        self.warning.setVisible(bool(warnings))
        lead, _, rest = self.worker.obstacle.partition(". ")
        idle = f"{lead}{'.' * bool(rest)}" or doing or ("Working on it…" if self._due else "Stopped.")
        self.headline.setText(unbroken(summaries.recommendation(plan) if plan else idle))
        self.status.setText(
            self._notice or (f"{summaries.verdict(plan)} {summaries.fewer(plan) or doing}" if plan else rest)
        )
        self._top.setMinimumHeight(self.export.sizeHint().height() + 4 * self.fontMetrics().lineSpacing() + 26)

    def _show_buttons(self, plan: Plan | None) -> None:
        planner, brief, elsewhere = self.worker.planner, self._brief, self._elsewhere()
        self.resume.setVisible(bool(elsewhere))
        self.resume.setText(
            f"◂ Back to {shorten(elsewhere, 26, placeholder='…') if ' ' in elsewhere[:24] else elsewhere[:26]}".replace(
                "&", "&&"
            )
        )
        self.back.setVisible(bool(plan and plan.picked))
        complete = plan is not None and plan.stop_reason == "completed"
        whole = complete and plan is not None and bool(plan.sizes and plan.runners_up)
        self.stop_button.setText("Stop" if planner else "Find the rest" if complete else "Try again")
        self.stop_button.setVisible(bool(planner or (brief and not (self._due or whole or self.worker.obstacle))))
        single = plan is not None and (
            plan.run is not None or not (plan.brief.aimed or plan.brief.max_moves is not None)
        )
        self.watch.setVisible(single and not self.picked)
        self.pin.setText("Unpin" if self.pinned else "Pin")
        self.pin.setEnabled(bool(plan or self.pinned))
        self.swap.setVisible(bool(plan and plan.pinned))
        self.export.setEnabled(plan is not None)
        self.exports.offer(plan, self.pictures.colours)

    def _offer_marks(self, site: int) -> None:
        menu = site_menu(self, self._workspace, site)
        menu.addSeparator()
        menu.addAction(
            action(menu, "Open today", partial(self.sites.toggle_today, site), checked=site in self.sites.today)
        )
        menu.popup(QCursor.pos())

    def notice(self, text: str) -> None:
        self._notice = text
        self._refresh()
        if text:
            QTimer.singleShot(6000, self, lambda: self.notice("") if self._notice == text else None)
