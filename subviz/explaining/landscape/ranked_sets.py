"""The sets that a landscape shows, and their true values. No algorithm sees these."""

import math
from collections.abc import Generator, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations
from time import perf_counter

import numpy as np

from subviz.problem.instance import Instance
from subviz.problem.objective import Objective
from subviz.problem.types import Fixing, Flags, Floats, Indices, Indices2, Subset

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
    """Sets as rows of sites in increasing order, from the worst set to the best."""

    members: Indices2
    values: Floats
    counted: Flags
    """Whether a set is one of the random sample. One that a run met says nothing of how common its like are."""
    total: int
    """How many sets the instance has."""

    def __len__(self) -> int:
        return len(self.values)

    @property
    def whole(self) -> bool:
        return len(self) == self.total and bool(self.counted.all())

    def sites(self, place: int) -> Subset:
        return tuple(self.members[place].tolist())

    def place_of(self, chosen: Iterable[int]) -> int | None:
        wanted = sorted(chosen)
        if len(wanted) != self.members.shape[1]:
            return None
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
        """How many sets of the instance are like so many of the sample."""
        return self.total * counted // int(self.counted.sum())

    def joined(self, f: Objective, met: list[Subset]) -> Generator[float, None, "RankedSets"]:
        """With these different sets too."""
        known = {row.tobytes() for row in self.members}
        new = np.array(met, np.int32).reshape(-1, self.members.shape[1])
        new = new[[row.tobytes() not in known for row in new]]
        values = np.concatenate([self.values, (yield from _evaluate(f, new))])
        counted = np.concatenate([self.counted, np.zeros(len(new), bool)])
        return _ordered(np.concatenate([self.members, new]), values, counted, self.total)


def rank_sets(instance: Instance, f: Objective) -> Generator[float, None, RankedSets]:
    """Every few milliseconds it yields the share that is done."""
    kept, free = instance.fixing.inside, instance.fixing.free(instance.n).astype(np.int32)
    picks = instance.k - len(kept)
    total, whole = math.comb(len(free), picks), is_whole(instance)
    places = yield from _every(len(free), picks, total) if whole else _sample(len(free), picks, sample_size(instance))
    members = np.concatenate([np.tile(np.array(kept, np.int32), (len(places), 1)), free[places]], axis=1)
    members.sort(axis=1)
    values = yield from _evaluate(f, members)
    return _ordered(members, values, np.ones(len(values), bool), total)


def is_whole(instance: Instance) -> bool:
    """Whether its landscape has every set."""
    outside, inside = instance.fixing
    total = math.comb(instance.n - len(outside) - len(inside), instance.k - len(inside))
    return total <= MOST_SETS and total * instance.k <= _MOST_MEMBERS


def sample_size(instance: Instance) -> int:
    return min(max(_SAMPLE_WORK // (instance.k * max(instance.m, instance.n)), 200), _SAMPLE)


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


def _ordered(members: Indices2, values: Floats, counted: Flags, total: int) -> RankedSets:
    order = np.argsort(values, kind="stable")
    return RankedSets(members[order], values[order], counted[order], total)
