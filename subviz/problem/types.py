"""The nouns that every layer shares."""

from array import array
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

# Kernels take their compiled signatures from these names; a trailing number counts the dimensions.
Floats: TypeAlias = NDArray[np.float64]
Floats2: TypeAlias = NDArray[np.float64]
Floats3: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Ints2: TypeAlias = NDArray[np.int64]
Indices: TypeAlias = NDArray[np.int32]
Indices2: TypeAlias = NDArray[np.int32]
Flags: TypeAlias = NDArray[np.bool_]

Subset: TypeAlias = tuple[int, ...]
"""Sites by their 0-based numbers."""

Checkpoint: TypeAlias = Callable[[], None]
"""Long work calls this every few milliseconds. It waits during a pause, and raises `Stopped` to end a run."""


def as_array(sites: Subset) -> Ints:
    """For thousands of sites, several times faster than `np.array`."""
    return np.frombuffer(array("q", sites), np.int64)


def padded(sets: Sequence[Subset], n: int, width: int = 0) -> Ints2:
    """A row for each. With a budget they differ in size, and n fills up the short ones."""
    sizes = set(map(len, sets))
    width = max(width, *sizes, 0)
    rows = sets if sizes == {width} else [chosen + (n,) * (width - len(chosen)) for chosen in sets]
    return np.array(rows, np.int64).reshape(len(sets), width)


class Fixing(NamedTuple):
    """The paper's pair (S⁰, S¹): the sites that are ruled out, and those that are ruled in."""

    outside: Subset = ()
    inside: Subset = ()

    def free(self, n: int) -> Ints:
        """The sites that are still undecided, in increasing order."""
        undecided = np.ones(n, dtype=bool)
        undecided[as_array(self.outside + self.inside)] = False
        return np.flatnonzero(undecided)

    def admits(self, chosen: Subset, n: int, k: int) -> bool:
        """Whether these are k different sites, with all that are ruled in and none that is ruled out."""
        allowed = {site for site in chosen if 0 <= site < n}.difference(self.outside)
        return len(allowed) == len(chosen) == k and allowed.issuperset(self.inside)

    def including(self, *sites: int) -> "Fixing":
        return Fixing(self.outside, self.inside + sites)

    def excluding(self, *sites: int) -> "Fixing":
        return Fixing(self.outside + sites, self.inside)
