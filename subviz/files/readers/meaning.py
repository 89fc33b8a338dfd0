"""From numbers to an instance: benefits, costs, or costs with a radius."""

from collections.abc import Sequence

import numpy as np

from subviz.files.readers.problems import ChoiceNeeded
from subviz.files.readers.reading import Reading
from subviz.files.readers.weights import weights_for
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import check_size
from subviz.problem.objectives.location.benefits import Benefits
from subviz.problem.objectives.location.costs import Costs
from subviz.problem.objectives.location.coverage import Coverage
from subviz.problem.types import Floats, Floats2, Ints
from subviz.runs.wording import counted

Labels = Sequence[str]
WEIGHTED = ("weights", "weight_column")
MAPPED = ("site_points", "client_points")
VALUED = ("values", "radius", *WEIGHTED)


def numbered(count: int) -> Labels:
    return tuple(map(str, range(1, count + 1)))


def settle_values(reading: Reading, default: str | None) -> None:
    """Record what the values are, if the options or the format say so."""
    options = reading.options
    if values := options.values or ("cost" if options.radius is not None else default):
        reading.found["values"] = values


def require_costs(reading: Reading) -> None:
    if reading.options.values == "benefit":
        raise InputError("It gives distances, which are costs. Leave out --values benefit.")
    settle_values(reading, "cost")


def are_benefits(reading: Reading) -> bool:
    if "values" not in reading.found:
        raise ChoiceNeeded(
            "Its values may be costs, such as times or distances, or benefits. Give --values cost or "
            "--values benefit, or give --radius to cover clients within a cost.",
            "values",
        )
    return reading.found["values"] == "benefit"


def from_matrix(
    matrix: Floats2, clients: Labels, sites: Labels, reading: Reading, weights: Floats | None = None
) -> Instance:
    """The matrix has been checked, and is taken over without a copy."""
    check_size(*matrix.shape)
    weights = _weights(weights, clients, reading)
    if (radius := reading.options.radius) is not None:
        return _covering(Coverage.within(radius, matrix, weights), clients, sites, reading)
    matrix = np.ascontiguousarray(matrix)
    matrix.flags.writeable = False
    if are_benefits(reading):
        reading.note("Values are benefits: each client gets the largest among the chosen sites.")
        return _instance(Benefits(matrix, weights), clients, sites, reading)
    reading.note("Values are costs: each client pays the smallest among the chosen sites.")
    return _instance(Costs(matrix, weights), clients, sites, reading)


def from_covers(
    covers: list[Ints],
    clients: Labels,
    sites: Labels,
    reading: Reading,
    weights: Floats | None = None,
    distances: list[Floats] | None = None,
) -> Instance:
    """Each site's clients are in increasing order."""
    check_size(len(clients), len(sites), sum(map(len, covers)))
    return _covering(
        Coverage.from_columns(covers, _weights(weights, clients, reading), distances), clients, sites, reading
    )


def pairs_by_site(clients: Ints, sites: Ints, count: int) -> list[Ints]:
    """For each of `count` sites, the places of its pairs in a list of different pairs, by client."""
    order = np.lexsort((clients, sites))
    return np.split(order, np.searchsorted(sites[order], np.arange(1, count)))


def _covering(data: Coverage, clients: Labels, sites: Labels, reading: Reading) -> Instance:
    if (radius := reading.options.radius) is not None:
        reading.note(f"Values are costs: a site covers the clients at a cost of {radius:.15g} or less.")
    return _instance(data, clients, sites, reading)


def _weights(own: Floats | None, clients: Labels, reading: Reading) -> Floats:
    weights = np.array(weights_for(clients, reading) if own is None else own)
    weights.flags.writeable = False
    return weights


def _instance(data: Benefits | Costs | Coverage, clients: Labels, sites: Labels, reading: Reading) -> Instance:
    reading.notes.insert(1, f"It has {counted(len(clients), 'client')} and {counted(len(sites), 'site')}.")
    return Instance(data, reading.k(len(sites)), tuple(sites), tuple(clients))
