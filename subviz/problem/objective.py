"""A set function, and what the algorithms ask of it.

A new objective needs only `value`. The rest is defined here from it, in the paper's terms; `KernelObjective`
answers the same questions with kernels, and the tests hold the two to each other.
"""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Self

import numpy as np

from subviz.problem.types import Checkpoint, Floats, Floats2, Indices2, Ints, Subset


class Objective(ABC):
    """A non-decreasing submodular function f on the subsets of 0..n-1. Ties go to the lowest site."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.calls = 0
        """Oracle calls so far: one for each value or marginal gain."""
        self.checkpoint: Checkpoint = lambda: None
        self.batched = True
        """Whether many gains at once are so cheap that it does not pay to ask for them one by one."""

    @abstractmethod
    def value(self, chosen: Subset) -> float:
        """f(S)."""

    def twin(self) -> Self:
        """The same function for another thread, with its own counter and checkpoint. The data are shared."""
        twin = copy.copy(self)
        twin.calls, twin.checkpoint = 0, lambda: None
        return twin

    def values_of(self, sets: Indices2) -> Floats:
        """f of each row, which may be padded with n."""
        return np.array(
            [self.value(tuple(site for site in chosen if site < self.n)) for chosen in sets.tolist()], dtype=float
        )

    def marginal(self, chosen: Subset) -> Callable[[int], float]:
        """The function i ↦ f({i} | S)."""
        base = self.value(chosen)
        return lambda site: 0.0 if site in chosen else max(self.value((*chosen, site)) - base, 0.0)

    def gains(self, chosen: Subset, candidates: Ints) -> Floats:
        """f({i} | S) for each candidate i."""
        return np.array(list(map(self.marginal(chosen), candidates.tolist())), dtype=float)

    def cuts(self, sets: Sequence[Subset]) -> tuple[Floats, Floats2]:
        """The constraint z ≤ f(S) + Σ f({i} | S) yᵢ of each set, as constants and rows of coefficients."""
        sites = np.arange(self.n)
        rows = np.array([self.gains(chosen, sites) for chosen in sets]).reshape(len(sets), self.n)
        return np.array([self.value(chosen) for chosen in sets], dtype=float), rows

    def complete(self, chosen: Subset, candidates: Ints, budget: int) -> tuple[Subset, float]:
        """S followed by the `budget` candidates outside it that greedy adds, and the value of them all."""
        for _ in range(budget):
            candidates = np.setdiff1d(candidates, chosen)
            chosen = (*chosen, int(candidates[self.gains(chosen, candidates).argmax()]))
        return chosen, self.value(chosen)

    def best_swap(self, chosen: Subset, movable: Ints, candidates: Ints) -> tuple[int, int]:
        """The exchange (i out, j in) that leads to the largest value."""
        rests = [tuple(site for site in chosen if site != leaving) for leaving in movable.tolist()]
        values = np.column_stack([self.value(rest) + self.gains(rest, candidates) for rest in rests])
        entering, leaving = divmod(int(values.argmax()), len(movable))
        return int(movable[leaving]), int(candidates[entering])

    def h_mod(self, chosen: Subset, candidates: Ints, budget: int) -> float:
        """The sum of the `budget` largest gains. By submodularity no addition gains more."""
        if len(candidates) <= budget:
            return self.value((*chosen, *candidates.tolist())) - self.value(chosen)
        return top_sum(self.gains(chosen, candidates), budget)

    def h_dom(self, chosen: Subset, candidates: Ints, budget: int) -> float:
        """Greedy's gain, divided by the share of the best gain that it is sure to have reached."""
        if len(candidates) <= budget or budget == 0:
            return self.h_mod(chosen, candidates, budget)
        return _h_dom(self.dominant_terms(chosen, candidates, budget))

    def h(self, chosen: Subset, candidates: Ints, budget: int, dominant: bool) -> float:
        """A*'s heuristic: h_mod or, if `dominant`, the smaller of h_mod and h_dom. Either may be the smaller."""
        if not dominant or len(candidates) <= budget or budget == 0:
            return self.h_mod(chosen, candidates, budget)
        terms = self.dominant_terms(chosen, candidates, budget)
        return min(terms[0][2], _h_dom(terms))

    def dominant_terms(self, chosen: Subset, candidates: Ints, budget: int) -> list[tuple[int, float, float]]:
        """Greedy's picks Tᵢ, each with its gain and the h_mod before it: βᵢ = 1 − gain / h_mod.

        That h_mod always has the node's whole budget. With the budget that is left, h_dom is no upper bound.
        """
        terms = []
        for _ in range(min(budget, len(candidates))):
            gains = self.gains(chosen, candidates)
            best = int(gains.argmax())
            terms.append((int(candidates[best]), float(gains[best]), top_sum(gains, budget)))
            chosen, candidates = (*chosen, int(candidates[best])), np.delete(candidates, best)
        return terms

    def child_bounds(self, chosen: Subset, candidates: Ints, budget: int, dominant: bool) -> Floats:
        """f(T) + h(T) for each child T = S ∪ {i}, whose own candidates are those after i."""
        children = [(*chosen, site) for site in candidates.tolist()]
        return np.array(
            [
                self.value(child) + self.h(child, candidates[i + 1 :], budget - 1, dominant)
                for i, child in enumerate(children)
            ]
        )


def _h_dom(terms: list[tuple[int, float, float]]) -> float:
    beta = np.prod([1 - gain / reach if reach > 0 else 0.0 for _, gain, reach in terms])
    return float(sum(gain for _, gain, _ in terms) / (1 - beta))


def top_sum(values: Floats, count: int) -> float:
    """The sum of the `count` largest values."""
    return float(np.sort(values)[::-1][:count].sum())
