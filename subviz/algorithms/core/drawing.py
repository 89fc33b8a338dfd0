"""The kernel of SUB-ICG."""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Floats, Ints, Ints2


@inner
def _scramble(number: int) -> int:
    """SplitMix64's output function: 63 random bits for each number, the same on every machine."""
    bits = np.uint64(number) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@inner
def _merge(first: Ints, second: Ints, union: Ints) -> int:
    """The union of two increasing lists, and its size."""
    left = right = size = 0
    while left < len(first) or right < len(second):
        if right == len(second) or (left < len(first) and first[left] <= second[right]):
            union[size] = first[left]
            right += right < len(second) and second[right] == first[left]
            left += 1
        else:
            union[size] = second[right]
            right += 1
        size += 1
    return size


@kernel
def draw_sets(tight: Ints2, current: Ints, rates: Floats, seed: int, most_draws: int, sets: Ints2) -> tuple[int, int]:
    """Fill `sets` with different sets, each in increasing order. Return their number and the draws made."""
    k = len(current)
    union, r = np.empty(2 * k, np.int64), np.empty(2 * k)
    seen = np.empty(4 * len(sets), np.int64)  # A hash table of the sets' fingerprints.
    for slot in range(len(seen)):
        seen[slot] = -1
    found = draws = 0
    while found < len(sets) and draws < most_draws:
        draws += 1
        seed += 2 * k + 1
        size = _merge(tight[_scramble(seed) % len(tight)], current, union)  # Step 2
        for place in range(size):
            r[place] = rates[union[place]] * (_scramble(seed + 1 + place) + 1.0)
        taken = fingerprint = 0
        for place in range(size):  # Step 3
            larger = 0
            for other in range(size):
                larger += (r[other] > r[place]) | ((r[other] == r[place]) & (other < place))
            if larger < k:
                sets[found, taken] = union[place]
                fingerprint ^= _scramble(union[place] + 1)
                taken += 1
        slot = fingerprint % len(seen)  # Step 4
        while seen[slot] != -1 and seen[slot] != fingerprint:
            slot = (slot + 1) % len(seen)
        found += seen[slot] == -1
        seen[slot] = fingerprint
    return found, draws
