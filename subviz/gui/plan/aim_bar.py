"""The row that says what a plan is for."""

import math
from functools import partial
from typing import Literal

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from subviz.gui.kit.amounts import AmountBox
from subviz.gui.kit.widgets import STRETCH, choice, label, row
from subviz.gui.workspace.workspace import Workspace
from subviz.planning.brief import Brief
from subviz.planning.outcome import Plan
from subviz.planning.service import levels, radius_of, with_radius
from subviz.problem.instance import Instance
from subviz.problem.nouns import plural

Aim = Literal["mean", "within", "target", "farthest", "fairest"]
_TIP = """Least mean: the shortest trips in all.
Most within: the largest share within a limit.
Fewest, or cheapest if sites have costs: what it takes to bring a share within a limit.
Nobody too far: the least mean of the plans that keep everyone within a limit.
Fairest: the longest trip is as short as it can be."""


class AimBar(QWidget):
    """The first two aims are the instance's own, without a radius and with one. So Explore follows them."""

    changed = Signal()

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self.aim: Aim = "mean"
        self.plan: Plan | None = None
        """The one in sight, which suggests a first limit."""
        self.menu = choice("Aim", ())
        self.menu.setToolTip(_TIP)
        self.menu.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.target, self.limit, self.farthest = (
            AmountBox("The share, in percent"),
            AmountBox("The limit"),
            AmountBox("The farthest trip"),
        )
        self._percent, self._within, self._unit = label("%"), label(), label()
        self.hint = label("Other aims need trips, as in the example Depots.", "muted")
        parts = self.target, self._percent, self._within, self.limit, self.farthest, self._unit, self.hint
        self.setLayout(row(label("Aim"), self.menu, *parts, STRETCH, spacing=5))
        self.menu.currentIndexChanged.connect(self._turn)
        for box in (self.target, self.limit, self.farthest):
            box.valueChanged.connect(self._apply)
        self.restore(Brief(workspace.instance))

    def restore(self, brief: Brief) -> None:
        self.aim = "target" if brief.target else "fairest" if brief.fairest else "farthest" if brief.aimed else "mean"
        self.target.show_amount(brief.target or 90, 0.001, 5, 100)
        self.limit.show_amount(brief.limit or 0, usual=(brief.limit or 10) / 10)
        self.farthest.show_amount(brief.farthest or 0, usual=(brief.farthest or 10) / 10)
        self.follow(brief.instance)

    def follow(self, instance: Instance) -> None:
        travel, radius, covering = instance.data.travel, radius_of(instance), instance.kind == "cov"
        if self.aim in ("mean", "within"):
            self.aim = "within" if covering else "mean"
            self.limit.show_amount(radius or self.limit.value(), usual=(radius or self.limit.value()) / 10)
        target = (
            "Cheapest for a share" if instance.site_costs else f"Fewest {plural(instance.words.site)[:14]} for a share"
        )
        names = {
            "mean": "Least mean trip" if travel else f"Most {instance.words.value}",
            "within": "Most within a limit" if travel else "Most covered",
            "target": target,
        }
        names |= {"farthest": "Nobody too far", "fairest": "Fairest"}
        with QSignalBlocker(self.menu):
            self.menu.clear()
            for aim, name in names.items():
                if travel or aim in (("within", "target") if covering else ("mean",)):
                    self.menu.addItem(name, aim)
            self.menu.setCurrentIndex(self.menu.findData(self.aim))
        limited = bool(travel) and self.aim in ("within", "target")
        self._within.setText({"target": "within", "farthest": "all within"}.get(self.aim, "of"))
        self._unit.setText(instance.unit)
        for parts, shown in (
            ((self.target, self._percent), self.aim == "target"),
            ((self.limit,), limited),
            ((self.hint,), not (travel or covering)),
            ((self.farthest,), self.aim == "farthest"),
            ((self._within, self._unit), limited or self.aim == "farthest"),
        ):
            for part in parts:
                part.setVisible(shown)

    def brief(self, instance: Instance) -> Brief:
        """Raises InputError if the instance does not suit the aim."""
        if self.aim == "target":
            return Brief.of(
                instance, within=self.limit.value() if instance.data.travel else None, target=self.target.value()
            )
        return Brief.of(
            instance, farthest=self.farthest.value() if self.aim == "farthest" else None, fairest=self.aim == "fairest"
        )

    def _turn(self) -> None:
        """A limit that has not been given starts near what the plan in sight achieves."""
        self.aim, instance = self.menu.currentData(), self._workspace.instance
        chosen = self.plan.shown.chosen if self.plan else tuple(range(instance.k))
        for box, aims, share in ((self.limit, ("within", "target"), 0.75), (self.farthest, ("farthest",), 1.0)):
            if self.aim in aims and not box.value() and instance.data.travel:
                level = levels(instance, chosen).reaching(share) or 1.0
                step = 10.0 ** (math.floor(math.log10(level)) - 1)
                box.show_amount(math.ceil(level / step) * step, usual=step)
        self._apply()

    def _apply(self) -> None:
        instance, radius = self._workspace.instance, self.limit.value() if self.aim == "within" else None
        if self.aim in ("mean", "within") and instance.data.travel and radius != radius_of(instance):
            self._workspace.in_background(
                partial(with_radius, instance, radius), partial(self._adopt, instance, self.aim, radius)
            )
        else:
            self.changed.emit()

    def _adopt(self, before: Instance, aim: Aim, radius: float | None, after: Instance) -> None:
        """Unless the user has gone on meanwhile."""
        if self.aim == aim and radius in (None, self.limit.value()) and before.sites is self._workspace.instance.sites:
            self._workspace.set_instance(after) if before is self._workspace.instance else self._apply()
