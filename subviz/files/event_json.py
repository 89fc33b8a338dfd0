"""Events as JSON: each is a list of its kind and its fields. What is read is checked, since views index by it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, get_args, get_origin

from subviz.algorithms.core import events as ev
from subviz.algorithms.core.steering import Choice
from subviz.problem.errors import InputError

KINDS: dict[str, Any] = {kind.__name__: kind for kind in get_args(ev.Event)}
_SITE_FIELDS = {"site", "sites", "chosen", "sets", "leaving", "entering", "outside", "inside"}
_PARALLEL = {"Expanded": ("sites", "bounds"), "Added": ("sets", "values"), "Rated": ("sites", "rates")}
_PARALLEL["Sampled"] = ("inside", "bounds")


def to_rows(events: Iterable[ev.Event]) -> list[tuple[object, ...]]:
    return [(type(event).__name__, *event) for event in events]


def from_rows(rows: list[Any], n: int) -> list[ev.Event]:
    """Works a kind at a time and a field at a time, which is many times faster than event by event."""
    by_kind = defaultdict(list)
    for row in rows:
        by_kind[row[0]].append(row)
    built = {name: _events_of_kind(name, group, n) for name, group in by_kind.items()}
    events = [next(built[row[0]]) for row in rows]
    _check_references(events, n)
    return events


def _events_of_kind(name: str, rows: list[Any], n: int) -> Iterator[ev.Event]:
    kind = KINDS[name]
    _, *columns = zip(*rows, strict=True)
    fields = dict(zip(kind._fields, columns, strict=True))
    if name in _PARALLEL and len({tuple(map(len, fields[field])) for field in _PARALLEL[name]}) > 1:
        raise ValueError(f"the lists of a {name} event differ in length")
    if not set(fields.get("source", ())) <= ev.SOURCES.keys():
        raise ValueError(f"a {name} event has an unknown source")
    checked = [
        _column(column, kind.__annotations__[field], n if field in _SITE_FIELDS else None)
        for field, column in fields.items()
    ]
    return map(kind, *checked)


def _column(column: Sequence[Any], hint: Any, sites: int | None) -> Iterable[Any]:
    """Check that every value has the hinted type, and turn lists into tuples."""
    leaves, depth = column, 0
    while get_origin(hint) is tuple:
        leaves, hint, depth = list(chain.from_iterable(leaves)), get_args(hint)[0], depth + 1
    if not set(map(type, leaves)) <= ({int, float} if hint is float else {hint}):
        raise TypeError(f"a field is not of type {hint.__name__}")
    if sites and leaves and not 0 <= min(leaves) <= max(leaves) < sites:
        raise ValueError("an event names a site that the instance lacks")
    frozen: Callable[[Any], Any] = tuple if depth == 1 else lambda sets: tuple(map(tuple, sets))
    return map(frozen, column) if depth else column


def _check_references(events: list[ev.Event], n: int) -> None:
    nodes = rows = 0
    for number, event in enumerate(events, 1):
        least = ev.NO_NODE if type(event) in (ev.Solved, ev.Bounded) else 0
        known = "node" not in event._fields or least <= event.node < nodes  # type: ignore[union-attr]
        if type(event) is ev.Expanded:
            nodes += len(event.sites)
        elif type(event) is ev.Split:
            nodes += 2
        elif type(event) is ev.Rooted:
            known, nodes = nodes == 0, 1
        elif type(event) is ev.Added:
            rows += len(event.sets)
        elif type(event) is ev.Solved:
            known = known and 0 < event.rows <= rows
        elif type(event) is ev.Rated:
            known = bool(event.tight) and all(0 <= row < rows for row in event.tight)
        elif type(event) is ev.Refuted:  # Its node may be one of those that were not kept.
            known = event.node >= ev.NO_NODE
        elif type(event) is ev.Steered:
            named, count = (*event.taken, *event.preferred), nodes if event.kind == "node" else n
            known = event.kind in get_args(Choice) and len(event.taken) == len(event.preferred) > 0
            known = known and all(0 <= each < count for each in named)
        if not known:
            raise InputError(f"Its event {number} names a node or row that it lacks. Solve its instance again.")
