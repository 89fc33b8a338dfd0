"""The two plots of a plan: the value against k or the budget, and the share of the weight within each limit."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from subviz.gui.kit import theme
from subviz.gui.kit.labels import Labels
from subviz.gui.kit.marks import Key, draw_mark, pen
from subviz.gui.kit.plot import Curve, Plot
from subviz.planning import summaries
from subviz.planning import wording as say
from subviz.planning.measures import knows, measures
from subviz.planning.outcome import Plan
from subviz.planning.service import levels, reach_of
from subviz.planning.solver import Choice
from subviz.problem.nouns import plural


class PlanChart(Plot):
    clicked_at = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.plan: Plan | None = None
        self.limit: float | None = None
        self._pressed = QPointF()

    def show_plan(self, plan: Plan | None, limit: float | None = None) -> None:
        if not (
            plan and self.plan and plan.brief.sweep == self.plan.brief.sweep and plan.instance is self.plan.instance
        ):
            self.forget_zoom()
        self.plan, self.limit = plan, limit
        self.redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._pressed = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and (event.position() - self._pressed).manhattanLength() < 4:
            self.clicked_at.emit(float(self.box.mapSceneToView(self.mapToScene(event.position().toPoint())).x()))


class SizesChart(PlanChart):
    def redraw(self) -> None:
        colours, plan = theme.current(), self.plan
        if plan is None or not plan.sizes:
            self.show_curves([], [], ("", ""), message="What more or less would buy appears here.")
            return
        instance, measure = plan.instance, measures(plan.brief)[0]
        self.getAxis("bottom").least_step = int(instance.budget is None)
        points = [(size, choice) for size, choice in sorted(plan.sizes.items()) if self._plotted(choice)]
        sizes, heights = np.array([size for size, _ in points]), np.array([measure.of(choice) for _, choice in points])
        doubtful = not all(choice.proven for _, choice in points)
        keys = [Key("Best found" if doubtful else "Proven best", colours.best)]
        curves = [Curve(sizes, heights, colours.best, stepped=False)]
        if doubtful and not plan.brief.aimed:
            ratios = np.array([choice.bound / choice.value if choice.value else 1 for _, choice in points])
            keys.append(Key("Bound", colours.bound, "dashes"))
            curves.insert(0, Curve(sizes, heights * ratios, colours.bound, True, stepped=False))
        budget = f"Budget ({instance.words.currency})".removesuffix(" ()")
        across = say.capital(plural(instance.words.site)) if instance.budget is None else budget
        self.show_curves(curves, keys, (across, measure.name + f" ({measure.unit})" * bool(measure.unit)))

    def paint_in_front(self, painter: QPainter) -> None:
        if (plan := self.plan) and plan.sizes and self._plotted(plan.shown):
            dearer = plan.runner_up and plan.brief.cheapest and plan.instance.rules.spent(plan.shown.chosen)
            draw_mark(painter, "halo", theme.current().accent, self._point(dearer or plan.shown_size, plan.shown), 7)

    def paint_behind(self, painter: QPainter) -> None:
        if (plan := self.plan) and (today := plan.today) and plan.sizes and self._plotted(today):
            spent = plan.instance.rules.spent(today.chosen) or 0
            point = self._point(len(today.chosen) if plan.instance.budget is None else spent, today)
            painter.setPen(pen(theme.current().muted, 1, dashed=True))
            painter.drawLine(QLineF(0, point.y(), self.box.width(), point.y()))
            draw_mark(painter, "square", theme.current().muted, point, 4)
            Labels(painter, self.box.rect()).put("Today", point, theme.current().muted, 9)

    def _plotted(self, choice: Choice) -> bool:
        """A set that leaves more clients out, or misses the aim, is no point on the same curve."""
        plan = self.plan
        assert plan
        fewest = min((each.unserved for each in plan.sizes.values()), default=0)
        comparable = choice.unserved == fewest or measures(plan.brief)[0].unit == "%"
        return (
            comparable
            and np.isfinite(measures(plan.brief)[0].of(choice))
            and (choice is plan.today or plan.brief.meets(choice.chosen))
        )

    def _point(self, size: float, choice: Choice) -> QPointF:
        assert self.plan
        (x,), (y,) = self.to_pixels(np.array([size]), np.array([measures(self.plan.brief)[0].of(choice)]))
        return QPointF(x, y)


class SharesChart(PlanChart):
    def redraw(self) -> None:
        colours, plan = theme.current(), self.plan
        if plan is None or reach_of(plan.instance) is None:
            self.show_curves([], [], ("", ""))
            return
        instance, curves = plan.instance, []
        other, own = summaries.names(plan) if plan.pinned else ("", "Plan")
        series = [(Key(own, colours.best), plan.shown)]
        series += [(Key(other, colours.pool, "dashes"), plan.pinned.shown)] if plan.pinned else []
        series += [(Key("Today", colours.muted, "dashes"), plan.today)] if plan.today else []
        for key, choice in reversed(series):
            limits, shares = (each := levels(instance, choice.chosen)).curve()
            shares = np.append(0, shares) if each.less_is_better else np.append(shares, 0)
            curves.append(Curve(np.append(0, limits), 100 * shares, key.colour, key.shape == "dashes"))
        within = "A trip of at most" + f" ({instance.unit})" * bool(instance.unit)
        across = within if each.less_is_better else f"{instance.words.amount.capitalize()} of at least"
        self.show_curves(
            curves,
            [key for key, _ in series],
            (across, f"{say.capital(say.demand(instance))} (%)"),
            y_range=(0, 100),
        )

    def paint_in_front(self, painter: QPainter) -> None:
        if self.limit is not None and self.plan and knows(self.plan.instance, self.limit):
            share = levels(self.plan.instance, self.plan.shown.chosen).share(self.limit)
            (x,), (y,) = self.to_pixels(np.array([self.limit]), np.array([100 * share]))
            painter.setPen(pen(theme.current().accent, 1.2))
            painter.drawLines([QLineF(x, self.box.height(), x, y), QLineF(0, y, x, y)])
