"""A*-MOD with its kernels, against the same search with its bounds in plain NumPy."""

from unittest.mock import patch

import numpy as np

import subviz
from benchmarks.measuring import row
from subviz.problem.conversion import Conversion
from subviz.problem.objective import Objective
from subviz.runs.session import Session
from subviz.runs.settings import Settings


class EachSet(Objective):
    """f in NumPy, one set at a time. The rest is as `Objective` defines it."""

    def __init__(self, matrix):
        super().__init__(matrix.shape[1])
        self.matrix = matrix

    def served(self, chosen):
        return self.matrix[:, list(chosen)].max(axis=1, initial=0.0)

    def value(self, chosen):
        return float(self.served(chosen).sum())


class EachChild(EachSet):
    """All the gains of one child in one array expression."""

    def gains(self, chosen, candidates):
        return np.maximum(self.matrix[:, candidates] - self.served(chosen)[:, None], 0).sum(axis=0)


def search(instance, f):
    with patch.object(type(instance.data), "formulate", return_value=(f, Conversion())):
        return Session(instance, Settings("astar-mod"), detail=0).execute()


def main():
    for n, k in ((30, 8), (55, 5)):
        instance = subviz.generate("loc", n, k, seed=1)
        ours = min((search(instance, instance.data.formulate()[0]) for _ in range(3)), key=lambda run: run.seconds)
        for objective, name in ((EachChild, "one child"), (EachSet, "one set")):
            plain = search(instance, objective(instance.data.matrix))
            assert (plain.selected, plain.nodes) == (ours.selected, ours.nodes)
            figures = f"{plain.seconds / ours.seconds:.0f}× ({ours.seconds:.2f} s and {plain.seconds:.1f} s)"
            row(f"A*-MOD on LOC ({n}, {k}), against NumPy, {name} at a time", "≥ 100×", figures)


if __name__ == "__main__":
    main()
