"""The part of the primal-dual iteration that belongs to the cuts, and to the rows that they have demands on.

The demands divide such a row into stretches, each with a level of its own. A client takes its share x of the sites
up to the end of a stretch. At the best levels, two neighbours differ by the tolls on the demand between them.
"""

from dataclasses import replace

import numpy as np

from subviz.algorithms.lagrangian.cuts import kernels
from subviz.algorithms.lagrangian.cuts.pool import Cuts
from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.problem.types import Floats, Floats2, Indices, Ints


class CutIteration:
    """It keeps `levels` up to date for its rows, and takes those rows' `steps` away from the plain iteration."""

    def __init__(self, cuts: Cuts, ranking: Ranking, status: Ints, levels: Floats, steps: Floats) -> None:
        rows, ends = cuts.located(ranking, status)
        self._cuts = cuts = cuts.only(np.ones(cuts.count, bool), found := ends >= 0)
        own = np.unique(rows[found])
        # A stretch ends at an entry. The last of a row ends past the floor, and is met in full.
        ends, places = np.unique(np.append(ends[found], ranking.start[own + 1]), return_inverse=True)
        self._stretch = places[: len(cuts.demands.cut)]
        first = np.append(0, places[len(cuts.demands.cut) :] + 1)
        self._sheet = sheet = np.zeros((kernels.ROWS, len(ends) + cuts.count))
        sheet[kernels.MET_SHARES, : len(ends)] = 1.0
        sheet[kernels.MET_SHARES, self._stretch] = cuts.demands.met
        self._tolls = sheet[kernels.DUALS, len(ends) :]
        self._tolls[:] = cuts.tolls
        demands, terms = (part.cut.searchsorted(np.arange(cuts.count + 1)) for part in (cuts.demands, cuts.terms))
        self._stretches = (own, first, ends)
        self._layout: tuple[Ints, Indices, Floats, Ints, Ints, Ints, Floats, Ints, Ints, Ints, Ints, Floats, Floats2]
        self._layout = (
            *ranking.rows,
            own,
            first,
            ends,
            cuts.sides,
            demands,
            self._stretch,
            terms,
            *cuts.terms[1:],
            sheet,
        )
        """The first arguments of the kernels."""
        self._levels, self._steps = levels, steps
        self.size = 2 * len(cuts.terms.site) + 10 * len(ends)
        """What a pass takes, in entries."""
        kernels.begin(own, first, self._stretch, cuts.tolls[cuts.demands.cut], levels, sheet)

    @property
    def cuts(self) -> Cuts:
        met = self._sheet[kernels.MET_SHARES, self._stretch]
        return replace(self._cuts, tolls=self._tolls.copy(), demands=self._cuts.demands._replace(met=met))

    @property
    def state(self) -> Floats2:
        """A view of all that the iteration moves."""
        return self._sheet[: kernels.CHARGES + 1]

    def weigh(self, balance: float, least: float, prices: Floats, loads: Floats) -> None:
        kernels.weigh(*self._layout, self._levels, self._steps, balance, least, prices, loads)

    def move(self, stride: float, shares: Floats, prices: Floats) -> tuple[float, float, float]:
        return kernels.move(*self._layout, self._levels, stride, shares, prices)

    def distances(self, earlier: Floats2) -> Floats:
        """The squared lengths by which the levels and tolls, and then the shares, have left that state."""
        moves = (self.state - earlier)[[kernels.DUALS, kernels.MET_SHARES]]
        lengths: Floats = (moves**2 / self._sheet[[kernels.DUAL_STEPS, kernels.MET_STEPS]]).sum(axis=1)
        return lengths

    def cost(self, shares: Floats) -> float:
        """About what keeping the cuts takes from the value of fractional shares."""
        return kernels.cost(*self._layout, shares)

    def cap(self, most: Floats) -> None:
        """For each entry, the most of a client that may be served up to it."""
        kernels.cap(self._layout[0], *self._stretches, self._sheet, most)
