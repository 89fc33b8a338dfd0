"""The steps of a long run that are most worth seeing."""

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.runs.timeline import Timeline

_RANKS = (
    (ev.Improved, ev.Ended, ev.Rooted, ev.Emptied, ev.Steered),
    (ev.Picked, ev.Solved),
    (ev.Pruned, ev.Split, ev.Expanded, ev.Added, ev.Sampled),
    (ev.Bounded, ev.Fixed, ev.Swapped),
)


def key_moments(timeline: Timeline, most: int) -> list[int]:
    """Every moment, if they are few enough. Else its ends and an even choice of each rank, the weightier first."""
    if len(timeline) <= most:
        return list(range(len(timeline)))
    kept = {0, len(timeline) - 1}
    for rank, kinds in enumerate(_RANKS):
        moments = sorted(moment for kind in kinds for moment in timeline.moments(kind))
        room = (most - len(kept)) // (2 if rank < 2 else 1)
        kept.update(moments[place] for place in np.linspace(0, len(moments) - 1, min(room, len(moments)), dtype=int))
    return sorted(kept)
