"""The ceiling of a set is the least upper bound on its value that a run has so far.

Ceilings only fall, and the incumbent only rises. So the events are read once, into a log of each fall and the one
moment at which each set is ruled out, and any cursor is read off those.
"""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.explaining.landscape import kernels
from subviz.explaining.landscape.ranked_sets import RankedSets
from subviz.problem.objective import Objective
from subviz.problem.types import Fixing, Flags, Floats, Indices, Ints, Subset
from subviz.runs.recording import Recording, Stamp
from subviz.runs.tree import NEVER

_FALL = np.dtype([("moment", np.int32), ("place", np.int32), ("row", np.int32), ("ceiling", float)], align=True)
_ROW_WORK = 20_000_000
"""The coefficients that are summed between two pauses, some 5 ms of work."""
NO_ROW = -1


class Relief(NamedTuple):
    """A landscape at one cursor. Its arrays are indexed like the ranked sets."""

    ceilings: Floats
    live: Flags
    """Whether a set could still win: its ceiling beats the incumbent."""
    lowered: Indices
    """The sets whose ceilings the latest constraints or bounds brought down."""
    before: Floats
    """Where those ceilings were."""
    lowered_at: int


class Cause(NamedTuple):
    """What gives a set its ceiling: a row of the pool, else the event at a moment, else the global bound."""

    row: int = NO_ROW
    moment: int = -1


