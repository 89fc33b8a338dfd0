"""SUB-ICG(Q, S(t), λ): cheap sets whose constraints are likely to cut off the BIP's solution."""

import numpy as np

from subviz.algorithms.core import drawing
from subviz.algorithms.core.events import Drew, Rated, Solved, Steps
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.pool import Pool
from subviz.algorithms.core.search import Search
from subviz.problem.types import Floats, Subset

LISTING = Listing(
    "sub-icg",
    "SUB-ICG(Q, S^{(t)}, λ)",
    {
        "1": "Q′ ← ∅.",
        "2": "Pick a set S♮ whose constraint is tight. For each i in S♮ ∪ S^{(t)}, draw r_{i} from [0, p_{i}].",
        "3": "Let S′ be the k sites with the largest r_{i}.",
        "4": "Add S′ to Q′, if it is new there.",
        "5": "Return Q′ once it has λ sets, or after 10λ draws. Otherwise go to 2.",
    },
)

DRAWS_PER_SET = 10
"""S♮ ∪ S(t) may hold fewer than λ different sets, so the draws are bounded."""


def sub_icg(search: Search, pool: Pool, solved: Solved) -> Steps[tuple[Subset, ...]]:
    pool.reserve(search.lam)
    rows, rates = pool.tight(solved).tolist(), pool.rates()  # Step 2
    tight = [pool.sets[row] for row in rows]
    sites = sorted(set(solved.chosen).union(*tight))
    yield Rated("sub-icg.2", solved.chosen, tuple(rows), tuple(sites), tuple(rates[sites].tolist()))
    rates[list(search.root.inside)] = np.inf  # The user's kept sites are in every set.
    draw = _draw_within if search.allowed.ruled else _draw
    drawn, draws = draw(search, tight, solved.chosen, rates)  # Steps 2 to 5
    yield Drew("sub-icg.5", drawn, draws)
    return drawn


def _draw(search: Search, tight: list[Subset], current: Subset, rates: Floats) -> tuple[tuple[Subset, ...], int]:
    sets, seed = np.empty((search.lam, search.k), np.int64), int(search.random.integers(2**62))
    arrays = np.array(tight, np.int64), np.array(current, np.int64)
    found, draws = drawing.draw_sets(*arrays, rates, seed, DRAWS_PER_SET * search.lam, sets)
    return tuple(map(tuple, sets[:found].tolist())), draws


def _draw_within(search: Search, tight: list[Subset], current: Subset, rates: Floats) -> tuple[tuple[Subset, ...], int]:
    """Step 3 takes the sites by falling rᵢ, each if it still fits."""
    room, drawn, draws = search.room(), dict[Subset, None](), 0
    unions = [np.union1d(chosen, current) for chosen in tight]
    while len(drawn) < search.lam and draws < DRAWS_PER_SET * search.lam:
        search.f.checkpoint()
        union, draws = unions[int(search.random.random() * len(unions))], draws + 1
        drawn[tuple(sorted(room.filled(union[np.argsort(rates[union] * (search.random.random(len(union)) - 1))])))] = (
            None
        )
    return tuple(drawn), draws
