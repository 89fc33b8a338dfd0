"""The sets that a landscape shows, and their true values. No algorithm sees these."""

import math
from collections.abc import Generator, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations
from time import perf_counter

import numpy as np

from subviz.problem.allowed import Allowed, Room
from subviz.problem.instance import Instance
from subviz.problem.objective import Objective
from subviz.problem.types import Fixing, Flags, Floats, Indices, Indices2, Subset, padded

MOST_SETS = 200_000
"""Up to this many, every set is shown."""
_MOST_MEMBERS = 20_000_000
"""Unless the sets are so large that together they have more members than this."""
_SAMPLE = 20_000
_SAMPLE_WORK = 400_000_000
"""A sample is smaller if its sites times the clients would be more than this."""
_BATCH_SECONDS = 0.004


@dataclass(frozen=True, eq=False)
class RankedSets:
    """Sets as rows of sites in increasing order, from the worst set to the best. Short ones are padded with `n`.

    With a budget, they are the sets to which nothing can be added.
    """

    members: Indices2
    values: Floats
    counted: Flags
    """Whether a set is one of the random sample. One that a run met says nothing of how common its like are."""
    total: int
    """How many sets the instance has, or 0 if its rules allow too many to count."""
    n: int

    def __len__(self) -> int:
        return len(self.values)

    @property
    def whole(self) -> bool:
        return len(self) == self.total and bool(self.counted.all())

    def sites(self, place: int) -> Subset:
        return tuple(site for site in self.members[place].tolist() if site < self.n)

    def place_of(self, chosen: Iterable[int]) -> int | None:
        wanted = sorted(chosen)
        if not 0 < len(wanted) <= self.members.shape[1]:
            return None
        wanted += [self.n] * (self.members.shape[1] - len(wanted))
        places = np.flatnonzero(self._hashes == _hashed(np.array(wanted, np.int32)))
        return next((place for place in places.tolist() if self.members[place].tolist() == wanted), None)

    @cached_property
    def _hashes(self) -> Indices:
        return _hashed(self.members)

    def fit(self, places: Indices, fixing: Fixing) -> Flags:
        """Which of these sets avoid S⁰ and contain S¹."""
        members = self.members[places]
        avoid = ~np.isin(members, fixing.outside).any(axis=1) if fixing.outside else True
        fits: Flags = avoid & (np.isin(members, fixing.inside).sum(axis=1) == len(fixing.inside))
        return fits

    def estimate(self, counted: int) -> int:
        """How many sets of the instance are like so many of the sample; if that is unknown, those."""
        return self.total * counted // int(self.counted.sum()) if self.total else counted

    def joined(self, f: Objective, met: list[Subset]) -> Generator[float, None, "RankedSets"]:
        """With these different sets too."""
        known = {row.tobytes() for row in self.members}
        new = padded(met, self.n, self.members.shape[1]).astype(np.int32)
        new = new[[row.tobytes() not in known for row in new]]
        values = np.concatenate([self.values, (yield from _evaluate(f, new))])
        counted = np.concatenate([self.counted, np.zeros(len(new), bool)])
        return _ordered(np.concatenate([self.members, new]), values, counted, self.total, self.n)


def rank_sets(instance: Instance, f: Objective) -> Generator[float, None, RankedSets]:
    """Every few milliseconds it yields the share that is done."""
    room = instance.allowed.room()
    if instance.allowed.ruled:
        every = _every_allowed(instance.allowed)
        total, picks = (0, (yield from _filled(room, sample_size(instance)))) if every is None else (len(every), every)
    else:
        free, total = room.sites.astype(np.int32), math.comb(len(room.sites), room.picks)
        sizes = len(free), room.picks
        picks = free[
            (yield from _every(*sizes, total) if is_whole(instance) else _sample(*sizes, sample_size(instance)))
        ]
    members = np.concatenate([np.tile(np.array(room.inside, np.int32), (len(picks), 1)), picks], axis=1)
    members.sort(axis=1)
    values = yield from _evaluate(f, members)
    return _ordered(members, values, np.ones(len(values), bool), total, instance.n)


def is_whole(instance: Instance) -> bool:
    """Whether its landscape is sure to have every set. Under rules it may have, though this says no."""
    room = instance.allowed.room()
    n, picks = len(room.sites), room.picks
    total = math.comb(n, picks if instance.allowed.exact else min(picks, n // 2))  # No full set lies within another.
    return total <= MOST_SETS and total * instance.allowed.most <= _MOST_MEMBERS


def _every_allowed(allowed: Allowed) -> Indices2 | None:
    return allowed.every_full_set(min(MOST_SETS, _MOST_MEMBERS // allowed.most))


def _filled(room: Room, size: int) -> Generator[float, None, Indices2]:
    """Each takes the sites in a random order, if they fit. So not all sets are equally likely."""
    random, drawn, n = np.random.default_rng(0), dict[Subset, None](), room.allowed.n
    for draw in range(min(size, max(_SAMPLE_WORK // (room.picks * n), 200))):
        drawn[tuple(sorted(room.filled(random.permutation(room.sites))[len(room.inside) :]))] = None
        if draw % (1 + 500_000 // (room.picks * n + 3000)) == 0:
            yield 0.0
    return padded(list(drawn), n, room.picks).astype(np.int32)


def sample_size(instance: Instance) -> int:
    return min(max(_SAMPLE_WORK // (instance.allowed.most * max(instance.m, instance.n)), 200), _SAMPLE)


def _every(n: int, k: int, total: int) -> Generator[float, None, Indices2]:
    places, sets = np.empty((total, k), np.int32), chain.from_iterable(combinations(range(n), k))
    for part in np.array_split(places.reshape(-1), 1 + places.size // 100_000):
        part[:] = np.fromiter(sets, np.int32, len(part))
        yield 0.0
    return places


def _sample(n: int, k: int, size: int) -> Generator[float, None, Indices2]:
    """The same for every run, so that runs can be compared."""
    random, drawn = np.random.default_rng(0), dict[bytes, None]()
    for draw in range(size):
        drawn[np.sort(random.choice(n, k, replace=False)).astype(np.int32).tobytes()] = None
        if draw % 200 == 0:
            yield 0.0
    return np.frombuffer(b"".join(drawn), np.int32).reshape(-1, k)


def _evaluate(f: Objective, members: Indices2) -> Generator[float, None, Floats]:
    values, done, batch = np.empty(len(members)), 0, 1
    while done < len(members):
        began = perf_counter()
        values[done : done + batch] = f.values_of(members[done : done + batch])
        done += batch
        batch = 2 * batch if perf_counter() - began < _BATCH_SECONDS else max(batch // 2, 1)
        yield min(done / len(members), 1.0)
    return values


def _hashed(members: Indices2) -> Indices:
    """Of each set, by sums that wrap around."""
    hashes: Indices = np.einsum("...i,i", members, np.cumprod(np.full(members.shape[-1], 40_503), dtype=np.int32))
    return hashes


def _ordered(members: Indices2, values: Floats, counted: Flags, total: int, n: int) -> RankedSets:
    order = np.argsort(values, kind="stable")
    return RankedSets(members[order], values[order], counted[order], total, n)
