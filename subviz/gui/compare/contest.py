"""Runs on one instance, made one after another so that their times are fair."""

from PySide6.QtCore import QObject, Signal

from subviz.gui.views import series
from subviz.gui.workspace.refresh_timer import RefreshTimer
from subviz.gui.workspace.worker import Worker
from subviz.gui.workspace.workspace import Workspace
from subviz.problem.instance import Instance
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline


class Contest(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.timelines: list[Timeline] = []
        self.waiting: list[tuple[Instance, Settings]] = []
        self.worker: Worker | None = None
        self._refresh_timer = RefreshTimer(self, self._beat, lambda: self.worker)

    def start(self, instance: Instance, entrants: list[Settings]) -> None:
        self.waiting += [(instance, settings) for settings in entrants]
        self._refresh_timer.wake()

    def add(self, timelines: list[Timeline]) -> None:
        self.timelines += timelines
        self.changed.emit()

    def remove(self, timelines: list[Timeline]) -> None:
        if self.worker and self.worker.timeline in timelines:
            self.worker.control.stop()
        self.timelines = [timeline for timeline in self.timelines if timeline not in timelines]
        self.changed.emit()

    def stop(self) -> None:
        self.waiting.clear()
        if self.worker:
            self.worker.control.stop()

    def shut_down(self) -> None:
        self.stop()
        self._refresh_timer.stop()

    def _beat(self) -> bool:
        if worker := self.worker:
            if worker.ended and not worker.timeline.behind:
                worker.timeline.run, self.worker = worker.run, None
                if worker.run is None:
                    self.remove([worker.timeline])
                if worker.error:
                    self._workspace.failed.emit(worker.error)
        # Keeping the last run takes processor time too, so the next waits for that.
        elif self.waiting and not self._workspace.saving:
            self.worker = self._workspace.start(*self.waiting.pop(0))
            self.timelines.append(self.worker.timeline)
        else:
            return bool(self.waiting)
        self.changed.emit()
        return self.worker is not None or bool(self.waiting)


def names_of(timelines: list[Timeline]) -> list[str]:
    """Each run's settings, numbered where they are the same."""
    labels = [timeline.settings.label for timeline in timelines]
    return [
        f"{label} ({labels[:place].count(label) + 1})" if labels.count(label) > 1 else label
        for place, label in enumerate(labels)
    ]


def colours_of(timelines: list[Timeline]) -> list[str]:
    return series.colours_of([each.algorithm for each in timelines])
