"""Dividing the sites into regions, and the bound that goes with that.

Each client belongs to the region of the site that the relaxation gives it most of. There it counts exactly, but for
a floor: the best benefit outside, or its level if that is less. To each site outside it still adds what that offers
above its level. No set is underrated by this, and the regions are tied together only by their numbers of sites.
"""

import numpy as np

from subviz.algorithms.lagrangian.ranker import Ranker
from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.algorithms.lagrangian.regions.region import Region
from subviz.algorithms.lagrangian.relaxation import Relaxation, WarmStart
from subviz.algorithms.search import Search
from subviz.problem.types import Flags, Floats, Ints, Subset

ALONE = -1
_ROUNDS = 25
_MOST_NODES = 20
"""That a region may take in one turn."""


class Partition:
    """Of the sets of a node. The regions start around the fractional sites, and merge where that proves needed."""

    def __init__(self, search: Search, ranker: Ranker, relaxation: Relaxation, cutoff: float) -> None:
        self._search, self._ranker = search, ranker
        self._levels, self._ranking = levels, ranking = relaxation.mean_levels(_ROUNDS), relaxation.ranking
        self._shares, self._free, self._budget = (
            relaxation.shares.copy(),
            relaxation.free,
            search.budget(relaxation.fixing),
        )
        self._inside = relaxation.fixing.inside
        self._row = np.repeat(np.arange(len(levels)), np.diff(ranking.start))
        self._offers = np.maximum(ranking.benefits - levels[self._row], 0.0)
        self._prices = self._by_site(self._offers)
        dearest = np.sort(self._prices[self._free])[::-1][: self._budget]
        self._toll, self.bound = float(dearest[-1]), ranking.settled + float(levels.sum() + dearest.sum())
        self._first_bound, self.work = self.bound, relaxation.work
        # The entries that the relaxation uses: each client takes shares until it has a whole one.
        shares = self._shares[ranking.sites]
        before = np.cumsum(shares) - shares
        self._reached = (before - before[ranking.start[self._row]] < 0.98) & (ranking.sites < ranking.n)
        self._anchor = ranking.sites[np.lexsort((-shares * self._reached, self._row))[ranking.start[:-1]]]
        self.region = np.full(ranking.n + 1, ALONE)
        self._merge(self._reached & (np.abs(shares - 0.5) < 0.48))
        self._grow()
        self._tie = (cutoff - search.value) / (2 + 2 * len(np.unique(self.region)))
        self._known: dict[bytes, Region] = {}
        self._changed, self._nodes = True, 1.0

    @property
    def largest(self) -> int:
        return int(np.bincount(self.region[self.region != ALONE], minlength=1).max())

    def advance(self, cutoff: float) -> Subset | None:
        """One turn at lowering `bound`. It may instead return a set that the regions rate above the cutoff."""
        if self.bound <= cutoff:
            return None
        if self._changed:
            self._lay_out(cutoff)
        regions, gap = list(self._known.values()), self._first_bound - cutoff
        bound, (*counts, left) = _best_counts(
            [*(region.bounds for region in regions), self._rest], self._budget, self._toll, gap
        )
        self.bound, self.work = min(self.bound, max(bound, cutoff)), self.work + 20_000 * (1 + len(regions))
        if bound <= cutoff:
            return None
        pairs = list(zip(regions, counts, strict=True))
        spare = cutoff - self._rest[left] - sum(region.value(count) for region, count in pairs)
        loose = [(region, count) for region, count in pairs if region.bounds[count] > region.value(count) + self._tie]
        if spare < 0 or not loose:
            parts = (region.sites[list(region.best[count][1])] for region, count in pairs)
            return self._inside + tuple(np.concatenate([self._alone[:left], *parts]).tolist())
        # Each need only come so near its best set that together they stay under the cutoff.
        slack = max(0.9 * spare / len(regions) - self._tie if spare < np.inf else 0.0, self._tie)
        for region, count in loose:
            region.advance(count, slack, round(self._nodes))
        self._nodes = min(1.5 * self._nodes, _MOST_NODES)
        return None

    def refine(self, chosen: Subset) -> bool:
        """Join the sites on which a client that is overrated at this set depends. Return whether any were apart."""
        ranking, row, taken = self._ranking, self._row, self._ranking.marks(chosen)[self._ranking.sites]
        true, owned = np.maximum.reduceat(np.where(taken, ranking.benefits, 0.0), ranking.start[:-1]), self._owned()
        inner = np.maximum(
            np.maximum.reduceat(np.where(taken & owned, ranking.benefits, 0.0), ranking.start[:-1]), self._floors(owned)
        )
        excess = inner + np.bincount(row, self._offers * (taken & ~owned)) - true
        overrated = excess > max(0.02 * excess.max(), self._ranker.margin)
        before = self.region.copy()
        involved = (ranking.benefits >= np.minimum(true, self._levels)[row]) | (ranking.sites == self._anchor[row])
        self._merge(overrated[row] & involved & (ranking.sites < ranking.n))
        self._changed, self._nodes = not np.array_equal(before, self.region), 1.0
        self.work += 100 * len(row)
        return self._changed

    def _merge(self, entries: Flags) -> None:
        """The sites of these entries that share a row come into one region, with all of theirs."""
        sites, rows, region = self._ranking.sites[entries], self._row[entries], self.region
        region[sites] = np.where(region[sites] == ALONE, sites, region[sites])
        name, members = np.arange(len(region)), region != ALONE
        while True:
            least = np.full(len(self._levels), len(region))
            np.minimum.at(least, rows, name[region[sites]])
            if (least[rows] == name[region[sites]]).all():
                break
            np.minimum.at(name, name[region[sites]], least[rows])
            while (name != name[name]).any():
                name = name[name]
        region[members] = name[region[members]]

    def _grow(self) -> None:
        """Each region takes in the lone sites that share a client with it."""
        sites, rows = self._ranking.sites[self._reached], self._row[self._reached]
        touched = np.full(len(self._levels), ALONE)
        np.maximum.at(touched, rows, self.region[sites])
        lone = self.region[sites] == ALONE
        np.maximum.at(self.region, sites[lone], touched[rows[lone]])

    def _by_site(self, amounts: Floats) -> Floats:
        return np.bincount(self._ranking.sites, amounts, self._ranking.n + 1).astype(float)

    def _owned(self) -> Flags:
        owner = self.region[self._anchor][self._row]
        owned: Flags = (owner != ALONE) & (self.region[self._ranking.sites] == owner)
        return owned

    def _floors(self, owned: Flags) -> Floats:
        outside = np.maximum.reduceat(np.where(owned, 0.0, self._ranking.benefits), self._ranking.start[:-1])
        return np.minimum(outside, self._levels)

    def _lay_out(self, cutoff: float) -> None:
        ranking, owned, known = self._ranking, self._owned(), self._known
        floors, bonuses = self._floors(owned), self._by_site(self._offers * ~owned)
        entries = np.flatnonzero(owned & (ranking.benefits > floors[self._row]))
        self._known, homes, owners = {}, self.region[ranking.sites[entries]], self.region[self._anchor]
        incumbent = ranking.marks(self._search.best)
        for name in np.unique(self.region[self.region != ALONE]).tolist():
            sites = np.flatnonzero(self.region == name)
            if (region := known.get(sites.tobytes())) is None:
                start = self._start(
                    sites, np.flatnonzero(owners == name), entries[homes == name], floors, bonuses[sites]
                )
                region = Region(self._search, self._ranker, sites, start, self._prices[sites], self._spend, self._tie)
                region.bound_counts(self._toll, self._first_bound - cutoff)
                region.offer(np.flatnonzero(incumbent[sites]).tolist())
            self._known[sites.tobytes()] = region
        alone = self._free[self.region[self._free] == ALONE]
        self._alone, self._changed = alone[np.argsort(-self._prices[alone], kind="stable")], False
        unowned = ranking.settled + self._levels[owners == ALONE].sum()
        self._rest: Floats = unowned + np.append(0, np.cumsum(self._prices[self._alone]))
        """What the sites in no region give, for each count."""

    def _spend(self, work: int) -> None:
        self.work += work

    def _start(self, sites: Ints, rows: Ints, entries: Ints, floors: Floats, bonuses: Floats) -> WarmStart:
        """A row for each of its clients, and one for each site's bonus."""
        size, count = len(sites), len(rows) + len(sites)
        row = np.concatenate([np.searchsorted(rows, self._row[entries]), len(rows) + np.arange(size), np.arange(count)])
        own = np.concatenate(
            [np.searchsorted(sites, self._ranking.sites[entries]), np.arange(size), np.full(count, size)]
        )
        benefits = np.concatenate([self._ranking.benefits[entries], bonuses, floors[rows], np.zeros(size)])
        order, start = np.argsort(row, kind="stable"), np.append(0, np.bincount(row).cumsum())
        ranking = Ranking(
            size, np.arange(count), start, own[order].astype(np.int32), benefits[order], np.zeros(count, bool)
        )
        return WarmStart(ranking, np.append(self._levels[rows], np.zeros(size)), np.append(self._shares[sites], 1.0))


def _best_counts(tables: list[Floats], total: int, toll: float, gap: float) -> tuple[float, list[int]]:
    """The most that the tables give for counts with that total. Counts that fall short by the gap are not tried."""
    best, least, choices = np.zeros(1), 0, []
    for table in tables:
        net = table - toll * np.arange(len(table))
        hopeful = np.flatnonzero(net >= net.max() - gap)
        first, sums = (
            int(hopeful[0]),
            np.full((hopeful[-1] - hopeful[0] + 1, len(best) + hopeful[-1] - hopeful[0]), -np.inf),
        )
        for shift in range(len(sums)):
            sums[shift, shift : shift + len(best)] = best + table[first + shift]
        best, least = sums.max(axis=0), least + first
        choices.append((first, sums.argmax(axis=0)))
    if not 0 <= (place := total - least) < len(best):
        return -np.inf, [0] * len(tables)
    value, counts = float(best[place]), []
    for first, shifts in reversed(choices):
        counts.append(first + int(shifts[place]))
        place -= int(shifts[place])
    return value, counts[::-1]
