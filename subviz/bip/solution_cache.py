"""The best few solutions of one BIP, which often hold the solution of the next.

Rows are only added, so no set's z ever rises. A set that was not listed is therefore still no better than the
floor, the lowest z that the list had when it was made. While some listed set reaches the floor, the best of
them is optimal, and CG and ICG need no search.
"""

import numpy as np

from subviz.bip.model import Rows
from subviz.problem.types import Fixing, Floats, Ints2, Subset

_MOST_TERMS = 4_000_000
"""A list is dropped if bringing it up to date would add more coefficients than this."""


class SolutionCache:
    def __init__(self, rows: Rows, fixing: Fixing, picks: Ints2, values: Floats) -> None:
        """`picks` are the free sites of each set, and `values` their z: −∞ where there were too few sets."""
        self._rows, self._fixing, self._seen = rows, fixing, rows.count
        self._floor = values.min()
        self._picks, self._values = picks[np.isfinite(values)], values[np.isfinite(values)]

    def best(self) -> Subset:
        return tuple(sorted(self._fixing.inside + tuple(self._picks[self._values.argmax()].tolist())))

    def renew(self) -> bool:
        """Take in the rows that were added. Return whether the best listed set is sure to be optimal."""
        rows, new = self._rows, slice(self._seen, self._rows.count)
        if self._picks.size * (rows.count - self._seen) > _MOST_TERMS:
            return False
        sides = rows.at(self._fixing.inside, new) + rows.columns[:, new][self._picks].sum(axis=1)
        values = np.minimum(self._values, sides.min(axis=1, initial=np.inf))
        kept = values >= self._floor
        self._picks, self._values, self._seen = self._picks[kept], values[kept], rows.count
        return bool(kept.any())
