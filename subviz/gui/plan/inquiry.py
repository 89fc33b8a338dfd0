"""The card of findings, with the controls that say what to find out."""

import statistics

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDoubleSpinBox

from subviz.gui.kit.amounts import MoneyBox
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.widgets import STRETCH, counter, label, row
from subviz.gui.plan.charts import SharesChart, SizesChart
from subviz.gui.plan.panes import Pane
from subviz.planning import findings
from subviz.planning.brief import MOST_ALTERNATIVES, Brief, budgets_between, least_moves, possible_sizes
from subviz.planning.outcome import Plan
from subviz.planning.service import Levels, reach_of
from subviz.planning.solver import Choice
from subviz.problem.instance import Instance
from subviz.problem.types import Subset

_NEARBY = 10


class Inquiry(FigureCard):
    asked = Signal()
    """The brief has changed."""
    chosen = Signal(object)

    def __init__(self) -> None:
        self.first, self.last = counter("The least k", 1, 1, 1), counter("The largest k", 1, 1, 1)
        self.moves = counter("The most of today's sites that the plan may drop", 0, 0, 0)
        self.count = counter("How many of the best sets to find", 1, MOST_ALTERNATIVES, 10)
        self.limit = QDoubleSpinBox(maximum=1e12)
        self.limit.setSpecialValueText("no limit")
        self.limit.setKeyboardTracking(False)
        self.limit.setAccessibleName("A limit, for the share that meets it")
        self.shares, self.curve, self._limit_name = SharesChart(), SizesChart(), label()
        self.least, self.most, self._from = MoneyBox("The least budget"), MoneyBox("The largest budget"), label()
        ends = row(self._from, self.first, self.least, label("to"), self.last, self.most, STRETCH)
        self.sizes = Pane(ends, self.curve)
        self.today = Pane(row(label("The plan may drop up to"), self.moves, label("of today's"), STRETCH))
        self.runners_up = Pane(row(label("The"), self.count, label("best sets"), STRETCH))
        self.service = Pane(row(self._limit_name, self.limit, STRETCH), self.shares)
        panes = {
            "How many?": self.sizes,
            "Against today": self.today,
            "Runners-up": self.runners_up,
            "Service": self.service,
        }
        super().__init__(dict(panes), lambda: self._plan.instance.title if self._plan else "")
        self._plan: Plan | None = None
        self._shown: Choice | None = None
        self._suited: Instance | None = None
        self._hint = ""
        for box in (self.first, self.last, self.least, self.most, self.moves, self.count):
            box.valueChanged.connect(self.asked)
        for pane in panes.values():
            pane.page.chosen.connect(self.chosen)
        self.curve.clicked_at.connect(self._choose_size)
        self.shares.clicked_at.connect(lambda limit: self.limit.setValue(float(f"{limit:.2g}")))
        self.limit.valueChanged.connect(self._refresh)
        self.turned.connect(self._refresh)

    @property
    def within(self) -> float | None:
        return self.limit.value() or None

    def brief(self, instance: Instance, today: Subset) -> Brief:
        """The controls are first brought within what this instance allows."""
        least, reach = least_moves(instance, today), reach_of(instance)
        boxes, other = (
            (self.first, self.last, self.moves),
            self._suited is None or self._suited.data is not instance.data,
        )
        for box in boxes:
            box.blockSignals(True)
        spending = instance.budget is not None
        sweep = self._budgets(instance, other) if spending else self._sizes(instance, other)
        for end in (self.first, self.last, self.least, self.most):
            end.setVisible(spending == isinstance(end, MoneyBox))
        self._from.setText("Budget from" if spending else "k from")
        self.entitle(self.sizes, findings.sizes_title(instance))
        unlimited = other or not today or self.moves.value() == self.moves.maximum()
        self.moves.setRange(least, len(today))
        self.moves.setValue(len(today) if unlimited else self.moves.value())
        self.moves.setEnabled(bool(today))
        for box in boxes:
            box.blockSignals(False)
        self._suited = instance
        self.limit.setMaximum(min(reach or 0, 1e12))
        self.limit.setValue(0 if other else self.limit.value())
        self.limit.setSuffix(f" {instance.unit}".rstrip())
        self._limit_name.setText(
            "Share within" if Levels.of(instance.service(())).less_is_better else "Share with at least"
        )
        for part in (self.limit, self._limit_name, self.shares):
            part.setHidden(reach is None)
        self.offer_only([pane for pane in self.all_pages if pane is not self.service or instance.m])
        return Brief(instance, sweep, today, None if unlimited else self.moves.value(), self.count.value())

    def _sizes(self, instance: Instance, other: bool) -> range:
        sizes, k, before = possible_sizes(instance), instance.k, self._suited
        self.first.setRange(sizes[0], sizes[-1])
        self.last.setRange(self.first.value(), sizes[-1])
        if other or (
            before
            and (before.budget is not None or (before.k != k and not self.first.value() <= k < self.last.value()))
        ):
            self.first.setValue(k - _NEARBY)
            self.last.setRange(self.first.value(), sizes[-1])
            self.last.setValue(k + min(max(k, 4), _NEARBY))
        return range(self.first.value(), self.last.value() + 1)

    def _budgets(self, instance: Instance, other: bool) -> list[float]:
        budget, before, costs = instance.budget or 0.0, self._suited, instance.site_costs or ()
        low, high, cheapest = (
            self.least.value(),
            self.most.value(),
            instance.rules.least_budget(instance.n, instance.fixing),
        )
        if other or (before and before.budget != budget and not (before.budget is not None and low <= budget < high)):
            low, high = (float(f"{share * budget:.2g}") for share in (0.25, 2))
        self.least.show_amount(low, cheapest, statistics.median(costs))
        self.most.show_amount(high, self.least.value(), statistics.median(costs))
        return budgets_between(instance, max(self.least.value(), cheapest), max(self.most.value(), cheapest))

    def show_plan(self, plan: Plan | None, shown: Choice | None, hint: str) -> None:
        if (plan, shown, hint) != (self._plan, self._shown, self._hint):
            self._plan, self._shown, self._hint = plan, shown, hint
            self._refresh()

    def _refresh(self) -> None:
        plan, shown, pane, hint = self._plan, self._shown, self.page, self._hint
        assert isinstance(pane, Pane)
        finding = findings.Finding("", [])
        if plan and shown:
            finding = {
                self.sizes: lambda: findings.how_many(plan, plan.size_of(shown)),
                self.today: lambda: findings.against_today(plan, shown),
                self.runners_up: lambda: findings.runners_up(plan),
                self.service: lambda: findings.service_of(plan, shown, self.within),
            }[pane]()
        if pane is self.today and not self.moves.isEnabled():
            hint = "Tick today's sites in the list on the left, or mark them from a column below it."
        pane.show_finding(finding, shown, hint)
        if pane.chart:
            pane.chart.show_plan(plan, shown, self.within)

    def _choose_size(self, place: float) -> None:
        if self._plan and self._plan.sizes:
            self.chosen.emit(self._plan.sizes[min(self._plan.sizes, key=lambda k: abs(k - place))])
