"""The two plots of a plan: the value against k or the budget, and the share of the weight within each limit."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from subviz.gui.kit import theme
from subviz.gui.kit.labels import Labels
from subviz.gui.kit.marks import Key, draw_mark, pen
from subviz.gui.kit.plot import Curve, Plot
from subviz.planning import summaries
from subviz.planning.outcome import Plan
from subviz.planning.service import Levels, reach_of
from subviz.planning.solver import Choice


class PlanChart(Plot):
    clicked_at = Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.plan: Plan | None = None
        self.shown: Choice | None = None
        self.limit: float | None = None
        self._pressed = QPointF()

    def show_plan(self, plan: Plan | None, shown: Choice | None, limit: float | None = None) -> None:
        if not (plan and self.plan and plan.brief is self.plan.brief):
            self.forget_zoom()
        self.plan, self.shown, self.limit = plan, shown, limit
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
        if plan is None:
            self.show_curves([], [], ("", ""), message="The best value for each k appears here.")
            return
        instance, doubtful = plan.instance, not all(choice.proven for choice in plan.sizes.values())
        self.getAxis("bottom").least_step = int(instance.budget is None)
        series = [
            (Key("Greedy", colours.muted, "dashes"), plan.greedy, False),
            *[(Key("Bound", colours.bound, "dashes"), plan.sizes, True)] * doubtful,
            (Key("Best found" if doubtful else "Proven best", colours.best), plan.sizes, False),
        ]
        curves = []
        for key, choices, bounding in series:
            sizes = sorted(k for k, choice in choices.items() if choice.unserved == self._fewest_unserved())
            heights = [self._height(choices[k], choices[k].bound if bounding else choices[k].value) for k in sizes]
            curves.append(Curve(np.array(sizes), np.array(heights), key.colour, key.shape == "dashes", stepped=False))
        noun = instance.data.words.value.capitalize()
        if instance.data.minimizing or summaries.is_coverage(instance):
            noun = "Covered (%)" if summaries.is_coverage(instance) else f"Mean ({instance.unit or 'cost'})"
        across = f"{instance.data.words.site.capitalize()}s, k" if instance.budget is None else "Budget"
        self.show_curves(curves, [key for key, *_ in reversed(series)], (across, noun))

    def paint_in_front(self, painter: QPainter) -> None:
        if (shown := self.shown) and self.plan and self.plan.sizes and shown.unserved == self._fewest_unserved():
            (x,), (y,) = self.to_pixels(
                np.array([self.plan.size_of(shown)]), np.array([self._height(shown, shown.value)])
            )
            draw_mark(painter, "halo", theme.current().accent, QPointF(x, y), 7)

    def paint_behind(self, painter: QPainter) -> None:
        if self.plan and (today := self.plan.today) and self.plan.sizes and today.unserved == self._fewest_unserved():
            (x,), (y,) = self.to_pixels(
                np.array([self.plan.size_of(today)]), np.array([self._height(today, today.value)])
            )
            painter.setPen(pen(theme.current().muted, 1, dashed=True))
            painter.drawLine(QLineF(0, y, self.box.width(), y))
            draw_mark(painter, "halo", theme.current().muted, QPointF(x, y), 5)
            Labels(painter, self.box.rect()).put("Today", QPointF(x, y), theme.current().muted, 9)

    def _fewest_unserved(self) -> int:
        """A cost that leaves more clients out is no point on the same curve."""
        assert self.plan
        return min((choice.unserved for choice in self.plan.sizes.values()), default=0)

    def _height(self, choice: Choice, value: float) -> float:
        assert self.plan
        instance = self.plan.instance
        if not summaries.gist_title(instance) or not choice.value:
            return value
        return (
            value
            / choice.value
            * instance.service(choice.chosen).mean
            * (100 if summaries.is_coverage(instance) else 1)
        )


class SharesChart(PlanChart):
    def redraw(self) -> None:
        colours, plan, shown = theme.current(), self.plan, self.shown
        if plan is None or shown is None or reach_of(plan.instance) is None:
            self.show_curves([], [], ("", ""))
            return
        instance, words, curves = plan.instance, plan.instance.data.words, []
        series = [
            (Key("Plan", colours.best), shown),
            *([(Key("Today", colours.muted, "dashes"), plan.today)] if plan.today else []),
        ]
        for key, choice in reversed(series):
            levels = Levels.of(service := instance.service(choice.chosen))
            limits, shares = levels.curve()
            shares = np.append(0, shares) if levels.less_is_better else np.append(shares, 0)
            curves.append(Curve(np.append(0, limits), 100 * shares, key.colour, key.shape == "dashes"))
        across = (
            f"Within ({instance.unit or 'cost'})"
            if levels.less_is_better
            else f"{words.amount.capitalize()} of at least"
        )
        down = "Weight (%)" if service.weighted else f"{words.client.capitalize()}s (%)"
        self.show_curves(curves, [key for key, _ in series], (across, down), y_range=(0, 100))

    def paint_in_front(self, painter: QPainter) -> None:
        if self.limit is not None and self.plan and self.shown:
            share = Levels.of(self.plan.instance.service(self.shown.chosen)).share(self.limit)
            (x,), (y,) = self.to_pixels(np.array([self.limit]), np.array([100 * share]))
            painter.setPen(pen(theme.current().accent, 1.2))
            painter.drawLines([QLineF(x, self.box.height(), x, y), QLineF(0, y, x, y)])
