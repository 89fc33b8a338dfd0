"""Covers, as a caller may hold them: a list of items for each site, or a matrix of 0 and 1 that lies either way."""

from collections.abc import Iterable, Sized
from typing import Any

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.data import Labelled
from subviz.problem.errors import InputError
from subviz.problem.objectives.location.coverage import of_covers
from subviz.problem.tables import frames, sparse
from subviz.problem.types import Floats2


def of_any(covers: Any, *, weights: Any, sites: Names, clients: Names) -> Labelled:
    """In a matrix, the clients are along the side that has a weight for each."""
    count = len(weights) if isinstance(weights, Sized) else -1
    rows = columns = None
    if sparse.is_sparse(covers):
        matrix = covers
    elif frames.is_frame(covers):
        values, rows, columns = frames.as_matrix(covers)
        if (matrix := checks.as_numbers(values, 2)) is None:
            raise InputError("A frame of covers needs 0 and 1, or True and False, in all but a first column of ids.")
    else:
        covers = list(covers) if isinstance(covers, Iterable) and not isinstance(covers, np.ndarray) else covers
        if (matrix := _marks(covers, count)) is None:
            return of_covers(covers, weights=weights, sites=sites, clients=clients)
    if len(matrix.shape) != 2 or count not in matrix.shape:
        raise InputError(f"The covers have the shape {matrix.shape}. Give a weight for each row, or for each column.")
    if matrix.shape == (count, count) and not (sparse.is_sparse(matrix) and not (matrix != matrix.T).nnz):
        raise InputError(
            "The covers are a square matrix of 0 and 1, so a row may be a client or a site. If it is a client, give "
            "them to from_benefits instead; if it is a site, give them transposed."
        )
    if matrix.shape[0] != count:
        matrix, rows, columns = matrix.T, columns, rows
    labels: dict[str, Names] = {
        "sites": columns if sites is None else sites,
        "clients": rows if clients is None else clients,
    }
    return sparse.of_cover_matrix(matrix, weights=weights, **labels)


def _marks(covers: Any, clients: int) -> Floats2 | None:
    """None if they may be lists of items. Nobody lists only the first two of many clients, or one of them twice."""
    matrix = checks.as_numbers(covers, 2)
    if matrix is None or clients not in matrix.shape or not matrix.size:
        return None
    height, width = matrix.shape
    if np.isin(matrix, (0, 1)).mean() < (0.85 if width > 4 else 1):  # A few other numbers are a matrix's faults.
        return None
    return (
        matrix if width > 2 or (height == clients > 2) or (np.asarray(covers).dtype.kind == "b" and width > 1) else None
    )
