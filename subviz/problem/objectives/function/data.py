"""A set function as an instance's data."""

import math
from dataclasses import dataclass

import numpy as np

from subviz.problem import checks
from subviz.problem.checks import Names
from subviz.problem.data import Data, Fields, Labelled, Words
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_SITES
from subviz.problem.objective import Objective
from subviz.problem.objectives.function.oracle import FunctionObjective, SetCallable
from subviz.problem.service import Service
from subviz.problem.terms import Terms
from subviz.problem.types import Floats2, Ints, Subset


def of_function(function: SetCallable, n: int, *, sites: Names = None) -> Labelled:
    n = checks.whole_number(n, "n", 1, MAX_SITES)
    return Labelled(SetFunction(function, n), checks.labels_of(sites, n, "site"), ())


@dataclass(frozen=True, eq=False)
class SetFunction(Data):
    function: SetCallable
    n: int

    kind, keys = "function", ()
    words = Words("function", "value", "value", "")

    @property
    def shape(self) -> tuple[int, int]:
        return 0, self.n

    def formulate(self, cap: float = math.inf) -> tuple[Objective, Terms]:
        return FunctionObjective(self.function, self.n), Terms()

    def service(self, selected: Subset) -> Service:
        return Service(selected, np.empty(0, np.int64), np.empty(0), np.empty(0))

    def fields(self) -> Fields:
        raise InputError("A Python function cannot be saved, since opening a file never runs code.")

    @classmethod
    def restore(cls, fields: Fields) -> Labelled:
        raise InputError("A file cannot hold a function.")

    def cell(self, client: int, site: int) -> None:
        return None

    def shades(self, clients: Ints, sites: Ints, selected: Subset) -> Floats2:
        return np.zeros((len(clients), len(sites)))
