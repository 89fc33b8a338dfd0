"""What the tabs share: the instance, the workers, and the runs that are kept."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from time import monotonic, thread_time
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from subviz.algorithms.catalog import CATALOG
from subviz.files.folders import user_folder
from subviz.files.kept import Kept, KeptFiles
from subviz.gui.kit.tasks import Tasks
from subviz.gui.workspace.landscape_worker import LandscapeWorker
from subviz.gui.workspace.methods import Methods
from subviz.gui.workspace.preferences import Preferences
from subviz.gui.workspace.worker import Worker
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.types import Subset
from subviz.runs.settings import Settings
from subviz.runs.warmup import Warmup, kernels_for

T = TypeVar("T")

CHECKPOINT_SECONDS = 3.0
_CHECKPOINT_DETAIL = 2000
"""A checkpoint has this many events in full, and all incumbents."""


@dataclass
class _Watched:
    worker: Worker
    path: Path
    due: float
    steps: int = 0


class Workspace(QObject):
    instance_changed = Signal()
    kept_changed = Signal()
    noticed = Signal(str)
    """Something that is worth a line, but no dialog."""
    failed = Signal(object)

    def __init__(self, parent: QObject, instance: Instance) -> None:
        super().__init__(parent)
        self.instance = instance
        self.lifted: Instance | None = None
        """The latest whose budget the user has lifted, which comes back on request."""
        self.preferences = Preferences()
        self.kept = KeptFiles(user_folder() / "runs")
        self.kept_plans = KeptFiles(user_folder() / "plans")
        self.tasks = Tasks(self)
        self.methods = Methods(self, self.tasks)
        self.methods.failed.connect(self.failed)
        self.warmup = Warmup()
        self._watched: list[_Watched] = []
        self.unsaved: dict[Path, Worker] = {}
        """The runs whose files are not final yet."""
        self.landscape_worker = LandscapeWorker(
            self, self.warmup, lambda: [watched.worker for watched in self._watched]
        )
        self._timer = QTimer(self, interval=50)
        self._timer.timeout.connect(self._look_after_workers)

    @property
    def busy(self) -> bool:
        return bool(self._watched) or self.tasks.busy or self.landscape_worker.busy

    @property
    def saving(self) -> bool:
        return self.tasks.busy or any(watched.worker.ended for watched in self._watched)

    @property
    def blocked(self) -> bool:
        """Whether a run waits for a solver that cannot be interrupted."""
        return any(watched.worker.control.blocked for watched in self._watched)

    def warm_up(self, seconds: float = math.inf) -> bool:
        """Wait for the kernels of every algorithm on the present instance, and return whether they are in."""
        needed = [name for algorithm in CATALOG.values() for name in kernels_for(self.instance, algorithm)]
        return self.warmup.wait([*needed, "subviz.explaining.landscape"], seconds)

    def set_instance(self, instance: Instance) -> None:
        if instance is not self.instance:
            self.instance = instance
            self.instance_changed.emit()

    def fix(self, sites: Subset, *, keep: bool, exclude: bool) -> None:
        """Keep these sites, exclude them, or leave them free. Raises InputError if k does not allow that."""
        instance = self.instance
        outside, inside = (
            instance.site_labels(set(before).difference(sites).union(sites * wanted))
            for before, wanted in zip(instance.fixing, (exclude, keep), strict=True)
        )
        self.set_instance(instance.what_if(keep=inside, exclude=outside))

    def start(
        self, instance: Instance, settings: Settings, prepare: Callable[[Worker], object] = lambda _: None
    ) -> Worker:
        """Start a run, after `prepare` has set its controls. It is checkpointed as it goes, and kept at its end."""
        worker = Worker(instance, settings, self.warmup)
        prepare(worker)
        self.landscape_worker.make_wait(worker)
        worker.start()
        self._watched.append(_Watched(worker, self.kept.new_path(), monotonic() + CHECKPOINT_SECONDS))
        self.unsaved[self._watched[-1].path] = worker
        self._timer.start()
        self.kept_changed.emit()
        return worker

    def runs(self) -> list[Kept]:
        """The newest first. One that is not saved yet is told as it stands, and not as its last checkpoint."""
        unsaved = [
            Kept.of(each.run, path) if each.run else Kept.running(each.timeline.instance, each.timeline.settings, path)
            for path, each in self.unsaved.items()
        ]
        return sorted(
            [*unsaved, *(each for each in self.kept.entries() if each.path not in self.unsaved)], reverse=True
        )

    def in_background(self, work: Callable[[], T], done: Callable[[T], object]) -> None:
        """An exception becomes a dialog."""
        self.tasks.start(work, done, self.failed.emit)

    def stop_all(self) -> None:
        for watched in self._watched:
            watched.worker.control.stop()

    def shut_down(self) -> None:
        self.stop_all()
        self.methods.shut_down()
        self.warmup.cancel()
        for watched in self._watched:
            watched.worker.join()
        self._look_after_workers()
        self.landscape_worker.shut_down()
        self.tasks.wait()
        self.preferences.save()

    def _look_after_workers(self) -> None:
        for watched in self._watched[:]:
            steps = len(watched.worker.session.recording.events)
            if watched.worker.ended:
                self._watched.remove(watched)
                self.kept_changed.emit()
                self._keep(watched)
            elif monotonic() > watched.due and steps > watched.steps:
                watched.due, watched.steps = float("inf"), steps
                self._keep(watched)
        if not self._watched:
            self._timer.stop()

    def _keep(self, watched: _Watched) -> None:
        def write() -> None:
            began, worker = thread_time(), watched.worker
            if run := worker.run or worker.session.snapshot(_CHECKPOINT_DETAIL):
                self.kept.keep(run, watched.path)
            # A checkpoint of a large instance is slow, and must not take much from the solver.
            watched.due = monotonic() + max(CHECKPOINT_SECONDS, 20 * (thread_time() - began))

        def done(error: Exception | None, final: bool = watched not in self._watched) -> None:
            if final:
                del self.unsaved[watched.path]
                self.kept_changed.emit()
            if isinstance(error, InputError):
                self.noticed.emit(f"The run was not kept automatically. {error}")
            elif error:
                self.failed.emit(error)

        self.tasks.start(write, done, done)
