"""Runs replayed side by side, on one cursor."""

import math
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, QSize, QTimer
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGridLayout, QMenu, QSizePolicy, QWidget

from subviz.algorithms.core.events import Ended
from subviz.explaining.numbers import counted, duration, gap_between, value_text
from subviz.gui.compare.contest import names_of
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.icons import icon
from subviz.gui.kit.scrubber import Scrubber
from subviz.gui.kit.widgets import Line, Tool, action, button, choice, column, holder, label, row, tool
from subviz.gui.views.composites import SearchView
from subviz.gui.views.landscape import LandscapeView, share_scale
from subviz.gui.workspace.landscape_worker import LandscapeWorker
from subviz.problem.types import Floats
from subviz.runs.curves import MEASURES
from subviz.runs.state import State
from subviz.runs.timeline import Timeline

_NOTCHES = 400
_UNITS = {"seconds": "", "oracle_calls": "call", "steps": "step", "bip_solves": "BIP"}
_MOST_LANES = 12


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
        mark = "✓" if self.timeline.run and self.timeline.run.status == "optimal" else "ended at"
        self.heading.setText(self.name + f"  {mark} {duration(stamp.seconds)}" * isinstance(state.event, Ended))
        standing = (
            f"Best {value_text(conversion, stamp.value)}, gap {gap_between(conversion, stamp.value, stamp.bound)}"
        )
        work = [counted(int(stamp.bip_solves), "BIP"), counted(int(stamp.pool_size), "constraint")]
        self.standing.show_what_fits([standing, *work * self.timeline.algorithm.uses_pool])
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

    def __init__(self, landscape_worker: LandscapeWorker) -> None:
        super().__init__()
        self.timelines: list[Timeline] = []
        self.lanes: list[Lane] = []
        self._landscape_worker, self._grid, self._across, self._lined_up = landscape_worker, QGridLayout(), 1, object()
        self._chosen: list[Timeline] = []
        self._measure, self._amount = "seconds", 0.0
        self.who, menu = Tool(), QMenu(self)
        self.who.setToolTip("The runs that race")
        self.who.offer(menu)
        menu.aboutToShow.connect(self._list_runs)
        self.look = choice("What to show of each run", ["Landscapes", "Searches"], self.redraw)
        self.tools = holder(row(self.who, self.look, spacing=4))
        self._hint = label("The runs replay here side by side, once there are some.", "muted")
        self._hint.setAlignment(Align.AlignCenter)
        self.measure = choice("What the runs are aligned by", ())
        self.measure.setSizeAdjustPolicy(self.measure.SizeAdjustPolicy.AdjustToContents)
        self.measure.activated.connect(lambda _: self._go_to(0.0, self.measure.currentData()))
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
        self._controls = holder(
            row(self.play, self.back, self.forward, self.cursor_slider, self._clock, self.measure, spacing=4)
        )
        self._controls.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setLayout(column(self._hint, self._grid, self._controls, margin=4))
        landscape_worker.progressed.connect(self._share_scale)

    def entrants(self) -> list[Timeline]:
        """Those that the user chose; else CG and ICG, which make the most telling pair; else all."""
        firsts = {each.algorithm.name: each for each in reversed(self.timelines)}
        pair = [firsts["cg"], firsts["icg"]] if {"cg", "icg"} <= firsts.keys() else []
        return ([each for each in self.timelines if each in self._chosen] or pair or self.timelines)[:_MOST_LANES]

    def choose(self, timelines: list[Timeline]) -> None:
        """More than two landscapes would be too small to read, so then it is the searches that race."""
        self._chosen = timelines
        self.look.setCurrentIndex(len(self.entrants()) > 2)
        self.redraw()

    def redraw(self) -> None:
        entrants, before = self.entrants(), [lane.timeline for lane in self.lanes]
        if self._lined_up != (line_up := (self.look.currentIndex(), entrants)):
            self._lined_up = line_up
            self._line_up(entrants)
        if entrants != before:
            self._offer_measures(all(each.algorithm.uses_pool for each in entrants))
        names = [lane.name for lane in self.lanes]
        self.who.setText(f"{' and '.join(names) if len(names) < 3 else counted(len(names), 'run')} ▾")
        self._hint.setVisible(not self.lanes)
        for part in (self._controls, self.who, self.look):
            part.setVisible(bool(self.lanes))
        self._show_moment()

    def _line_up(self, entrants: list[Timeline]) -> None:
        for lane in self.lanes:
            lane.hide()
            lane.deleteLater()
            self._grid.removeWidget(lane)
        names, count = dict(zip(self.timelines, names_of(self.timelines), strict=True)), len(entrants)
        self.lanes = [Lane(each, names[each], self._picture(State(each, -1), small=count > 2)) for each in entrants]
        self._across = count if count <= 3 else math.ceil(count / (2 if count <= 8 else 3))
        for place, lane in enumerate(self.lanes):
            self._grid.addWidget(lane, *divmod(place, self._across))

    def _picture(self, state: State, *, small: bool) -> SearchView | LandscapeView:
        if self.look.currentIndex():
            return SearchView(state, small=small)
        return LandscapeView(state).served_by(self._landscape_worker)

    def _offer_measures(self, pooled: bool) -> None:
        """BIPs align only runs that all solve some. New entrants start together, before any has finished."""
        self.measure.clear()
        for name in _UNITS:
            if pooled or name != "bip_solves":
                self.measure.addItem(MEASURES[name].removesuffix(" (s)"), name)
        self._measure, self._amount = "bip_solves" if pooled else "seconds", 0.0

    def _list_runs(self) -> None:
        menu, entrants = self.who.menu(), self.entrants()
        menu.clear()
        menu.addAction(action(menu, "All runs", partial(self.choose, self.timelines)))
        menu.addSeparator()
        for timeline, name in zip(self.timelines, names_of(self.timelines), strict=True):
            toggled = [each for each in self.timelines if (each in entrants) != (each is timeline)]
            menu.addAction(action(menu, name, partial(self.choose, toggled), checked=timeline in entrants))

    def _go_to(self, amount: float, measure: str = "") -> None:
        self._measure, self._amount = measure or self._measure, amount
        self._show_moment()

    def _share_scale(self) -> None:
        if self.isVisible():
            share_scale([lane.view for lane in self.lanes if isinstance(lane.view, LandscapeView)])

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
        return [lane.timeline.column(self._measure) for lane in self.lanes if lane.timeline.events]

    def _span(self) -> tuple[float, float]:
        """It starts at the first BIP, or shortly before the first run ends."""
        columns = self._columns()
        first = max(min((max(column[0], column[-1] / 20) for column in columns), default=1.0), 1e-5)
        first = 1.0 if self._measure == "bip_solves" else first
        return first, max([first, *(column[-1] for column in columns)]) * (1 + 1e-9)

    def _slide(self, notch: int) -> None:
        first, last = self._span()
        self._go_to(math.inf if notch == _NOTCHES else first * (last / first) ** (notch / _NOTCHES))

    def _step(self, direction: int) -> None:
        (first, last), amounts = self._span(), np.concatenate([np.zeros(1), *self._columns()])
        now = amounts[amounts <= max(self._amount, first)].max()
        self._go_to(
            amounts[amounts > now].min(initial=last) if direction > 0 else amounts[amounts < now].max(initial=0)
        )

    def _show_moment(self) -> None:
        (first, last), measure = self._span(), self._measure
        amount = min(max(self._amount, first), last)
        self.measure.setCurrentIndex(self.measure.findData(measure))
        self.cursor_slider.blockSignals(True)
        self.cursor_slider.setValue(round(_NOTCHES * math.log(amount / first) / math.log(last / first)))
        self.cursor_slider.blockSignals(False)
        clock = duration(amount) if measure == "seconds" else counted(int(amount), _UNITS[measure])
        self._clock.setText(clock)
        for lane in self.lanes:
            lane.show_moment(measure, amount)
        self._share_scale()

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
