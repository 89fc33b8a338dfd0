"""Tables that leave pairs out: those without a route, a place's distance to itself, or the way back."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from subviz.explaining.numbers import counted
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_DERIVED_CELLS, MAX_SITES, check_size
from subviz.problem.objectives.location.costs import Costs
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.tables.meanings import absent_value, is_by_place, is_cost
from subviz.problem.tables.numerals import is_numeral
from subviz.problem.types import Floats, Floats2, Ints
from subviz.readers.complaints import ChoiceNeeded
from subviz.readers.layouts import meaning
from subviz.readers.layouts.matching import unpadded
from subviz.readers.reading import Reading


@dataclass(frozen=True)
class GivenPairs:
    """Different pairs: `values[t]` is between `rows[starts[t]]` and `columns[ends[t]]`."""

    rows: Sequence[str]
    columns: Sequence[str]
    starts: Ints
    ends: Ints
    values: Floats

    @classmethod
    def of(cls, matrix: Floats2, rows: Sequence[str], columns: Sequence[str]) -> "GivenPairs":
        """The cells that are not NaN."""
        starts, ends = np.nonzero(~np.isnan(matrix))
        return cls(rows, columns, starts, ends, matrix[starts, ends])

    @property
    def absent(self) -> int:
        return len(self.rows) * len(self.columns) - len(self.values)

    @cached_property
    def twins(self) -> Ints:
        """For each column, the row with the same id, or -1. One side may have 7.0 for 7, or another letter case."""
        rows = {label: row for row, label in enumerate(self.rows)}
        keys = self.columns
        if len(rows) <= MAX_SITES and rows.keys().isdisjoint(keys):
            loose, loose_keys = {unpadded(label): row for label, row in rows.items()}, list(map(unpadded, keys))
            if len(loose) == len(rows) and len(set(loose_keys)) == len(keys):
                rows, keys = loose, loose_keys
        return np.array([rows.get(key, -1) for key in keys], np.int64)

    @cached_property
    def shared(self) -> Ints:
        """The columns whose ids are rows too."""
        return np.flatnonzero(self.twins >= 0)

    @cached_property
    def self_pairs(self) -> int:
        return int(np.count_nonzero(self.twins[self.ends] == self.starts))

    @cached_property
    def returns(self) -> tuple[int, int]:
        """How many pairs join two different shared ids, and how many of those are given both ways."""
        ends, size = self.twins[self.ends], len(self.rows)
        among = (ends >= 0) & (ends != self.starts) & np.isin(self.starts, self.twins[self.shared])
        starts, ends = self.starts[among], ends[among]
        return len(starts), int(np.isin(starts * size + ends, ends * size + starts).sum())

    @property
    def one_way(self) -> bool:
        """Whether it is half of a table of places against themselves."""
        shared = len(self.shared)
        places = len(self.rows) + len(self.columns) - shared
        alike = shared > 0 and (2 * shared >= places or places - shared <= 2)
        if not (alike and self.absent and self.self_pairs in (0, places)):
            return False
        return len(self.values) - self.self_pairs > 1 and not self.returns[1]

    @property
    def surely_same_places(self) -> bool:
        """Clients and sites that are each numbered from 1 share their ids, and are still different places."""
        shared = len(self.shared)
        if shared == len(self.rows) == len(self.columns) or self.absent == shared:
            return True
        named = not all(is_numeral(self.columns[column]) for column in self.shared)
        return named or 2 * self.returns[1] > self.returns[0] > 2

    def mirrored(self) -> "GivenPairs":
        """Every id on both sides, and each pair's value for its way back, unless that has its own."""
        places = [*self.rows, *(self.columns[column] for column in np.flatnonzero(self.twins < 0).tolist())]
        size = len(places)
        ends = np.where(self.twins >= 0, self.twins, len(self.rows) + np.cumsum(self.twins < 0) - 1)[self.ends]
        there = GivenPairs(places, places, self.starts, ends, self.values)
        new = ~np.isin(ends * size + self.starts, self.starts * size + ends)
        return there.joined(ends[new], self.starts[new], self.values[new])

    def joined(self, starts: Ints, ends: Ints, values: Floats) -> "GivenPairs":
        more = np.append(self.starts, starts), np.append(self.ends, ends), np.append(self.values, values)
        return GivenPairs(self.rows, self.columns, *more)


