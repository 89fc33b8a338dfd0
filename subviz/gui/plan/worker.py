"""The planner's thread, and the latest that it has found."""

from PySide6.QtCore import QObject, QTimer, Signal

from subviz.gui.kit.tasks import Tasks
from subviz.gui.workspace.workspace import Workspace
from subviz.planning.brief import Brief
from subviz.planning.outcome import Plan
from subviz.planning.planner import Planner


class PlanWorker(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._tasks = workspace, Tasks(self)
        self.plan: Plan | None = None
        self.planner: Planner | None = None
        """While it works."""
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._look)

    @property
    def busy(self) -> bool:
        return self._tasks.busy

    def start(self, brief: Brief) -> None:
        """What was found stays in sight until there is more, if it is on the same problem."""
        self.drop(keep_plan=self.plan is not None and self.plan.instance is brief.instance)
        self.planner = planner = Planner(brief)

        def work() -> None:
            while not self._workspace.warmup.wait(planner.kernels, 0.02):
                if planner.control.stop_reason:
                    return
            planner.execute()

        def end(error: Exception | None) -> None:
            if planner is self.planner:
                self.plan, self.planner = planner.plan, None
                self._timer.stop()
                self.changed.emit()
                if error:
                    self._workspace.failed.emit(error)

        self._tasks.start(work, end, end)
        self._timer.start()
        self.changed.emit()

    def stop(self) -> None:
        if self.planner:
            self.planner.control.stop()

    def drop(self, keep_plan: bool = False) -> None:
        self.stop()
        self._timer.stop()
        self.planner, self.plan = None, self.plan if keep_plan else None
        self.changed.emit()

    def shut_down(self) -> None:
        self.blockSignals(True)
        self.drop()
        self._tasks.wait()

    def _look(self) -> None:
        self.plan = (self.planner and self.planner.plan) or self.plan
        self.changed.emit()
