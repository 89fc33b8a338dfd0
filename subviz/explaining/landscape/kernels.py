"""The pool's constraints, applied to many sets at once."""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import kernel
from subviz.problem.types import Floats, Floats2, Indices, Indices2

unsigned = np.uint64


@kernel
def lowest_rows(
    members: Indices2, constants: Floats, columns: Floats2, ceilings: Floats, lowest: Floats, rows: Indices
) -> None:
    """For each set, the least right-hand side of some rows; and where that is below its ceiling, which row has it."""
    count = unsigned(len(constants))
    sides = np.empty(len(constants))
    for place in range(len(members)):
        for row in range(count):
            sides[row] = constants[row]
        for member in range(members.shape[1]):
            site = unsigned(members[place, member])
            for row in range(count):
                sides[row] += columns[site, row]
        least, below = ceilings[place], 0
        for row in range(count):
            below += sides[row] < least
        for row in range(count if below else unsigned(0)):
            if sides[row] < least:
                least, rows[place] = sides[row], row
        lowest[place] = least
