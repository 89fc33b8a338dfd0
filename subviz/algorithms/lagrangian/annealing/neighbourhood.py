"""A ranking with its columns, on which a set is annealed, or crossed with another."""

from typing import NamedTuple

import numpy as np

from subviz.algorithms.lagrangian.annealing import kernels
from subviz.algorithms.lagrangian.ranking import SLICE, Ranking, slices
from subviz.problem.allowed import Room
from subviz.problem.types import Checkpoint, Fixing, Flags, Floats, Ints

_LEAST_STAGES = 30
_TOLL = 0.5


class Seating(NamedTuple):
    """A set of the free sites, and how the ranking's clients are served by it."""

    members: Ints
    taken: Flags
    first: Ints
    second: Ints
    gain: Floats
    value: float
    loss: float


class SwapNeighbourhood:
    """It never changes, so any thread may walk on it."""

    def __init__(self, ranking: Ranking, free: Ints, room: Room, least: float, checkpoint: Checkpoint) -> None:
        """A change of up to `least` is a tie."""
        self.ranking, self.free, self._room, self._least = ranking, free, room, least
        lengths = np.zeros(ranking.n + 1, np.int64)
        for first, last in slices(ranking.start, SLICE, checkpoint):
            lengths += np.bincount(ranking.sites[ranking.start[first] : ranking.start[last]], minlength=ranking.n + 1)
        starts = np.append(0, lengths[:-1].cumsum())
        self._columns, end = (starts, np.empty(starts[-1], np.int32), np.empty(starts[-1], np.int32)), starts.copy()
        for first, last in slices(ranking.start, SLICE // 4, checkpoint):
            kernels.transpose(ranking.start, ranking.sites, first, last, end, *self._columns[1:])

    def seat(self, members: Ints) -> Seating:
        taken, gain = np.zeros(self.ranking.n + 1, bool), np.zeros(self.ranking.n + 1)
        taken[members] = taken[-1] = True
        first, second = np.empty((2, len(self.ranking.clients)), np.int64)
        value, loss = kernels.seat(*self.ranking.rows, taken, first, second, gain)
        return Seating(members.copy(), taken, first, second, gain, self.ranking.settled + value, loss)

    def anneal(
        self, members: Ints, heats: tuple[float, float], work: int, seed: int, checkpoint: Checkpoint
    ) -> Seating:
        """Cool between two heats, as shares of what a site is worth. Then exchange while that helps."""
        seating, state = self.seat(members), np.array([seed, 0, self.free[0], 0])
        stages, worth = max(_LEAST_STAGES, work // SLICE) if work else 0, seating.loss / len(members)
        terms = self._room.allowed.room(Fixing((), (*self._room.inside, *members.tolist())), members[:0]).terms
        walk = (*self.ranking.rows, *self._columns, self.free, *seating[:5], state, *terms[:3], np.array([terms[3]]))
        # While it is hot, money is worth about what the set gets for it, or nothing would be saved for a dearer site.
        toll = _TOLL * seating.loss / max(self._room.allowed.cost_of[members].sum(), 1) if len(terms[0]) else 0.0
        for heat in np.geomspace(*heats, stages).tolist():
            checkpoint()
            kernels.shake(*walk, worth * heat, 0.0, work // stages, toll)
        state[3] = 0
        while state[3] < len(members):
            checkpoint()
            state[2] = self.free[seating.gain[self.free].argmax()]
            kernels.shake(*walk, 0.0, self._least, SLICE, 0.0)
        return seating._replace(value=self.ranking.settled + float(self.ranking.benefits[seating.first].sum()))

    def crossed(self, ours: Seating, theirs: Seating) -> Ints:
        """The best set that follows one or the other in each region where the two differ.

        Two sites are in one region if a client has the one here and the other there. So the regions' effects add up.
        """
        sites, benefits = self.ranking.sites, self.ranking.benefits
        here, there, differs = sites[ours.first], sites[theirs.first], ours.taken != theirs.taken
        region, linked = np.arange(len(differs)), differs[here] & differs[there]
        pairs = np.array(
            np.divmod(np.unique(here[linked].astype(np.int64) * len(differs) + there[linked]), len(differs))
        )
        while (region[pairs[0]] != region[pairs[1]]).any():
            np.minimum.at(region, pairs.ravel(), np.tile(region[pairs].min(axis=0), 2))
            region = region[region]
        owner = region[np.where(differs[here], here, there)]
        rises = np.bincount(owner, benefits[theirs.first] - benefits[ours.first], len(differs))
        counts = np.bincount(region, theirs.taken.astype(int) - ours.taken, len(differs)).astype(int)
        regions = np.unique(region[differs])
        swapped = np.isin(region, regions[_best_balanced(rises[regions], counts[regions])])
        return np.flatnonzero(np.where(swapped, theirs.taken, ours.taken)[:-1])


def _best_balanced(rises: Floats, counts: Ints) -> Flags:
    """The subset with the largest rise whose counts sum to 0, by dynamic programming over that sum."""
    picked: Flags = (counts == 0) & (rises > 0)
    uneven = np.flatnonzero(counts)
    middle = int(np.abs(counts).sum()) // 2
    best, used = np.full(2 * middle + 1, -np.inf), []
    best[middle] = 0.0
    for item in uneven.tolist():
        with_it = np.roll(best, counts[item]) + rises[item]
        used.append(with_it > best)
        best = np.maximum(best, with_it)
    for item, use in zip(uneven.tolist()[::-1], used[::-1], strict=True):
        picked[item] = use[middle]
        middle -= counts[item] * picked[item]
    return picked
