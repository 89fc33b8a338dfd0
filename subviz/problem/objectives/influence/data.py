"""f(S) = Σᵢ wᵢ (1 − Π_{j∈S} (1 − pᵢⱼ)): the weight of the targets that are expected to be reached."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.conversion import Conversion
from subviz.problem.data import Data, Fields, Labelled, Meaning, Recipe, Words, names_in, weight_fields
from subviz.problem.kernel_objective import KernelObjective, compressed
from subviz.problem.objective import Objective
from subviz.problem.objectives import concave
from subviz.problem.objectives.influence import kernels, search_kernels
from subviz.problem.service import Service, best_sites, figure
from subviz.problem.types import Floats, Floats2, Ints, Subset

_CERTAIN = 50.0
"""Stands for −ln(1 − p) where p is 1. In floats, 1 − e⁻⁵⁰ is 1."""


def of_probabilities(table: Any, *, weights: Any = None, sites: Names = None, clients: Names = None) -> Labelled:
    matrix, targets, sources = checks.labelled_matrix(
        table, "probability", clients, sites, ("target", "source"), most=1
    )
    return Labelled(Influence(matrix, checks.weights_of(weights, targets)), sources, targets)


def _uniform(n: int, m: int, k: int, probability: float, random: np.random.Generator) -> Labelled:
    return of_probabilities((random.random((m, n)) < probability) * random.random((m, n)))


class InfluenceObjective(KernelObjective):
    kernels, search_kernels = kernels, search_kernels

    def __init__(self, probabilities: Floats2, weights: Floats) -> None:
        start, targets, chances = compressed(probabilities)
        with np.errstate(divide="ignore"):
            strengths = np.minimum(-np.log1p(-chances), _CERTAIN)
        super().__init__(start, targets, np.concatenate([chances, strengths]), len(weights))
        self._unreached = np.append(weights, 0.0)

    def blank(self, most: int) -> Floats:
        return self._unreached

    def first_levels(self, budget: int) -> Floats2:
        return concave.first_levels(
            self.rows, self.values[len(self.rows) :], np.full(self.clients, 0.02), budget / self.n
        )


@dataclass(frozen=True, eq=False)
class Influence(Data):
    matrix: Floats2
    """A row for each target, and a column for each source."""
    weights: Floats

    kind, keys, picture = "inf", ("probabilities",), "network"
    words = Words(
        "INF",
        "reach",
        "chance",
        "High probability",
        "source",
        "target",
        "Reached",
        "Out of reach",
        "Least likely to be reached",
        "Chance to be reached",
    )
    recipes = (Recipe("inf", "Influence: sources that reach targets by chance", _uniform, probability=0.1),)
    meanings = (
        Meaning(
            "probability",
            "Probabilities",
            "Values are probabilities: each chosen source, a column, has that chance to reach a target, a row.",
            of_probabilities,
            most=1,
        ),
    )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.weights), self.matrix.shape[1]

    def formulate(self, cap: float = math.inf) -> tuple[Objective, Conversion]:
        return InfluenceObjective(self.matrix, self.weights), Conversion()

    def service(self, selected: Subset) -> Service:
        """A target belongs to its likeliest source, though all of them count."""
        with np.errstate(divide="ignore"):
            chances = 0.0 - np.expm1(np.log1p(-self.matrix[:, list(selected)]).sum(axis=1))
        return Service(selected, best_sites(self.matrix, selected)[0], chances, self.weights)

    def totals(self, service: Service) -> str:
        whole = f"{figure(self.weights.sum())} {'in weight' if service.weighted else 'targets'}"
        return f"Expected to be reached: {figure(service.total)} of {whole} ({100 * service.mean:.2f} %)"

    def fields(self) -> Fields:
        return weight_fields(self.weights) | {"probabilities": self.matrix}

    @classmethod
    def restore(cls, fields: Fields) -> Labelled:
        return of_probabilities(fields["probabilities"], **names_in(fields, "weights"))

    def cell(self, client: int, site: int) -> float | None:
        return float(self.matrix[client, site]) or None

    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        shades: Floats2 = self.matrix[np.ix_(clients, sites)] / (self.matrix.max() or 1)
        return shades
