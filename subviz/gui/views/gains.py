"""Marginal gains at the current set: how a pick has shrunk them, and the bounds that are made of them."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QMouseEvent, QPainter

from subviz.algorithms.core import events as ev
from subviz.explaining.numbers import number, set_name, site_terms, value_text
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.marks import Key, draw_symbols, pen
from subviz.gui.kit.widgets import holder, row, switch
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.gui.views.site_axis import draw_site_names
from subviz.problem.allowed import RuledRoom
from subviz.problem.limits import MAX_CELLS
from subviz.problem.types import Fixing, Floats, Ints, Subset
from subviz.runs.state import State

_MOST_BARS = 100
_MOST_TERMS = 4
_DOM_WORK = 30_000_000
"""The matrix entries that may be visited to show h_dom's terms."""
_CALL = 10_000
"""What one call of a user's function counts as."""


class Bars(NamedTuple):
    """The gains of the `sites` on top of `chosen`."""

    chosen: Subset
    sites: Ints
    gains: Floats
    marked: Subset
    """The terms of h_mod."""
    dominant: dict[int, float]
    """The terms of h_dom: what each of greedy's picks gains in its turn."""
    formulas: list[str]
    value: float = 0.0
    before: Floats | None = None
    """The same sites' gains before the last of `chosen` was added."""

    @property
    def heights(self) -> Floats:
        return self.gains if self.before is None else self.before


