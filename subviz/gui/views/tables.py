"""The tables of one run: its list of open nodes, its incumbents and its constraints."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QTimer, Signal

from subviz.algorithms.core import events as ev
from subviz.explaining.numbers import decisions_text, number, value_text
from subviz.explaining.results import money_left
from subviz.gui.kit import theme
from subviz.gui.kit.table import Cell, Column, Row, Table
from subviz.gui.views.base import Selection, StateView
from subviz.runs.state import State


class _RunTable(StateView, Table):  # type: ignore[misc]  # Its `state` hides a method that only Qt calls.
    sought = Signal(int)
    picked = Signal(object)
    _VALUE = 1

    def show_rows(self, count: int, row_at: Callable[[int], Row]) -> None:
        """A value in a user's terms may be long."""
        super().show_rows(count, row_at)
        self.widen(self._VALUE, value_text(self.state.timeline.conversion, self.state.stamp.value))


class ListView(_RunTable):
    _VALUE = 2

    def __init__(self, state: State) -> None:
        super().__init__(
            [
                Column("Node", "Its number, in the order of making.", 5),
                Column(
                    "Fixed sites",
                    "The next node is on top. + rules a site in, and − out.",
                    listing=" ",
                ),
                Column("Bound", "No set below the node can beat this.", 6, numeric=True),
                Column("", "How far the bound lies beyond the best value.", 3),
            ]
        )
        self.state = state
        self.chosen.connect(lambda row: self.picked.emit(Selection(self.state.entry(row).node)))
        self.opened.connect(self._go_to_birth)

    def likeness(self) -> object:
        state = self.state
        return (state.list_order.tobytes(), state.stamp.value, state.stamp.bound) if state.detailed else state.cursor

    def redraw(self) -> None:
        state = self.state
        started = state.timeline.tree.count(state.cursor)
        self.placeholder = "No node is waiting." if started else "Nodes that wait for their turn appear here."
        if state.stamp.list_size:
            self.placeholder = "The list was not kept at this step."
        selected = next(iter(np.flatnonzero(state.list_order == self.selected.node).tolist()), None)
        self.show_rows(state.listed, lambda place: self._row(state, place))
        self.widen(0, f"{state.timeline.tree.count(state.tree_moment)}")
        self.mark_row(selected)

    def _row(self, state: State, place: int) -> Row:
        entry, stamp, timeline = state.entry(place), state.stamp, state.timeline
        floor = 0.0 if stamp.value == -np.inf else stamp.value
        share = (entry.bound - floor) / ((stamp.bound - floor) or np.inf)
        bar = Cell(bar=min(max(share, 0.0), 1.0))
        name = Cell("" if entry.node == ev.NO_NODE else str(entry.node), theme.current().muted)
        bound = Cell(value_text(timeline.conversion, entry.bound))
        if entry.bound > stamp.bound + timeline.margin:
            bound = bound._replace(colour=theme.current().muted, tip="This f̄ is weaker than greedy's bound.")
        instance, fixed = timeline.instance, decisions_text(timeline.instance, entry.decisions)
        if instance.budget is not None and entry.node != ev.NO_NODE:
            fixed += f" ({money_left(instance, self.state.fixing(entry.node).inside)}\u00a0left)"
        return name, fixed, bound, bar

    def _go_to_birth(self, row: int) -> None:
        if (node := self.state.entry(row).node) != ev.NO_NODE:
            self.sought.emit(int(self.state.timeline.tree.born[node]))


class IncumbentsView(_RunTable):
    def __init__(self, state: State) -> None:
        super().__init__(
            [
                Column(
                    "Set, newest first",
                    "Each set that was the best so far. Double-click to go to its step.",
                    listing=", ",
                ),
                Column("Value", "What the set gives.", 9, numeric=True),
                Column("Step", "When it was found.", 6, numeric=True),
            ]
        )
        self.state, self.placeholder = state, "Each set that beats all before it appears here."
        self.opened.connect(lambda row: self.sought.emit(self._moments()[row]))

    def redraw(self) -> None:
        timeline, moments = self.state.timeline, self._moments()

        def row_at(place: int) -> Row:
            then = State(timeline, moments[place])
            return [
                Cell(", ".join(timeline.instance.site_labels(then.best)), "" if place else theme.current().best),
                value_text(timeline.conversion, then.stamp.value),
                f"{then.stamp.steps:,.0f}",
            ]

        self.show_rows(len(moments), row_at)

    def _moments(self) -> list[int]:
        return list(self.state.timeline.moments(ev.Improved, self.state.cursor))[::-1]


class ConstraintsView(_RunTable):
    """A click on a row writes it out, and one on a heading sorts by that column."""

    _VALUE, _SLACK = 2, 4

    def __init__(self, state: State) -> None:
        super().__init__(
            [
                Column("No.", "In the order in which they came. Double-click a row to go to its step.", 4),
                Column(
                    "Set S", "Each set gives a constraint. Click a row to see it written out, and drawn.", listing=","
                ),
                Column("Value", "The set's own value, f(S).", 6, numeric=True),
                Column("Origin", "Where the set came from: greedy, a BIP, or a draw of SUB-ICG.", 7),
                Column(
                    "Slack",
                    "At the latest BIP's solution. A tight row holds z down; a negative one cuts it off.",
                    5,
                    True,
                ),
            ]
        )
        self.state, self._sorted_by = state, self._SLACK
        self._order = np.empty(0, np.int64)
        self._more = QTimer(self, singleShot=True)
        self._more.timeout.connect(self.redraw)
        self.horizontalHeader().sectionClicked.connect(self._sort)
        self.placeholder = "The constraints appear here."
        self.chosen.connect(lambda row: self.picked.emit(Selection(row=int(self._order[row]))))
        self.opened.connect(lambda row: self.sought.emit(self.state.timeline.constraints[self._order[row]].moment))

    def redraw(self) -> None:
        state, timeline = self.state, self.state.timeline
        if (
            state.pool_size
            and not self.lacking
            and not timeline.derive_rows(state.pool_size, 0.01)
            and self.isVisible()
        ):
            self._more.start(30)
        slacks = state.slacks()
        self._order = order = np.arange(state.pool_size)[::-1]
        if self._sorted_by == self._SLACK:  # The tight rows, then those that cut the solution off, then the rest.
            self._order = order = np.argsort(np.where(slacks == 0, -np.inf, slacks), kind="stable")
        elif self._sorted_by == self._VALUE:
            self._order = order = np.argsort(
                [-row.value for row in timeline.constraints[: state.pool_size]], kind="stable"
            )

        def row_at(place: int) -> Row:
            constraint, slack = timeline.constraints[order[place]], slacks[order[place]]
            sites = ",".join(timeline.instance.site_labels(constraint.chosen))
            return [
                f"{order[place] + 1:,}",
                Cell(sites, theme.current().pool, bold=True) if slack == 0 else sites,
                value_text(timeline.conversion, constraint.value),
                constraint.origin,
                Cell("tight", bold=True) if slack == 0 else number(slack, 2),
            ]

        self.show_rows(len(order), row_at)
        self.mark_row(next(iter(np.flatnonzero(order == self.selected.row).tolist()), None))

    def _sort(self, column: int) -> None:
        self._sorted_by = column
        self.redraw()
