"""Turning what a caller passes into checked arrays and labels."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_VALUE, check_size
from subviz.problem.types import Floats, Floats2, Ints

Labels = tuple[str, ...]
Names = Iterable[object] | None


@dataclass(frozen=True)
class Owned:
    """A matrix that nobody else holds, so that an instance may keep it without a copy."""

    matrix: Floats2


def whole_number(value: object, name: str, least: int, most: int | None = None) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if least <= number and (most is None or number <= most):
            return number
    span = f"of at least {least}" if most is None else f"from {least} to {most:,}"
    raise InputError(f"{name} is {value!r}. Give a whole number {span}.")


def real_number(value: object, name: str, most: float = MAX_VALUE) -> float:
    if isinstance(value, Real) and not isinstance(value, bool) and 0 <= float(value) <= most:
        return float(value)
    span = "a finite number, 0 or more" if most == MAX_VALUE else f"a number from 0 to {most:g}"
    raise InputError(f"{name} is {value!r}. Give {span}.")


def printable(name: object) -> str:
    """Text that any file can hold. A name from a file system may have half a character in it."""
    return str(name).encode(errors="replace").decode()


def labels_of(given: Iterable[object] | None, count: int, noun: str) -> Labels:
    """One different text for each site or client; "1", "2", … by default."""
    if given is None:
        return tuple(map(str, range(1, count + 1)))
    labels = tuple(map(printable, given))
    if len(labels) != count:
        raise InputError(f"There are {len(labels)} labels for {count} {noun}s. Give one for each.")
    if len(set(labels)) < count:
        repeated = Counter(labels).most_common(1)[0][0]
        raise InputError(f"The {noun} id '{repeated}' is repeated. Give each {noun} an id of its own.")
    return labels


def labelled_matrix(
    table: Any,
    noun: str,
    clients: Names,
    sites: Names,
    sides: tuple[str, str] = ("client", "site"),
    *,
    most: float = MAX_VALUE,
    signed: bool = False,
) -> tuple[Floats2, Labels, Labels]:
    """A checked copy of an array, nested list or data frame, and the labels of its rows and of its columns."""
    client, site = sides
    nouns = noun.removesuffix("y") + "ies" if noun.endswith("y") else noun + "s"
    owned = isinstance(table, Owned)
    table = table.matrix if owned else table
    if hasattr(table, "columns") and hasattr(table, "index"):
        clients = table.index if clients is None else clients
        sites = table.columns if sites is None else sites
    if isinstance(table, list | tuple):
        _check_rows(table, nouns, client, site)
    shape = np.shape(table) if not isinstance(table, list | tuple) else (len(table), len(table[0]))
    if len(shape) != 2:
        raise InputError(f"The {nouns} must be a table, with a row for each {client} and a column for each {site}.")
    check_size(*shape)
    client_labels, site_labels = labels_of(clients, shape[0], client), labels_of(sites, shape[1], site)
    matrix = _numbers(table, nouns, 2, copy=not owned)
    if not signed and matrix.min() < 0:
        without_rounding(matrix := matrix.copy())
        matrix.flags.writeable = False
    wrong = ~((matrix >= (-most if signed else 0)) & (matrix <= most))
    if noun == "cost":
        wrong &= matrix != np.inf
    if wrong.any():
        row, column = divmod(int(wrong.argmax()), shape[1])
        remedy = "a number that is 0 or more" + (", or inf if unreachable" if noun == "cost" else " and finite")
        remedy = "a finite number" if signed else f"a number from 0 to {most:g}" if most < MAX_VALUE else remedy
        raise InputError(
            f"The {noun} of {client} '{client_labels[row]}' at {site} '{site_labels[column]}' is "
            f"{matrix[row, column]:.15g}. Give {remedy}."
        )
    return matrix, client_labels, site_labels


def without_rounding(values: Floats) -> bool:
    """Make 0, in place, of what single precision has rounded to just below it. Say whether there was any."""
    if not (below := values < 0).any():
        return False
    below &= values >= -1e-6 * min(values.max(initial=0, where=np.isfinite(values)), 100)
    values[below] = 0
    return bool(below.any())


def weights_of(given: Any, clients: Labels) -> Floats:
    """A weight for each client. A mapping or a labelled series is matched by id, and a list by order."""
    if given is None:
        return np.ones(len(clients))
    if isinstance(given, Mapping) or hasattr(given, "items"):
        given = _by_id(list(given.items()), clients)
    weights = _numbers(given, "weights", 1)
    if len(weights) != len(clients):
        raise InputError(f"There are {len(weights)} weights for {len(clients)} clients. Give one for each.")
    for client in np.flatnonzero(~((weights >= 0) & (weights <= MAX_VALUE)))[:1]:
        real_number(float(weights[client]), f"The weight of client '{clients[client]}'")
    return weights


def covered_items(items: Any, site: str, clients: int) -> Ints:
    """The different clients that one site covers, in increasing order."""
    try:
        listed = items if isinstance(items, np.ndarray) else list(items)
        numbers = np.asarray(listed)
    except (TypeError, ValueError):
        numbers = np.empty((0, 0))
    if numbers.ndim != 1 or (numbers.size and numbers.dtype.kind not in "iu"):
        raise InputError(f"What site '{site}' covers must be a list of whole item numbers, counted from 0.")
    for item in numbers[(numbers < 0) | (numbers >= clients)][:1]:
        raise InputError(f"Site '{site}' covers item {item}. Number the items from 0 to {clients - 1}.")
    return np.unique(numbers).astype(np.int64)


def points_of(given: Any, count: int, noun: str) -> Floats2:
    points = _numbers(given, f"{noun} coordinates", 2)
    if points.shape != (count, 2) or not (np.abs(points) <= MAX_VALUE).all():
        raise InputError(f"Give two finite coordinates for each of the {count} {noun}s.")
    return points


def _by_id(pairs: list[tuple[object, object]], clients: Labels) -> list[object]:
    ids = labels_of((key for key, _ in pairs), len(pairs), "client")
    weights = dict(zip(ids, (weight for _, weight in pairs), strict=True))
    for client in clients:
        if client not in weights:
            raise InputError(f"Client '{client}' has no weight. Add it, or give the weights as a plain list.")
    for stranger in sorted(weights.keys() - set(clients))[:1]:
        raise InputError(f"There is a weight for '{stranger}', which is not a client. Remove it.")
    return [weights[client] for client in clients]


def _check_rows(rows: Sequence[Any], nouns: str, client: str, site: str) -> None:
    if not rows:
        check_size(0, 0)
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list | tuple | np.ndarray):
            raise InputError(f"Row {number} of the {nouns} is not a list. Give a list for each {client}.")
        if len(row) != len(rows[0]):
            raise InputError(
                f"Row {number} of the {nouns} has the length {len(row)}, but row 1 has {len(rows[0])}. "
                f"Give every {client} one value for each {site}."
            )


def as_numbers(given: Any, dimensions: int, *, copy: bool = False) -> Floats | None:
    """None unless it is real numbers in so many dimensions."""
    try:
        raw = np.ma.filled(given.astype(float), np.nan) if np.ma.isMaskedArray(given) else np.asarray(given)
        if raw.dtype.kind in "biufO" and raw.ndim == dimensions:
            return np.array(raw, dtype=float, order="C") if copy else np.asarray(raw, dtype=float)
    except (TypeError, ValueError, OverflowError):
        pass
    return None


def _numbers(given: Any, noun: str, dimensions: int, *, copy: bool = True) -> Floats:
    """A read-only copy, so that an instance cannot change under a run."""
    if (numbers := as_numbers(given, dimensions, copy=copy)) is None:
        form = "a list" if dimensions == 1 else "a table"
        raise InputError(f"The {noun} must be {form} of real numbers. Remove any text, and any deeper nesting.")
    numbers = np.ascontiguousarray(numbers)
    numbers.flags.writeable = False
    return numbers
