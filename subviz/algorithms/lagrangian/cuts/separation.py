"""Finding cuts that the relaxation's shares violate."""

import numpy as np

from subviz.algorithms.lagrangian.cuts import separation_kernels as kernels
from subviz.algorithms.lagrangian.cuts.pool import Coefficients, Cuts, Demands
from subviz.algorithms.lagrangian.ranking import Ranking
from subviz.problem.types import Floats, Ints

_SEEDS, _MOST_WASTE = 200, 0.6


def separate(ranking: Ranking, shares: Floats, most: Floats, random: np.random.Generator) -> Cuts:
    """`most` has for each entry the share of its client that may be served up to there."""
    sheet, ends = np.zeros((kernels.ROWS, len(ranking.clients))), np.empty_like(ranking.clients)
    kernels.demands(*ranking.rows, shares, most, ends, sheet)
    waste, distance = sheet[kernels.WASTE], np.minimum(shares, 1 - shares)

    def entries(rows: Ints) -> tuple[Ints, Ints]:
        """The sites of these rows' demands, each after its place in `rows`."""
        lengths = ends[rows] - ranking.start[rows]
        owner = np.repeat(np.arange(len(rows)), lengths)
        return owner, ranking.sites[np.arange(len(owner)) + (ends[rows] - lengths.cumsum())[owner]].astype(np.int64)

    def doubtful_entries(rows: Ints) -> tuple[Ints, Ints]:
        owner, sites = entries(rows)
        return owner[doubtful := distance[sites] >= kernels.FAINT], sites[doubtful]

    # Of the demands with the same doubtful sites, one is used: likely the one that costs most to leave unmet.
    rows = np.flatnonzero(waste < _MOST_WASTE)
    rows = rows[
        np.lexsort((-sheet[kernels.ESCAPE, rows] * random.uniform(1, 3, len(rows)), np.round(30 * waste[rows])))
    ]
    rows = rows[_distinct(*doubtful_entries(rows), random)]
    owner, sites = doubtful_entries(rows)
    order, seeds = np.argsort(sites, kind="stable"), random.permutation(np.unique(sites))[:_SEEDS]
    by_demand, by_site = owner.searchsorted(np.arange(len(rows) + 1)), sites[order].searchsorted(np.arange(len(shares)))
    odd, found = (
        1 - np.bincount(owner[shares[sites] > 0.5], minlength=len(rows)) % 2,
        np.full((len(seeds), kernels.WIDTH), -1),
    )
    kernels.odd_sums(by_demand, sites, by_site, owner[order], waste[rows], odd, distance, seeds, found)
    found = found[_distinct(np.nonzero(found >= 0)[0], found[found >= 0], random)]
    cut, rows = np.nonzero(found >= 0)[0], rows[found[found >= 0]]

    # A site with an odd count is rounded up by y ≥ 0, or down by y ≤ 1, which adds to the side.
    owner, sites = entries(rows)
    pairs, counts = np.unique(cut[owner] * len(shares) + sites, return_counts=True)
    terms_cut, sites = np.divmod(pairs, len(shares))
    down = (counts % 2 == 1) & (shares[sites] > 0.5)
    sides = np.bincount(np.append(cut, terms_cut[down])) // 2
    return Cuts(
        sides.astype(float),
        np.zeros(len(sides)),
        Demands(cut, ranking.clients[rows], sheet[kernels.BENEFIT, rows], sheet[kernels.MET, rows]),
        Coefficients(terms_cut, sites, ((counts + 1) // 2 - down).astype(float)),
    )


def _distinct(groups: Ints, members: Ints, random: np.random.Generator) -> Ints:
    """The first of the groups that have the same members, going by a random hash. Empty ones are left out."""
    hashes = np.bincount(groups, random.integers(1, 1 << 36, members.max(initial=0) + 1)[members])
    values, firsts = np.unique(hashes, return_index=True)
    return np.sort(firsts[values > 0])
