"""The planner's thread, and the latest that it has found."""

from PySide6.QtCore import QObject, QTimer, Signal

from subviz.gui.kit.tasks import Tasks
from subviz.gui.workspace.workspace import Workspace
from subviz.planning.brief import Brief
from subviz.planning.outcome import Plan
from subviz.planning.planner import Planner
from subviz.problem.errors import InputError


class PlanWorker(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._tasks = workspace, Tasks(self)
        self.plan: Plan | None = None
        self.planner: Planner | None = None
        """While it works."""
        self.obstacle = ""
        """Why the aim cannot be met."""
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._look)

    @property
    def busy(self) -> bool:
        return self._tasks.busy

    def start(self, brief: Brief) -> None:
        """What was found stays in sight until there is more."""
        self.drop(keep_plan=True)
        self.planner = planner = Planner(brief)

        def work() -> None:
            while not self._workspace.warmup.wait(planner.kernels, 0.02):
                if planner.control.stop_reason:
                    return
            planner.execute()

        def end(error: Exception | None) -> None:
            if planner is self.planner:
                self.plan, self.planner = planner.plan, None
                if isinstance(error, InputError):
                    self.plan, self.obstacle, error = None, str(error), None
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
        self.planner, self.plan, self.obstacle = None, self.plan if keep_plan else None, ""
        self.changed.emit()

    def shut_down(self) -> None:
        """What has been found by then stays."""
        self.blockSignals(True)
        planner = self.planner
        self.drop(keep_plan=True)
        self._tasks.wait()
        self.plan = (planner and planner.plan) or self.plan

    def _look(self) -> None:
        self.plan = (self.planner and self.planner.plan) or self.plan
        self.changed.emit()
