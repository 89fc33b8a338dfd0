"""Greedy against the optimum, for the game of making greedy fail."""

from typing import NamedTuple

from subviz.algorithms.catalog import CATALOG, fastest_exact
from subviz.explaining.numbers import number, percent
from subviz.problem.instance import Instance
from subviz.runs.run import Run, relative_gap
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.warmup import Warmup, kernels_for

_SECONDS = 2.0


class Score(NamedTuple):
    greedy: Run
    best: Run

    @property
    def figures(self) -> tuple[str, str]:
        noun = "Optimum" if self.best.status == "optimal" else "Best found"
        return f"Greedy {number(self.greedy.value)}", f"{noun} {number(self.best.value)}"

    @property
    def comment(self) -> str:
        if len(self.greedy.unserved) > len(self.best.unserved):
            return "Greedy fails: it serves fewer clients."
        if (miss := relative_gap(self.greedy.value, self.best.value)) > 1e-9:
            return f"Greedy fails: the best set is {percent(miss)} better."
        return "Greedy is optimal here. Can you make it fail?" if self.best.status == "optimal" else "So far, a tie."


def score_of(instance: Instance, warmup: Warmup) -> Score:
    exact = fastest_exact(instance.data)
    warmup.wait(kernels_for(instance, CATALOG[exact]))
    return Score(*(Session(instance, Settings(name, time_limit=_SECONDS)).execute() for name in ("greedy", exact)))
