"""The constraint pool: Q, the sets that greedy and the BIPs gave, and Q⁺, which also has SUB-ICG's."""

from collections.abc import Iterable

import numpy as np

from subviz.algorithms.core.events import NO_NODE, Added, Solved
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.steering import Offer
from subviz.bip.model import Rows
from subviz.problem.types import Fixing, Floats, Ints, Subset

_BYTES_PER_COEFFICIENT = 32
"""The rows, the room that they grow into, and a back end's own copies."""


class Pool:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._rows = Rows(search.allowed, search.root.outside)
        self._backend = search.backend_for(self._rows)
        self._q: set[Subset] = set()
        self._occurrences = np.zeros(search.f.n)
        self._known: set[Subset] = set()
        self._solution: Subset = ()
        self.sets: list[Subset] = []
        """Q⁺, in the order of the rows."""

    def solve(self, step: str, fixing: Fixing, node: int = NO_NODE) -> Solved:
        """Solve BIP(Q⁺, S⁰, S¹)."""
        self._solution = self._backend.solve(fixing)
        self._search.bip_solves += 1
        return self.rate(step, self._solution, node)

    def rate(self, step: str, chosen: Subset, node: int = NO_NODE) -> Solved:
        """A set with its value and its z, which is computed from the rows, and so carries no solver's tolerance."""
        z = float(self._rows.at(chosen).min())
        return Solved(step, node, chosen, z, self._search.f.value(chosen), self._rows.count)

    def offer(self, step: str, solved: Solved) -> Offer:
        """Any set that has no constraint yet."""
        room, allowed = self._search.room(), self._search.allowed
        admits = allowed.admits if allowed.ruled else None
        return Offer(step, "constraint", solved.chosen, room.sites.tolist(), room.inside, self._known, admits)

    def add_solution(self, step: str, chosen: Subset, origin: str = "") -> Added:
        """Q ← Q ∪ {S} and Q⁺ ← Q⁺ ∪ {S}."""
        if chosen not in self._q:
            self._q.add(chosen)
            self._occurrences[list(chosen)] += 1
            self._search.q_size += 1
        return self.add(step, [chosen], origin or ("BIP" if chosen == self._solution else "you"))

    def add(self, step: str, sets: Iterable[Subset], origin: str) -> Added:
        """Add to Q⁺ those of these different sets that it lacks."""
        new = tuple(chosen for chosen in sets if chosen not in self._known)
        if not new:
            return Added(step, origin, (), ())
        self.reserve(len(new))
        constants, coefficients = self._search.f.cuts(new)
        self._rows.add(constants, coefficients)
        self._known.update(new)
        self.sets += new
        self._search.pool_size = len(self.sets)
        return Added(step, origin, new, tuple(constants.tolist()))

    def reserve(self, more: int) -> None:
        self._search.claim((len(self.sets) + more) * (self._rows.n + self._search.k + 8) * _BYTES_PER_COEFFICIENT)

    def tight(self, solved: Solved) -> Ints:
        """The rows that hold z down, among those that the BIP had. Q alone may have none."""
        sides = self._rows.at(solved.chosen)[: solved.rows]
        return np.flatnonzero(sides <= self._search.tolerance.threshold(solved.z))

    def rates(self) -> Floats:
        """Each site's share pᵢ of the places in the sets of Q."""
        rates: Floats = self._occurrences / self._occurrences.sum()
        return rates
