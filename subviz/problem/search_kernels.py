"""The depth-first search below one node, compiled, for any objective to adopt.

Its loop is there twice: `search` for k alone, where the best total is a few comparisons, and `search_within` for a
budget or groups, which only the runs that have those compile.

Besides `_gain` and `_open` of `kernels`, the adopter defines a relaxation by the functions that come first,
whose multipliers are its `levels`, and may define the next two and the constants anew.
Each array has a row for each depth. A node's candidates are the first `counts[depth]` of its row of `sites`.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.allowed_kernels import _best_at, _best_total, _fit, _heap_of, _pop, _sink, _take  # noqa: F401
from subviz.problem.compiled import extra, inner, kernel
from subviz.problem.kernels import _copy, _gain, _open
from subviz.problem.types import Floats, Floats2, Floats3, Indices, Ints, Ints2

unsigned = np.uint64
DEPTH, NODES, CALLS = range(3)
"""The places in `tally`."""
ROOM = 0
"""The numbers that `_price` needs for its own work."""
ANY_SIZE = True
"""Whether its prices also bound the sets with fewer picks, as a budget needs."""
PATIENCE = 4.0
"""It gives up once the bound is more than this many times as far off as three turns have just brought it."""


def _price(
    start: Ints,
    rows: Indices,
    values: Floats,
    state: Floats,
    levels: Floats2,
    sites: Ints,
    budget: int,
    prices: Floats,
    room: Floats,
) -> float:
    """Fill in prices, and return a constant: no `budget` of these sites gain more than it plus their prices."""
    raise NotImplementedError


def _adjust(
    start: Ints, rows: Indices, values: Floats, state: Floats, levels: Floats2, dearest: Ints, excess: float
) -> None:
    """Move the levels toward a lower bound. It was `excess` too high, with these sites the dearest."""
    raise NotImplementedError


def _descend(start: Ints, rows: Indices, values: Floats, levels: Floats2, site: int) -> None:
    """Turn a node's levels into a start for its child with this site."""
    raise NotImplementedError


@inner
def _turns(budget: int, candidates: int) -> int:
    """How often a node's levels are adjusted, at most. With two picks left, gains alone are cheaper."""
    return 4 if budget > 2 else 0


@inner
def _merit(rows: Indices, gain: float, price: float) -> float:
    """The site with the most is branched on."""
    return gain + 2 * price


@inner
def _dearest(sites: Ints, prices: Floats, top: Floats, dearest: Ints) -> float:
    """Put the largest prices into `top` in falling order, and their sites into `dearest`. Return their sum."""
    last = len(top) - 1
    for place in range(len(top)):
        top[place] = -np.inf
    for candidate in range(unsigned(len(sites))):
        price = prices[candidate]
        if price > top[last]:
            place = last
            while place > 0 and top[place - 1] < price:
                top[place], dearest[place] = top[place - 1], dearest[place - 1]
                place -= 1
            top[place], dearest[place] = price, sites[candidate]
    total = 0.0
    for place in range(len(top)):
        total += top[place]
    return total


@inner
def _keep_above(least: float, by: Floats, sites: Ints, gains: Floats, prices: Floats) -> int:
    """Move the candidates whose figure in `by` is above `least` to the front. Return their number."""
    count = unsigned(0)
    for place in range(unsigned(len(sites))):
        keep = by[place] > least
        sites[count], gains[count], prices[count] = sites[place], gains[place], prices[place]
        count += unsigned(keep)
    return np.int64(count)  # type: ignore[return-value]


@inner
def _examine(
    start: Ints,
    rows: Indices,
    values: Floats,
    state: Floats,
    levels: Floats2,
    sites: Ints,
    gains: Floats,
    prices: Floats,
    top: Floats,
    dearest: Ints,
    need: float,
    turns: int,
    tally: Ints,
    room: Floats,
) -> tuple[int, float, float]:
    """Bound what a node's sets can gain, and drop the candidates that cannot help to gain more than `need`.

    Return how many are left, or 0 if the node is hopeless; the least bound; and the constant of the last prices.
    """
    budget, count = len(top), len(sites)
    if count < budget:
        return 0, need, 0.0
    least = _dearest(sites, gains, top, dearest)
    if least <= need:
        return 0, least, 0.0
    count = _keep_above(need - least + top[budget - 1], gains, sites, gains, prices)
    constant, first = 0.0, np.inf
    for place in range(count if turns == 0 else 0):
        prices[place] = gains[place]
    for turn in range(turns):
        constant = _price(start, rows, values, state, levels, sites[:count], budget, prices, room)
        tally[CALLS] += count
        bound = constant + _dearest(sites[:count], prices, top, dearest)
        least = min(least, bound)
        if bound <= need:
            return 0, least, constant
        count = _keep_above(need - bound + top[budget - 1], prices, sites[:count], gains, prices)
        if count < budget:  # Only rounding does that.
            return 0, need, constant
        _adjust(start, rows, values, state, levels, dearest, bound - need)
        if turn % 3 == 0:
            if turn and least - need > PATIENCE * (first - least):
                break
            first = least
    return count, least, constant


