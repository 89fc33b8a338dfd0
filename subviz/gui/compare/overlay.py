"""The curves of several runs in one plot, each named at its end."""

import numpy as np
from PySide6.QtGui import QShowEvent

from subviz.explaining.landscape import landscape_of
from subviz.explaining.landscape.ranked_sets import is_whole
from subviz.gui.compare.contest import colours_of, names_of
from subviz.gui.kit import theme
from subviz.gui.kit.marks import Key
from subviz.gui.kit.plot import Curve, Plot
from subviz.gui.kit.widgets import choice, holder, row, switch
from subviz.gui.workspace.landscape_worker import LandscapeWorker
from subviz.problem.instance import Instance
from subviz.problem.types import Floats
from subviz.runs.curves import MEASURES, changes, closing_range, curve
from subviz.runs.timeline import Timeline

SETS_LEFT, BOUNDS, GAP, POOL = QUANTITIES = ("Sets left", "Bounds", "Gap", "Pool")
_MEASURES = ("seconds", "oracle_calls", "bip_solves")
_NONE_LEFT = 0.6
"""A log axis has no 0, so that is drawn a little below 1."""


class Overlay(Plot):
    """Without a `LandscapeWorker` it counts the sets itself, and waits for that."""

    def __init__(self, landscape_worker: LandscapeWorker | None = None) -> None:
        super().__init__()
        self.timelines: list[Timeline] = []
        self._landscape_worker, self._chosen = landscape_worker, False
        self.quantity = choice("What to overlay", QUANTITIES, self.redraw)
        self.quantity.activated.connect(self._keep_choice)
        self.against = choice("Plot against", [MEASURES[name].removesuffix(" (s)") for name in _MEASURES], self.redraw)
        self.log = switch("Log", "A logarithmic horizontal axis", self.redraw)
        self.log.setChecked(True)
        self.tools = holder(row(self.quantity, self.against, self.log, spacing=2))
        if landscape_worker:
            landscape_worker.progressed.connect(self._go_on)

    def suit(self, instance: Instance) -> None:
        """Until the user chooses, it shows the sets that are left wherever all of them can be counted."""
        if not self._chosen:
            self.quantity.setCurrentText(SETS_LEFT if is_whole(instance) and instance.data.computable else BOUNDS)

    def redraw(self) -> None:
        timelines, measure = self.timelines, _MEASURES[self.against.currentIndex()]
        quantity, curves = self.quantity.currentText(), []
        for timeline, name, colour in zip(timelines, names_of(timelines), colours_of(timelines), strict=True):
            if not timeline.algorithm.uses_pool and (quantity == POOL or measure == "bip_solves"):
                continue
            if quantity == SETS_LEFT:
                curves.append(Curve(*self._sets_left(timeline, measure), colour, name=name))
            elif quantity == BOUNDS:
                curves.append(Curve(*curve(timeline, measure, "bound"), colour))
                curves.append(Curve(*curve(timeline, measure, "value"), colour, dashed=True, name=name))
            else:
                curves.append(
                    Curve(*curve(timeline, measure, "gap" if quantity == GAP else "pool_size"), colour, name=name)
                )
        muted = theme.current().muted
        keys = [Key("Bound", muted), Key("Best", muted, "dashes")] if curves and quantity == BOUNDS else []
        if quantity == SETS_LEFT and any(
            each.run and self._counts(each) and landscape_of(each).behind for each in timelines
        ):
            keys = [Key("Still counting: some curves have not reached their ends", muted, "dot")]
        message = "Counting the sets…" if curves and quantity == SETS_LEFT else "None of these runs has such a curve."
        self.show_curves(
            curves,
            keys,
            (MEASURES[measure], self._title(quantity)),
            log_x=self.log.isChecked(),
            log_y=quantity != BOUNDS,
            y_range=closing_range(timelines) if quantity == BOUNDS else None,
            message=message if timelines else "Tick some algorithms, and press Compare.",
        )

    def _title(self, quantity: str) -> str:
        instance = self.timelines[0].instance if self.timelines else None
        if quantity == BOUNDS:
            return instance.words.value.capitalize() if instance else "Value"
        if quantity == SETS_LEFT:
            return "Sets that could still win" + " (%, estimated)" * bool(instance and not is_whole(instance))
        return "Gap (%)" if quantity == GAP else "Constraints"

    def _counts(self, timeline: Timeline) -> bool:
        return bool(timeline.events) and timeline.instance.data.computable

    def _sets_left(self, timeline: Timeline, measure: str) -> tuple[Floats, Floats]:
        if not self._counts(timeline):
            return np.empty(0), np.empty(0)
        landscape = landscape_of(timeline)
        if self._landscape_worker and self.isVisible():
            self._landscape_worker.request(landscape)
        if (ceilings := landscape.ceilings if self._landscape_worker else landscape.finished()) is None:
            return np.empty(0), np.empty(0)
        known, ranked = min(ceilings.done, len(timeline)), ceilings.ranked
        counts = np.maximum(ceilings.survivors(known), _NONE_LEFT)
        return changes(
            timeline.column(measure)[:known], counts if ranked.whole else 100 * counts / ranked.counted.sum()
        )

    def _keep_choice(self) -> None:
        self._chosen = True

    def _go_on(self) -> None:
        if self.isVisible() and self.quantity.currentText() == SETS_LEFT:
            self.redraw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._go_on()
