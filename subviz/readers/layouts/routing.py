"""The matrices that OSRM, Valhalla and GraphHopper answer with. Sources are clients, and null is no route."""

from typing import Any

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.legible import legible
from subviz.problem.limits import check_size
from subviz.problem.tables.citing import quoted
from subviz.problem.tables.units import UNITS
from subviz.problem.types import Floats2
from subviz.readers.complaints import ChoiceNeeded
from subviz.readers.containers.foreign_json import is_number
from subviz.readers.grid import HEAD_ROWS, Grid, cell_text, numbered_rows
from subviz.readers.layouts import meaning
from subviz.readers.reading import Reading

_VALHALLA = "sources_to_targets"
_TABLES = {"durations": "time", "times": "time", "distances": "distance"}
_MEASURES = _TABLES | {name.removesuffix("s"): measure for name, measure in _TABLES.items()}
_PREVIEWED_COLUMNS = 200
_SNAPPING = 100
"""By so many metres or seconds may OSRM fall below 0, where it moves two places onto one stretch of road."""


def is_routing(document: dict[str, Any]) -> bool:
    return not document.keys().isdisjoint((_VALHALLA, *_TABLES))


def refuse_failure(document: dict[str, Any]) -> None:
    """What a server answers in place of a matrix."""
    error = document.get("error")
    said = (error.get("message") if isinstance(error, dict) else error) or document.get("message")
    said = said or document.get("error_message")
    if said and isinstance(said, str):
        raise InputError(
            f"It is no matrix, but a server's error: “{legible(said[:300])}”. Mend the request, and ask again."
        )


def read_routing(document: dict[str, Any], reading: Reading) -> Instance:
    valhalla, transpose = _VALHALLA in document, reading.options.transpose
    meaning.require_costs(reading)
    sides = "sites, and whose destinations are clients" if transpose else "clients, and whose destinations are sites"
    service = "Valhalla" if valhalla else "GraphHopper" if "times" in document else "OSRM"
    form = f"a matrix of {service}, whose sources are {sides}"
    reading.accept(form, "transpose", "value_column", *meaning.MAPPED)
    tables = _tables(document[_VALHALLA] if valhalla else document)
    name = _choose(tables, reading)
    matrix = _matrix(tables[name], name, transpose, _SNAPPING if "code" in document else 0)
    if below := int((matrix < 0).sum()):
        reading.warn(f"OSRM gives {below:,} of the costs as just below 0, for places on one road. They are taken as 0.")
        matrix[matrix < 0] = 0
    preview = list(numbered_rows(map(cell_text, row[:_PREVIEWED_COLUMNS]) for row in tables[name][:HEAD_ROWS]))
    reading.grid = Grid(lambda: iter(preview), None)
    # Other services answer in OSRM's form, but without its "code" and in a unit of the caller's choice.
    length = (
        UNITS.get(str(document.get("units")), "") if valhalla else "m" * ("code" in document or "times" in document)
    )
    reading.unit = "s" if _MEASURES[name] == "time" else length
    reading.note(f"Costs are from {quoted(name)}{f', in {reading.unit}' if reading.unit else ''}.")
    if absent := int(np.isinf(matrix).sum()):
        reading.note(f"Without a route, and so unreachable: {absent:,} of the pairs.")
    clients, sites = map(meaning.numbered, matrix.shape)
    instance = meaning.from_matrix(matrix, clients, sites, reading)
    ends = [_places(document.get(key)) for key in ("sources", "targets" if valhalla else "destinations")]
    client_points, site_points = ends[::-1] if transpose else ends
    if (
        (len(client_points), len(site_points)) != matrix.shape
        or reading.options.site_points
        or reading.options.client_points
    ):
        return instance
    return instance.with_places(site_points, client_points, geographic=True)


def _tables(answer: Any) -> dict[str, Any]:
    """Each measure's rows. Valhalla's verbose form has an object for each pair."""
    if isinstance(answer, dict):
        return {name: answer[name] for name in _TABLES if answer.get(name) is not None}
    pairs = _flat(answer)
    ends = [
        (pair.get("from_index"), pair.get("to_index")) if isinstance(pair, dict) else (None, None) for pair in pairs
    ]
    if not ends or not all(type(end) is int and end >= 0 for pair in ends for end in pair):
        raise InputError(f'Each entry of its "{_VALHALLA}" needs a "from_index" and a "to_index". Ask for it again.')
    height, width = (max(side) + 1 for side in zip(*ends, strict=True))
    if not len(set(ends)) == len(ends) == height * width:
        raise InputError(
            f'Its "{_VALHALLA}" does not have each of {height:,} × {width:,} pairs once. Ask for it again.'
        )
    pairs = [pairs[at] for at in sorted(range(len(ends)), key=ends.__getitem__)]
    return {
        name: [[pair.get(name) for pair in pairs[row * width : (row + 1) * width]] for row in range(height)]
        for name in ("time", "distance")
        if any(name in pair for pair in pairs)
    }


def _choose(tables: dict[str, Any], reading: Reading) -> str:
    reading.offers["value_column"], wanted = list(tables), reading.options.value_column
    if not tables:
        raise InputError("It has neither times nor distances. Ask the routing service again.")
    names = [name for name in tables if wanted is None or _MEASURES[name] == _MEASURES.get(str(wanted).casefold())]
    if names == ["times", "distances"]:
        reading.warn("It has times too, but the costs are its distances. For the times, give --value-column time.")
        del names[0]
    if len(names) != 1:
        choices = " or ".join(f"--value-column {name}" for name in tables)
        raise ChoiceNeeded(f"Say which of its measures are the costs. Give {choices}.", "value_column")
    reading.found["value_column"] = names[0]
    return names[0]


def _matrix(rows: Any, name: str, transpose: bool, slack: float) -> Floats2:
    if not (
        isinstance(rows, list) and rows and all(isinstance(row, list) and len(row) == len(rows[0]) for row in rows)
    ):
        raise InputError(f'Its "{name}" must be rows of one length. Check that the answer is whole.')
    check_size(*(len(rows), len(rows[0]))[:: -1 if transpose else 1])
    for source, row in enumerate(rows, 1):
        for destination, cost in enumerate(row, 1):
            if cost is not None and not (is_number(cost) and cost >= -slack):
                raise InputError(
                    f'In its "{name}", source {source:,} to destination {destination:,} is {quoted(str(cost))}. '
                    "Give a number that is 0 or more, or null for no route."
                )
    matrix = np.array(rows, float)
    matrix[np.isnan(matrix)] = np.inf
    return matrix.T if transpose else matrix


def _places(entries: Any) -> list[list[float]]:
    """Longitudes and latitudes, or none at all if any is missing."""
    places = [
        entry.get("location") or [entry.get("lon"), entry.get("lat")] if isinstance(entry, dict) else None
        for entry in _flat(entries)
    ]
    whole = all(
        isinstance(place, list) and len(place) == 2 and all(is_number(x) and abs(x) <= 360 for x in place)
        for place in places
    )
    return [place for place in places if place] if whole else []


def _flat(entries: Any) -> list[Any]:
    rows = entries if isinstance(entries, list) else []
    return [entry for row in rows for entry in (row if isinstance(row, list) else [row])]