@kernel
def examine(
    start: Ints,
    rows: Indices,
    values: Floats,
    state: Floats,
    levels: Floats2,
    sites: Ints,
    gains: Floats,
    budget: int,
    need: float,
    tally: Ints,
) -> tuple[int, float]:
    """One node, with more care than the search gives it."""
    turns = 10 * _turns(budget, len(sites))
    prices, top, dearest = np.empty(len(sites)), np.empty(budget), np.empty(budget, np.int64)
    count, bound, _ = _examine(
        start, rows, values, state, levels, sites, gains, prices, top, dearest, need, turns, tally, np.empty(ROOM)
    )
    return count, bound


@kernel
def search(
    start: Ints,
    rows: Indices,
    values: Floats,
    states: Floats2,
    levels: Floats3,
    sites: Ints2,
    gains: Floats2,
    counts: Ints,
    reached: Floats,
    path: Ints,
    tally: Ints,
    need: float,
    calls: int,
) -> bool:
    """Go on until `path` is a set that gains more than `need`, and say so; or until so many calls, or the end."""
    prices, top, dearest = np.empty(sites.shape[1]), np.empty(len(path)), np.empty(len(path), np.int64)
    depth, calls, room = tally[DEPTH], calls + tally[CALLS], np.empty(ROOM)
    while depth >= 0 and tally[CALLS] < calls:
        budget, left = len(path) - depth, need - reached[depth]
        own_sites, own_gains = sites[depth], gains[depth]
        tally[NODES] += 1
        count, _, constant = _examine(
            start,
            rows,
            values,
            states[depth],
            levels[depth],
            own_sites[: counts[depth]],
            own_gains,
            prices,
            top[:budget],
            dearest[:budget],
            left,
            _turns(budget, counts[depth]),
            tally,
            room,
        )
        if count == 0:
            depth -= 1
            continue
        # Branch on the best candidate. The node itself goes on as the child without it.
        best = 0
        for place in range(1, count):
            if _merit(rows, own_gains[place], prices[place]) > _merit(rows, own_gains[best], prices[best]):
                best = place
        site, gain, price, count = own_sites[best], own_gains[best], prices[best], count - 1
        own_sites[best], own_gains[best], prices[best] = own_sites[count], own_gains[count], prices[count]
        path[depth], counts[depth] = site, count
        if budget == 1:
            tally[DEPTH] = depth
            return True
        # The child with it needs fresh gains only of those that the old gains and prices leave a chance.
        others = top[: budget - 2]
        least_gain = left - gain - (_dearest(own_sites[:count], own_gains, others, dearest) if budget > 2 else 0.0)
        least_price = (
            left - constant - price - (_dearest(own_sites[:count], prices, others, dearest) if budget > 2 else 0.0)
        )
        depth += 1
        _copy(states[depth - 1], states[depth])
        state, size = states[depth], 0
        _open(start, rows, values, state, site)
        if budget > 3:
            for part in range(levels.shape[1]):
                _copy(levels[depth - 1, part], levels[depth, part])
            _descend(start, rows, values, levels[depth], site)
        for place in range(count):
            if own_gains[place] > least_gain and prices[place] > least_price:
                sites[depth, size], gains[depth, size] = (
                    own_sites[place],
                    _gain(start, rows, values, state, own_sites[place]),
                )
                size += 1
        counts[depth], reached[depth] = size, reached[depth - 1] + gain
        tally[CALLS] += size + 1
    tally[DEPTH] = depth
    return False


