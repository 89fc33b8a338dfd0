"""Runs replayed side by side, on one cursor."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QObject, QRectF, QSize, QTimer, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from subviz.algorithms.core.events import Ended
from subviz.explaining.numbers import counted, duration, gap_between, value_text
from subviz.gui.compare.contest import names_of
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.icons import icon
from subviz.gui.kit.scrubber import Scrubber
from subviz.gui.kit.widgets import Line, button, choice, column, holder, label, row, tool
from subviz.gui.views.composites import SearchView
from subviz.gui.views.landscape import LandscapeView
from subviz.gui.workspace.landscape_worker import LandscapeWorker
from subviz.problem.types import Floats
from subviz.runs.curves import MEASURES
from subviz.runs.state import State
from subviz.runs.timeline import Timeline

_NOTCHES = 400
_UNITS = {"seconds": "", "oracle_calls": "call", "steps": "step", "bip_solves": "BIP"}
_MOST_LANES = 12


class RaceCursor(QObject):
    """So much of a measure, such as 3 BIP solves."""

    moved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.measure, self.amount = "seconds", math.inf

    def go_to(self, amount: float, measure: str | None = None) -> None:
        self.measure, self.amount = measure or self.measure, amount
        self.moved.emit()


class Lane(QWidget):
    def __init__(self, timeline: Timeline, name: str, view: SearchView | LandscapeView) -> None:
        super().__init__()
        self.timeline, self.name, self.view = timeline, name, view
        self.heading, self.standing = Line(name, "heading"), Line(role="muted")
        view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        view.setAccessibleName(name)
        if isinstance(view, SearchView):
            view.tools.setParent(self)
            view.tools.hide()
        for line in (self.heading, self.standing):
            line.setContentsMargins(6, 0, 0, 0)
        self.setLayout(column(self.heading, self.standing, view, spacing=0))

    def show_moment(self, measure: str, amount: float) -> None:
        state = State(self.timeline, self.timeline.moment_at(measure, amount))
        conversion, stamp = self.timeline.conversion, state.stamp
        mark = "✓" if stamp.bound <= stamp.value else "ended at"
        self.heading.setText(self.name + f"  {mark} {duration(stamp.seconds)}" * isinstance(state.event, Ended))
        standing = (
            f"Best {value_text(conversion, stamp.value)}, gap {gap_between(conversion, stamp.value, stamp.bound)}"
        )
        work = f", {counted(int(stamp.bip_solves), 'BIP')}, {counted(int(stamp.pool_size), 'constraint')}"
        self.standing.setText(standing + work * self.timeline.algorithm.uses_pool)
        if state != self.view.state:
            self.view.show_state(state)

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        canvas = self.view.currentWidget() if isinstance(self.view, SearchView) else self.view
        line, colours = self.fontMetrics().height(), theme.current()
        assert isinstance(canvas, Canvas)
        painter.setClipRect(0, 0, size.width(), size.height())
        painter.setFont(self.font())
        for top, text, colour in ((2, self.heading, colours.text), (2 + line, self.standing, colours.muted)):
            draw_text(painter, QRectF(6, top, size.width() - 12, line), text.text(), colour, Align.AlignLeft)
        painter.translate(0, 2 * line + 2)
        canvas.paint_figure(painter, size - QSize(0, 2 * line + 2))


class Race(QWidget):
    """The cursor moves on a log scale, so that a run of a millisecond shows as well as one of a minute."""

    def __init__(self, cursor: RaceCursor) -> None:
        super().__init__()
        self.timelines: list[Timeline] = []
        self.lanes: list[Lane] = []
        self._cursor, self._grid, self._across, self._lined_up = cursor, QGridLayout(), 1, object()
        self._hint = label("The runs replay here side by side, once there are some.", "muted")
        self._hint.setAlignment(Align.AlignCenter)
        self.measure = choice("What the runs are aligned by", [MEASURES[name].removesuffix(" (s)") for name in _UNITS])
        self.measure.activated.connect(lambda place: cursor.go_to(0.0, list(_UNITS)[place]))
        self.play = button("Play", self._play_or_pause)
        self.back = tool("", "To the moment before", lambda: self._step(-1))
        self.forward = tool("", "To the next moment", lambda: self._step(1))
        for each, name in ((self.back, "back"), (self.forward, "forward")):
            each.setIcon(icon(name))
            each.setAccessibleName(each.accessibleDescription())
        self.cursor_slider = Scrubber("Moment of the race")
        self.cursor_slider.setRange(0, _NOTCHES)
        self.cursor_slider.valueChanged.connect(self._slide)
        self._clock = label(role="muted")
        self._clock.setMinimumWidth(90)
        self._timer = QTimer(self, interval=35)
        self._timer.timeout.connect(self._advance)
        controls = row(self.play, self.back, self.forward, self.cursor_slider, self._clock, self.measure, spacing=4)
        self.setLayout(column(self._hint, self._grid, controls, margin=4))
        cursor.moved.connect(self._show_moment)

    def entrants(self) -> Sequence[int]:
        """The places of the runs that get a lane."""
        return range(min(len(self.timelines), _MOST_LANES))

    def picture(self, timeline: Timeline) -> SearchView | LandscapeView:
        return SearchView(State(timeline, -1), small=True)

    def redraw(self, look: object = None) -> None:
        """The lanes are made anew for other runs, or another `look`."""
        names, places = names_of(self.timelines), self.entrants()
        if self._lined_up != (line_up := (look, [self.timelines[place] for place in places])):
            self._lined_up = line_up
            for lane in self.lanes:
                lane.hide()
                lane.deleteLater()
                self._grid.removeWidget(lane)
            self.lanes = [
                Lane(self.timelines[place], names[place], self.picture(self.timelines[place])) for place in places
            ]
            self._across = len(places) if len(places) <= 3 else math.ceil(len(places) / (2 if len(places) <= 8 else 3))
            for place, lane in enumerate(self.lanes):
                self._grid.addWidget(lane, *divmod(place, self._across))
        self._hint.setVisible(not self.lanes)
        for control in (self.play, self.back, self.forward):
            control.setEnabled(bool(self.lanes))
        self._show_moment()

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        """The lanes, without the controls."""
        places = [divmod(place, self._across) for place in range(len(self.lanes))]
        for lane, (down, across) in zip(self.lanes, places, strict=True):
            cell = QSize(size.width() // self._across, size.height() // (places[-1][0] + 1))
            painter.save()
            painter.translate(across * cell.width(), down * cell.height())
            lane.paint_figure(painter, cell)
            painter.restore()

    def _columns(self) -> list[Floats]:
        return [lane.timeline.column(self._cursor.measure) for lane in self.lanes if lane.timeline.events]

    def _span(self) -> tuple[float, float]:
        """It starts at the first BIP, or shortly before the first run ends."""
        columns = self._columns()
        first = max(min((max(column[0], column[-1] / 20) for column in columns), default=1.0), 1e-5)
        first = 1.0 if self._cursor.measure == "bip_solves" else first
        return first, max([first, *(column[-1] for column in columns)]) * (1 + 1e-9)

    def _slide(self, notch: int) -> None:
        first, last = self._span()
        self._cursor.go_to(math.inf if notch == _NOTCHES else first * (last / first) ** (notch / _NOTCHES))

    def _step(self, direction: int) -> None:
        (first, last), amounts = self._span(), np.concatenate([np.zeros(1), *self._columns()])
        now = amounts[amounts <= max(self._cursor.amount, first)].max()
        self._cursor.go_to(
            amounts[amounts > now].min(initial=last) if direction > 0 else amounts[amounts < now].max(initial=0)
        )

    def _show_moment(self) -> None:
        (first, last), measure = self._span(), self._cursor.measure
        amount = min(max(self._cursor.amount, first), last)
        self.measure.setCurrentIndex(list(_UNITS).index(measure))
        self.cursor_slider.blockSignals(True)
        self.cursor_slider.setValue(round(_NOTCHES * math.log(amount / first) / math.log(last / first)))
        self.cursor_slider.blockSignals(False)
        clock = duration(amount) if measure == "seconds" else counted(int(amount), _UNITS[measure])
        self._clock.setText(clock if self.lanes else "")
        for lane in self.lanes:
            lane.show_moment(measure, amount)

    def _play_or_pause(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
        else:
            self.cursor_slider.setValue(self.cursor_slider.value() % _NOTCHES)
            self._timer.start()
        self.play.setText("Pause" if self._timer.isActive() else "Play")

    def _advance(self) -> None:
        self.cursor_slider.setValue(self.cursor_slider.value() + 1)
        if self.cursor_slider.value() == _NOTCHES or not self.isVisible():
            self._play_or_pause()


class Duel(Race):
    """Two of the runs, large enough for their landscapes."""

    def __init__(self, cursor: RaceCursor, landscape_worker: LandscapeWorker) -> None:
        super().__init__(cursor)
        self._landscape_worker, self._chosen = landscape_worker, list[Timeline]()
        self.sides = [choice(f"The run on the {side}", ()) for side in ("left", "right")]
        self.look = choice("What to show of each run", ["Landscapes", "Searches"], self.redraw)
        for side in self.sides:
            side.setSizeAdjustPolicy(side.SizeAdjustPolicy.AdjustToContents)
            side.activated.connect(self._choose)
        self.tools = holder(row(self.sides[0], label("and", "muted"), self.sides[1], self.look, spacing=4))
        landscape_worker.progressed.connect(self._share_scale)

    def entrants(self) -> Sequence[int]:
        """Those that the user chose; else CG and ICG, which make the most telling pair; else the first two."""
        pair = [each for name in ("cg", "icg") for each in self.timelines if each.algorithm.name == name]
        wanted = [each for each in self._chosen if each in self.timelines]
        rest = [each for each in [*(pair if len(pair) > 1 else ()), *self.timelines] if each not in wanted]
        return [self.timelines.index(each) for each in [*wanted, *dict.fromkeys(rest)][:2]]

    def picture(self, timeline: Timeline) -> SearchView | LandscapeView:
        state = State(timeline, -1)
        return SearchView(state) if self.look.currentIndex() else LandscapeView(state, self._landscape_worker)

    def redraw(self, look: object = None) -> None:
        before, names = [lane.timeline for lane in self.lanes], names_of(self.timelines)
        super().redraw(self.look.currentIndex())
        for side, place in zip(self.sides, [*self.entrants(), -1, -1], strict=False):
            if names != [side.itemText(item) for item in range(side.count())]:
                side.clear()
                side.addItems(names)
            side.setCurrentIndex(place)
        if (pair := [lane.timeline for lane in self.lanes]) != before and len(pair) == 2:
            if all(each.algorithm.uses_pool for each in pair):
                self._cursor.go_to(1.0, "bip_solves")
            elif self._cursor.measure == "bip_solves":
                self._cursor.go_to(0.0, "oracle_calls")
        self._share_scale()

    def _choose(self) -> None:
        self._chosen = [self.timelines[side.currentIndex()] for side in self.sides if side.currentIndex() >= 0]
        self.redraw()

    def _share_scale(self) -> None:
        views = [lane.view for lane in self.lanes if isinstance(lane.view, LandscapeView)] if self.isVisible() else []
        if scales := [shown.scale for view in views if (shown := view.landscape_state())]:
            for view in views:
                view.scale = min(low for low, _ in scales), max(high for _, high in scales)
