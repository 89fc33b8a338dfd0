"""The reduced BIP at a cursor, with its real numbers."""

from typing import NamedTuple

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.problem.types import Floats, Indices2, Subset
from subviz.runs.state import State


class Inequality(NamedTuple):
    """z ≤ constant + Σ gains[i] yᵢ, the constraint of a row's set."""

    row: int
    chosen: Subset
    constant: float
    gains: Floats

    def at(self, solution: Subset) -> float:
        """The right-hand side where these sites have y = 1."""
        return self.constant + float(self.gains[list(solution)].sum())

    def terms(self, most: int, first: Subset = ()) -> tuple[list[int], int]:
        """Up to so many sites that gain anything, those in `first` among them, and how many are left out."""
        sites = np.flatnonzero(self.gains).tolist()
        kept = sorted(sites, key=lambda site: (site not in first, -self.gains[site]))[:most]
        return sorted(kept), len(sites) - len(kept)


def at_each(inequality: Inequality, members: Indices2) -> Floats:
    """Its right-hand side at sets that may be padded."""
    sides: Floats = inequality.constant + np.append(inequality.gains, 0.0)[members].sum(axis=1)
    return sides


def inequalities(state: State, rows: list[int]) -> list[Inequality]:
    sets = [state.timeline.constraints[row].chosen for row in rows]
    constants, gains = state.timeline.f.cuts(sets)
    return [Inequality(*parts) for parts in zip(rows, sets, constants.tolist(), gains, strict=True)]


def standing(state: State, inequality: Inequality) -> str:
    """At the latest BIP's solution, a constraint is "tight", "slack" or "violated". Without one, ""."""
    if (solved := state.latest(ev.Solved)) is None:
        return ""
    slack = inequality.at(solved.chosen) - solved.z
    return "tight" if abs(slack) <= state.timeline.margin else "slack" if slack > 0 else "violated"


def telling_rows(state: State, most: int) -> list[int]:
    """All the rows if they are few; otherwise those that hold z down or cut its set off, and then the newest."""
    newest_first = np.arange(state.pool_size)[::-1]
    if state.pool_size > most:
        slacks = state.slacks()[newest_first]
        newest_first = newest_first[np.argsort(np.where(slacks == 0, 0, np.where(slacks < 0, 1, 2)), kind="stable")]
    return sorted(newest_first[:most].tolist())
