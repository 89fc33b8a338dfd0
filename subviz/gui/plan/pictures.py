"""The plan's picture, beside that of today's sites or of the pinned plan."""

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal

from subviz.explaining.numbers import counted
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.file_dialogs import ask_to_open
from subviz.gui.kit.widgets import splitter, tool
from subviz.gui.plan.maps import PlanMap
from subviz.gui.views.map_layers import SiteColours
from subviz.gui.workspace.workspace import Workspace
from subviz.planning import summaries
from subviz.planning.outcome import Plan
from subviz.problem.types import Floats2, Subset
from subviz.readers.containers.source import read_outlines


class Pictures(QObject):
    """`splitter` holds its cards."""

    outlined = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._drawn = workspace, object()
        self.colours, self.outlines = SiteColours(), tuple[Floats2, ...]()
        self.map, self.before = PlanMap(workspace.instance), PlanMap(workspace.instance)
        self.map_card = FigureCard({"Plan": self.map}, lambda: workspace.instance.title)
        self.before_card = FigureCard({"Today": self.before}, lambda: workspace.instance.title)
        self.outline = tool("Outlines…", "Lay boundaries or roads from a GIS beneath the map", self._choose_outlines)
        self.map_card.header.insertWidget(2, self.outline)
        self.splitter = splitter("plan maps", Qt.Orientation.Horizontal, (self.before_card, 50), (self.map_card, 50))

    def forget(self) -> None:
        self.colours, self.outlines = SiteColours(), ()

    def show_plan(self, plan: Plan | None, today: Subset, comparing: bool) -> None:
        instance, pinned = plan.instance if plan else self._workspace.instance, plan and plan.pinned
        chosen, limit = (plan.shown.chosen, plan.limit) if plan else ((), None)
        both = comparing and bool(pinned or today)
        self.before_card.setVisible(both)
        self.outline.setVisible(instance.mapped and not both)
        names = summaries.names(plan) if plan and pinned and both else ("Today", "Plan")
        if self._drawn == (
            drawn := (instance, chosen, today, both, pinned, limit, names, id(self.outlines), self.colours)
        ):
            return
        self._drawn, rest = drawn, (self.outlines, limit, self.colours)
        other = pinned.shown.chosen if pinned else today
        self.colours.tell_apart(chosen, other)
        self.map.show_set(instance, chosen, () if both and not pinned else today, *rest)
        self.before.show_set(
            pinned.instance if pinned else instance, other * both, today * bool(pinned), *rest, todays=not pinned
        )
        for card, name, sites in ((self.before_card, names[0], other), (self.map_card, names[1], chosen)):
            card.entitle(
                card.page,
                name + f": {counted(len(sites), instance.words.site)}" * bool(sites and not (pinned and both)),
            )
        # Two wide pictures go one above the other.
        wide = instance.places is None or bool(np.less(*np.ptp(instance.places.clients, axis=0)[::-1]))
        self.splitter.setOrientation(Qt.Orientation.Vertical if wide else Qt.Orientation.Horizontal)

    def _choose_outlines(self) -> None:
        places, colours = self._workspace.instance.places, self.colours

        def lay(outlines: tuple[Floats2, ...]) -> None:
            if colours is self.colours:
                self.outlines = outlines
                self.outlined.emit()

        filters = "GIS files (*.geojson *.json *.gpkg *.shp *.zip);;All files (*)"
        if paths := ask_to_open(self.splitter, "Open outlines", filters):
            self._workspace.in_background(lambda: tuple(each.points for each in read_outlines(paths[0], places)), lay)