def from_pairs(pairs: GivenPairs, reading: Reading, weights: Floats | None = None) -> Instance:
    sense = meaning.known(reading)
    if not len(pairs.values):
        raise InputError("Every value is marked as having no route. Check the columns, and --unreachable.")
    meaning.question_maximum(pairs.values, reading)
    if reading.options.symmetric:
        pairs = _mirror(pairs, reading, weights)
    elif pairs.one_way:
        suspicion = "Each pair of places is given in one direction only."
        remedy = "If the way back is the same, give --symmetric."
        if is_cost(sense) and 2 * len(pairs.values) < pairs.absent / 2:
            remedy += " If they are the edges of a graph, along which one can travel on, give --layout edges instead."
        if is_cost(sense) or sense.signed:
            reading.doubt(suspicion, remedy, "symmetric")
        elif is_by_place(sense):
            reading.warn(f"{suspicion} {remedy}")
    if is_by_place(sense):
        pairs = _with_self_pairs(pairs, reading)
    _mention_absent(pairs, reading)
    if (radius := reading.options.radius) is not None:
        near = np.flatnonzero(pairs.values <= radius)
        by_site = [near[own] for own in meaning.pairs_by_site(pairs.starts[near], pairs.ends[near], len(pairs.columns))]
        covers, distances = [pairs.starts[own] for own in by_site], [pairs.values[own] for own in by_site]
        fits = len(pairs.rows) * len(pairs.columns) <= max(MAX_DERIVED_CELLS, 4 * len(pairs.values))
        source = partial(_as_costs, pairs) if fits else None
        return meaning.from_covers(covers, pairs.rows, pairs.columns, reading, weights, distances, pairs.values, source)
    check_size(len(pairs.rows), len(pairs.columns))
    return meaning.from_matrix(_as_matrix(pairs, absent_value(sense)), pairs.rows, pairs.columns, reading, weights)


def _as_matrix(pairs: GivenPairs, absent: float) -> Floats2:
    matrix = np.full((len(pairs.rows), len(pairs.columns)), absent)
    matrix[pairs.starts, pairs.ends] = pairs.values
    return matrix


def _as_costs(pairs: GivenPairs, weights: Floats) -> Costs:
    return Costs(_as_matrix(pairs, np.inf), weights)


def _mirror(pairs: GivenPairs, reading: Reading, weights: Floats | None) -> GivenPairs:
    both = pairs.mirrored()
    added = len(both.values) - len(pairs.values)
    if not len(pairs.shared) and len(pairs.values) > 1:
        raise InputError("No id is both a client and a site, so there is no way back. Leave out --symmetric.")
    if weights is not None and len(both.rows) > len(weights):
        raise ChoiceNeeded(
            f"With --symmetric, {listed(both.rows[len(weights) :])} is a client too, but no row gives its weight. "
            "Give --weights a file that has every place.",
            "weights",
        )
    reading.note(f"Every place is both a client and a site. Added as the way back: {counted(added, 'pair')}.")
    return both


def _with_self_pairs(pairs: GivenPairs, reading: Reading) -> GivenPairs:
    """Routing tools leave out a place's distance to itself."""
    shared = pairs.shared
    if len(shared) < 2 or 2 * len(shared) <= min(len(pairs.rows), len(pairs.columns)) or pairs.self_pairs:
        return pairs
    if not is_cost(meaning.known(reading)):
        reading.warn("No place has a benefit at itself, so that counts as 0. If it should not, add those pairs.")
    elif pairs.surely_same_places:
        reading.note("Clients and sites are the same places, and none is paired with itself, so that costs 0.")
        return pairs.joined(pairs.twins[shared], shared, np.zeros(len(shared)))
    else:
        reading.warn(
            f"Ids such as {quoted(pairs.columns[shared[0]])} are both clients and sites, and are taken for different "
            "places. If they are the same, add a row for each with itself, at a cost of 0."
        )
    return pairs


def _mention_absent(pairs: GivenPairs, reading: Reading) -> None:
    if not pairs.absent:
        return
    sense = meaning.known(reading)
    if np.isnan(absent_value(sense)):
        row = int(np.bincount(pairs.starts, minlength=len(pairs.rows)).argmin())
        column = np.setdiff1d(np.arange(len(pairs.columns)), pairs.ends[pairs.starts == row])[0]
        raise InputError(
            f"There is no value for {quoted(pairs.rows[row])} and {quoted(pairs.columns[column])}. Add it."
        )
    effect = "unreachable" if is_cost(sense) else "counted as 0"
    reading.note(f"Absent from the table, and so {effect}: {counted(pairs.absent, 'pair')}.")
    lonely = np.flatnonzero(np.bincount(pairs.starts, minlength=len(pairs.rows)) == 0)
    if len(lonely) and is_cost(sense):
        reading.warn(f"No site has a route to {listed(pairs.rows[row] for row in lonely.tolist())}.")
