"""The reduced BIP at a cursor, as a file for any MIP solver."""

import math
from pathlib import Path

import numpy as np

from subviz.bip.model import Rows
from subviz.files.writing import replacing
from subviz.problem.errors import InputError
from subviz.problem.types import Floats, Floats2
from subviz.readers.disk import PathLike
from subviz.runs.state import State

_COMMENT_MARKS = {".lp": "\\", ".mps": "*"}
_ORDINARY = 0.1, 1e6
"""With the largest gain in this range, and no larger constant, a solver's absolute tolerances do no harm."""


def write_reduced_bip(state: State, path: PathLike) -> None:
    """The pool as it stands, under the current node's fixing. Variable yi is site number i, from 1."""
    from subviz.bip.pulp_backend import formulation

    suffix, instance = Path(path).suffix.lower(), state.timeline.instance
    if suffix not in _COMMENT_MARKS:
        raise InputError(f"{path}: A BIP cannot be written as '{suffix}'. End the name in .lp or .mps.")
    if not state.pool_size:
        raise InputError("There is no constraint at this step. Run CG, ICG, BB-ICG or BB-ICG+ past its Step 1.")
    rows = Rows(instance.allowed, instance.fixing.outside)
    f, _ = instance.data.formulate(state.timeline.recording.cap)
    rows.add(*f.cuts([row.chosen for row in state.timeline.constraints[: state.pool_size]]))
    origin, exponent = _origin_and_exponent(rows.constants, rows.coefficients)
    constants, coefficients = (_over_ten_to(exponent, part) for part in (rows.constants - origin, rows.coefficients))
    problem, _ = formulation(constants, coefficients, rows.allowed, state.fixing(state.node))
    meaning = f"{origin!r} + 1e{exponent} * z" if origin or exponent else "z"
    with replacing(path) as scratch:
        (problem.writeLP if suffix == ".lp" else problem.writeMPS)(str(scratch))
        heading = f"{_COMMENT_MARKS[suffix]} The objective is -z, and the bound on f is {meaning}\n"
        scratch.write_text(heading + scratch.read_text("utf-8"), "utf-8")


def _origin_and_exponent(constants: Floats, coefficients: Floats2) -> tuple[float, int]:
    """Ordinary numbers stay as they are. Of others, the largest gain is brought to between 100 and 1,000."""
    (least, most), largest = _ORDINARY, float(coefficients.max())
    if least <= largest <= most and np.abs(constants).max() <= most:
        return 0.0, 0
    size = largest or float(np.ptp(constants))
    return float(constants.min()), math.floor(math.log10(size)) - 2 if size else 0


def _over_ten_to(exponent: int, numbers: Floats) -> Floats:
    """In two steps, since the power itself may lie outside the range of floats."""
    half = exponent // 2
    return numbers * 10.0**-half * 10.0 ** (half - exponent)
