"""The back ends by name. HiGHS and PuLP are imported only when they are asked for."""

from functools import partial

from subviz.bip.model import BackendFactory
from subviz.bip.native import NativeBackend
from subviz.problem.errors import InputError

NAMES = ("auto", "native", "highs", "pulp")


def check_name(name: object) -> None:
    if not isinstance(name, str) or (name not in NAMES and not name.startswith("pulp:")):
        raise InputError(f"There is no back end '{name}'. Choose from {', '.join(NAMES)} and pulp:SOLVER.")


def factory(name: str, n: int, k: int) -> BackendFactory:
    """What makes the back end for a choice of k among n free sites. Its imports are done here, off the clock."""
    if name.startswith("pulp"):
        from subviz.bip.pulp_backend import PulpBackend, find_solver

        return partial(PulpBackend, find_solver(name.partition(":")[2] or "highs"))
    if name == "native" or (name == "auto" and k <= 12):
        return NativeBackend
    from subviz.bip.highs import HighsBackend

    return HighsBackend
