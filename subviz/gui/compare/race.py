"""Runs replayed side by side, on one cursor."""

import math

from PySide6.QtCore import QRectF, QSize, QTimer
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from subviz.algorithms.events import Ended
from subviz.gui.compare.contest import names_of
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text
from subviz.gui.kit.scrubber import Scrubber
from subviz.gui.kit.widgets import Line, button, choice, column, label, row
from subviz.gui.views.composites import SearchView
from subviz.runs.curves import MEASURES
from subviz.runs.state import State
from subviz.runs.timeline import Timeline
from subviz.runs.wording import duration, gap_between, in_terms

_NOTCHES = 400
_MEASURES = ("seconds", "oracle_calls", "steps")
_MOST_LANES = 12


class _Lane(QWidget):
    def __init__(self, timeline: Timeline, name: str) -> None:
        super().__init__()
        self.timeline, self.name = timeline, name
        self.heading, self.standing = Line(name, "heading"), Line(role="muted")
        self.view = SearchView(State(timeline, -1))
        self.view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.view.tools.setParent(self)
        self.view.tools.hide()
        for canvas in (self.view.gains, self.view.iterations, self.view.tree):
            canvas.with_legend = False
            canvas.setAccessibleName(name)
        self.setLayout(column(self.heading, self.standing, self.view, spacing=0))

    def show_moment(self, measure: str, amount: float) -> None:
        state = State(self.timeline, self.timeline.moment_at(measure, amount))
        if state == self.view.state:
            return
        terms, stamp = self.timeline.terms, state.stamp
        mark = "✓" if stamp.bound <= stamp.value else "ended at"
        self.heading.setText(self.name + f"  {mark} {duration(stamp.seconds)}" * isinstance(state.event, Ended))
        self.standing.setText(
            f"Best {in_terms(terms, stamp.value)}, gap {gap_between(terms, stamp.value, stamp.bound)}"
        )
        self.view.show_state(state)

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        canvas, line, colours = self.view.currentWidget(), self.fontMetrics().height(), theme.current()
        assert isinstance(canvas, Canvas)
        painter.setClipRect(0, 0, size.width(), size.height())
        painter.setFont(self.font())
        for top, text, colour in ((2, self.heading, colours.text), (2 + line, self.standing, colours.muted)):
            draw_text(painter, QRectF(6, top, size.width() - 12, line), text.text(), colour, Align.AlignLeft)
        painter.translate(0, 2 * line + 2)
        canvas.paint_figure(painter, size - QSize(0, 2 * line + 2))


class Race(QWidget):
    """The cursor moves on a log scale, so that a run of a millisecond shows as well as one of a minute."""

    def __init__(self) -> None:
        super().__init__()
        self.timelines: list[Timeline] = []
        self.lanes: list[_Lane] = []
        self._grid, self._across = QGridLayout(), 1
        self._hint = label("The runs replay here side by side, once there are some.", "muted")
        self._hint.setAlignment(Align.AlignCenter)
        self.tools = choice(
            "What the runs are aligned by",
            [MEASURES[name].removesuffix(" (s)") for name in _MEASURES],
            self._show_moment,
        )
        self.play = button("Play", self._play_or_pause)
        self.cursor_slider = Scrubber("Moment of the race")
        self.cursor_slider.setRange(0, _NOTCHES)
        self.cursor_slider.setValue(_NOTCHES)
        self.cursor_slider.valueChanged.connect(self._show_moment)
        self._clock = label(role="muted")
        self._clock.setMinimumWidth(90)
        self._timer = QTimer(self, interval=35)
        self._timer.timeout.connect(self._advance)
        layout = column(self._hint, self._grid, row(self.play, self.cursor_slider, self._clock), margin=4)
        self.setLayout(layout)

    def redraw(self) -> None:
        timelines = self.timelines[:_MOST_LANES]
        if [lane.timeline for lane in self.lanes] != timelines:
            for lane in self.lanes:
                lane.hide()
                lane.deleteLater()
                self._grid.removeWidget(lane)
            self.lanes = [_Lane(*pair) for pair in zip(timelines, names_of(timelines), strict=True)]
            self._across = (
                len(timelines) if len(timelines) <= 3 else math.ceil(len(timelines) / (2 if len(timelines) <= 8 else 3))
            )
            for place, lane in enumerate(self.lanes):
                self._grid.addWidget(lane, *divmod(place, self._across))
        self._hint.setVisible(not timelines)
        self.play.setEnabled(bool(timelines))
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

    def _show_moment(self) -> None:
        measure = _MEASURES[self.tools.currentIndex()]
        columns = [lane.timeline.column(measure) for lane in self.lanes if lane.timeline.events]
        # It starts shortly before the first run ends.
        first = max(min((max(column[0], column[-1] / 20) for column in columns), default=1.0), 1e-5)
        last = max([first, *(column[-1] for column in columns)]) * (1 + 1e-9)
        amount = first * (last / first) ** (self.cursor_slider.value() / _NOTCHES)
        self._clock.setText("" if not columns else duration(amount) if measure == "seconds" else f"{amount:,.0f}")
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
