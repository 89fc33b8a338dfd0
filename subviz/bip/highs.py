"""The reduced BIP on HiGHS: one model, to which rows are added and on which bounds are changed."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import highspy
import numpy as np

from subviz.bip.mip import Scale, rounded, waiting
from subviz.bip.model import Rows, Watch
from subviz.problem.errors import Stopped
from subviz.problem.types import Fixing, Subset

OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    "threads": 1,
    # The default gaps and tolerances report wrong optima as optimal.
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
    # On reduced BIPs, all of these cost more time than they save.
    "presolve": "off",
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
}


@contextmanager
def own_scheduler() -> Iterator[None]:
    """HiGHS keeps the thread count of a Python thread's first run, and refuses any other until it is reset.

    So the caller's count is forgotten before our run, and ours after it. Other threads are not affected.
    """
    highspy.Highs.resetGlobalScheduler(True)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(True)


class Interrupter:
    """Lets a run pause and stop inside HiGHS, through which no exception may pass."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch

    def wanted(self) -> bool:
        self._watch.blocked = False
        try:
            self._watch.checkpoint()
        except Stopped:  # The caller's next checkpoint raises it again.
            return True
        finally:
            self._watch.blocked = True
        return False

    def __call__(self, event: Any) -> None:
        # Also set to false, since HiGHS keeps the flag for its next run.
        event.interrupt(self.wanted())


class HighsBackend:
    def __init__(self, rows: Rows, watch: Watch) -> None:
        self._rows, self._watch = rows, watch
        self._sites = np.arange(rows.n, dtype=np.int32)
        self._loaded = 0
        self._scale: Scale | None = None
        self._model: Any = None

    def solve(self, fixing: Fixing) -> Subset:
        self._load_new_rows()
        model, n = self._model, self._rows.n
        lower, upper = np.zeros(n), np.ones(n)
        lower[list(fixing.inside)], upper[list(fixing.outside)] = 1, 0
        _check(model.changeColsBounds(n, self._sites, lower, upper))
        status = highspy.HighsModelStatus.kTimeLimit
        while status == highspy.HighsModelStatus.kTimeLimit:  # HiGHS's clock runs on during a pause.
            _check(model.setOptionValue("time_limit", max(self._watch.seconds_left(), 0.0)))
            with waiting(self._watch), own_scheduler():
                model.run()
            status = model.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS did not solve a reduced BIP: {model.modelStatusToString(status)}.")
        return rounded(np.array(model.getSolution().col_value[:n]), self._rows.allowed)

    def _load_new_rows(self) -> None:
        rows, scale = self._rows, Scale.of(self._rows)
        if scale != self._scale:  # Only a new largest coefficient or least constant does this.
            self._start_model()
            self._scale, self._loaded = scale, 0
        sides, coefficients = scale.apply(rows, self._loaded)
        count, width = len(sides), rows.n + 1
        matrix = np.column_stack([-coefficients, np.ones(count)])
        entries = np.flatnonzero(matrix)
        starts = np.searchsorted(entries, np.arange(count) * width).astype(np.int32)
        columns, values = (entries % width).astype(np.int32), matrix.ravel()[entries]
        _check(self._model.addRows(count, np.full(count, -np.inf), sides, len(entries), starts, columns, values))
        self._loaded = rows.count

    def _start_model(self) -> None:
        n = self._rows.n
        self._model = model = highspy.Highs()
        for option, value in OPTIONS.items():
            _check(model.setOptionValue(option, value))
        _check(model.addVars(n + 1, np.append(np.zeros(n), -np.inf), np.append(np.ones(n), np.inf)))
        _check(model.changeColsIntegrality(n, self._sites, np.full(n, highspy.HighsVarType.kInteger)))
        _check(model.changeColCost(n, -1.0))
        for row, least, most in zip(*self._rows.allowed.rows(), strict=True):
            _check(model.addRow(least, most, np.count_nonzero(row > 1e-11), self._sites[row > 1e-11], row[row > 1e-11]))
        model.cbMipInterrupt.subscribe(Interrupter(self._watch))


def _check(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a change to the reduced BIP.")
