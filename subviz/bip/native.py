"""The reduced BIP by enumeration, which suits it better than its weak LP relaxation does."""

import numpy as np

from subviz.bip import enumeration
from subviz.bip.model import Rows, Watch
from subviz.problem.types import Fixing, Floats, Floats2, Subset

SLOTS = 64
_MARGIN = 3e-14


class NativeBackend:
    def __init__(self, rows: Rows, watch: Watch) -> None:
        self._rows, self._watch = rows, watch

    def solve(self, fixing: Fixing) -> Subset:
        rows, free = self._rows, fixing.free(self._rows.n)
        budget = rows.k - len(fixing.inside)
        if budget in (0, len(free)):
            return tuple(sorted(fixing.inside + tuple(free[:budget].tolist())))
        constants, columns = rows.at(fixing.inside), np.ascontiguousarray(rows.coefficients.T)
        margin = _MARGIN * max(np.abs(rows.constants).max(), columns.max())
        constants -= constants.min()
        constant, surrogate = _surrogate(constants, columns[free], budget)
        order = np.argsort(-surrogate, kind="stable")
        sites, width = free[order], budget + 1
        gains, top = np.zeros((len(free), SLOTS)), np.zeros(((len(free) + 1) * width, SLOTS))
        sums = np.full((width, SLOTS), np.inf)
        gains[:, 0], sums[0, 0] = surrogate[order], constant
        for q in range(1, width):
            top[q:-width:width, 0] = top[q - 1 + width :: width, 0] + gains[:, 0]
        path, best, state = np.zeros(budget, np.int64), sites[:budget].copy(), np.zeros(2, np.int64)
        level = -np.inf
        while state[enumeration.DEPTH] >= 0:
            self._watch.checkpoint()
            level = enumeration.search(
                constants,
                rows.coefficients,
                columns,
                sites,
                gains,
                top,
                sums,
                path,
                best,
                state,
                level,
                margin,
            )
        return tuple(sorted(fixing.inside + tuple(best.tolist())))


def _surrogate(constants: Floats, columns: Floats2, budget: int) -> tuple[float, Floats]:
    """A convex combination of the rows, which is never below the smallest of them."""
    total = np.zeros(len(constants))
    weights, unit = np.full(len(constants), 1 / len(constants)), columns.max() or 1.0
    for _ in range(20):
        total += (constants + columns[np.argsort(-(columns @ weights))[:budget]].sum(axis=0)) / unit
        weights = np.exp(total.min() - total)
        weights /= weights.sum()
    return float(constants @ weights), columns @ weights
