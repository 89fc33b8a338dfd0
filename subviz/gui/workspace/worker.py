"""The thread that drives one run. It touches no Qt object: the window looks at its recording on a timer."""

import threading

from subviz.problem.instance import Instance
from subviz.runs.run import Run
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline
from subviz.runs.warmup import Warmup, kernels_for


class Worker:
    def __init__(self, instance: Instance, settings: Settings, warmup: Warmup) -> None:
        self.session = Session(instance, settings)
        self.control = self.session.control
        self.timeline = Timeline(instance, settings, self.session.recording)
        self.run: Run | None = None
        """After an exception, the run up to it."""
        self.error: Exception | None = None
        self._warmup = warmup
        self._thread = threading.Thread(target=self._work, name="subviz solver")

    def start(self) -> None:
        self._thread.start()

    @property
    def ended(self) -> bool:
        return not self._thread.is_alive()

    @property
    def racing(self) -> bool:
        return not (self.ended or self.control.paused or self.control.pace or self.control.offer)

    def join(self) -> None:
        self._thread.join()

    def _work(self) -> None:
        while not self._warmup.wait(kernels_for(self.session.instance, self.session.algorithm), 0.02):
            if self.control.stop_reason:
                return
        try:
            self.session.prepare()
            self.timeline.prepare(self.session.formulation())
            self.run = self.session.execute()
            self.error = self.session.failure
        except Exception as error:
            self.error, self.run = error, self.session.snapshot()
