"""f(S) = ½ ln det(I + Σ_SS / noise): what noisy readings at S tell about Gaussian quantities with covariance Σ."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Labels, Names
from subviz.problem.conversion import Conversion
from subviz.problem.data import Data, Fields, Labelled, Meaning, Places, Recipe, Words
from subviz.problem.errors import InputError
from subviz.problem.limits import check_size
from subviz.problem.objective import Objective
from subviz.problem.objectives import maps
from subviz.problem.objectives.information.oracle import InformationObjective, information
from subviz.problem.service import UNSERVED, Service, best_sites, figure
from subviz.problem.types import Floats2, Ints, Subset

_USUAL_NOISE, _LEAST_NOISE = 0.1, 1e-6
"""As shares of the mean variance, and of the largest. With less noise, rounding would show in the value."""
_ROUNDING = 1e-9
_REACH = 50.0
"""On a generated map, the correlation at a distance d is exp(−(d / this)²)."""


def of_covariance(table: Any, *, noise: float | None = None, sites: Names = None) -> Labelled:
    matrix, rows, sensors = checks.labelled_matrix(table, "covariance", None, sites, ("sensor", "sensor"), signed=True)
    if len(rows) != len(sensors):
        raise InputError(
            f"A covariance matrix is square, and this has {len(rows):,} rows and {len(sensors):,} columns. "
            "If its rows are observations, give it as readings."
        )
    if sites is None and rows != sensors and set(rows) == set(sensors):
        raise InputError("The covariances' rows and columns name the sensors in different orders. Sort them alike.")
    return _with_noise(_as_covariance(matrix, sensors), noise, sensors)


def of_readings(table: Any, *, noise: float | None = None, sites: Names = None) -> Labelled:
    """The table has a row for each observation. Its columns' correlations are used, so their units do not matter."""
    observations = range(1, len(table) + 1) if hasattr(table, "columns") else None  # Their own labels may repeat.
    matrix, _, sensors = checks.labelled_matrix(
        table, "reading", observations, sites, ("observation", "sensor"), signed=True
    )
    check_size(len(sensors), len(sensors))
    for sensor in np.flatnonzero(np.ptp(matrix, axis=0) == 0)[:1]:
        raise InputError(f"The readings of '{sensors[sensor]}' never vary, so they have no correlation. Leave it out.")
    centred = matrix - matrix.mean(axis=0)
    centred /= np.abs(centred).max(axis=0)
    centred /= np.linalg.norm(centred, axis=0)
    return _with_noise(_symmetric(centred.T @ centred), noise, sensors)


def _with_noise(covariance: Floats2, noise: float | None, sensors: Labels) -> Labelled:
    variances = covariance.diagonal()
    if not variances.any():
        raise InputError("Every variance is 0, so there is nothing to learn. Give a covariance matrix.")
    noise = _USUAL_NOISE * float(variances.mean()) if noise is None else checks.real_number(noise, "The noise")
    if noise < (least := _LEAST_NOISE * variances.max()):
        raise InputError(
            f"The noise is {noise:g}. Give at least {1.01 * least:.3g}, a millionth of the largest variance."
        )
    return Labelled(Information(covariance, noise), sensors, sensors)


def _as_covariance(matrix: Floats2, sensors: Labels) -> Floats2:
    """Refuse a matrix that is none, with its cell where one is to blame."""
    for sensor in np.flatnonzero(matrix.diagonal() < 0)[:1]:
        raise InputError(f"The variance of '{sensors[sensor]}' is {matrix[sensor, sensor]:g}. Give one of 0 or more.")
    spread = np.sqrt(matrix.diagonal())
    most = np.outer(spread, spread)
    for row, column in np.argwhere(np.abs(matrix - matrix.T) > 1e-6 * most)[:1]:
        raise InputError(
            f"The covariance of '{sensors[row]}' with '{sensors[column]}' is {matrix[row, column]:.10g}, but the other "
            f"way round it is {matrix[column, row]:.10g}. Give a symmetric matrix."
        )
    for row, column in np.argwhere(np.abs(matrix) > (1 + _ROUNDING) * most)[:1]:
        raise InputError(
            f"The covariance of '{sensors[row]}' with '{sensors[column]}' is {matrix[row, column]:g}, but their "
            f"variances allow at most {most[row, column]:g}. Give a covariance matrix."
        )
    covariance = _symmetric(matrix)
    correlation = covariance / np.where(most > 0, most, 1)
    if (least := np.linalg.eigvalsh(correlation)[0]) < -_ROUNDING:
        raise InputError(
            f"It is no covariance matrix: its correlations have the negative eigenvalue {least:.3g}. "
            "If it was rounded, give more digits, or give the readings themselves."
        )
    return covariance


