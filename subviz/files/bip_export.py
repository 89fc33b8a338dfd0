"""The reduced BIP at a cursor, as a file for any MIP solver."""

from pathlib import Path

from subviz.bip.model import Rows
from subviz.files.disk import PathLike, replacing
from subviz.problem.errors import InputError
from subviz.runs.state import State


def write_reduced_bip(state: State, path: PathLike) -> None:
    """The pool as it stands, under the current node's fixing. Variable yi is site number i, from 1."""
    from subviz.bip.pulp_backend import formulation

    suffix, instance = Path(path).suffix.lower(), state.timeline.instance
    if suffix not in (".lp", ".mps"):
        raise InputError(f"{path}: A BIP cannot be written as '{suffix}'. End the name in .lp or .mps.")
    if not state.pool_size:
        raise InputError("There is no constraint at this step. Run CG, ICG, BB-ICG or BB-ICG+ past its Step 1.")
    rows, (f, _) = Rows(instance.n, instance.k), instance.data.formulate(state.timeline.recording.cap)
    rows.add(*f.cuts([row.chosen for row in state.timeline.constraints[: state.pool_size]]))
    problem, _ = formulation(rows, state.fixing(state.node))
    with replacing(path) as scratch:
        if suffix == ".lp":
            problem.writeLP(str(scratch))
        else:
            problem.writeMPS(str(scratch), with_objsense=True)
