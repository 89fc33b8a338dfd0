"""NumPy's .npy arrays. The header is checked against the file before anything is allocated."""

import io
import warnings
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy_format

from subviz.problem.checks import without_rounding
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import check_size
from subviz.problem.tables.doubts import about_bare
from subviz.problem.tables.meanings import is_by_place, is_cost, nouns_of
from subviz.problem.tables.numerals import parse
from subviz.problem.tables.sample import GAPS
from subviz.readers.grid import HEAD_ROWS, JOINT, Grid, Row
from subviz.readers.layouts import meaning
from subviz.readers.layouts.notation import ROUNDED_BELOW_0, as_mark
from subviz.readers.layouts.wide import from_cells, question_numbers
from subviz.readers.options import BLANK
from subviz.readers.reading import Reading

MAGIC = b"\x93NUMPY"
_PREVIEWED_COLUMNS = 200


def read_npy(content: bytes, reading: Reading) -> Instance:
    transpose = reading.options.transpose
    array = _array(content, transpose)
    corner = enumerate(array[:HEAD_ROWS, :_PREVIEWED_COLUMNS], 1)
    preview = [Row(number, JOINT.join(map(str, row.tolist()))) for number, row in corner]
    reading.grid = Grid(lambda: iter(preview), None)
    meaning.settle_values(reading, None if reading.options.unreachable else "benefit")
    down, across = nouns_of(reading.meaning)[:: -1 if transpose else 1]
    side = f"column for each {across}" if down == "row" else f"row for each {down}"
    reading.accept(f"a NumPy array, with a {side}", "transpose", "unreachable", "symmetric", *meaning.MAPPED)
    with np.errstate(all="ignore"):
        matrix = np.array(array.T if transpose else array, float, order="C")
    rows, columns = map(meaning.numbered, matrix.shape)
    sense, marks = meaning.known(reading), [mark.casefold() for mark in reading.options.unreachable]
    marked = np.isin(matrix, [parse(mark, None) for mark in marks])
    if reading.options.symmetric or not GAPS.isdisjoint(marks) or BLANK in marks:
        marked |= np.isnan(matrix)
    matrix[marked] = 0
    if not sense.signed and without_rounding(matrix):
        reading.note(ROUNDED_BELOW_0)
    for row, column in np.argwhere(~(matrix >= 0))[:1] if is_cost(sense) else ():
        cost = f"{matrix[row, column]:.15g}"
        raise InputError(
            f"The cost of client '{rows[row]}' at site '{columns[column]}' is {cost}. Give a number that is 0 or more."
            + as_mark(cost, reading)
        )
    matrix[marked] = np.nan
    if (marks or reading.options.symmetric) and np.isnan(matrix[~marked]).any():
        raise InputError("It has NaN among its values. Give numbers, or give --unreachable nan.")
    bare = [*about_bare(matrix)] if is_by_place(sense) and not transpose else []
    lying = (matrix.T, columns, rows) if transpose else (matrix, rows, columns)
    question_numbers(*lying, reading, [doubt._replace(firm=False) for doubt in bare])
    return from_cells(matrix, rows, columns, reading)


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
