"""NumPy's .npy arrays. The header is checked against the file before anything is allocated."""

import io
import warnings
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy_format

from subviz.files.readers import meaning
from subviz.files.readers.grid import HEAD_ROWS, JOINT, Grid, Row
from subviz.files.readers.reading import Reading
from subviz.problem import checks
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import check_size

MAGIC = b"\x93NUMPY"
_PREVIEWED_COLUMNS = 200


def read_npy(content: bytes, reading: Reading) -> Instance:
    transpose = reading.options.transpose
    array = _array(content, transpose)
    corner = enumerate(array[:HEAD_ROWS, :_PREVIEWED_COLUMNS], 1)
    rows = [Row(number, JOINT.join(map(str, row.tolist()))) for number, row in corner]
    reading.grid = Grid(lambda: iter(rows), None)
    form = f"a NumPy array, with a row for each {'site' if transpose else 'client'}"
    reading.accept(form, "transpose", *meaning.VALUED, *meaning.MAPPED)
    meaning.settle_values(reading, "benefit")
    with np.errstate(all="ignore"):
        checked = checks.labelled_matrix(array.T if transpose else array, reading.found["values"], None, None)
    return meaning.from_matrix(*checked, reading)


def _array(content: bytes, transpose: bool) -> np.ndarray[Any, Any]:
    stream = io.BytesIO(content)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy_format.read_magic(stream) == (1, 0)
            read_header = npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
            shape, by_columns, dtype = read_header(stream)
    except (ValueError, TypeError, SyntaxError, LookupError, RecursionError, TokenError):
        raise InputError("The header of this NumPy array is damaged. Save it again.") from None
    if dtype.kind not in "biuf" or len(shape) != 2:
        raise InputError(f"It holds an array of {dtype.name} with shape {shape}. Save real numbers in two dimensions.")
    rows, columns = map(int, shape)
    check_size(*((columns, rows) if transpose else (rows, columns)))
    if len(content) - stream.tell() != rows * columns * dtype.itemsize:
        raise InputError(
            f"It does not hold the {rows:,} × {columns:,} numbers that it promises. Check that it is not cut off."
        )
    flat = np.frombuffer(content, dtype, offset=stream.tell())
    return flat.reshape((rows, columns), order="F" if by_columns else "C")
