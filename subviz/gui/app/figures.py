"""The views that `subviz figure` draws."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from subviz.gui.compare.charts import Overlay
from subviz.gui.views.composites import InstanceView, SearchView
from subviz.gui.views.curves import BoundsView, PoolSizeView
from subviz.problem.errors import InputError
from subviz.runs.agreement import mixture
from subviz.runs.run import Run
from subviz.runs.state import State
from subviz.runs.timeline import Timeline


def figure_of(runs: Sequence[Run], view: str) -> QWidget:
    """One run as it ended, or the overlay of several."""
    if mixed := mixture([run.instance for run in runs]):
        raise InputError(f"{mixed} Draw a figure for each instance.")
    if len(runs) == 1:
        views: dict[str, Callable[[State], QWidget]] = {
            "bounds": BoundsView,
            "pool": PoolSizeView,
            "tree": SearchView,
            "instance": InstanceView,
        }
        return views[view](State.at_end(Timeline.of(runs[0])))
    if view not in ("bounds", "pool"):
        raise InputError(f"The {view} view shows one run. Give one, or overlay them with --view bounds or pool.")
    overlay = Overlay()
    overlay.timelines = list(map(Timeline.of, runs))
    overlay.quantity.setCurrentText(view.capitalize())
    return overlay
