"""A run's clock and its brakes: pause, step, pace, stop, the time limit, and waiting for a user who steers."""

import math
import threading
from collections.abc import Callable
from time import perf_counter

from subviz.algorithms.core.events import Event
from subviz.algorithms.core.steering import Answer, Offer
from subviz.problem.errors import Stopped

_NAP = 0.05
"""The longest wait between looks at `stop`, which a signal handler calls and so can take no lock."""


class Control:
    """Any thread may give orders. The solver's thread obeys them at `checkpoint` and `after`."""

    def __init__(self, time_limit: float | None = None) -> None:
        self.blocked = False
        self.paused = False
        self.pace: float | None = None
        """Steps a second, or None for as fast as possible."""
        self.pause_at: Callable[[Event], bool] | None = None
        self.stop_reason: str | None = None
        self.halted = False
        """Whether anyone has asked for a stop, which also ends work that comes after the time limit."""
        self.offer: Offer | None = None
        """The choice that the solver waits for."""
        self.offers = 0
        """How many it has made."""
        self.leader: Control | None = None
        """One whose stop is this one's too."""
        self._answer: Answer | None = None
        self.asking = True
        """Whether further choices are put to the user."""
        self._limit = math.inf if time_limit is None else time_limit
        self._origin = perf_counter()
        self._waiting_since: float | None = self._origin
        self._last_step = 0.0
        self._steps_allowed = 0
        self._holds: dict[object, float] = {}
        self._wake = threading.Event()

    def pause(self) -> None:
        self._steps_allowed, self.paused = 0, True

    def resume(self) -> None:
        self.paused = False
        self._wake.set()

    def step(self) -> None:
        """Go on for one event, and pause."""
        self._steps_allowed += 1
        self.paused = True
        self._wake.set()

    def answer(self, answer: Answer | None, *, last: bool = False) -> None:
        """None leaves this choice to the algorithm, and `last` all later ones too."""
        self._answer, self.asking, self.offer = answer, not last, None
        self._wake.set()

    def hold(self, asker: object, seconds: float) -> None:
        """Stand aside, off the clock, for at most so long: a frame is drawn sooner with the GIL to itself."""
        self._holds[asker] = perf_counter() + seconds

    def release(self, asker: object) -> None:
        self._holds.pop(asker, None)
        self._wake.set()

    def stop(self, reason: str = "stopped") -> None:
        self.stop_reason = self.stop_reason or reason
        self.halted |= reason != "time_limit"

    def start_clock(self) -> None:
        now = perf_counter()
        self._origin += now - (self._waiting_since or now)
        self._waiting_since = None

    def stop_clock(self) -> None:
        self._waiting_since = self._waiting_since or perf_counter()

    @property
    def waiting(self) -> bool:
        """Whether the solver stands still, as it does once a pause has taken effect."""
        return self._waiting_since is not None

    @property
    def kept_waiting(self) -> bool:
        """Whether a pause, a stop or the time limit is held up by a solver that cannot be interrupted."""
        return self.blocked and not self.waiting and bool(self.paused or self.stop_reason or self.seconds_left() < 0)

    def seconds(self) -> float:
        """Solver time, which leaves out all waiting."""
        return (self._waiting_since or perf_counter()) - self._origin

    def seconds_left(self) -> float:
        return self._limit - self.seconds()

    def checkpoint(self) -> None:
        if self.paused:
            self._wait_while(lambda: _NAP if self.paused and not self._steps_allowed else 0.0)
        if self._holds:
            self._wait_while(lambda: max(self._holds.copy().values(), default=0.0) - perf_counter())
            self._holds.clear()
        if perf_counter() - self._origin > self._limit:
            self.stop("time_limit")
        if self.leader and self.leader.stop_reason:
            self.stop(self.leader.stop_reason)
        if self.stop_reason:
            raise Stopped(self.stop_reason)

    def ask(self, offer: Offer) -> Answer | None:
        """The chooser of a steered run. Thinking is off the clock."""
        self._answer, self.offers, self.offer = None, self.offers + 1, offer
        self._wait_while(lambda: _NAP if self.offer and self.asking else 0.0)
        self.offer = None
        if self.stop_reason:
            raise Stopped(self.stop_reason)
        return self._answer

    def after(self, event: Event) -> None:
        """The checkpoint between two events, where steps are counted and paced."""
        if self.pause_at and self.pause_at(event):
            self.pause()
        if self.paused:
            self._steps_allowed = max(self._steps_allowed - 1, 0)
        elif self.pace:
            self._wait_while(self._time_to_next_step)
            # A short debt is carried over, since a wait cannot be as brief as a fast pace asks.
            self._last_step = max(self._last_step + 1 / (self.pace or math.inf), perf_counter() - 0.01)
        self.checkpoint()

    def _time_to_next_step(self) -> float:
        pace = self.pace
        return self._last_step + 1 / pace - perf_counter() if pace and not self.paused else 0.0

    def _wait_while(self, remaining: Callable[[], float]) -> None:
        self.stop_clock()
        while not self.stop_reason and (seconds := remaining()) > 0:
            self._wake.wait(min(seconds, _NAP))
            self._wake.clear()
        self.start_clock()