class GainsView(StateView, Canvas):
    site_clicked = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._known: tuple[State, Bars] | None = None
        self._slots = QRectF()
        self.for_cost = switch("For cost", "Divide each gain by its site's cost", self._switched)
        self.for_cost.setChecked(True)
        self.tools = holder(row(self.for_cost))
        self.for_cost.setVisible(state.timeline.instance.budget is not None)

    def show_state(self, state: State, selected: Selection = NOTHING) -> None:
        self.for_cost.setVisible(state.timeline.instance.budget is not None)
        super().show_state(state, selected)

    @property
    def _divided(self) -> bool:
        return self.for_cost.isChecked() and self.state.timeline.instance.budget is not None

    def _switched(self) -> None:
        self._known = None
        self.update()

    def placeholder(self) -> str:
        if self.lacking:
            return self.lacking
        if not (self.state.timeline.events or self.state.timeline.prepared):
            return "What each site would add to the current set appears here during a run."
        if (
            self.state.timeline.instance.n * self.state.timeline.instance.m > MAX_CELLS
            and not self.state.timeline.instance.data.compiled
        ):
            return "With so many points, the gains of all sites take too long to draw."
        return "" if len(self.bars().sites) else "No site is left to add here."

    def keys(self) -> list[Key]:
        colours, bars = theme.current(), self.bars()
        return [
            Key("Gain f({i} | S)" + " ÷ cost" * self._divided, _plain(), "square", True),
            *[Key("Before the last pick", colours.muted, "frame")] * (bars.before is not None),
            *[Key("That pick", colours.current, "square")]
            * (bars.before is not None and bars.chosen[-1] in bars.sites),
            *[Key("Terms of h_{mod}", colours.cheap, "square", True)] * bool(bars.marked),
            *[Key("Terms of h_{dom}", colours.text, "square", True)] * bool(bars.dominant),
        ]

    def bars(self) -> Bars:
        if self._known is None or self._known[0] != self.state:
            bars = _bars_of(self.state)
            self._known = self.state, _largest(_per_cost(bars, self.state) if self._divided else bars)
        return self._known[1]

    def tip_at(self, point: QPointF) -> str:
        bars = self.bars()
        if point.y() < self._slots.top() and bars.dominant:
            return "β is the share of the best gain that greedy may have missed."
        if (place := self._place_at(point)) is None:
            return ""
        once = "" if bars.before is None else f". Before the last pick it would have added {number(bars.before[place])}"
        instance, site, unit = (
            self.state.timeline.instance,
            int(bars.sites[place]),
            " for each unit of cost" * self._divided,
        )
        return (
            ". ".join(
                [
                    f"Site {instance.sites[site]} adds {number(bars.gains[place])}{unit}{once}",
                    *site_terms(instance, site),
                ]
            )
            + "."
        )

    def position_of(self, site: int) -> QPointF:
        sites = self.bars().sites.tolist()
        return QPointF(
            self._slots.left() + (sites.index(site) + 0.5) / len(sites) * self._slots.width(), self._slots.center().y()
        )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = event.button() == Qt.MouseButton.LeftButton and not self.placeholder()
        if clicked and (place := self._place_at(event.position())) is not None:
            self.site_clicked.emit(int(self.bars().sites[place]))

    def _place_at(self, point: QPointF) -> int | None:
        count = len(self.bars().sites)
        place = math.floor((point.x() - self._slots.left()) / max(self._slots.width(), 1) * count)
        return place if 0 <= place < count else None

    def draw(self, painter: QPainter, area: QRectF) -> None:
        colours, bars, unit, instance = (theme.current(), self.bars(), self.line_height, self.state.timeline.instance)
        largest = f", the {_MOST_BARS} largest" if len(bars.sites) == _MOST_BARS < instance.n else ""
        value = value_text(self.state.timeline.conversion, bars.value)
        worth = f", which gives {value}" if bars.chosen else ""
        lines = [f"At S = {set_name(instance, bars.chosen, 8)}{worth}{largest}", *bars.formulas]
        if area.height() < 9 * unit:  # The bars come first.
            lines = [", ".join(" = ".join(formula.split(" = ")[:2]) for formula in bars.formulas) or lines[0]]
        lines[-1] += ", as savings" * bool(bars.formulas and instance.data.minimizing)
        painter.setPen(QColor(colours.text))
        written = 0.0
        for line in lines:
            written += draw_symbols(painter, area.topLeft() + QPointF(0, written), line, area.width()) + 2
        top, metrics = float(bars.heights.max()) or 1.0, QFontMetricsF(painter.font())
        margin = max(metrics.horizontalAdvance(number(top * share, 3)) for share in (0.5, 1)) + 8
        self._slots = slots = area.adjusted(margin, written + 0.7 * unit, 0, -1.2 * unit)
        for share in (1.0, 0.0, 0.5)[: 1 + int(slots.height() / unit)]:
            y = slots.bottom() - share * slots.height()
            painter.setPen(pen(colours.grid))
            painter.drawLine(QLineF(slots.left(), y, slots.right(), y))
            draw_text(
                painter,
                QRectF(area.left(), y - unit / 2, margin - 5, unit),
                number(top * share, 3),
                colours.muted,
                Align.AlignRight,
            )
        step = slots.width() / len(bars.sites)

        def bar(place: int, amount: float, share: float) -> QRectF:
            height, width = slots.height() * amount / top, share * min(step, 5 * unit)
            return QRectF(slots.left() + (place + 0.5) * step - width / 2, slots.bottom() - height, width, height)

        for place, site in enumerate(bars.sites.tolist()):
            if bars.before is not None:
                picked = site == bars.chosen[-1]
                painter.setPen(pen(colours.current if picked else theme.blend(colours.muted, 0.7), min(step / 6, 1)))
                painter.setBrush(QColor(colours.current if picked else theme.blend(colours.muted, 0.06)))
                painter.drawRect(bar(place, bars.before[place], 0.76))
            fill = colours.cheap if site in bars.marked else _plain()
            painter.fillRect(bar(place, bars.gains[place], 0.76), QColor(fill))
            painter.fillRect(bar(place, bars.dominant.get(site, 0.0), 0.3), QColor(colours.text))
        draw_site_names(
            painter,
            instance,
            bars.sites.tolist(),
            QRectF(slots.left(), slots.bottom() + 2, slots.width(), unit),
            bars.marked or bars.chosen[-1:],
        )


