"""A relaxation for f(S) = Σᵢ φᵢ(Σ_{j∈S} aᵢⱼ), where each φ is concave, rising and 0 at 0.

Give a client a level τ ≥ 0, and let λ = φ′(τ) and c = φ(τ) − λτ. Then φ(Σ aⱼ) ≤ c + Σ ψ(aⱼ), where ψ(a) = λa up to τ,
and φ(a) − c beyond: ψ is concave, hence subadditive, and φ ≤ c + ψ. So for any levels, Σ c plus the largest prices
Σᵢ ψᵢ(aᵢⱼ) is a bound. It is least where τ = Σ min(a, τ) over the dearest sites, and a level moves toward that.

The entries a are the last of `values`, one for each of `rows`. An objective's `_price` fills in the other rows below.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import inner
from subviz.problem.types import Floats, Floats2, Indices, Ints

unsigned = np.uint64
PARTS = 7
WISH, FLOOR, WAY, BEND, LEVEL, SLOPE, OFFSET = range(PARTS)
"""The rows of the levels: the τ that is wished for, its least, its way, −φ″(τ), the τ that is used, λ and c."""
_MEMORY, _LONGEST_STEP = 0.4, 0.35


def first_levels(rows: Indices, entries: Floats, floors: Floats, share: float) -> Floats2:
    """As if this share of the sites were chosen at random."""
    levels = np.zeros((PARTS, len(floors)))
    levels[WISH], levels[FLOOR] = np.maximum(share * np.bincount(rows, entries, len(floors)), floors), floors
    return levels


@inner
def _adjust(
    start: Ints, rows: Indices, values: Floats, state: Floats, levels: Floats2, dearest: Ints, excess: float
) -> None:
    entries, wish, way = values[len(values) - len(rows) :], levels[WISH], levels[WAY]
    for client in range(unsigned(len(wish))):
        way[client] = _MEMORY * way[client] - wish[client]
    for site in dearest:
        for entry in range(unsigned(start[site]), unsigned(start[site + 1])):
            way[unsigned(rows[entry])] += min(entries[entry], wish[unsigned(rows[entry])])
    length, bend, floor = 1e-300, levels[BEND], levels[FLOOR]
    for client in range(unsigned(len(wish))):
        length += bend[client] * way[client] ** 2
    step = min(excess / length, _LONGEST_STEP)  # Polyak's
    for client in range(unsigned(len(wish))):
        wish[client] = max(wish[client] + step * way[client], floor[client])


@inner
def _descend(start: Ints, rows: Indices, values: Floats, levels: Floats2, site: int) -> None:
    entries, wish, floor = values[len(values) - len(rows) :], levels[WISH], levels[FLOOR]
    for entry in range(unsigned(start[site]), unsigned(start[site + 1])):
        client = unsigned(rows[entry])
        wish[client] = max(wish[client] - entries[entry], floor[client])
