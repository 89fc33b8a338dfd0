"""Compiled loops over the sets that a budget and quotas allow.

`costs` and `groups` are indexed by site. `quota` has a column for each group: how many more sites it needs, how many
more it has room for, and a counter. Its last group is that of the sites that have none. `edge` is room to work in,
with a number for each group. Without a budget, the costs and what is `left` are 0, and a set has `exact`ly its size.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Floats, Indices2, Ints, Ints2

unsigned = np.uint64
NEED, SPACE, SEEN = range(3)
NO_SET = -1
_ENDLESS = 1e300


@inner
def _fit(
    sites: Ints,
    costs: Floats,
    groups: Ints,
    quota: Ints2,
    edge: Floats,
    left: float,
    slots: int,
    exact: bool,
    marks: Floats,
) -> int:
    """Mark with 1 each site that is in some allowed set, and return the most that fit together, or `NO_SET`.

    The sites come cheapest first. So each group's needs are met most cheaply by its first sites.
    """
    short = 0
    for group in range(unsigned(len(edge))):
        quota[SEEN, group], edge[group] = 0, 0.0
        short += max(quota[NEED, group], 0)
    needed, spare, more = short, slots - short, 0
    if short:
        for site in sites:
            if quota[SEEN, groups[site]] < quota[NEED, groups[site]]:
                quota[SEEN, groups[site]] += 1
                left, edge[groups[site]], short = left - costs[site], costs[site], short - 1
        for group in range(unsigned(len(edge))):
            quota[SEEN, group] = 0
    if short or spare < 0 or left < 0:
        return NO_SET
    rest = left
    for place in range(unsigned(len(sites))):
        cost, own = costs[unsigned(sites[place])], unsigned(groups[unsigned(sites[place])])
        need, space, seen = quota[NEED, own], quota[SPACE, own], quota[SEEN, own]
        marks[place] = cost - edge[own] <= left and (need > 0 or (spare > 0 and space > 0))
        if more < spare and cost <= rest:
            quota[SEEN, own] += 1
            if need <= seen < space:
                rest, more = rest - cost, more + 1
    return NO_SET if exact and more < spare else needed + more


@inner
def _take(quota: Ints2, group: int, count: int) -> None:
    quota[NEED, group] -= count
    quota[SPACE, group] -= count


@inner
def _sink(heap: Ints, keys: Floats, size: int, at: int) -> None:
    item = heap[unsigned(at)]
    key = keys[unsigned(item)]
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and keys[unsigned(heap[unsigned(child + 1)])] > keys[unsigned(heap[unsigned(child)])]
        if keys[unsigned(heap[unsigned(child)])] <= key:
            break
        heap[unsigned(at)], at = heap[unsigned(child)], child
    heap[unsigned(at)] = item


@inner
def _heap_of(heap: Ints, keys: Floats, count: int, least: float) -> int:
    """Of the places whose keys are above `least`. Return its size."""
    size = 0
    for place in range(count):
        heap[unsigned(size)] = place
        size += keys[unsigned(place)] > least
    for at in range(size // 2 - 1, -1, -1):
        _sink(heap, keys, size, at)
    return size


@inner
def _pop(heap: Ints, keys: Floats, size: int) -> int:
    """`size` is that of what stays."""
    top, heap[0] = heap[0], heap[unsigned(size)]
    _sink(heap, keys, size, 0)
    return int(top)


@inner
def _best_at(
    toll: float,
    sites: Ints,
    prices: Floats,
    costs: Floats,
    groups: Ints,
    quota: Ints2,
    edge: Floats,
    picks: int,
    exact: bool,
    margins: Floats,
    heap: Ints,
    taken: Ints,
) -> tuple[float, float, int]:
    """The best set by the prices less a toll on the costs, greedily: its total price, its cost, and its size."""
    short = 0
    for group in range(unsigned(len(edge))):
        quota[SEEN, group] = 0
        short += max(quota[NEED, group], 0)
    for place in range(unsigned(len(sites))):
        margins[place] = prices[place] - toll * costs[unsigned(sites[place])]
    size, spare = _heap_of(heap, margins, len(sites), -np.inf if exact or short else 0.0), picks - short
    total, cost, count, bar = 0.0, 0.0, 0, _ENDLESS
    while size and (short or spare):
        size -= 1
        place = _pop(heap, margins, size)
        own = groups[sites[place]]
        if quota[SEEN, own] < quota[NEED, own]:
            short -= 1
        elif spare and quota[SEEN, own] < quota[SPACE, own] and (exact or margins[place] > 0):
            spare, bar = spare - 1, margins[place]
        else:
            continue
        quota[SEEN, own] += 1
        edge[own], taken[count] = margins[place], sites[place]
        total, cost, count = total + prices[place], cost + costs[sites[place]], count + 1
    if short or (exact and spare):
        return -np.inf, 0.0, 0
    bar = 0.0 if spare else bar
    for group in range(unsigned(len(edge))):  # A group that is at either limit has a bar of its own.
        if not (quota[SEEN, group] and (edge[group] < bar or quota[SEEN, group] == quota[SPACE, group])):
            edge[group] = bar
    for place in range(unsigned(len(sites))):
        margins[place] -= edge[unsigned(groups[unsigned(sites[place])])]
    return total, cost, count


@inner
def _best_total(
    sites: Ints,
    prices: Floats,
    costs: Floats,
    groups: Ints,
    quota: Ints2,
    edge: Floats,
    left: float,
    picks: int,
    exact: bool,
    tries: int,
    margins: Floats,
    heap: Ints,
    taken: Ints,
) -> tuple[float, int]:
    """A bound on the total price of an allowed set, and the size of a set in `taken` that comes near it.

    The bound falls by a site's negative margin if that is forced in, and by its positive one if it is forced out.
    Any toll on the costs gives a bound. The fractional knapsack's is the best, unless the count or a group binds.
    """
    toll = 0.0
    if not exact:
        for place in range(unsigned(len(sites))):
            cost = costs[unsigned(sites[place])]
            margins[place] = prices[place] / cost if cost else _ENDLESS * (prices[place] > 0)
        size, rest, count, total = _heap_of(heap, margins, len(sites), 0.0), left, 0, 0.0
        while size and count <= picks and not toll:
            size -= 1
            place = _pop(heap, margins, size)
            taken[count] = sites[place]
            if costs[sites[place]] > rest:
                toll = margins[place]
            else:
                rest, total, count = rest - costs[sites[place]], total + prices[place], count + 1
        if len(edge) == 1 and count + (toll > 0) <= picks:
            for place in range(unsigned(len(sites))):
                margins[place] = prices[place] - toll * costs[unsigned(sites[place])]
            return total + toll * rest, count + (toll > 0 and 2 * rest > costs[taken[count]])
    # The bound is convex in the toll. The next is where the latest sets above and within the budget tie.
    best, best_toll, over_total, over_cost, under_total, under_cost = np.inf, toll, 0.0, -1.0, 0.0, -1.0
    for attempt in range(tries + 1):
        total, cost, count = _best_at(
            toll, sites, prices, costs, groups, quota, edge, picks, exact, margins, heap, taken
        )
        bound = total + toll * (left - cost)
        if attempt == tries or exact or total == -np.inf or cost == left or (cost < left and not toll):
            break
        if bound < best:
            best, best_toll = bound, toll
        if cost > left:
            over_total, over_cost = total, cost
        else:
            under_total, under_cost = total, cost
        better = 0.0 if over_cost < 0 else 2 * toll + total / cost / 8
        if min(over_cost, under_cost) >= 0:
            better = max((over_total - under_total) / (over_cost - under_cost), 0.0)
        better = best_toll if attempt == tries - 1 else better
        if abs(better - toll) <= 1e-9 * toll:
            break
        toll = better
    return bound, count


@kernel
def best_total(
    sites: Ints,
    prices: Floats,
    costs: Floats,
    groups: Ints,
    quota: Ints2,
    left: float,
    picks: int,
    exact: bool,
    margins: Floats,
) -> float:
    edge, heap, taken = np.empty(quota.shape[1]), np.empty(len(sites) + 1, np.int64), np.empty(picks + 2, np.int64)
    return _best_total(sites, prices, costs, groups, quota, edge, left, picks, exact, 12, margins, heap, taken)[0]


@inner
def _marked(sites: Ints, marks: Floats, but: int, kept: Ints) -> int:
    count = 0
    for place in range(len(sites)):
        kept[count] = sites[place]
        count += marks[place] > 0 and sites[place] != but
    return count


@kernel
def fill(
    sites: Ints, ranks: Ints, costs: Floats, groups: Ints, quota: Ints2, left: float, exact: bool, picked: Ints
) -> int:
    """Pick the site of the least rank that fits, while any does. It uses up `sites` and `quota`."""
    edge, marks, count, size = np.empty(quota.shape[1]), np.empty(len(sites)), len(sites), 0
    while _fit(sites[:count], costs, groups, quota, edge, left, len(picked) - size, exact, marks) > 0:
        best = -1
        for place in range(count):
            if marks[place] and (best < 0 or ranks[sites[place]] < ranks[best]):
                best = sites[place]
        count, picked[size], left = _marked(sites[:count], marks, best, sites), best, left - costs[best]
        size += 1
        _take(quota, groups[best], 1)
    return size


@kernel
def every_full_set(
    sites: Ints, costs: Floats, groups: Ints, quota: Ints2, left: float, exact: bool, work: int, sets: Indices2
) -> int:
    """Write down each set to which nothing can be added. Return their number, or −1 if they are too many."""
    slots, edge, marks = sets.shape[1], np.empty(quota.shape[1]), np.empty(len(sites))
    path, later = np.empty(slots + 1, np.int64), np.empty((slots + 1, len(sites)), np.int64)
    counts, inside = np.empty(slots + 1, np.int64), np.empty(len(costs), np.bool_)
    for place in range(len(sites)):
        later[0, place], inside[sites[place]] = sites[place], False
    depth, found, counts[0], fresh = 0, 0, len(sites), True
    while depth >= 0:
        own = later[depth, : counts[depth]]
        picks = _fit(own, costs, groups, quota, edge, left, slots - depth, exact, marks)
        work -= len(own) + len(edge) + 8
        if work < 0 or found == len(sets):
            return -1
        if picks > 0:  # The dearest site that fits goes in now, and stays out afterwards.
            counts[depth] = _marked(own, marks, -1, own) - 1
            path[depth] = site = own[counts[depth]]
            counts[depth + 1] = counts[depth]
            for place in range(counts[depth]):
                later[depth + 1, place] = own[place]
            depth, left, inside[site], fresh = depth + 1, left - costs[site], True, True
            _take(quota, groups[site], 1)
            continue
        full = fresh and picks == 0
        for site in sites[: len(sites) if full and depth < slots else 0]:
            full &= inside[site] or costs[site] > left or quota[SPACE, groups[site]] <= 0
        for place in range(depth if full else 0):
            sets[found, place] = path[place]
        found, depth, fresh = found + full, depth - 1, False
        if depth >= 0:
            left, inside[path[depth]] = left + costs[path[depth]], False
            _take(quota, groups[path[depth]], -1)
    return found
