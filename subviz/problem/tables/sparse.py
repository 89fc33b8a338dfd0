"""SciPy's sparse matrices, which are told by their methods. Covers are never made dense."""

from typing import Any, NamedTuple

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.data import Labelled, Meaning
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_VALUE, check_size
from subviz.problem.objectives.location.coverage import Coverage
from subviz.problem.tables.meanings import is_by_place, is_cost
from subviz.problem.types import Floats, Ints


class _Entries(NamedTuple):
    """The stored numbers, by column and then by row."""

    shape: tuple[int, int]
    rows: Ints
    columns: Ints
    values: Floats


def is_sparse(table: object) -> bool:
    return hasattr(table, "tocsc") and hasattr(table, "nnz")


def of_sparse(matrix: Any, meaning: Meaning, given: dict[str, Any]) -> tuple[Labelled, list[str]]:
    """With notes. What is not stored is 0 or, among costs, unreachable. Benefits of 0 and 1 are covers."""
    entries, notes = _entries(matrix), []
    labels = {key: given.get(key) for key in ("weights", "sites", "clients")}
    if is_cost(meaning):
        notes.append("A pair that the sparse matrix does not store is unreachable.")
        if entries.shape[0] == entries.shape[1] > 1 and not (entries.rows == entries.columns).any():
            notes.append("It is square and stores no diagonal, so each place is at a cost of 0 from itself.")
            entries = _with_diagonal(entries)
        if given.get("radius") is not None:
            _check(entries, entries.values >= 0, "a cost of 0 or more")
            near = entries.values <= checks.real_number(given["radius"], "The radius")
            return _covering(entries, near, entries.values[near], **labels), notes
    elif is_by_place(meaning) and np.isin(entries.values, (0, 1)).all():
        return _covering(entries, entries.values == 1, None, **labels), ["Benefits of 0 and 1 are kept as covers."]
    check_size(*entries.shape)
    dense = np.full(entries.shape, np.inf if is_cost(meaning) else 0.0)
    dense[entries.rows, entries.columns] = entries.values
    return meaning.read(checks.Owned(dense), **given), notes


def of_cover_matrix(matrix: Any, *, weights: Any, sites: Names, clients: Names) -> Labelled:
    """It is sparse or an array, with a row for each client."""
    if is_sparse(matrix):
        entries = _entries(matrix)
    else:
        columns, rows = np.nonzero(matrix.T)
        entries = _Entries(matrix.shape, rows, columns, matrix[rows, columns])
        check_size(*entries.shape, len(rows))
    _check(entries, np.isin(entries.values, (0, 1)), "1 where the site covers the client")
    return _covering(entries, entries.values == 1, None, weights=weights, sites=sites, clients=clients)


def _entries(matrix: Any) -> _Entries:
    if len(matrix.shape) != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("A sparse matrix must have real numbers in two dimensions.")
    height, width = map(int, matrix.shape)
    check_size(height, width, matrix.nnz)
    own = matrix.tocsc(copy=True)
    own.sum_duplicates()
    columns = np.repeat(np.arange(width), np.diff(own.indptr))
    return _Entries((height, width), own.indices.astype(np.int64), columns, own.data.astype(float))


def _with_diagonal(entries: _Entries) -> _Entries:
    places = np.arange(entries.shape[0])
    rows, columns = np.append(entries.rows, places), np.append(entries.columns, places)
    order = np.lexsort((rows, columns))
    return _Entries(entries.shape, rows[order], columns[order], np.append(entries.values, 0.0 * places)[order])


def _check(entries: _Entries, good: Any, remedy: str) -> None:
    for at in np.flatnonzero(~good | (np.isfinite(entries.values) & (entries.values > MAX_VALUE)))[:1]:
        place = f"client {entries.rows[at]} and site {entries.columns[at]}, counted from 0,"
        raise InputError(f"The entry of {place} is {entries.values[at]:.15g}. Give {remedy}.")


def _covering(
    entries: _Entries, covered: Any, distances: Floats | None, *, weights: Any, sites: Names, clients: Names
) -> Labelled:
    height, width = entries.shape
    client_ids, site_ids = checks.labels_of(clients, height, "client"), checks.labels_of(sites, width, "site")
    start = np.searchsorted(entries.columns[covered], np.arange(width + 1)).astype(np.int64)
    items = entries.rows[covered].astype(np.int32)
    return Labelled(Coverage(start, items, checks.weights_of(weights, client_ids), distances), site_ids, client_ids)
