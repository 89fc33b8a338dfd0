"""Compiled loops that fill a `Ranking`."""

from __future__ import annotations

import numpy as np

from subviz.problem.compiled import kernel
from subviz.problem.types import Flags, Floats, Indices, Ints

# Unsigned indices spare numba the test for negative ones.
unsigned = np.uint64
ONE = unsigned(1)

OUT, FREE, IN = 0, 1, 2


@kernel
def insert_columns(
    columns: Ints,
    rows: Indices,
    values: Floats,
    first: int,
    last: int,
    start: Ints,
    end: Ints,
    sites: Indices,
    benefits: Floats,
) -> None:
    """Insert sparse columns into rows that are filled up to `end`. In coverage, no entry has to move."""
    for site in range(first, last):
        for entry in range(columns[site], columns[site + 1]):
            row = rows[entry]
            place = end[row]
            end[row] += 1
            while place > start[row] and benefits[place - 1] < values[entry]:
                sites[place], benefits[place] = sites[place - 1], benefits[place - 1]
                place -= 1
            sites[place], benefits[place] = site, values[entry]


@kernel
def restrict(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    status: Ints,
    first: int,
    last: int,
    filled: int,
    new_start: Ints,
    new_sites: Indices,
    new_benefits: Floats,
    old_rows: Ints,
    cut: Flags,
) -> tuple[int, float]:
    """Copy each row's free sites down to its best site that is in, which is its new floor.

    A row with nothing above its floor is left out. Return the rows filled so far, and the sum of such floors.
    """
    settled = 0.0
    for row in range(first, last):
        entry, place = unsigned(start[row]), unsigned(new_start[filled])
        while status[unsigned(sites[entry])] != IN:
            new_sites[place], new_benefits[place] = sites[entry], benefits[entry]
            place += unsigned(status[unsigned(sites[entry])] == FREE)
            entry += ONE
        cut[row] &= entry + ONE == unsigned(start[row + 1])
        # A row that was cut short keeps its ties with the floor, or doubling its length might never get past them.
        trimmed = not cut[row] or new_benefits[new_start[filled]] == benefits[entry]
        while trimmed and place > unsigned(new_start[filled]) and new_benefits[place - ONE] == benefits[entry]:
            place -= ONE
        if place == unsigned(new_start[filled]):
            settled += benefits[entry]
        else:
            new_sites[place], new_benefits[place] = len(status) - 1, benefits[entry]
            old_rows[filled] = row
            filled += 1
            new_start[filled] = place + ONE
    return filled, settled


@kernel
def copy_rows(
    start: Ints,
    sites: Indices,
    benefits: Floats,
    kept: Flags,
    first: int,
    last: int,
    place: int,
    new_sites: Indices,
    new_benefits: Floats,
) -> None:
    for row in range(first, last):
        for entry in range(start[row], start[row + 1] if kept[row] else 0):
            new_sites[unsigned(place)], new_benefits[unsigned(place)] = (
                sites[unsigned(entry)],
                benefits[unsigned(entry)],
            )
            place += 1
