"""LOC, facility location: each client gets its weight times the largest benefit among the chosen sites."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.conversion import Conversion
from subviz.problem.data import Data, Fields, Labelled, Meaning, Recipe, Words, names_in, weight_fields
from subviz.problem.errors import InputError
from subviz.problem.limits import check_size
from subviz.problem.objective import Objective
from subviz.problem.objectives import maps
from subviz.problem.objectives.location.matrix import MatrixObjective
from subviz.problem.service import Service, best_sites
from subviz.problem.types import Floats, Floats2, Ints, Subset


def of_benefits(table: Any, *, weights: Any = None, sites: Names = None, clients: Names = None) -> Labelled:
    matrix, client_ids, site_ids = checks.labelled_matrix(table, "benefit", clients, sites)
    return Labelled(Benefits(matrix, checks.weights_of(weights, client_ids)), site_ids, client_ids)


def of_embeddings(table: Any, *, sites: Names = None, dimensions: Names = None) -> Labelled:
    """Each row is a site and a client. Its benefit from another is their cosine, or 0 if that is negative."""
    rows, ids, _ = checks.labelled_matrix(table, "value", sites, dimensions, ("row", "dimension"), signed=True)
    check_size(len(ids), len(ids))
    largest = np.abs(rows).max(axis=1, keepdims=True)
    for row in np.flatnonzero(largest == 0)[:1]:
        raise InputError(f"Row '{ids[row]}' has only zeros, so it has no direction and no cosine. Remove it.")
    directions = rows / largest
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    cosines = directions @ directions.T
    np.fill_diagonal(np.clip(cosines, 0, 1, out=cosines), 1)
    return of_benefits(checks.Owned(cosines), sites=ids, clients=ids)


def _uniform(n: int, m: int, k: int, probability: float, random: np.random.Generator) -> Labelled:
    return of_benefits(random.random((m, n)))


def _on_a_map(n: int, m: int, k: int, probability: float, random: np.random.Generator) -> Labelled:
    places = maps.towns_and_country(n, m, k, random)
    benefits = maps.benefit_at(np.column_stack([maps.distances(places.clients, site) for site in places.sites]))
    return of_benefits(benefits)._replace(places=places)


@dataclass(frozen=True, eq=False)
class Benefits(Data):
    matrix: Floats2
    weights: Floats

    kind, version, keys, by_best_site = "loc", 1, ("benefits",), True
    words = Words("LOC", "benefit", "benefit", "High benefit")
    recipes = (
        Recipe("loc", "LOC: random benefits, as in the paper", _uniform),
        Recipe("loc-map", "LOC on a map: benefit falls with distance", _on_a_map, "4 × n"),
    )
    meanings = (
        Meaning(
            "benefit",
            "Benefits",
            "Values are benefits: each client gets the largest among the chosen sites.",
            of_benefits,
        ),
        Meaning(
            "embeddings",
            "Embeddings",
            "Values are embeddings: a row's benefit from another is their cosine, or 0 if that is negative.",
            of_embeddings,
            (),
            rows="sites",
            columns="dimensions",
            signed=True,
        ),
    )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.weights), self.matrix.shape[1]

    def formulate(self, cap: float = math.inf) -> tuple[Objective, Conversion]:
        return MatrixObjective.dense(self.matrix * self.weights[:, None]), Conversion()

    def service(self, selected: Subset) -> Service:
        return Service(selected, *best_sites(self.matrix, selected), self.weights)

    def fields(self) -> Fields:
        return weight_fields(self.weights) | {"benefits": self.matrix}

    @classmethod
    def restore(cls, fields: Fields) -> Labelled:
        return of_benefits(fields["benefits"], **names_in(fields, "weights"))

    def cell(self, client: int, site: int) -> float:
        return float(self.matrix[client, site])

    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        return shares_of_range(self.matrix[np.ix_(clients, sites)]) ** 2


def shares_of_range(sample: Floats2) -> Floats2:
    """From 0 at the least number to 1 at the largest finite one."""
    finite = sample[np.isfinite(sample)] if np.isfinite(sample).any() else np.zeros(1)
    shares: Floats2 = np.minimum((sample - finite.min()) / (np.ptp(finite) or 1), 1)
    return shares
