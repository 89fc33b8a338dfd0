"""The Explore tab, which wires the player to the views and the controls."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCursor, QKeyEvent
from PySide6.QtWidgets import QWidget

from subviz.algorithms.catalog import CATALOG, fastest_exact
from subviz.algorithms.core.events import NO_NODE
from subviz.algorithms.core.threads import cores
from subviz.explaining.results import task
from subviz.files.lessons import bundled_lessons
from subviz.gui.explore.board import Board
from subviz.gui.explore.lesson_bar import LessonBar
from subviz.gui.explore.method_bar import MethodBar
from subviz.gui.explore.player import Player
from subviz.gui.explore.side import AlgorithmPanel, RunsPanel
from subviz.gui.explore.steering_bar import SteeringBar
from subviz.gui.explore.strip import status_of
from subviz.gui.explore.transport import Transport
from subviz.gui.explore.trial_page import TrialPage
from subviz.gui.kit import theme
from subviz.gui.kit.messages import ask, tell
from subviz.gui.kit.widgets import GAP, column, holder, row, tool
from subviz.gui.views.base import NOTHING, Selection
from subviz.gui.workspace.instance_panel import InstancePanel
from subviz.gui.workspace.opening import Opener
from subviz.gui.workspace.panels import side_panel
from subviz.gui.workspace.site_menu import site_menu
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.objectives.function.oracle import ABSENT
from subviz.problem.types import Subset
from subviz.runs.session import check_solvable
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline
from subviz.teaching.course import Course, Moment
from subviz.teaching.trial import Trial

T = TypeVar("T")
_NOTICE_SECONDS = 6


class ExploreTab(QWidget):
    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__()
        self._workspace, self._notice = workspace, ""
        self.instance_panel, self.algorithm_panel = InstancePanel(workspace, opener), AlgorithmPanel(workspace.methods)
        self.runs_panel = RunsPanel(workspace, opener)
        self.side = side_panel(self.instance_panel, self.algorithm_panel, self.runs_panel)
        self.player = Player(workspace, self.algorithm_panel.options.settings())
        self.lesson, self.board = LessonBar(), Board(self.player.state, workspace.landscape_worker)
        self.transport = Transport(self.player, self.begin, self.notice)
        self.invitation = tool("New here? Take the first lesson ▸", "The Learn menu has them all", self._first_lesson)
        self.invitation.setProperty("role", "link")
        self.board.status_row.addWidget(self.invitation)
        self.steering = SteeringBar(self.player)
        self.method_bar = MethodBar(self.player, workspace.methods)
        self.trial: TrialPage | None = None
        self._middle = middle = column(self.lesson, self.steering, self.method_bar, self.board)
        middle.setStretch(3, 1)
        self._aside = holder(row(self.side))
        upper = row(self._aside, middle)
        upper.setStretch(1, 1)
        self.setLayout(column(upper, self.transport, margin=GAP))

        self._notice_timer = QTimer(self, singleShot=True, interval=1000 * _NOTICE_SECONDS)
        self._notice_timer.timeout.connect(lambda: self.notice(""))
        self._warmup_timer = QTimer(self, interval=200)
        self._warmup_timer.timeout.connect(self._watch_warmup)
        self._warmup_timer.start()
        theme.changed.connect(self._refresh)
        workspace.noticed.connect(self.notice)
        workspace.instance_changed.connect(self._follow_instance)
        self.algorithm_panel.algorithm.activated.connect(self.clear)
        self.player.changed.connect(self._refresh)
        self.player.finished.connect(self._show_result)
        self.player.finished.connect(self.runs_panel.refresh)
        self.board.sought.connect(self.player.seek)
        self.board.picked.connect(self._pick)
        self.board.site_clicked.connect(self._offer_what_if)
        self.board.bar_clicked.connect(self._answer_with)
        self.board.set_clicked.connect(self.steering.choose)
        self.method_bar.fault_wanted.connect(self._show_fault)
        workspace.methods.changed.connect(self._refresh)
        workspace.methods.added.connect(self._take_up)
        workspace.methods.reloaded.connect(self._run_anew)
        self.steering.closed.connect(self.clear)
        self.lesson.ended.connect(self._leave_lesson)
        self.lesson.turned.connect(self._show_moment)
        self.lesson.reply.toggled.connect(self.player.changed)
        self.clear()

    def clear(self) -> None:
        """Show the instance and the chosen algorithm, ready to run."""
        self.leave()
        self.player.show(Timeline(self._workspace.instance, Settings.of((self.algorithm_panel.algorithm.entry, {}))))
        self.board.show_the_instance()

    def leave(self) -> None:
        """End a lesson or a trial."""
        self.lesson.end()
        self.board.unstage()
        if self.trial:
            self.trial.deleteLater()
            self.trial.hide()
            self.trial = None
            self.board.show()
            self.transport.show()
            self.transport.run_button.setFocus()

    def begin(
        self,
        *,
        stepping: bool = False,
        hurry_to: str | None = None,
        insist: bool = False,
        steered: bool = False,
        given: Subset = (),
    ) -> None:
        instance = self._workspace.instance
        try:
            settings = replace(self.algorithm_panel.options.settings(), steered=steered, given=given, threads=cores())
            check_solvable(instance, settings)
        except InputError as error:
            tell(self, str(error))
            return
        room, algorithm = instance.allowed.room(), settings.entry
        if not insist and algorithm.is_out_of_depth(len(room.sites), room.picks):
            fastest = CATALOG[fastest_exact(instance.data)].title
            question = (
                f"Choosing {task(instance)} is far beyond what {algorithm.title} was made for, "
                f"and it may never finish. The {fastest} method reaches much further."
            )
            anyway = partial(
                self.begin, stepping=stepping, hurry_to=hurry_to, insist=True, steered=steered, given=given
            )
            switch = partial(self._begin_fastest, anyway)
            ask(self, question, {f"Use {fastest}": switch, f"Run {algorithm.title} anyway": anyway})
            return
        self.leave()
        self.notice("")
        self.player.start(settings, stepping=stepping, hurry_to=hurry_to)
        self.board.show_the_instance()
        # Whoever keeps, excludes or brings named sites is looking at the map.
        if not (instance.places and algorithm.name == fastest_exact(instance.data)):
            self.board.show_the_work()
        if steered:
            self.board.show_the_choice(algorithm.steered_by)
        if self.board.view("result").as_widget.isVisible():
            self.board.bring_forward("steps")

    def try_a_set(self) -> None:
        instance = self._workspace.instance
        if instance.data.computable:
            self._prepare("your set", partial(Trial.on, instance), self._open_trial)
        else:
            tell(self, ABSENT)

    def show_run(self, timeline: Timeline, cursor: int | None = None) -> None:
        self.player.show(timeline, cursor)
        self._adopt(timeline.instance, timeline.settings)
        self.board.show_the_work()
        self._show_fault()

    def run_again(self, instance: Instance, settings: Settings) -> None:
        self._adopt(instance, settings)
        self.leave()
        self.player.start(settings)
        self.board.show_the_work()

    def _adopt(self, instance: Instance, settings: Settings) -> None:
        self._workspace.set_instance(instance)
        # Another run's time limit would cut the user's next one short, from behind the folded options.
        options = self.algorithm_panel.options
        options.show_settings(replace(settings, time_limit=options.time_limit.value() or None))
        varied = replace(settings, steered=False, given=()).label != settings.entry.title
        if varied and not self.algorithm_panel.unfold.isChecked():
            self.algorithm_panel.unfold.click()  # Its options stay for the next run, so they must be seen.

    def teach(self, title: str, perform: Callable[[], Course]) -> None:
        self._workspace.preferences.set("lessons", 1)
        self._prepare(f"“{title}”", perform, self._open_course)

    def _prepare(self, what: str, work: Callable[[], T], done: Callable[[T], None]) -> None:
        def warmly() -> T:
            self._workspace.warm_up()
            return work()

        self.notice(f"Preparing {what}…")
        self._workspace.in_background(warmly, done)

    def _open_course(self, course: Course) -> None:
        self.leave()
        self.lesson.begin(course)

    def _open_trial(self, trial: Trial) -> None:
        self.notice("")
        if trial.instance is self._workspace.instance:
            self.clear()
            self.trial = TrialPage(trial, self._workspace.landscape_worker)
            self.trial.closed.connect(self.leave)
            self.trial.proof_wanted.connect(self._prove_against)
            self.board.hide()
            self.transport.hide()
            self._middle.addWidget(self.trial, 1)
            self.trial.banner.reply.take_focus()

    def _prove_against(self, given: Subset) -> None:
        if self.algorithm_panel.algorithm.entry.exact:
            self.begin(given=given)
        else:
            self._begin_fastest(partial(self.begin, given=given))

    def toggle_counters(self) -> None:
        self._workspace.preferences.set("counters", int(not self.board.figures.with_all))
        self._refresh()
        self.board.figures.redraw()

    def notice(self, text: str) -> None:
        self._notice = text
        self._notice_timer.start()
        self._refresh()

    @property
    def busy(self) -> bool:
        return self.player.replaying

    def stop(self) -> None:
        self.player.stop()

    def shut_down(self) -> None:
        self._warmup_timer.stop()
        self.player.shut_down()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Space is no shortcut, so that a focused button or box still gets it."""
        if event.key() == Qt.Key.Key_Space:
            recorded = self.player.worker is None and self.player.timeline.events
            (self.transport.moves["play"] if recorded else self.transport.run_action).trigger()
        else:
            super().keyPressEvent(event)

    def _refresh(self) -> None:
        self.board.figures.with_all = bool(self._workspace.preferences.get("counters", 0))
        offer, asking = self.player.offer, self.lesson.question
        step, answer = offer.step if offer else "", tuple(self.lesson.reply.picks if asking and asking.size else ())
        self.board.show_state(self.player.state, self.player.selected._replace(step=step, answer=answer))
        newcomer = not (self._workspace.preferences.get("lessons", 0) or self.player.worker or self.lesson.moments)
        self.invitation.setVisible(newcomer and not self.player.timeline.events)
        self.board.status.setText(
            self._notice or self.lesson.hint or status_of(self.player, self._workspace.warmup.compiling)
        )
        self.transport.refresh()
        self.steering.refresh()
        self.method_bar.refresh()
        self.board.expect(offer.kind if offer else "site" if asking else None)

    def _watch_warmup(self) -> None:
        """The first call, which comes once the window is up, starts it."""
        if self._workspace.warm_up(0):
            self._warmup_timer.stop()
        self._refresh()

    def _follow_instance(self) -> None:
        self._warmup_timer.start()
        self.algorithm_panel.algorithm.suit(self._workspace.instance.data)
        if self._workspace.instance is not self.player.timeline.instance:
            self.clear()

    def _begin_fastest(self, begin: Callable[[], None]) -> None:
        self.algorithm_panel.choose(fastest_exact(self._workspace.instance.data))
        begin()

    def _show_result(self) -> None:
        if self.steering.isVisible():  # Its list had the focus, and is about to go.
            self.transport.run_button.setFocus()
            self.board.unstage()
        if self.player.at_end and self.player.timeline.run and self.board.view("steps").as_widget.isVisible():
            self.board.bring_forward("result")
        self._show_fault()

    def _show_fault(self) -> None:
        """The step at which a refuted bound was claimed, with the set that beats it."""
        if fault := self.player.timeline.fault:
            self.player.seek(fault[0])
            self.board.bring_forward("steps")
            self.board.bring_forward("landscape" if fault[1].node == NO_NODE else "search")
            self.board.panels[2].bring_forward("instance")

    def _take_up(self, key: str) -> None:
        self.algorithm_panel.choose(key)
        self.clear()
        self.notice(f"Added {key}. Press Run. From now on, saving its file runs it again.")

    def _run_anew(self, keys: list[str]) -> None:
        """A method's file has been saved."""
        if self.algorithm_panel.algorithm.currentData() in keys and not (self.lesson.moments or self.trial):
            self.begin(hurry_to="end") if self.isVisible() else self.clear()

    def _answer_with(self, site: int) -> bool:
        """Return whether a site was asked for."""
        if self.lesson.question:
            self.lesson.reply.toggle(site)
        elif (offer := self.player.offer) and offer.kind == "constraint":
            self.steering.reply.toggle(site)
        elif offer and offer.kind != "node":
            self.steering.choose((site,))
        return bool(self.lesson.question or self.player.offer or (self.player.worker and self.steering.isVisible()))

    def _pick(self, selection: Selection) -> None:
        if (offer := self.player.offer) and offer.kind == "node" and selection.node != NO_NODE:
            self.steering.choose((selection.node,))
            return
        self.player.select(selection)
        if selection != NOTHING:
            self.board.bring_forward("inspector")

    def _first_lesson(self) -> None:
        lesson = bundled_lessons()[0]
        self.teach(lesson.title, lesson.perform)

    def _show_moment(self, moment: Moment) -> None:
        """The timeline has only what the lesson has told so far, so no view can give the rest away."""
        whole, cursor = moment.state.timeline, moment.state.cursor
        self.notice("")
        told = self.player.timeline
        if whole.recording is not told.recording or (moment.question and len(told) > cursor + 1):
            self.show_run(whole.retold())
        self.player.timeline.tell(cursor)
        if cursor > max(self.player.cursor, 0) and not moment.question:
            self.player.replay(until=cursor)
        else:
            self.player.seek(cursor)
        self._aside.hide()
        self.transport.setHidden(moment.question is not None)
        self.board.stage(moment)
        self.board.bring_forward("steps")
        self._pick(Selection.of(moment))

    def _leave_lesson(self) -> None:
        if self._aside.isHidden():
            self._aside.show()
            self.transport.show()
            self.board.unstage()
            self.player.timeline.tell()
            self.player.seek(self.player.cursor)

    def _offer_what_if(self, site: int) -> None:
        if not self._answer_with(site):
            site_menu(self, self._workspace, site).popup(QCursor.pos())
