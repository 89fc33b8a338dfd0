"""Compiled loops of greedy and the exchanges, on a `Ranking`. `taken` is its `marks` for the chosen sites."""

from __future__ import annotations

import numpy as np

from subviz.problem.allowed_kernels import NEED, SPACE
from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Flags, Floats, Indices, Ints, Ints2

# Unsigned indices spare numba the test for negative ones.
unsigned = np.uint64


@inner
def _may_swap(costs: Floats, groups: Ints, quota: Ints2, left: float, old: int, new: int) -> bool:
    movable = groups[old] == groups[new] or quota[NEED, groups[old]] < 0 < quota[SPACE, groups[new]]
    return bool(movable and costs[new] - costs[old] <= left)


@kernel
def survey(start: Ints, sites: Indices, benefits: Floats, taken: Flags, gain: Floats, serving: Ints) -> None:
    """Find the entry that serves each row, and add up what each site would gain over those."""
    for row in range(len(serving)):
        entry = start[row]
        while not taken[sites[entry]]:
            entry += 1
        serving[row], served = entry, benefits[entry]
        for better in range(unsigned(start[row]), unsigned(entry)):
            gain[unsigned(sites[better])] += benefits[better] - served


@kernel
def best_swap(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    free: Ints,
    taken: Flags,
    gain: Floats,
    serving: Ints,
    costs: Floats,
    groups: Ints,
    quota: Ints2,
    left: float,
) -> tuple[float, int, int]:
    """What the best exchange adds to f, the site that leaves, and the one that enters.

    As in Resende and Werneck, it adds the new site's gain, less what the old one's clients lose by falling
    back on their second choice, plus the relief: the part of that loss which the new site makes good.
    The last four are the set's `Terms`, or `NO_TERMS`.
    """
    relief, relieving = np.empty(len(taken)), np.empty(len(taken), np.int64)
    # The rows that a chosen site serves form a chain, from its `head` through `link`.
    head, link = np.empty(len(taken), np.int64), np.empty(len(serving), np.int64)
    for site in range(len(taken)):
        relief[site], head[site] = 0.0, -1
    for row in range(len(serving)):
        link[row], head[sites[serving[row]]] = head[sites[serving[row]]], row
    greediest = free[0]
    for site in free:
        if gain[site] > gain[greediest]:
            greediest = site

    most, leaving, entering = 0.0, 0, 0
    for old in free:
        if not taken[old]:
            continue
        # Among the sites that bring no relief, none can do better than the one with the largest gain.
        loss, row, relieving[0], count = 0.0, head[old], greediest, 1
        while row >= 0:
            first, second = serving[row], serving[row] + 1
            while not taken[sites[second]]:
                second += 1
            loss += benefits[first] - benefits[second]
            for entry in range(unsigned(start[row]), unsigned(second)):
                other, amount = (unsigned(sites[entry]), min(benefits[entry], benefits[first]) - benefits[second])
                if amount > 0 and not taken[other]:
                    relieving[count] = other
                    count += relief[other] == 0
                    relief[other] += amount
            row = link[row]
        for new in free if len(costs) else relieving[:count]:  # The greediest may not fit.
            if gain[new] + relief[new] - loss > most and (
                len(costs) == 0 or _may_swap(costs, groups, quota, left, old, new)
            ):
                most, leaving, entering = gain[new] + relief[new] - loss, old, new
            relief[new] = 0.0
    return most, leaving, entering
