"""Every set of k sites in order of its true value, under the ceiling that the algorithm holds for it."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSize, Signal
from PySide6.QtGui import QColor, QFont, QMouseEvent, QPainter

from subviz.explaining.landscape import captions, landscape_of
from subviz.explaining.landscape.state import LandscapeState
from subviz.explaining.numbers import number, told_apart, value_text
from subviz.gui.kit import theme
from subviz.gui.kit.axis import round_step
from subviz.gui.kit.canvas import Align, ZoomCanvas, draw_text
from subviz.gui.kit.labels import Labels
from subviz.gui.kit.marks import Key, draw_mark, draw_segments, draw_symbols, pen
from subviz.gui.views.base import NOTHING, Selection, StateView
from subviz.gui.views.landscape_scene import Scene
from subviz.gui.workspace.landscape_worker import LandscapeWorker
from subviz.runs.state import State

_ROOMY_LINES, _ROOMY_LETTERS = 12, 26
"""In a smaller pane, the picture does without its caption and legend."""


class LandscapeView(StateView, ZoomCanvas):
    """Without a `LandscapeWorker` it does the work itself, and waits for it."""

    sought = Signal(int)
    set_clicked = Signal(object)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._landscape_worker: LandscapeWorker | None = None
        self.most_zoom_down = 1.0
        self.scale: tuple[float, float] | None = None
        """The range of values, where several pictures must share one."""
        self.choosing = False
        """A click chooses a set, and does not go to its step."""
        self._shown: LandscapeState | None = None
        self._scene: Scene | None = None
        self._hovered: int | None = None
        self._roomy = True
        self.setMouseTracking(True)

    def served_by(self, landscape_worker: LandscapeWorker) -> "LandscapeView":
        self._landscape_worker = landscape_worker
        landscape_worker.progressed.connect(self._go_on)
        return self

    def show_state(self, state: State, selected: Selection = NOTHING) -> None:
        if state.timeline is not self.state.timeline:
            self.zoom, self._shown, self._scene, self._hovered = 1.0, None, None, None
        super().show_state(state, selected)

    def redraw(self) -> None:
        if self._landscape_worker and self.state.timeline.events and not self.lacking:
            self._landscape_worker.request(landscape_of(self.state.timeline))
        self.update()

    def landscape_state(self) -> LandscapeState | None:
        """The picture at the cursor or, while the work is behind, at the latest step that it has come to."""
        if not self.state.timeline.events or self.lacking:
            return None
        landscape = landscape_of(self.state.timeline)
        ceilings = landscape.ceilings if self._landscape_worker else landscape.finished()
        if ceilings is None or not ceilings.done:
            return None
        state = State(self.state.timeline, min(self.state.cursor, ceilings.done - 1))
        shown = LandscapeState(ceilings, state, self.selected.node, self.selected.row)
        self._shown = self._shown if shown == self._shown else shown
        return self._shown

    @property
    def behind(self) -> bool:
        """Whether the picture is of an earlier step. It then says so, and gives no figure."""
        return self._shown is None or self._shown.state != self.state

    def likeness(self) -> object:
        if (shown := self.landscape_state()) is None:
            return None
        stamp, lit = shown.state.stamp, shown.lit is not None and shown.state.node
        words = captions.headline(shown.ceilings, shown.state), shown.caption
        return (
            words,
            shown.relief.lowered_at,
            len(shown.fall[0]),
            shown.touched,
            shown.pick,
            lit,
            (stamp.value, stamp.bound),
            self.selected,
        )

    def placeholder(self) -> str:
        if self.lacking:
            return self.lacking
        if not self.state.timeline.events:
            return "During a run, every set appears here under its ceiling, until none is left that could win."
        landscape = landscape_of(self.state.timeline)
        if landscape.failure:
            return f"The sets' true values could not be computed. {landscape.failure}"
        return (
            ""
            if self.landscape_state()
            else f"Computing the sets' true values for this picture… {landscape.progress:.0%}"
        )

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        unit = self.line_height
        self._roomy = size.height() > _ROOMY_LINES * unit and size.width() > _ROOMY_LETTERS * unit
        super().paint_figure(painter, size)

    def keys(self) -> list[Key]:
        colours, shown, noun = theme.current(), self.landscape_state(), captions.ceiling_noun(self.state).capitalize()
        assert shown
        if shown.sides is not None:
            keys = [Key("This constraint's bound", colours.pool, "disc"), Key(f"{noun}s", _faint(), "disc")]
        else:
            keys = [Key(f"{noun}: could still win", colours.bound, "disc"), Key("Ruled out", _grey(), "disc")]
            keys += [Key("Just taken off", theme.blend(colours.pool, 0.55), "square")] * bool(len(shown.fall[0]))
            keys += [Key("In the node", colours.current, "disc")] * (shown.lit is not None)
        return keys if self._roomy else []

    def draw(self, painter: QPainter, area: QRectF) -> None:
        shown = self.landscape_state()
        assert shown
        values, (low, high) = shown.ceilings.ranked.values, self.scale or shown.scale
        self.area = self._draw_margins(painter, area, shown, low, high)
        if self.area.height() < 10 or self.area.width() < 10:
            return
        self.most_zoom = max(len(values) * 12 / self.area.width(), 1.0)
        self._scene = scene = Scene(values, self.frame(), self.area, low, high)
        painter.setClipRect(self.area.adjusted(-2, -12, 6, 8))
        self._draw_sets(painter, scene, shown)
        self._draw_marks(painter, scene, shown)

    def position_of(self, place: int) -> QPointF:
        assert self._scene and self._shown
        return self._scene.point(place, self._shown.relief.ceilings[place])

    def tip_at(self, point: QPointF) -> str:
        if (place := self._place_at(point)) is None or self._shown is None or self.behind:
            return captions.EXPLANATION
        shown = self._shown
        return captions.describe(shown.ceilings, shown.state, place, shown.relief.ceilings[place], self.choosing)

    def clicked(self, point: QPointF) -> None:
        place = self._place_at(point)
        if place is not None and self._shown and self.choosing:
            self.set_clicked.emit(self._shown.ceilings.ranked.sites(place))
        elif place is not None and self._shown:
            moment = int(self._shown.ceilings.ruled_out[place])
            if moment < len(self.state.timeline):
                self.sought.emit(moment)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if (place := self._place_at(event.position())) != self._hovered:
            self._hovered = place
            self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._hovered = None
        self.update()

    def _go_on(self) -> None:
        if self.isVisible():
            self.redraw()

    def _place_at(self, point: QPointF) -> int | None:
        shown = self._scene and self._shown and len(self._shown.relief.ceilings) > self._scene.seen[-1]
        return (
            self._scene.place_at(point, self._shown.relief.ceilings) if shown and self._scene and self._shown else None
        )

    def _draw_margins(self, painter: QPainter, area: QRectF, shown: LandscapeState, low: float, high: float) -> QRectF:
        """The headline, the caption and the axes. Return the room that is left."""
        colours, unit, timeline, font = theme.current(), self.line_height, self.state.timeline, painter.font()
        headline = "Catching up with this step…" if self.behind else captions.headline(shown.ceilings, shown.state)
        caption = "" if self.behind else shown.caption
        self.setAccessibleDescription(f"{headline}. {caption}")
        large = QFont(font.families(), font.pointSize() + 2 * self._roomy, QFont.Weight.DemiBold)
        painter.setFont(large)
        top = area.top() + (1.45 if self._roomy else 1.1) * unit
        draw_text(painter, QRectF(area.topLeft(), QPointF(area.right(), top)), headline, colours.text, Align.AlignLeft)
        painter.setFont(font)
        if self._roomy:  # Its lines are reserved, so that the picture does not jump from step to step.
            painter.setPen(QColor(colours.text))
            written = draw_symbols(painter, QPointF(area.left(), top), caption, area.width())
            top += max(unit * (1 if area.width() > 46 * unit else 2), written)
        plot = QRectF(QPointF(area.left(), top + 0.9 * unit), area.bottomRight() - QPointF(6, 1.2 * unit + 6))
        ends = sorted(timeline.plotted(end) for end in (low, high))
        step = round_step((high - low) * 2.2 * unit / max(plot.height(), 1))
        ticks = [step * count for count in range(math.ceil(ends[0] / step), math.floor(ends[1] / step) + 1)]
        texts = [
            f"{tick:,.{max(-math.floor(math.log10(step) + 1e-9), 0)}f}" if step > 1e-6 else number(tick)
            for tick in ticks
        ]
        width = max(map(painter.fontMetrics().horizontalAdvance, texts), default=0)
        plot.setLeft(area.left() + 1.2 * unit + width + 6)
        for tick, text in zip(ticks, texts, strict=True):
            y = plot.bottom() - abs(tick - timeline.plotted(low)) / (high - low) * plot.height()
            painter.setPen(pen(colours.grid))
            painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
            draw_text(
                painter,
                QRectF(plot.left() - width - 6, y - unit / 2, width, unit),
                text,
                colours.muted,
                Align.AlignRight,
            )
        painter.rotate(-90)
        noun = timeline.instance.words.value.capitalize() + ", least on top" * timeline.conversion.minimizing
        draw_text(painter, QRectF(-plot.bottom(), area.left(), plot.height(), unit), noun, colours.muted)
        painter.rotate(90)
        fits = painter.fontMetrics().horizontalAdvance
        titles = captions.axis_titles(shown.ceilings.ranked, shown.state.timeline.instance)
        title = next((title for title in titles if fits(title) < area.width()), titles[-1])
        draw_text(painter, QRectF(area.left(), area.bottom() - unit, area.width(), unit), title, colours.muted)
        return plot

    def _draw_sets(self, painter: QPainter, scene: Scene, shown: LandscapeState) -> None:
        colours, (ceilings, live, *_) = theme.current(), shown.relief
        if shown.sides is not None:
            scene.paint_dots(painter, scene.seen, ceilings[scene.seen], _faint())
            scene.paint_stems(painter, scene.seen, shown.sides[scene.seen], theme.blend(colours.pool, 0.2))
            scene.paint_dots(painter, scene.seen, shown.sides[scene.seen], colours.pool)
            scene.paint_curve(painter)
            return
        lit = np.zeros(len(live), bool) if shown.lit is None else shown.lit
        dimmed = shown.lit is not None
        groups = [
            (scene.in_sight(~live & ~lit), _faint() if dimmed else _grey()),
            (scene.in_sight(live & ~lit), theme.blend(colours.bound, 0.45 if dimmed else 1)),
            (scene.in_sight(~live & lit), colours.muted),
            (scene.in_sight(live & lit), colours.current),
        ]
        for places, colour in groups:
            scene.paint_stems(painter, places, ceilings[places], theme.blend(colour, 0.25))
        fell, before = shown.fall
        seen = (fell >= scene.seen[0]) & (fell <= scene.seen[-1])
        scene.paint_spans(painter, fell[seen], ceilings[fell[seen]], before[seen], theme.blend(colours.pool, 0.45))
        for places, colour in groups:
            scene.paint_dots(painter, places, ceilings[places], colour)
        scene.paint_curve(painter)
        across = np.unique(scene.x(scene.in_sight(lit)).round())
        draw_segments(
            painter,
            across,
            np.full(len(across), scene.area.bottom() + 2),
            across,
            np.full(len(across), scene.area.bottom() + 6),
            pen(colours.current, min(max(0.6 * scene.step, 1), 5)),
        )

    def _draw_marks(self, painter: QPainter, scene: Scene, shown: LandscapeState) -> None:
        """The lines, and the sets that this step is about, each with its name."""
        colours, state, ranked = theme.current(), shown.state, shown.ceilings.ranked
        conversion, area, labels = (
            state.timeline.conversion,
            scene.area,
            Labels(painter, scene.area.adjusted(0, -12, 6, 0)),
        )
        names = []
        on_curve = scene.seen[:: len(scene.seen) // 80 + 1]
        labels.reserve_each(scene.x(on_curve), scene.y(ranked.values[on_curve]), 3)
        if state.best:
            y = scene.point(0, state.stamp.value).y()
            whose = "Your set" if state.best == state.timeline.settings.given else "Best so far"
            painter.setPen(pen(colours.best, 1.8))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            labels.block(QRectF(area.left(), y - 1, area.width(), 2))
            names.append(
                (
                    f"{whose}, {value_text(conversion, state.stamp.value)}",
                    QPointF(area.left(), y),
                    colours.best,
                )
            )
        touched = np.array(shown.touched, np.int64)
        for point in map(QPointF, scene.x(touched), scene.y(ranked.values[touched])):
            draw_mark(painter, "halo", colours.pool, point, 6.5 if len(shown.touched) == 1 else 4)
            labels.reserve(point, 5)
            names += [("Exact here", point, colours.pool)] * (len(shown.touched) == 1)
        if shown.best is not None:
            draw_mark(painter, "star", colours.best, point := scene.point(shown.best, state.stamp.value), 4.5)
            labels.reserve(point, 6)
        if state.fault and (beaten := ranked.place_of(state.fault.chosen)) is not None:
            point = scene.point(beaten, state.fault.value)
            painter.setPen(pen(colours.danger, 2))
            painter.drawLine(QLineF(point, scene.point(beaten, state.fault.bound)))
            draw_mark(painter, "cross", colours.danger, point, 7)
            labels.reserve(point, 8)
            worth, claimed = told_apart(conversion, state.fault.value, state.fault.bound)
            names.insert(0, (f"Worth {worth}, but bounded by {claimed}", point, colours.danger))
        if shown.pick:
            place, solved = shown.pick
            point = scene.point(place, solved.z)
            painter.setPen(pen(colours.current, 1.2, dashed=True))
            painter.drawLine(QLineF(area.left(), point.y(), area.right(), point.y()))
            painter.drawLine(QLineF(point, scene.point(place, solved.value)))
            draw_mark(painter, "wedge", colours.current, point - QPointF(0, 7), 4.5)
            labels.reserve(point - QPointF(0, 5), 6)
            names.insert(
                0, (f"BIP's pick, z = {value_text(conversion, solved.z)}", point - QPointF(0, 5), colours.text)
            )
        elif (top := float((shown.relief.ceilings if shown.sides is None else shown.sides).max())) > scene.high:
            names.append(
                (
                    "Off the scale" + f", up to {value_text(conversion, top)}" * (conversion.shown(top) >= 0)
                    if top < math.inf
                    else "No bound yet",
                    QPointF(area.center().x(), area.top() + 2 * self.line_height),
                    colours.muted,
                )
            )
        middle = int(scene.seen[len(scene.seen) * 5 // 6])
        names.append(
            (
                "True value",
                scene.point(middle, ranked.values[middle]),
                colours.text,
            )
        )
        for text, point, colour in names if self._roomy and not self.behind else ():
            if area.left() <= point.x() <= area.right():
                labels.put(text, point, colour, 8)
        if self._hovered is not None and self._hovered < len(ranked) and self.underMouse():
            ends = [
                scene.point(self._hovered, heights[self._hovered]) for heights in (shown.relief.ceilings, ranked.values)
            ]
            painter.setPen(pen(colours.text))
            painter.drawLine(QLineF(*ends))
            for end in ends:
                draw_mark(painter, "ring", colours.text, end, 3.5)


def share_scale(views: Sequence[LandscapeView]) -> None:
    """So that their heights can be compared."""
    if scales := [shown.scale for view in views if (shown := view.landscape_state())]:
        for view in views:
            view.scale = min(low for low, _ in scales), max(high for _, high in scales)


def _grey() -> str:
    return theme.blend(theme.current().muted, 0.5)


def _faint() -> str:
    return theme.blend(theme.current().muted, 0.25)
