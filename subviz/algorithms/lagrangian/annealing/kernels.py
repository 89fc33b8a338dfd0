"""Compiled loops of the annealing, on a `Ranking` and its columns.

Column j lists the rows that have site j, and its entry in each. For each row, `first` and `second` are the entries
of its two best chosen sites. Either may be its floor.
"""

from __future__ import annotations

import numpy as np

from subviz.problem.allowed_kernels import NEED, SPACE
from subviz.problem.compiled import inner, kernel
from subviz.problem.types import Flags, Floats, Indices, Ints, Ints2

# Unsigned indices spare numba the test for negative ones.
unsigned = np.uint64
_DRAWS = 4


@kernel
def transpose(start: Ints, sites: Indices, first: int, last: int, end: Ints, rows: Indices, entries: Indices) -> None:
    """Fill columns that are filled up to `end`."""
    for row in range(first, last):
        for entry in range(unsigned(start[row]), unsigned(start[row + 1] - 1)):
            place = end[unsigned(sites[entry])]
            rows[unsigned(place)], entries[unsigned(place)] = row, entry
            end[unsigned(sites[entry])] = place + 1


@inner
def _next_taken(start: Ints, sites: Indices, taken: Flags, row: int, entry: int) -> int:
    if entry + 1 < start[row + 1]:
        entry += 1
        while not taken[unsigned(sites[unsigned(entry)])]:
            entry += 1
    return entry


@inner
def _reprice(
    start: Ints, sites: Indices, benefits: Floats, gain: Floats, row: int, high: int, low: int, sign: float
) -> None:
    """The row's client moves between two entries: down with the sign 1, and up with −1."""
    top, bottom = benefits[high], benefits[low]
    for entry in range(unsigned(start[row]), unsigned(low if top > bottom else 0)):
        gain[unsigned(sites[entry])] += sign * (min(benefits[entry], top) - bottom)


@kernel
def seat(
    start: Ints, sites: Indices, benefits: Floats, taken: Flags, first: Ints, second: Ints, gain: Floats
) -> tuple[float, float]:
    """Fill in the rest. Return the value, and what would be lost if each client fell back on its second site."""
    value, loss = 0.0, 0.0
    for row in range(len(first)):
        first[row] = _next_taken(start, sites, taken, row, start[row] - 1)
        second[row] = _next_taken(start, sites, taken, row, first[row])
        _reprice(start, sites, benefits, gain, row, start[row], first[row], 1.0)
        value, loss = value + benefits[first[row]], loss + benefits[first[row]] - benefits[second[row]]
    return value, loss


@inner
def _random(seed: Ints) -> float:
    """In (0, 1], by a linear congruential generator with Knuth's constants."""
    seed[0] = seed[0] * 6364136223846793005 + 1442695040888963407
    return float((unsigned(seed[0]) >> unsigned(11)) + unsigned(1)) / 2.0**53


@kernel
def shake(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    columns: Ints,
    rows: Indices,
    entries: Indices,
    free: Ints,
    members: Ints,
    taken: Flags,
    first: Ints,
    second: Ints,
    gain: Floats,
    seed: Ints,
    costs: Floats,
    groups: Ints,
    quota: Ints2,
    left: Floats,
    heat: float,
    least: float,
    work: int,
    toll: float,
) -> tuple[float, int]:
    """Take the members in turn, and exchange each for a site drawn by Boltzmann's law, which may be itself.

    The draw is among the sites that would relieve its clients, and the greediest of some from anywhere. Without
    heat the best is taken, if it adds more than `least`. `seed` also holds the turn, that greediest site, and the
    turns since an exchange. `costs` to `left` are the set's `Terms`, which it keeps up to date. Return the rise in
    value, and the entries visited.
    """
    relief, near = np.empty(len(taken)), np.empty(len(taken) + 1, np.int64)
    for site in range(len(taken)):
        relief[site] = 0.0
    rise, done = 0.0, 0
    while done < work and (heat > 0 or seed[3] < len(members)):
        turn = seed[1] = (seed[1] + 1) % len(members)
        old, loss, count = members[turn], 0.0, 0
        for place in range(unsigned(columns[old]), unsigned(columns[old + 1])):
            row = unsigned(rows[place])
            if first[row] == entries[place]:
                top, bottom = benefits[first[row]], benefits[second[row]]
                loss += top - bottom
                done += second[row] - start[row]
                for entry in range(unsigned(start[row]), unsigned(second[row] if top > bottom else 0)):
                    other, amount = unsigned(sites[entry]), min(benefits[entry], top) - bottom
                    near[count] = other
                    count += (relief[other] == 0) & (amount > 0)
                    relief[other] += amount
        for _ in range(_DRAWS):
            site = free[int((1 - _random(seed)) * len(free))]
            seed[2] = site if gain[site] > gain[seed[2]] else seed[2]
        near[count] = seed[2]
        count += relief[seed[2]] == 0
        done += 60 + 3 * count + columns[old + 1] - columns[old]

        # The largest of the changes plus Gumbel noise is such a draw. Noise hardly ever makes up for nine heats.
        new, change, most = old, 0.0, least - heat * np.log(1e-300 - np.log(_random(seed)))
        for place in range(count):
            site = near[place]
            better, relief[site] = gain[site] + relief[site] - loss, 0.0
            dearer = costs[site] - costs[old] if len(costs) else 0.0
            if better - toll * dearer > most - 9 * heat and not taken[site]:
                if len(costs) and not (
                    dearer <= left[0]
                    and (groups[old] == groups[site] or quota[NEED, groups[old]] < 0 < quota[SPACE, groups[site]])
                ):
                    continue
                noisy = better - toll * dearer - heat * np.log(1e-300 - np.log(_random(seed)))
                done += 15
                if noisy > most:
                    new, change, most = site, better, noisy
        seed[3] += 1
        if new == old:
            continue
        members[turn], taken[new], rise, seed[3] = new, True, rise + change, 0
        if len(costs):
            left[0] -= costs[new] - costs[old]
            for row_of_quota in (NEED, SPACE):
                quota[row_of_quota, groups[old]] += 1
                quota[row_of_quota, groups[new]] -= 1
        for place in range(columns[new], columns[new + 1]):
            client, mine = rows[place], entries[place]
            if mine < first[client]:
                _reprice(start, sites, benefits, gain, client, mine, first[client], -1.0)
                done += (first[client] - start[client]) * (benefits[mine] > benefits[first[client]])
                first[client], second[client] = mine, first[client]
            elif mine < second[client]:
                second[client] = mine
        taken[old] = False
        for place in range(columns[old], columns[old + 1]):
            client, mine = rows[place], entries[place]
            if mine == first[client]:
                _reprice(start, sites, benefits, gain, client, mine, second[client], 1.0)
                first[client] = second[client]
            if mine <= second[client]:
                done += 4 + second[client] - start[client]
                second[client] = _next_taken(start, sites, taken, client, second[client])
    return rise, done
