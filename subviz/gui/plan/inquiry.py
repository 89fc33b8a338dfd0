"""The card of findings, with the controls that say what to find out."""

import statistics
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal

from subviz.gui.kit.amounts import AmountBox
from subviz.gui.kit.card import FigureCard
from subviz.gui.kit.widgets import STRETCH, counter, label, row
from subviz.gui.plan.charts import SharesChart, SizesChart
from subviz.gui.plan.panes import Pane
from subviz.planning import findings
from subviz.planning.brief import MOST_ALTERNATIVES, Brief, budgets_between, least_moves, possible_sizes, sizes_around
from subviz.planning.outcome import Plan, Row
from subviz.planning.service import Levels, reach_of
from subviz.problem.instance import Instance
from subviz.problem.types import Subset


class Inquiry(FigureCard):
    asked = Signal()
    """The brief has changed."""
    chosen = Signal(object)

    def __init__(self) -> None:
        self.first, self.last = counter("The least k", 1, 1, 1), counter("The largest k", 1, 1, 1)
        self.moves = counter("The most of today's sites that the plan may close", 0, 0, 0)
        self.count = counter("How many of the best sets to find", 1, MOST_ALTERNATIVES, 10)
        self.limit = AmountBox("A limit, for the share that meets it")
        self.limit.setSpecialValueText("no limit")
        self.shares, self.curve, self._limit_name, self._unit = SharesChart(), SizesChart(), label(), label()
        self.least, self.most = AmountBox("The least budget"), AmountBox("The largest budget")
        self._from, self._to = label(), label("to")
        self._moving = (label("It may close up to"), self.moves, label("of today's"))
        self.sizes = Pane(row(self._from, self.first, self.least, self._to, self.last, self.most, STRETCH), self.curve)
        self.today = Pane(row(*self._moving, STRETCH))
        self.runners_up = Pane(row(label("The"), self.count, label("best sets"), STRETCH))
        self.service = Pane(row(self._limit_name, self.limit, self._unit, STRETCH), self.shares)
        panes = {
            "How many?": self.sizes,
            findings.TODAY: self.today,
            "Runners-up": self.runners_up,
            "Service": self.service,
        }
        super().__init__(dict(panes), lambda: self._plan.instance.title if self._plan else "")
        self._plan: Plan | None = None
        self._suited: Instance | None = None
        self._hint = ""
        self._boxes = (self.first, self.last, self.least, self.most, self.moves, self.count)
        for box in self._boxes:
            box.valueChanged.connect(self.asked)
        for pane in panes.values():
            pane.page.chosen.connect(self.chosen)
        self.curve.clicked_at.connect(self._choose_size)
        self.shares.clicked_at.connect(lambda limit: self.limit.setValue(float(f"{limit:.2g}")))
        self.turned.connect(self._refresh)

    @property
    def within(self) -> float | None:
        return self.limit.value() or None

    def forget(self) -> None:
        """Another table has come."""
        self._suited = None
        self.limit.show_amount(0)

    def recall(self, brief: Brief, aim: Brief) -> None:
        """Set the controls as a saved brief has them."""
        self.forget()
        self.completed(aim, brief.baseline)
        with QSignalBlocker(self):
            if brief.sweep and brief.target is None:
                first, last = (self.first, self.last) if brief.instance.budget is None else (self.least, self.most)
                last.setMinimum(0)
                first.setValue(brief.sweep[0])  # type: ignore[arg-type]
                last.setValue(brief.sweep[-1])  # type: ignore[arg-type]
            self.moves.setValue(self.moves.maximum() if brief.max_moves is None else brief.max_moves)
            self.count.setValue(brief.alternatives or self.count.value())
            self.limit.show_amount(brief.within or 0)

    def completed(self, aim: Brief, today: Subset) -> Brief:
        """The aim with the questions of the controls, which are first brought within what its instance allows."""
        instance, around = aim.instance, aim.target is not None
        spending, graded = instance.budget is not None, reach_of(instance) is not None
        with QSignalBlocker(self):
            sweep = () if around else self._budgets(instance) if spending else self._sizes(instance)
            unlimited = not today or self.moves.value() == self.moves.maximum()
            self.moves.setRange(least_moves(instance, today), len(today))
            self.moves.setValue(len(today) if unlimited else self.moves.value())
        self._suited = None if around else instance
        for end in (self.first, self.last, self.least, self.most):
            end.setVisible(not around and spending == isinstance(end, AmountBox))
        for word in (self._from, self._to):
            word.setVisible(not around)
        for part in self._moving:
            part.setVisible(bool(today))
        self._from.setText("Budget from" if spending else "From")
        self.entitle(self.sizes, findings.sizes_title(instance))
        self._unit.setText(instance.unit)
        self._limit_name.setText(
            "Share within" if Levels.of(instance.service(())).less_is_better else "Share with at least"
        )
        for piece in (self.limit, self._limit_name, self._unit, self.shares):
            piece.setVisible(graded)
        self.offer_only([pane for pane in self.all_pages if pane is not self.service or instance.m])
        most = None if unlimited else self.moves.value()
        return replace(
            aim, sweep=sweep, baseline=today, max_moves=most, alternatives=self.count.value(), sweep_around=around
        )

    def _sizes(self, instance: Instance) -> range:
        sizes, k, before = possible_sizes(instance), instance.k, self._suited
        first, last = self.first.value(), self.last.value()
        if not before or before.budget is not None or (before.k != k and not first <= k < last):
            first, *_, last = 2 * [int(size) for size in sizes_around(instance)]
        self.first.setRange(sizes[0], sizes[-1])
        self.first.setValue(first)
        self.last.setRange(self.first.value(), sizes[-1])
        self.last.setValue(last)
        return range(self.first.value(), self.last.value() + 1)

    def _budgets(self, instance: Instance) -> list[float]:
        budget, before, usual = instance.budget or 0.0, self._suited, statistics.median(instance.site_costs or ())
        low, high, cheapest = (
            self.least.value(),
            self.most.value(),
            instance.rules.least_budget(instance.n, instance.fixing),
        )
        if not before or before.budget is None or (before.budget != budget and not low <= budget < high):
            low, *_, high = 2 * list(sizes_around(instance))
        self.least.show_amount(low, cheapest, usual)
        self.most.show_amount(high, self.least.value(), usual)
        return budgets_between(instance, max(self.least.value(), cheapest), max(self.most.value(), cheapest))

    def show_plan(self, plan: Plan | None, hint: str) -> None:
        if (plan, hint) != (self._plan, self._hint):
            self._plan, self._hint = plan, hint
            self._refresh()

    def _refresh(self) -> None:
        plan, pane, hint = self._plan, self.page, self._hint
        assert isinstance(pane, Pane)
        found, limit = [], self.within or (plan.brief.limit if plan else None)
        if plan and pane is self.today:
            found = [findings.beside(plan), findings.against_today(plan)]
        elif plan:
            found = [
                findings.service_of(plan, limit)
                if pane is self.service
                else findings.how_many(plan)
                if pane is self.sizes
                else findings.runners_up(plan)
            ]
        if pane is self.today and self.moves.isHidden():
            hint = "Tick today's sites in the list on the left, or pin this plan to set it beside the next."
        pane.show_findings(found, plan, hint)
        if pane.chart:
            pane.chart.show_plan(plan, limit)

    def _choose_size(self, place: float) -> None:
        if self._plan and self._plan.sizes:
            self.chosen.emit(Row("size", min(self._plan.sizes, key=lambda k: abs(k - place))))
