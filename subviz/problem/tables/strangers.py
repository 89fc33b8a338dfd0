"""Rows and columns whose numbers are unlike the others', whatever they are called.

A site that is merely far away is no stranger. Its costs are high, but by the triangle inequality they differ from
client to client no more than any site's can; and its benefits are small.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from subviz.problem.types import Flags, Floats, Floats2, Ints

_CELLS, _SHORTEST, _LONGEST = 400_000, 16, 120
"""About so many cells are looked at, and of each line between these two numbers."""
_MOST = 3
"""If more lines than this are alike, they are no strangers."""
_UNLIKELY, _IMPOSSIBLE = 5e-4, 1e-12
"""The chances, in a clean table, below which a pattern is doubted, and firmly so."""
_WITNESSES = 24


class Stranger(NamedTuple):
    lines: tuple[int, ...]
    """Its place, or the two of a pair."""
    how: str
    """The predicate of a sentence about it."""
    firm: bool = False


def among(lines: Floats2, *, costs: bool) -> Stranger | None:
    """The most evident one among the rows of `lines`. What is not finite counts as absent."""
    count, length = lines.shape
    if count < 2 or length < 3:
        return None
    most = _CELLS // _SHORTEST
    places = np.arange(count) if count <= most else np.r_[: most // 2, count - most // 2 : count]
    width = min(length, _LONGEST, max(_CELLS // len(places), _SHORTEST))
    sample = lines[np.ix_(places, np.arange(width) * length // width)]
    sample[~np.isfinite(sample)] = np.nan
    known = np.count_nonzero(~np.isnan(sample), axis=1) >= max(3, width / 2)
    if known.sum() < 2:
        return None
    table = _Lines(sample[known], costs)
    with np.errstate(all="ignore"):
        tests = (
            table.coordinates,
            table.marks,
            table.counting,
            table.large,
            table.small,
            table.whole,
            table.best,
            table.rough,
        )
        found = next((each for test in tests for each in test()), None)
    return found and found._replace(lines=tuple(places[known][list(found.lines)].tolist()))


@dataclass
class _Lines:
    values: Floats2
    costs: bool

    @cached_property
    def given(self) -> Flags:
        return ~np.isnan(self.values)

    @cached_property
    def _sorted(self) -> Floats2:
        return np.sort(self.values, axis=1)

    def quantile(self, share: float) -> Floats:
        places = np.rint(share * (self.given.sum(axis=1) - 1)).astype(int)
        values: Floats = self._sorted[np.arange(len(places)), places]
        return values

    @cached_property
    def spread(self) -> Floats:
        """Without a few odd cells."""
        return self.quantile(0.9) - self.quantile(0.1)

    @cached_property
    def far(self) -> Flags:
        """The lines of costs that lie beyond most others, and vary as little, or only by their detours."""
        low, high = self.quantile(0), self.quantile(1)
        return (low > np.median(high)) & (high - low <= np.maximum(4 * np.median(high - low), 0.3 * low)) & self.costs

    def coordinates(self) -> Iterator[Stranger]:
        """Two neighbours, with values in two narrow bands."""
        low, high = self.quantile(0), self.quantile(1)
        span, fine = high - low, (_off_grid(self.values, 10).sum(axis=1) >= 0.6 * self.given.sum(axis=1))
        degrees = fine & (high <= 180) & (span > 0) & (span < 5)
        metres = (low > 1e4) & (span > 0) & (span < 0.3 * low)
        apart = (low[1:] > high[:-1]) | (low[:-1] > high[1:])
        alike = np.maximum(span[1:], span[:-1]) < 10 * np.minimum(span[1:], span[:-1])
        narrow = (low > 10) & (span < 0.05 * low) & (high <= 90)
        paired = (degrees[1:] & degrees[:-1] & (narrow[1:] | narrow[:-1])) | (metres[1:] & metres[:-1])
        if self.values.shape[1] < 6:  # Among many short lines, some pair in the middle is so by chance.
            paired[1:-1] = False
        for first in np.flatnonzero(paired & apart & alike)[:_MOST].tolist():
            own = [first, first + 1]
            if len(span) > 2:
                usual = np.median(np.delete(span, own))
                unlike = max(span[own].min() / usual, usual / span[own].max()) > 4
                if not (unlike or low[own].min() > 10 * np.delete(high, own).max()):
                    continue
            yield Stranger((first, first + 1), "look like coordinates")

    def marks(self) -> Iterator[Stranger]:
        """Each other line may have one 0 of its own, from a place to itself."""
        zeros, ones = self.values == 0, self.values == 1
        marking = ((zeros | ones) == self.given).all(axis=1) & ones.any(axis=1)
        for line in self._few(marking):
            rest = ~marking
            if self.costs and np.median(self.quantile(1)[rest]) <= 2:  # Hops, from a hub.
                continue
            alike = int(ones[rest].sum() + np.maximum(zeros[rest].sum(axis=1) - 1, 0).sum())
            chance = self._chance(line, alike, rest, int(self.given[line].sum()))
            if not self.costs:  # A far site has zeros, and may have a 1 at itself.
                chance = max(chance, self._chance(line, int(ones[rest].sum()), rest, 3 * int(ones[line].sum())))
            if chance < _UNLIKELY or (not alike and zeros[line].any()):
                firm = self.costs and chance < _IMPOSSIBLE and zeros[line].sum() > 1
                yield Stranger((line,), "has only marks of 0 and 1", bool(firm))

    def counting(self) -> Iterator[Stranger]:
        """Places along a road count up too, but then so do the others."""
        steps = np.diff(self.values, axis=1)
        even = np.abs(steps - steps[:, :1]) <= 1  # The sample may skip cells.
        rising = ((steps >= 1) & even).all(axis=1) & ~_off_grid(self.values, 1).any(axis=1)
        rising &= (steps == 1).all(axis=1) | (steps.shape[1] >= _SHORTEST - 1)
        for line in self._few(rising) if steps.shape[1] >= 5 else ():
            if (np.abs(np.abs(steps[~rising]) - steps[line]) > 0.5 * steps[line]).mean() > 0.6:
                yield Stranger((line,), "counts up, as ids do")

    def large(self) -> Iterator[Stranger]:
        typical, top = self.quantile(0.75 if self.costs else 0.5), self.quantile(1)
        lowest = self.quantile(0)
        order = np.argsort(-typical)
        for few in range(1, min(_MOST, max((len(order) - 1) // 2, 1)) + 1):
            own, rest = order[:few], order[few:]
            # Weighted rows differ in size, and the largest is then the end of a long tail.
            step = max(3, (typical[rest].max() / np.median(typical[rest])) ** 2 if np.median(typical[rest]) else 3)
            usual = top[rest].max() if self.values.shape[1] < 10 else self.quantile(0.9)[rest].max()
            if not usual or typical[own].min() <= max(step * typical[rest].max(), self._margin(rest) * usual):
                continue
            for line in own[~self.far[own]].tolist():
                wider = self.spread[line] / self.spread[rest].max()
                if not self.costs or wider > (4 if top[line] > 3 * lowest[line] else 8) * self._margin(rest) / 3:
                    firm = wider > 30 and self.given[line].sum() >= 20 and len(rest) >= 3 and self._only_whole(line)
                    yield Stranger((line,), "has far larger numbers than the others", bool(firm))

    def small(self) -> Iterator[Stranger]:
        """If all were so near to one place, they would be near to each other."""
        top, usual = self.quantile(1), np.median(self.spread)
        near = (3 * top < usual) & (2 * top < np.median(self.quantile(0.25))) & self.costs
        for line in self._few(near):
            alike = int((self.values[~near] <= top[line]).sum())
            if self._chance(line, alike, ~near, int(self.given[line].sum())) < _UNLIKELY:
                yield Stranger((line,), "has far smaller numbers than the others")

    def whole(self) -> Iterator[Stranger]:
        """Zeros are no evidence, since tables have many for their own reasons."""
        counted = (self.values > 0) & ~self._fractions
        whole = ~self._fractions.any(axis=1) & counted.any(axis=1) & ~self.far
        for line in self._few(whole):
            rest = ~whole & ~self.far
            different = len(np.unique(self.values[line][counted[line]]))
            share = (counted[rest].sum() + 0.5) / ((self.values[rest] > 0).sum() + 1)
            evidence = min(int(counted[line].sum()), 3 * different)
            if share < 0.3 and self._places(line) * share**evidence < _UNLIKELY:
                yield Stranger((line,), "has only whole numbers, unlike the others")

    def best(self) -> Iterator[Stranger]:
        """What a client gets from its best site, as a summary has it. Among few different values that is chance."""
        scores = np.nan_to_num(self.values * (-1 if self.costs else 1), nan=-np.inf)
        top = scores == scores.max(axis=0)
        for line in np.flatnonzero(
            top.all(axis=1) & (top.sum(axis=0) > 1).all() & (top.all(axis=1).sum() == 1)
        ).tolist():
            if len(np.unique(self.values[line])) >= 5:
                yield Stranger((line,), "repeats the best of the others")

    def rough(self) -> Iterator[Stranger]:
        """Where places that are alike in the other lines are alike in each line, but for one."""
        if len(self.values) < 5 or self.values.shape[1] < 15:
            return
        filled = np.where(self.given, self.values, self.quantile(0.5)[:, None])
        usual = np.abs(filled - self.quantile(0.5)[:, None]).mean(axis=1)
        shares = np.nan_to_num(_steps(filled) / usual) * (usual > 0.25 * np.median(usual)) * ~self.far
        line = int(shares.argmax())
        others = _steps(np.delete(filled, line, axis=0))
        smooth = others.sum() / np.delete(usual, line).sum()
        step = _steps(filled, without=line)[line]
        if smooth < 0.5 and step > max(0.9, 2.5 * smooth) * usual[line] and step > 2.2 * others.max():
            yield Stranger((line,), "rises and falls regardless of the others")

    @cached_property
    def _fractions(self) -> Flags:
        return _off_grid(self.values, 1)

    def _only_whole(self, line: int) -> bool:
        return not self._fractions[line].any() and self._fractions.mean() > 0.4

    def _margin(self, rest: Ints) -> float:
        """Few numbers differ more by chance."""
        return 3.0 if len(rest) * self.values.shape[1] >= 20 else 6.0

    def _few(self, lines: Flags) -> list[int]:
        count = int(lines.sum())
        return np.flatnonzero(lines).tolist() if count <= min(_MOST, len(lines) / 2) else []

    def _places(self, line: int) -> int:
        """Among how many lines it stands out. Most strangers are at an end."""
        return 2 if line in (0, len(self.values) - 1) else len(self.values)

    def _chance(self, line: int, alike: int, rest: Flags, cells: int) -> float:
        """That so many cells are all of a kind of which the rest has `alike`."""
        return self._places(line) * math.pow((alike + 0.5) / (int(self.given[rest].sum()) + 1), cells)


def _off_grid(values: Floats2, parts: int) -> Flags:
    off: Flags = np.abs(values * parts - np.rint(values * parts)) > 1e-9 * np.minimum(values, 1)
    return off


def _steps(lines: Floats2, without: int = -1) -> Floats:
    """How much each line differs, on average, between a place and the one that is most like it in the others."""
    witnesses = np.setdiff1d(np.linspace(0, len(lines) - 1, min(len(lines), _WITNESSES), dtype=int), [without])
    scaled = lines[witnesses] / (
        np.median(lines[witnesses].std(axis=1)) + lines[witnesses].std(axis=1)[:, None] + 1e-300
    )
    gaps = (scaled[:, :, None] - scaled[:, None, :]) ** 2
    total = gaps.sum(axis=0) + np.diag(np.full(lines.shape[1], np.inf))
    steps: Floats = np.abs(lines - lines[:, total.argmin(axis=1)]).mean(axis=1)
    nearest = (total - gaps).argmin(axis=2)
    steps[witnesses] = np.abs(lines[witnesses] - np.take_along_axis(lines[witnesses], nearest, axis=1)).mean(axis=1)
    return steps
