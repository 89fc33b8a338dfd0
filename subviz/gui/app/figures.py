"""The views that `subviz figure` draws."""

from collections.abc import Sequence

from subviz.explaining.agreement import mixture
from subviz.explaining.narration import subject_of
from subviz.gui.compare.overlay import BOUNDS, POOL, SETS_LEFT, Overlay
from subviz.gui.kit.export import Figure
from subviz.gui.views.catalog import VIEWS
from subviz.problem.errors import InputError
from subviz.runs.run import Run
from subviz.runs.state import State
from subviz.runs.timeline import Timeline

_OVERLAYS = {"bounds": BOUNDS, "pool": POOL, "landscape": SETS_LEFT}


def figure_of(runs: Sequence[Run], view: str, step: int | None = None) -> Figure:
    """One run after a step, by default its last; or the overlay of several."""
    if mixed := mixture([run.instance for run in runs]):
        raise InputError(f"{mixed} Draw a figure for each instance.")
    if len(runs) == 1:
        state = State.at_step(Timeline.of(runs[0]), step)
        return Figure(VIEWS["search" if view == "tree" else view].make(state).as_widget, subject_of(state))
    if view not in _OVERLAYS:
        raise InputError(
            f"The {view} view shows one run. Give one, or overlay them with --view {' or '.join(_OVERLAYS)}."
        )
    if step is not None:
        raise InputError("--step is a step of one run. Give one run, or leave it out.")
    overlay = Overlay()
    overlay.timelines = list(map(Timeline.of, runs))
    overlay.quantity.setCurrentText(_OVERLAYS[view])
    return Figure(overlay, runs[0].instance.title)
