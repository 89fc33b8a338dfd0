"""The back ends by name. HiGHS and PuLP are imported only when they are asked for."""

import math
from functools import partial

from subviz.bip import native
from subviz.bip.mip import Guarded
from subviz.bip.model import BackendFactory
from subviz.problem.errors import InputError

NAMES = ("auto", "native", "highs", "pulp")
_CROSSOVER = 10**50
"""With more sets than this, HiGHS is the faster on the few BIPs that either can solve."""


def check_name(name: object) -> None:
    if not isinstance(name, str) or (name not in NAMES and not name.startswith("pulp:")):
        raise InputError(f"There is no back end '{name}'. Choose from {', '.join(NAMES)} and pulp:SOLVER.")


def automatic(n: int, k: int) -> str:
    """The faster back end for k among n free sites."""
    return "native" if native.fits(n, k) and math.comb(n, k) <= _CROSSOVER else "highs"


def factory(name: str, n: int, k: int) -> BackendFactory:
    """What makes the back end for k among n free sites. Its imports are done here, off the clock."""
    if name == "auto":
        name = automatic(n, k)
    if name == "native":
        return native.NativeBackend
    if name == "highs":
        from subviz.bip.highs import HighsBackend

        return partial(Guarded, HighsBackend)
    from subviz.bip.pulp_backend import PulpBackend, find_solver

    return partial(Guarded, partial(PulpBackend, find_solver(name.partition(":")[2] or "highs")))