class Ceilings:
    """One thread calls `follow`. Any may ask about the moments before `done`."""

    def __init__(self, ranked: RankedSets, f: Objective, margin: float, recording: Recording) -> None:
        self.ranked, self._f, self._margin, self._recording = ranked, f, margin, recording
        self.done = 0
        self.ruled_out = np.full(len(ranked), NEVER, np.int32)
        """For each set, the moment from which it cannot win."""
        self._now, self._threshold = np.full(len(ranked), np.inf), -np.inf
        self._log, self._logged = np.empty(0, _FALL), 0
        self._rounds: list[tuple[int, int]] = []
        """Each moment at which ceilings fell, and the length of the log after it."""
        self._latest: tuple[int, tuple[Floats, Indices, Floats, int]] | None = None
        """The round that was last asked about. Most steps are in the same one as their neighbours."""
        self._rows, self._nodes, self._detailed = 0, 1, True
        self._broods: list[tuple[int, Indices, Indices | Flags]] = []
        """For each branching: the eldest child, the parent's sets, and which child has each."""
        self._remaining: dict[int, Indices] = {}
        """The sets of an open node, where fixing has ruled some out."""

    def follow(self, until: int) -> Iterator[None]:
        """Read the events up to there, with a pause every few milliseconds."""
        while self.done < until:
            event, stamp = self._recording.events[self.done], self._recording.stamp(self.done)
            self._detailed &= not isinstance(event, ev.Sampled)
            logged = self._logged
            self._raise_the_bar(stamp)
            if isinstance(event, ev.Added):
                yield from self._add_rows(event.sets)
            elif self._detailed:
                self._bound_nodes(event, stamp)
            if self._logged > logged:
                self._rounds.append((self.done, self._logged))
            self.done += 1
            yield

    def at(self, cursor: int) -> Relief:
        stamp, latest = self._recording.stamp(cursor), bisect_right(self._rounds, (cursor, NEVER)) - 1
        if self._latest is None or self._latest[0] != latest:
            self._latest = latest, self._after_round(latest)
        ceilings, lowered, before, moment = self._latest[1]
        return Relief(np.minimum(ceilings, stamp.bound), self.ruled_out > cursor, lowered, before, moment)

    def _after_round(self, latest: int) -> tuple[Floats, Indices, Floats, int]:
        moment, end = self._rounds[latest] if latest >= 0 else (-1, 0)
        # A BIP's set and the sets drawn after it are one round of constraints, though they are added apart.
        first = latest - (latest > 0 and self._continues(self._rounds[latest - 1][0], moment))
        start, log = self._rounds[first - 1][1] if first > 0 else 0, self._log
        ceilings = np.full(len(self.ranked), np.inf)
        ceilings[log["place"][:start]] = log["ceiling"][:start]  # Of several falls, the last one counts.
        fell = np.zeros(len(ceilings), bool)
        fell[log["place"][start:end]] = True
        lowered = np.flatnonzero(fell).astype(np.int32)
        before = ceilings[lowered]
        ceilings[log["place"][start:end]] = log["ceiling"][start:end]
        return ceilings, lowered, before, moment

    def cause(self, place: int, cursor: int) -> Cause:
        log = self._log[: self._logged]
        falls = log[(log["place"] == place) & (log["moment"] <= cursor)]
        if len(falls) == 0 or falls[-1]["ceiling"] > self._recording.stamp(cursor).bound + self._margin:
            return Cause()
        return Cause(int(falls[-1]["row"]), int(falls[-1]["moment"]))

    def first_top(self) -> float:
        """The highest ceiling just after the first fall, from where they all come down."""
        moment, end = self._rounds[0] if self._rounds else (self.done - 1, 0)
        top = float(self._log["ceiling"][:end].max()) if end else np.inf
        return min(top, self._recording.stamp(moment).bound)

    def survivors(self, until: int) -> Ints:
        """After each of the first events, how many of the counted sets could still win."""
        moments = np.minimum(self.ruled_out[self.ranked.counted], until)
        return len(moments) - np.cumsum(np.bincount(moments, minlength=until + 1))[:until]

    def sets_of(self, node: int) -> Indices:
        """The sets below a node, as it was made."""
        if node == 0:
            return np.arange(len(self.ranked), dtype=np.int32)
        eldest, places, child = self._broods[bisect_right(self._broods, node, key=lambda brood: brood[0]) - 1]
        below: Indices = places[child == node - eldest]
        return below

    def _continues(self, earlier: int, later: int) -> bool:
        first, second = (self._recording.events[moment] for moment in (earlier, later))
        same_round = self._recording.stamp(earlier).bip_solves == self._recording.stamp(later).bip_solves
        return same_round and isinstance(first, ev.Added) and isinstance(second, ev.Added)

    def _raise_the_bar(self, stamp: Stamp) -> None:
        threshold = np.inf if stamp.bound <= stamp.value + self._margin else stamp.value + self._margin
        if threshold > self._threshold:
            self._threshold = threshold
            self.ruled_out[(self._now <= threshold) & (self.ruled_out == NEVER)] = self.done

    def _add_rows(self, sets: tuple[Subset, ...]) -> Iterator[None]:
        if not sets:
            return
        constants, coefficients = self._f.cuts(sets)
        members, columns = self.ranked.members, np.ascontiguousarray(np.vstack([coefficients.T, np.zeros(len(sets))]))
        lowest, rows = np.empty(len(members)), np.empty(len(members), np.int32)
        at_once = 1 + _ROW_WORK // ((len(sets) + 8) * members.shape[1])
        for first in range(0, len(members), at_once):
            part = slice(first, first + at_once)
            kernels.lowest_rows(members[part], constants, columns, self._now[part], lowest[part], rows[part])
            yield
        fell = np.flatnonzero(lowest < self._now - self._margin).astype(np.int32)
        self._lower(fell, lowest[fell], rows[fell] + self._rows)
        self._rows += len(sets)

    def _bound_nodes(self, event: ev.Event, stamp: Stamp) -> None:
        match event:
            case ev.Solved(node=node, z=bound) | ev.Bounded(node=node, bound=bound) if node != ev.NO_NODE:
                self._cap(self._open_sets(node), bound)
            case ev.Pruned():
                self._cap(self._open_sets(event.node), event.bound)
                self._remaining.pop(event.node, None)
            case ev.Fixed():  # The opposite choice would have brought the bound down to the incumbent.
                places = self._open_sets(event.node)
                fits = self.ranked.fit(places, Fixing(event.outside, event.inside))
                self._cap(places[~fits], stamp.value)
                self._remaining[event.node] = places[fits]
            case ev.Split():
                places = self._open_sets(event.node)
                self._cap(places, event.bound)
                self._branch(event.node, 2, places, self.ranked.fit(places, Fixing((), (event.site,))))
            case ev.Expanded(sites=sites) if sites:  # A set goes to the child of the first of these sites that it has.
                places, rank = self._open_sets(event.node), np.full(self._f.n + 1, len(sites), np.int32)
                rank[list(sites)] = np.arange(len(sites))
                child = rank[self.ranked.members[places]].min(axis=1)
                self._cap(places, np.array([*event.bounds, stamp.value])[child])
                self._branch(event.node, len(sites), places, child)

    def _open_sets(self, node: int) -> Indices:
        return self._remaining[node] if node in self._remaining else self.sets_of(node)

    def _branch(self, parent: int, children: int, places: Indices, child: Indices | Flags) -> None:
        self._remaining.pop(parent, None)
        self._broods.append((self._nodes, places, child))
        self._nodes += children

    def _cap(self, places: Indices, bounds: Floats | float) -> None:
        if len(places) and (lower := bounds < self._now[places] - self._margin).any():
            self._lower(places[lower], np.broadcast_to(bounds, len(places))[lower], NO_ROW)

    def _lower(self, places: Indices, ceilings: Floats, rows: Indices | int) -> None:
        end = self._logged + len(places)
        if end > len(self._log):
            self._log = np.concatenate([self._log[: self._logged], np.empty(end + len(places), _FALL)])
        new = self._log[self._logged : end]
        new["moment"], new["place"], new["row"], new["ceiling"] = self.done, places, rows, ceilings
        self._now[places], self._logged = ceilings, end
        out = places[ceilings <= self._threshold]
        self.ruled_out[out] = np.minimum(self.ruled_out[out], self.done)
