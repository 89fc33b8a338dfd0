"""The figures of the run at the cursor, and one line on how it stands."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter
from PySide6.QtWidgets import QSizePolicy

from subviz.explaining.numbers import duration, gap_between, value_text
from subviz.explaining.results import personal, task, unserved_warning, verdict
from subviz.gui.explore.player import Player
from subviz.gui.kit import theme
from subviz.gui.kit.canvas import Align, Canvas, draw_text, fitted
from subviz.gui.views.base import StateView
from subviz.gui.workspace.opening import stories
from subviz.runs.run import Run
from subviz.runs.state import State

_LARGER = 1.3


class Figures(StateView, Canvas):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self.with_all = False
        """Every counter, and not only those that a newcomer needs."""
        self._boxes: list[QRectF] = []
        self.setMinimumSize(0, 0)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAccessibleName("Figures of the run")

    def sizeHint(self) -> QSize:
        return QSize(400, round((1 + _LARGER) * self.line_height) + 8)

    def entries(self) -> list[tuple[str, str, str]]:
        """Each figure's name, text and meaning."""
        stamp, timeline = self.state.stamp, self.state.timeline
        conversion, algorithm, noun = timeline.conversion, timeline.algorithm, timeline.instance.words.value
        entries = [
            (f"Best {noun.split()[0]}", value_text(conversion, stamp.value), f"The {noun} of the best set so far, S*."),
            (
                "Lower bound" if timeline.instance.data.minimizing else "Upper bound",
                value_text(conversion, stamp.bound),
                "No set can beat this.",
            ),
            ("Gap", gap_between(conversion, stamp.value, stamp.bound), "How much better than S* a set could still be."),
        ]
        best_first, pooled, more = algorithm.tree == "best-first", algorithm.uses_pool, self.with_all
        nodes = "Nodes that were bounded." if best_first else "Nodes taken from the stack."
        pool = "Constraints |Q⁺|" if algorithm.draws else "Constraints |Q|"
        for applies, name, count, meaning in (
            (algorithm.tree, "Nodes", stamp.nodes, nodes),
            (more and best_first, "Expanded", stamp.expanded, "Nodes whose children were made."),
            (more and algorithm.tree, "Open |L|", stamp.list_size, "Nodes that wait in the list L."),
            (pooled and (more or not algorithm.tree), "BIPs", stamp.bip_solves, "Integer programs that were solved."),
            (more and algorithm.draws, "|Q|", stamp.q_size, "Sets that greedy and the BIPs gave."),
            (pooled, pool, stamp.pool_size, "The sets in the pool. Each gives one constraint, which bounds every set."),
            (more or not pooled, "Oracle calls", stamp.oracle_calls, "Values and gains of f that were computed."),
        ):
            entries += [(name, f"{count:,.0f}", meaning)] * bool(applies)
        return [*entries, ("Solver time", duration(stamp.seconds), "It leaves out pauses, pacing and compilation.")]

    def story(self) -> str:
        """Before a run there is nothing to count, so the instance says what it is about."""
        timeline = self.state.timeline
        story = "" if timeline.events or not timeline.instance.notes else timeline.instance.notes[0]
        return "" if timeline.instance.optimum is None and story in stories() else story  # It tells of another k.

    def redraw(self) -> None:
        self.setAccessibleDescription(", ".join(f"{name} {text}" for name, text, _ in self.entries()))
        self.update()

    def draw(self, painter: QPainter, area: QRectF) -> None:
        colours, entries, unit = theme.current(), self.entries(), self.line_height
        if story := self.story():
            self._boxes = []
            painter.setPen(QColor(colours.text))
            painter.setFont(fitted(self.font(), [story], 1.85 * area.width()))
            painter.drawText(area, Align.AlignVCenter | Qt.TextFlag.TextWordWrap, story)
            return
        large = QFont(self.font())
        large.setPointSizeF(large.pointSizeF() * _LARGER)
        large.setWeight(QFont.Weight.DemiBold)
        # Widths go in whole steps, so that the columns do not jitter as the digits change.
        widths = [
            max(
                QFontMetricsF(large).horizontalAdvance("0" * max(len(text) + len(text) % 2, 6)),
                painter.fontMetrics().horizontalAdvance(name) + 8,
            )
            for name, text, _ in entries
        ]
        stretch, left, self._boxes = min(area.width() / sum(widths), 1.5), area.left(), []
        for place, ((name, text, _), width) in enumerate(zip(entries, widths, strict=True)):
            box = QRectF(left, area.top(), width * stretch, area.height())
            self._boxes.append(box)
            left = box.right()
            painter.setFont(self.font())
            draw_text(painter, QRectF(box.left(), box.top(), box.width(), unit), name, colours.muted, Align.AlignLeft)
            painter.setFont(large)
            draw_text(
                painter,
                box.adjusted(0, unit, 0, 0),
                text,
                (colours.best, colours.bound, colours.text)[min(place, 2)],
                Align.AlignLeft,
            )

    def tip_at(self, point: QPointF) -> str:
        if self.story():
            return "\n".join(self.state.timeline.instance.notes)
        return next(
            (entry[2] for box, entry in zip(self._boxes, self.entries(), strict=False) if box.contains(point)), ""
        )


def status_of(player: Player, compiling: bool) -> str:
    timeline, worker, run = player.timeline, player.worker, player.timeline.run
    instance, name = timeline.instance, timeline.settings.label
    if compiling and not timeline.events:
        return "Compiling the solver in the background. This happens once, and takes some seconds."
    if worker and worker.session.checking:
        return "The referee is checking the method's bounds, off the clock…"
    if worker and worker.control.kept_waiting:
        return "Waiting for a solver that cannot be interrupted at the moment…"
    if player.offer:
        return f"{timeline.algorithm.title} waits for your choice."
    if not timeline.events:
        return "Starting…" if worker else f"Press Run to watch {name} choose {task(instance)}."
    if not player.at_end and not player.live:
        text = "This is the step at fault. " * bool(player.state.fault) or "Looking back. "
        text += f"Press End for the {'live run' if worker else 'result'}."
    elif worker:
        text = "Paused. Step with →, or rewind with ←." if worker.control.paused else f"Running {name}."
    else:
        text = _outcome(run) if run else ""
    return text if player.state.detailed else f"Too long to record in full: the tree stands still. {text}"


def _outcome(run: Run) -> str:
    """The banner of a steered run has already told how the user fared."""
    yours = personal(run) * (not run.settings.steered)
    sites = unserved_warning(run) or f"Sites: {', '.join(run.selected)}"
    return " ".join(filter(None, (*run.instance.warnings[:1], verdict(run), yours, sites)))
