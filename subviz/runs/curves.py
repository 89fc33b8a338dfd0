"""A run's stamps as curves, in the user's terms."""

import numpy as np

from subviz.problem.types import Floats
from subviz.runs.timeline import Timeline

_FAR_OFF = 0.12
"""A gap beyond which a bound says little."""

MEASURES = {"steps": "Steps", "seconds": "Solver time (s)", "oracle_calls": "Oracle calls", "bip_solves": "BIP solves"}


def quantity(timeline: Timeline, name: str) -> Floats:
    """A field of the stamps at every event, or "gap" in percent."""
    if name == "gap":
        value, bound = quantity(timeline, "value"), quantity(timeline, "bound")
        with np.errstate(divide="ignore", invalid="ignore"):
            gap: Floats = 100 * np.abs(bound - value) / np.abs(np.where(value == 0, bound, value))
        return gap
    column = timeline.column(name)
    if name not in ("value", "bound"):
        return column
    return np.maximum(timeline.plotted(column), 0.0) if timeline.conversion.minimizing else column


def curve(timeline: Timeline, measure: str, name: str, moments: slice = slice(None)) -> tuple[Floats, Floats]:
    """The points at which a quantity changes, and the first and the last."""
    return changes(timeline.column(measure)[moments], quantity(timeline, name)[moments])


def changes(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    keep = np.ones(len(y), dtype=bool)
    keep[1:-1] = y[1:-1] != y[:-2]
    return x[keep], y[keep]


def closing_range(timelines: list[Timeline]) -> tuple[float, float] | None:
    """The values from the first incumbents to the bounds as they stood once their far-off start was over."""
    ends = []
    # A heuristic's bound never closes in, and would squeeze the bounds that do.
    for timeline in [each for each in timelines if each.algorithm.exact] or timelines:
        value, bound = timeline.column("value"), timeline.column("bound")
        first = int(np.searchsorted(value, -np.inf, side="right"))
        if first == len(value):
            continue
        steps = timeline.column("steps")
        settled = bound[timeline.moment_at("steps", steps[first] + 0.2 * (steps[-1] - steps[first]))]
        above = bound[(bound > value[-1]) & np.isfinite(bound)]
        top = max(settled, above[-1] if len(above) else value[-1], 1.5 * value[-1] - 0.5 * value[first])
        top = min(top, max(bound[-1], value[-1] + _FAR_OFF * abs(timeline.plotted(float(value[-1])))))
        ends += [max(timeline.plotted(float(end)), 0.0) for end in (value[first], min(top, bound[first]))]
    return (min(ends), max(ends)) if ends else None
