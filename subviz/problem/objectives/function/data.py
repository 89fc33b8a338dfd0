"""A set function as an instance's data."""

import math
import uuid
from dataclasses import dataclass

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.conversion import Conversion
from subviz.problem.data import Data, Fields, Labelled, Words
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_SITES
from subviz.problem.objectives.function.oracle import (
    Callables,
    FunctionObjective,
    GainsCallable,
    SetCallable,
    check_submodular,
)
from subviz.problem.service import Service
from subviz.problem.types import Floats2, Ints, Subset

_PROCESS = uuid.uuid4().hex[:12]


def of_function(function: SetCallable, n: int, k: int, *, gains: GainsCallable | None, sites: Names) -> Labelled:
    n = checks.whole_number(n, "n", 1, MAX_SITES)
    if not callable(function) or not (gains is None or callable(gains)):
        raise InputError("Give a function of a frozenset of sites and, as `gains`, one of a set and a list.")
    labels = checks.labels_of(sites, n, "site")
    data = SetFunction(Callables(function, gains), n, {}, f"{_PROCESS}-{id(function):x}")
    k = checks.whole_number(k, f"There are {n} sites, and k", 1, n)
    check_submodular(FunctionObjective(data.callables, n, data.known), k)
    return Labelled(data, labels, ())


@dataclass(frozen=True, eq=False)
class SetFunction(Data):
    """Its file has only what a run needs to be replayed: the values at ∅ and at N, which scale the tolerance."""

    callables: Callables
    n: int
    known: dict[int, float]
    """The values that the check has met. Each run starts from these, so that none profits from another."""
    token: str
    """The same for runs of one function."""

    kind, keys, optional_keys, picture = "function", ("extremes", "n", "token"), (), "sites"
    words = Words("function", "value", "value", "")

    @property
    def shape(self) -> tuple[int, int]:
        return 0, self.n

    @property
    def computable(self) -> bool:
        return self.callables.value is not None

    def formulate(self, cap: float = math.inf) -> tuple[FunctionObjective, Conversion]:
        return FunctionObjective(self.callables, self.n, dict(self.known)), Conversion()

    def value(self, selected: Subset) -> float:
        return self.formulate()[0].value(selected)

    def service(self, selected: Subset) -> Service:
        return Service(selected, np.empty(0, np.int64), np.empty(0), np.empty(0))

    def fields(self) -> Fields:
        return {"n": self.n, "token": self.token, "extremes": [self.known[0], self.known[(1 << self.n) - 1]]}

    @classmethod
    def restore(cls, fields: Fields) -> Labelled:
        n, extremes = checks.whole_number(fields["n"], 'Its "n"', 1, MAX_SITES), fields["extremes"]
        if len(extremes) != 2 or not set(map(type, extremes)) <= {int, float}:
            raise InputError('Its "extremes" must be the two numbers f(∅) and f(N).')
        known = dict(zip((0, (1 << n) - 1), map(float, extremes), strict=True))
        return Labelled(
            cls(Callables(None), n, known, str(fields["token"])), checks.labels_of(fields.get("sites"), n, "site"), ()
        )

    def cell(self, client: int, site: int) -> None:
        return None

    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        return np.zeros((len(clients), len(sites)))

    def identity(self) -> list[object]:
        return [self.token, self.fields()["extremes"]]
