"""f(S) = Σ_d √(Σ_{j∈S} x_jd): a few candidates that together have much of every feature."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.conversion import Conversion
from subviz.problem.data import Data, Fields, Labelled, Meaning, Recipe, Words, names_in
from subviz.problem.kernel_objective import KernelObjective, compressed
from subviz.problem.limits import check_size
from subviz.problem.objective import Objective
from subviz.problem.objectives import concave
from subviz.problem.objectives.variety import kernels, search_kernels
from subviz.problem.service import Service, best_sites, figure
from subviz.problem.types import Floats, Floats2, Ints, Subset


def of_features(table: Any, *, sites: Names = None, clients: Names = None) -> Labelled:
    """The table has a row for each candidate, and `clients` names the features."""
    matrix, candidates, features = checks.labelled_matrix(table, "amount", sites, clients, ("candidate", "feature"))
    check_size(len(features), len(candidates))
    return Labelled(Variety(matrix), candidates, features)


def _sparse(n: int, m: int, k: int, probability: float, random: np.random.Generator) -> Labelled:
    return of_features((random.random((n, m)) < probability) * random.random((n, m)))


class VarietyObjective(KernelObjective):
    kernels, search_kernels = kernels, search_kernels

    def __init__(self, amounts: Floats2) -> None:
        super().__init__(*compressed(amounts.T), amounts.shape[1])
        self._nothing = np.zeros(2 * self.clients)
        self._floors = np.maximum(0.01 * amounts.max(axis=0), 1e-200)

    def blank(self, most: int) -> Floats:
        return self._nothing

    def first_levels(self, budget: int) -> Floats2:
        return concave.first_levels(self.rows, self.values, self._floors, budget / self.n)


@dataclass(frozen=True, eq=False)
class Variety(Data):
    amounts: Floats2
    """A row for each candidate, and a column for each feature."""

    kind, keys, optional_keys = "features", ("features",), ()
    words = Words(
        "FEATURES",
        "variety",
        "root",
        "Much of the feature",
        "candidate",
        "feature",
        "Present",
        "Absent",
        "Scarcest features",
        "Root of the set's amount",
    )
    recipes = (Recipe("features", "Variety: candidates with random features", _sparse, probability=0.3),)
    meanings = (
        Meaning(
            "features",
            "Features",
            "Values are amounts of features: each row is a candidate, and each feature counts by the root of its sum.",
            of_features,
            options=(),
            rows="sites",
            columns="clients",
        ),
    )

    @property
    def shape(self) -> tuple[int, int]:
        return self.amounts.shape[1], len(self.amounts)

    def formulate(self, cap: float = math.inf) -> tuple[Objective, Conversion]:
        return VarietyObjective(self.amounts), Conversion()

    def service(self, selected: Subset) -> Service:
        """A feature belongs to the candidate with most of it, though all of them count."""
        roots = np.sqrt(self.amounts[list(selected)].sum(axis=0))
        return Service(selected, best_sites(self.amounts.T, selected)[0], roots, np.ones(len(roots)))

    def most_amount(self, k: int) -> float:
        return math.sqrt(np.sort(self.amounts[:, self.amounts.sum(axis=0).argmax()])[-k:].sum())

    def totals(self, service: Service) -> str:
        present = len(service.site) - len(service.unserved)
        return f"Variety: {figure(service.total)}, from {present:,} of {len(service.site):,} features"

    def fields(self) -> Fields:
        return {"features": self.amounts}

    @classmethod
    def restore(cls, fields: Fields) -> Labelled:
        return of_features(fields["features"], **names_in(fields))

    def cell(self, client: int, site: int) -> float | None:
        return float(self.amounts[site, client]) or None

    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        shades: Floats2 = self.amounts[np.ix_(sites, clients)].T / (self.amounts.max() or 1)
        return shades
