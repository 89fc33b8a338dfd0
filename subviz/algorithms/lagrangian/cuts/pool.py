"""The cuts that hold at a node, with their tolls."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from subviz.algorithms.lagrangian.cuts import kernels
from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.algorithms.lagrangian.ranking_kernels import FREE, IN
from subviz.problem.types import Flags, Floats, Ints


class Demands(NamedTuple):
    cut: Ints
    client: Ints
    benefit: Floats
    met: Floats
    """Where the iteration left x."""


class Coefficients(NamedTuple):
    cut: Ints
    site: Ints
    factor: Floats


@dataclass(frozen=True, slots=True)
class Cuts:
    """Demands and terms are in the order of their cuts. A cut stays valid if it loses a demand."""

    sides: Floats
    tolls: Floats
    demands: Demands
    terms: Coefficients

    @property
    def count(self) -> int:
        return len(self.sides)

    @property
    def size(self) -> int:
        """In bytes."""
        return sum(column.nbytes for column in (self.sides, self.tolls, *self.demands, *self.terms))

    def joined(self, other: "Cuts") -> "Cuts":
        def both(ours: Demands | Coefficients, theirs: Demands | Coefficients) -> list[Any]:
            return [np.append(*pair) for pair in zip(ours, (theirs.cut + self.count, *theirs[1:]), strict=True)]

        demands, terms = Demands(*both(self.demands, other.demands)), Coefficients(*both(self.terms, other.terms))
        return Cuts(np.append(self.sides, other.sides), np.append(self.tolls, other.tolls), demands, terms)

    def only(self, cuts: Flags, demands: Flags | bool = True, terms: Flags | bool = True) -> "Cuts":
        number = cuts.cumsum() - 1

        def kept(part: Demands | Coefficients, wanted: Flags | bool) -> list[Any]:
            places = np.flatnonzero(cuts[part.cut] & wanted)
            return [number[part.cut[places]], *(column[places] for column in part[1:])]

        return Cuts(
            self.sides[cuts],
            self.tolls[cuts],
            Demands(*kept(self.demands, demands)),
            Coefficients(*kept(self.terms, terms)),
        )

    def under(self, ranking: Ranking, status: Ints) -> "Cuts":
        """Those of a node below the ranking's. What its fixing decides goes to the sides."""
        _, ends = self.located(ranking, status)
        count, state, open_ = self.count, status[self.terms.site], ends >= 0
        sides = self.sides + np.bincount(self.terms.cut, self.terms.factor * (state == IN), count)
        sides -= np.bincount(self.demands.cut, ends == kernels.MET, count)
        binding = np.bincount(self.demands.cut, open_, count) > sides
        return replace(self, sides=sides).only(binding, open_, state == FREE)

    def located(self, ranking: Ranking, status: Ints) -> tuple[Ints, Ints]:
        """Each demand's row, and the end of its free sites: MET if it has one that is in, and UNMET without any."""
        places = np.full(max(ranking.clients.max(initial=0), self.demands.client.max(initial=0)) + 1, -1)
        places[ranking.clients] = np.arange(len(ranking.clients))
        rows, ends = places[self.demands.client], np.empty_like(self.demands.client)
        kernels.locate(*ranking.rows, status == IN, status == FREE, rows, self.demands.benefit, ends)
        return rows, ends


_NO_INTS, _NO_FLOATS = np.empty(0, np.int64), np.empty(0)
NO_CUTS = Cuts(
    _NO_FLOATS,
    _NO_FLOATS,
    Demands(_NO_INTS, _NO_INTS, _NO_FLOATS, _NO_FLOATS),
    Coefficients(_NO_INTS, _NO_INTS, _NO_FLOATS),
)