def _plain() -> str:
    return theme.blend(theme.current().muted, 0.6)


def _bars_of(state: State) -> Bars:
    f, event, fixing = state.timeline.f, state.event, state.fixing(state.node)
    if state.node != ev.NO_NODE and not isinstance(event, ev.Swapped):
        bars = _bound_terms(state, fixing)
    else:
        chosen, sites = state.focus or fixing.inside, Fixing(fixing.outside, ()).free(f.n)
        if isinstance(event, ev.Picked | ev.Swapped):
            newest = event.site if isinstance(event, ev.Picked) else event.entering
            chosen = (*(site for site in chosen if site != newest), newest)
        bars = Bars(chosen, sites, f.gains(chosen, sites), (), {}, [])
        if isinstance(event, ev.Picked | ev.Swapped):
            bars = bars._replace(before=f.gains(chosen[:-1], sites))
    return bars._replace(value=f.value(bars.chosen))


def _bound_terms(state: State, fixing: Fixing) -> Bars:
    timeline, instance = state.timeline, state.timeline.instance
    later = (
        np.arange(timeline.tree.site[state.node] + 1, instance.n) if timeline.algorithm.tree == "best-first" else None
    )
    f, room = timeline.f, instance.allowed.room(fixing, later)
    sites, budget = room.sites, room.picks
    gains = f.gains(fixing.inside, sites)
    if len(sites) <= budget or budget <= 0 or not timeline.algorithm.heuristic:
        return Bars(fixing.inside, sites, gains, (), {}, [])
    order = np.argsort(-gains, kind="stable")[:budget]
    formulas = [f"h_{{mod}} = {number(gains[order].sum(), 4)}" + f" = {_sum(gains[order].tolist())}" * (budget > 1)]
    if isinstance(room, RuledRoom):
        total, margins = room.margins(gains)
        order, formulas = (
            np.flatnonzero((margins >= -1e-12 * total) & (gains > 0)),
            [f"h_{{mod}} = {number(total, 4)}, the most that fits"],
        )
    dominant: dict[int, float] = {}
    if timeline.algorithm.heuristic == "dom" and budget * instance.n * (instance.m or _CALL) <= _DOM_WORK:
        dominant = {site: gain for site, gain, _ in f.dominant_terms(fixing.inside, sites, budget)}
        h_dom = f.h_dom(fixing.inside, sites, budget)
        beta = max(1 - sum(dominant.values()) / h_dom, 0.0) if h_dom else 0.0
        how = f", from {number(sum(dominant.values()), 4)} / (1 − {beta:.4f})"
        how += f" = ({_sum(list(dominant.values()))}) / (1 − β)"
        formulas.append(f"h_{{dom}} = {number(h_dom, 4)}" + how * (budget > 1))
    return Bars(fixing.inside, sites, gains, tuple(sites[order].tolist()), dominant, formulas)


def _per_cost(bars: Bars, state: State) -> Bars:
    """A free site is drawn as if it cost a tenth of the cheapest other."""
    costs = np.array(state.timeline.instance.site_costs)
    costs = np.maximum(costs, costs[costs > 0].min(initial=costs.max() or 10) / 10)
    before = None if bars.before is None else bars.before / costs[bars.sites]
    dominant = {site: gain / costs[site] for site, gain in bars.dominant.items()}
    return bars._replace(gains=bars.gains / costs[bars.sites], before=before, dominant=dominant)


def _largest(bars: Bars) -> Bars:
    if len(bars.sites) <= _MOST_BARS:
        return bars
    order = np.argsort(-bars.heights, kind="stable")[:_MOST_BARS]
    before = None if bars.before is None else bars.before[order]
    return bars._replace(sites=bars.sites[order], gains=bars.gains[order], before=before)


def _sum(terms: list[float]) -> str:
    return " + ".join([number(term, 3) for term in terms[:_MOST_TERMS]] + ["…"] * (len(terms) > _MOST_TERMS))
