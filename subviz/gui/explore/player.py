"""The cursor on a run, and the worker behind it while the run is live."""

from time import monotonic

from PySide6.QtCore import QObject, Signal

from subviz.algorithms.core.events import Event
from subviz.algorithms.core.steering import Answer, Offer
from subviz.gui.views.base import NOTHING, Selection
from subviz.gui.workspace.refresh_timer import RefreshTimer
from subviz.gui.workspace.worker import Worker
from subviz.gui.workspace.workspace import Workspace
from subviz.runs.settings import Settings
from subviz.runs.state import State
from subviz.runs.timeline import LANDMARKS, Timeline, is_landmark

FASTEST_PACE = 2000.0
"""Steps a second. Beyond this there is no limit."""
_WATCHABLE_SITES = 100
"""With more sites than this, the user wants an answer, and the automatic pace is unlimited."""


class Player(QObject):
    changed = Signal()
    finished = Signal()

    def __init__(self, workspace: Workspace, settings: Settings) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.timeline, self.cursor, self.selected = Timeline(workspace.instance, settings), -1, NOTHING
        self.worker: Worker | None = None
        self.live = True
        """The cursor follows the newest event."""
        self.speed: float | None = None
        """Steps a second, inf for no limit, or None for a pace that starts slowly and quickens."""
        self.pause_at: frozenset[str] = frozenset()
        self._hurrying_to: str | None = None
        self._replay: tuple[float, float, int | None] | None = None
        """While a replay goes on: the clock, the cursor with its fraction, and where it ends."""
        self._refresh_timer = RefreshTimer(self, self._beat, lambda: self.worker)

    @property
    def state(self) -> State:
        return State(self.timeline, self.cursor)

    @property
    def solving(self) -> bool:
        return self.worker is not None and not self.worker.control.paused and not self.worker.ended

    @property
    def replaying(self) -> bool:
        return self._replay is not None

    @property
    def at_end(self) -> bool:
        return self.cursor >= len(self.timeline) - 1

    @property
    def offer(self) -> Offer | None:
        """The choice that a steered run waits for, once the views have come to it."""
        offer = self.worker.control.offer if self.worker else None
        return offer if self.at_end and not self.timeline.behind else None

    def answer(self, answer: Answer | None, *, last: bool = False) -> None:
        if self.worker:
            self.worker.control.answer(answer, last=last)
            self.resume() if last else self.go_live()

    def pace(self, steps: int | None = None) -> float | None:
        steps = len(self.timeline) if steps is None else steps
        automatic = max(8.0, steps / 4) if self.timeline.instance.n <= _WATCHABLE_SITES else float("inf")
        pace = self.speed or automatic
        return pace if pace <= FASTEST_PACE else None

    def show(self, timeline: Timeline, cursor: int | None = None) -> None:
        """Leave the present run, which stops and is kept, for another."""
        if self.worker:
            self.worker.control.stop()
        self.worker, self._replay, self._hurrying_to = None, None, None
        self.timeline, self.selected = timeline, NOTHING
        self.seek(len(timeline) - 1 if cursor is None else cursor)

    def start(self, settings: Settings, *, stepping: bool = False, hurry_to: str | None = None) -> None:
        """It hurries to a landmark, or to the "end"."""
        self.show(Timeline(self._workspace.instance, settings))
        self._hurrying_to = hurry_to

        def prepare(worker: Worker) -> None:
            self.worker, self.timeline = worker, worker.timeline
            self._instruct()
            if stepping:
                worker.control.step()

        self._workspace.start(self._workspace.instance, settings, prepare)
        self._changed()

    def pause(self) -> None:
        if self.worker:
            self.worker.control.pause()
        self._replay = self._hurrying_to = None
        self._changed()

    def resume(self, hurry_to: str | None = None) -> None:
        if self.worker:
            self._hurrying_to = hurry_to
            self._instruct()
            self.worker.control.resume()
            self.go_live()

    def stop(self) -> None:
        if self.worker:
            self.worker.control.stop()
            self.go_live()
        else:
            self.pause()

    def step(self) -> None:
        """One event on: from the recording if it has one, and else from the solver."""
        if self.offer:
            self.answer(None)
        elif self.solving and self.live:
            self.pause()
        elif not self.at_end:
            self.seek(self.cursor + 1)
        elif self.worker:
            self._replay = None
            self.worker.control.step()
            self.go_live()

    def seek(self, cursor: int) -> None:
        self.cursor, self._replay = min(max(cursor, 0), len(self.timeline) - 1), None
        self.live = self.at_end
        self._changed()

    def go_live(self) -> None:
        self.seek(len(self.timeline) - 1)

    def jump(self, landmark: str, direction: int = 1) -> bool:
        """Go to the next or previous event of a kind, running the solver up to it if need be."""
        moment = self.timeline.next_landmark(landmark, self.cursor, direction)
        if moment is not None:
            if self.live:
                self.pause()
            self.seek(moment)
        elif direction > 0 and self.worker:
            self.resume(hurry_to=landmark)
        return moment is not None or self._hurrying_to is not None

    def replay(self, until: int | None = None) -> None:
        """Play the recording from the cursor, or from its start if the cursor is at its end."""
        if self.timeline.events:
            self.seek(0 if self.at_end else self.cursor)
            self._replay, self.live = (monotonic(), self.cursor, until), False
            self._changed()

    def select(self, selection: Selection) -> None:
        self.selected = selection
        self.changed.emit()

    def set_speed(self, speed: float | None) -> None:
        self.speed = speed
        self._instruct()
        self._changed()

    def set_pause_at(self, landmarks: frozenset[str]) -> None:
        self.pause_at = landmarks
        self._instruct()

    def shut_down(self) -> None:
        self._refresh_timer.stop()

    def _changed(self) -> None:
        if self.worker or self._replay:
            self._refresh_timer.wake()
        self.changed.emit()

    def _instruct(self) -> None:
        if self.worker is None:
            return
        landmarks = self.pause_at | (LANDMARKS.keys() & {self._hurrying_to})

        def wanted(event: Event) -> bool:
            return any(is_landmark(name, event) for name in landmarks)

        self.worker.control.pause_at = wanted if landmarks else None
        # Whoever steers wants the first choice, and can look back at what led to it.
        hurrying = self._hurrying_to or (self.timeline.settings.steered and not self.worker.control.offers)
        self.worker.control.pace = None if hurrying else self.pace()

    def _beat(self) -> bool:
        worker = self.worker
        self._instruct()
        if self._replay:
            self._advance_replay(*self._replay)
        elif self.live:
            self.cursor = len(self.timeline) - 1
        if worker and worker.ended and not self.timeline.behind:
            self.timeline.run, self.worker, self._hurrying_to = worker.run, None, None
            if worker.error and not (worker.run and worker.run.error and self.timeline.algorithm.foreign):
                self._workspace.failed.emit(worker.error)
            self.finished.emit()
        self.changed.emit()
        return self.worker is not None or self.replaying

    def _advance_replay(self, then: float, position: float, until: int | None) -> None:
        last, now = len(self.timeline) - 1 if until is None else until, monotonic()
        # A replay to a set moment takes about a second, however far that is.
        pace = max(25.0, 4.0 * (last - position)) if until is not None else self.pace(self.cursor)
        position += (now - then) * (pace or max(FASTEST_PACE, last / 5))
        stops = [self.timeline.next_landmark(name, self.cursor) for name in self.pause_at if until is None]
        last = min([last, *(stop for stop in stops if stop is not None)])
        self.cursor = min(int(position), last)
        self._replay = (now, position, until) if self.cursor < last else None
        self.live = self.at_end