def _symmetric(matrix: Floats2) -> Floats2:
    symmetric: Floats2 = (matrix + matrix.T) / 2
    symmetric.flags.writeable = False
    return symmetric


def _field(n: int, m: int, k: int, probability: float, random: np.random.Generator) -> Labelled:
    points = (maps.MAP * random.random((n, 2))).round(2)
    spread = np.sqrt(random.uniform(0.5, 1.5, n))
    apart = np.array([maps.distances(points, point) for point in points])
    covariance = np.outer(spread, spread) * np.exp(-((apart / _REACH) ** 2))
    return of_covariance(covariance)._replace(places=Places(points, points))


@dataclass(frozen=True, eq=False)
class Information(Data):
    """The sensors are both the sites and the clients."""

    covariance: Floats2
    noise: float

    kind, keys, optional_keys, picture = "info", ("covariance",), ("noise",), "field"
    words = Words(
        "INFO",
        "information",
        "explained",
        "Covariance that is left",
        "sensor",
        "place",
        "Place",
        "Unrelated",
        "Least explained",
        "Share of the variance explained",
    )
    recipes = (Recipe("info", "Information: sensors in a Gaussian field", _field, "n"),)
    meanings = (
        Meaning(
            "covariance",
            "Covariances",
            "Values are covariances between sensors.",
            of_covariance,
            ("noise",),
            "",
            "sites",
            signed=True,
        ),
        Meaning(
            "readings",
            "Readings",
            "Values are readings: each row is an observation, and the correlations between the columns are used.",
            of_readings,
            ("noise",),
            "",
            "sites",
            signed=True,
        ),
    )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.covariance), len(self.covariance)

    def formulate(self, cap: float = math.inf) -> tuple[Objective, Conversion]:
        return InformationObjective(self.covariance / self.noise), Conversion()

    def value(self, selected: Subset) -> float:
        own = self.covariance[np.ix_(selected, selected)] / self.noise
        return information(own, tuple(range(len(selected))))

    def service(self, selected: Subset) -> Service:
        """A place belongs to the sensor that says most about it, though all of them count."""
        variances = self.covariance.diagonal()
        explained = (self._explained(selected) ** 2).sum(axis=0) / np.where(variances > 0, variances, np.inf)
        telling = self.covariance[:, list(selected)] ** 2 / (variances[list(selected)] + self.noise)
        place, _ = best_sites(telling, tuple(range(len(selected))))
        sensor = np.array([*selected, UNSERVED], np.int64)[place]
        return Service(selected, sensor, explained, np.ones(len(variances)))

    def totals(self, service: Service) -> str:
        return (
            f"Information: {figure(self.value(service.selected))} nats, at a noise of {figure(self.noise)}. "
            f"On average {100 * service.mean:.1f} % of a place's variance is explained"
        )

    def fields(self) -> Fields:
        return {"noise": self.noise, "covariance": self.covariance}

    @classmethod
    def restore(cls, fields: Fields) -> Labelled:
        return of_covariance(fields["covariance"], noise=fields.get("noise"), sites=fields.get("sites"))

    def cell(self, client: int, site: int) -> float:
        return float(self.covariance[client, site])

    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        explained, spread = self._explained(selected), np.sqrt(self.covariance.diagonal())
        left = self.covariance[np.ix_(clients, sites)] - explained[:, clients].T @ explained[:, sites]
        shades: Floats2 = np.minimum(np.abs(left) / np.maximum(np.outer(spread[clients], spread[sites]), 1e-300), 1)
        return shades

    def _explained(self, selected: Subset) -> Floats2:
        """E, such that the readings take EᵀE off the covariance."""
        own = self.covariance[np.ix_(selected, selected)] + self.noise * np.eye(len(selected))
        return np.linalg.solve(np.linalg.cholesky(own), self.covariance[list(selected)]).astype(float)