@inner
def _examine_within(
    start: Ints,
    rows: Indices,
    values: Floats,
    state: Floats,
    levels: Floats2,
    sites: Ints,
    gains: Floats,
    costs: Floats,
    groups: Ints,
    quota: Ints2,
    left: float,
    slots: int,
    exact: bool,
    need: float,
    care: int,
    tally: Ints,
    sheet: Floats2,
    lists: Ints2,
    room: Floats,
) -> tuple[int, float, float, float]:
    """As `_examine`, on sites that come cheapest first. The last two are how far the bounds are above `need`.

    The rows of `sheet` get the prices, and the margins by the gains and by the prices.
    """
    prices, by_gain, by_price, edge = sheet[0], sheet[1], sheet[2], sheet[3, : quota.shape[1]]
    picks = _fit(sites, costs, groups, quota, edge, left, slots, exact, by_gain)
    if picks <= 0:
        return 0, need, 0.0, 0.0
    count = _keep_above(0.5, by_gain, sites, gains, prices)
    least, size = _best_total(
        sites[:count], gains, costs, groups, quota, edge, left, picks, exact, 3 * care, by_gain, lists[0], lists[1]
    )
    if least <= need:
        return 0, least, 0.0, 0.0
    over_gains = over_prices = least - need
    count, first = _keep_above(-over_gains, by_gain, sites[:count], gains, by_gain), np.inf
    turns = care * _turns(picks, count) if exact or ANY_SIZE else 0
    for place in range(count if turns == 0 else 0):
        prices[place], by_price[place] = gains[place], by_gain[place]
    for turn in range(turns):
        if count < picks and exact:
            return 0, need, 0.0, 0.0
        constant = _price(start, rows, values, state, levels, sites[:count], picks, prices, room)
        tally[CALLS] += count
        total, size = _best_total(
            sites[:count],
            prices,
            costs,
            groups,
            quota,
            edge,
            left,
            picks,
            exact,
            3 * care,
            by_price,
            lists[0],
            lists[1],
        )
        least, over_prices = min(least, constant + total), constant + total - need
        if over_prices <= 0:
            return 0, least, 0.0, 0.0
        kept = unsigned(0)
        for place in range(unsigned(count)):
            keep = by_price[place] > -over_prices
            sites[kept], gains[kept], prices[kept] = sites[place], gains[place], prices[place]
            by_gain[kept], by_price[kept] = by_gain[place], by_price[place]
            kept += unsigned(keep)
        count = np.int64(kept)  # type: ignore[assignment]
        _adjust(start, rows, values, state, levels, lists[1, :size], over_prices)
        if turn % 3 == 0:
            if turn and least - need > PATIENCE * (first - least):
                break
            first = least
    return count, least, over_gains, over_prices


@extra
def search_within(
    start: Ints,
    rows: Indices,
    values: Floats,
    states: Floats2,
    levels: Floats3,
    sites: Ints2,
    gains: Floats2,
    counts: Ints,
    reached: Floats,
    path: Ints,
    tally: Ints,
    need: float,
    calls: int,
    costs: Floats,
    groups: Ints,
    quota: Ints2,
    lefts: Floats,
    exact: bool,
) -> float:
    """As `search`, but it returns the size of the set, or 0. Without any `calls`, it examines the first node
    with more care, and returns its bound.
    """
    sheet = np.empty((4, max(sites.shape[1], quota.shape[1])))
    lists, room = np.empty((2, sites.shape[1] + 2), np.int64), np.empty(ROOM)
    prices, by_gain, by_price, edge = sheet[0], sheet[1], sheet[2], sheet[3, : quota.shape[1]]
    depth, care, calls = tally[DEPTH], 1 if calls else 10, calls + tally[CALLS]
    while depth >= 0 and tally[CALLS] <= calls:
        own_sites, own_gains, left = sites[depth], gains[depth], lefts[depth]
        count, bound, over_gains, over_prices = _examine_within(
            start,
            rows,
            values,
            states[depth],
            levels[depth],
            own_sites[: counts[depth]],
            own_gains,
            costs,
            groups,
            quota,
            left,
            len(path) - depth,
            exact,
            need - reached[depth],
            care,
            tally,
            sheet,
            lists,
            room,
        )
        if care > 1:
            counts[depth] = count
            return bound
        tally[NODES], tally[CALLS] = tally[NODES] + 1, tally[CALLS] + 1
        if count == 0:
            depth -= 1
            if depth >= 0:
                _take(quota, groups[path[depth]], -1)
            continue
        best = 0
        for place in range(1, count):
            if _merit(rows, by_gain[place], by_price[place]) > _merit(rows, by_gain[best], by_price[best]):
                best = place
        site, gain, size = own_sites[best], own_gains[best], 0
        over_gains, over_prices = over_gains + min(by_gain[best], 0.0), over_prices + min(by_price[best], 0.0)
        for place in range(count):
            sites[depth + 1, size] = own_sites[place]
            size += place != best and by_gain[place] > -over_gains and by_price[place] > -over_prices
        for place in range(best, count - 1):
            own_sites[place], own_gains[place] = own_sites[place + 1], own_gains[place + 1]
        path[depth], counts[depth], child, left = site, count - 1, sites[depth + 1], left - costs[site]
        _take(quota, groups[site], 1)
        picks = _fit(child[:size], costs, groups, quota, edge, left, len(path) - depth - 1, exact, by_gain)
        if picks <= 0:
            _take(quota, groups[site], -1)
            if picks == 0 and reached[depth] + gain > need:
                tally[DEPTH] = depth
                return float(depth + 1)
            continue
        depth += 1
        _copy(states[depth - 1], states[depth])
        _open(start, rows, values, states[depth], site)
        for part in range(levels.shape[1] if picks > 2 else 0):
            _copy(levels[depth - 1, part], levels[depth, part])
        if picks > 2:
            _descend(start, rows, values, levels[depth], site)
        counts[depth] = _keep_above(0.5, by_gain, child[:size], gains[depth], prices)
        for place in range(counts[depth]):
            gains[depth, place] = _gain(start, rows, values, states[depth], child[place])
        reached[depth], lefts[depth] = reached[depth - 1] + gain, left
        tally[CALLS] += counts[depth]
    tally[DEPTH] = depth
    return 0.0
