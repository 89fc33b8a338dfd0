"""From numbers to an instance, by what they mean."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from subviz.explaining.numbers import counted
from subviz.problem.checks import Owned
from subviz.problem.data import Labelled, Meaning, Travel
from subviz.problem.errors import InputError
from subviz.problem.geometry import Ruler
from subviz.problem.instance import Instance
from subviz.problem.limits import check_size
from subviz.problem.objectives.catalog import MEANINGS
from subviz.problem.objectives.location.coverage import Coverage
from subviz.problem.objectives.location.points import of_points
from subviz.problem.tables.doubts import span_of, suspect_maximum
from subviz.problem.tables.meanings import is_by_place, is_cost
from subviz.problem.types import Floats, Floats2, Ints
from subviz.readers.complaints import ChoiceNeeded
from subviz.readers.layouts.weights import weights_for
from subviz.readers.options import AMOUNTS, meanings_with
from subviz.readers.reading import Reading

Labels = Sequence[str]
WEIGHTED = ("weights", "weight_column")
MAPPED = ("site_points", "client_points")


def numbered(count: int) -> Labels:
    return tuple(map(str, range(1, count + 1)))


def settle_values(reading: Reading, default: str | None) -> None:
    """Record what the values are, if the options or the format say so, and which options go with that."""
    options = reading.options
    implied = [meanings_with(name)[0] for name in AMOUNTS if getattr(options, name) is not None]
    if values := options.values or next(iter(implied), default):
        reading.found["values"] = values
    reading.applicable.add("values")
    # While the values may yet be costs, their options are on offer.
    for name in MEANINGS[options.values or "cost"].options:
        reading.applicable.update(WEIGHTED if name == "weights" else [name])


def require_costs(reading: Reading) -> None:
    settle_values(reading, "cost")
    if not is_cost(known(reading)):
        raise InputError(f"It gives distances, which are costs. Leave out --values {reading.options.values}.")


def known(reading: Reading) -> Meaning:
    if reading.meaning is None:
        others = ", ".join(name for name, meaning in MEANINGS.items() if not is_by_place(meaning))
        raise ChoiceNeeded(
            "Its values may be costs, such as times or distances, or benefits. Give --values cost or "
            f"--values benefit, or give --radius to cover clients within a cost. --values also takes {others}.",
            "values",
        )
    return reading.meaning


def question_maximum(values: Floats, reading: Reading) -> None:
    """Beyond a radius, a mark does no harm."""
    if is_cost(known(reading)) and (suspect := suspect_maximum(values)):
        top, suspicion = suspect
        if (reading.options.radius or np.inf) >= top:
            reading.offers["unreachable"] = [f"{top:.15g}"]
            reading.warn(f"{suspicion} If it means that there is no route, give --unreachable {top:.15g}.")


def from_matrix(
    matrix: Floats2, rows: Labels, columns: Labels, reading: Reading, weights: Floats | None = None
) -> Instance:
    """The matrix lies as its meaning wants it, and is taken over without a copy."""
    meaning, options = known(reading), reading.options
    given: dict[str, Any] = {name: getattr(options, name) for name in AMOUNTS if name in meaning.options}
    given[meaning.columns] = columns
    if meaning.rows:
        given[meaning.rows] = rows
    elif len(rows) == len(columns) and set(rows) == set(columns):  # The rows may be in another order.
        place = {label: row for row, label in enumerate(rows)}
        matrix = matrix[[place[label] for label in columns]]
    if "weights" in meaning.options:
        check_size(*matrix.shape)
        given["weights"] = weights_for(rows, reading) if weights is None else weights
    if options.radius is None:
        reading.note(meaning.note)
    return _instance(meaning.read(Owned(matrix), **given), reading, matrix)


def from_covers(
    covers: list[Ints],
    clients: Labels,
    sites: Labels,
    reading: Reading,
    weights: Floats | None = None,
    distances: list[Floats] | None = None,
    values: Floats | None = None,
    source: Callable[[Floats], Travel] | None = None,
) -> Instance:
    """Each site's clients are in increasing order. `values` are all the costs, where there are more than these."""
    check_size(len(clients), len(sites), sum(map(len, covers)))
    weights = np.array(weights_for(clients, reading) if weights is None else weights)
    weights.flags.writeable = False
    data = replace(Coverage.from_columns(covers, weights, distances), radius=reading.options.radius, source=source)
    if values is None and data.distances is not None and len(data.distances):
        reading.note(f"The covered pairs have values from {data.distances.min():,.7g} to {data.distances.max():,.7g}.")
    return _instance(Labelled(data, tuple(sites), tuple(clients)), reading, values)


def from_ruler(
    points: tuple[Floats2, Floats2],
    clients: Labels,
    sites: Labels,
    ruler: Ruler,
    reading: Reading,
    weights: Floats | None,
) -> Instance:
    reading.note(known(reading).note)
    weights = weights_for(clients, reading) if weights is None else weights
    return _instance(of_points(*points, ruler, weights=weights, sites=sites, clients=clients), reading)


def pairs_by_site(clients: Ints, sites: Ints, count: int) -> list[Ints]:
    """For each of `count` sites, the places of its pairs in a list of different pairs, by client."""
    order = np.lexsort((clients, sites))
    return np.split(order, np.searchsorted(sites[order], np.arange(1, count)))


def _instance(made: Labelled, reading: Reading, values: Floats | None = None) -> Instance:
    if (radius := reading.options.radius) is not None:
        reading.note(f"Values are costs: a site covers the clients at a cost of {radius:.15g} or less.")
    words, meaning = made.data.words, reading.meaning
    clients = f"{counted(len(made.clients), words.client)} and " if meaning is None or meaning.rows else ""
    reading.notes.insert(1, f"It has {clients}{counted(len(made.sites), words.site)}.")
    reading.notes.insert(2, span_of(made.sites, values, words.site))
    unit = reading.unit if meaning and is_cost(meaning) else ""
    return replace(Instance.of(made, reading.k(len(made.sites))), unit=unit)
