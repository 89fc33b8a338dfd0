"""The back ends by name. HiGHS and PuLP are imported only when they are asked for."""

import math
from functools import partial

from subviz.bip import native
from subviz.bip.mip import Guarded
from subviz.bip.model import BackendFactory, Rows, Watch
from subviz.problem.errors import BackendError, InputError, Stopped
from subviz.problem.types import Fixing, Subset

NAMES = ("auto", "native", "highs", "pulp")
_CROSSOVER = 10**50
"""With more sets than this, HiGHS is the faster on the few BIPs that either can solve."""
_CROSSOVER_WITH_RULES = 10**16


def check_name(name: object) -> None:
    if not isinstance(name, str) or (name not in NAMES and not name.startswith("pulp:")):
        raise InputError(f"There is no back end '{name}'. Choose from {', '.join(NAMES)} and pulp:SOLVER.")


def automatic(n: int, k: int, ruled: bool = False) -> str:
    """The faster back end for k among n free sites."""
    few = math.comb(n, k) <= (_CROSSOVER_WITH_RULES if ruled else _CROSSOVER) and not (ruled and k > 100)
    return "native" if native.fits(n, k) and few else "highs"


def factory(name: str, n: int, k: int, ruled: bool = False) -> BackendFactory:
    """What makes the back end for k among n free sites. Its imports are done here, off the clock."""
    if name == "auto":
        name = automatic(n, k, ruled)
    try:
        return partial(_Answerable, name, _maker(name))
    except ImportError as error:
        raise InputError(f"The back end '{name}' cannot be loaded: {error}. Reinstall it, or choose native.") from None


def _maker(name: str) -> BackendFactory:
    if name == "native":
        return native.NativeBackend
    if name == "highs":
        from subviz.bip.highs import HighsBackend

        return partial(Guarded, HighsBackend)
    from subviz.bip.pulp_backend import PulpBackend, find_solver

    return partial(Guarded, partial(PulpBackend, find_solver(name.partition(":")[2] or "highs")))


class _Answerable:
    """A back end that fails only by a `BackendError`, whatever its library raises."""

    def __init__(self, name: str, make: BackendFactory, rows: Rows, watch: Watch) -> None:
        self._name, self._backend = name, make(rows, watch)

    def solve(self, fixing: Fixing) -> Subset:
        try:
            return self._backend.solve(fixing)
        except (Stopped, MemoryError):
            raise
        except Exception as error:
            cause = " ".join(str(error).split()).rstrip(".") or type(error).__name__
            other = "highs" if self._name == "native" else "native"
            raise BackendError(f"The back end '{self._name}' failed: {cause}. Try another, such as {other}.") from error
