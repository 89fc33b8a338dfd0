"""What the views of a run share."""

from typing import NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from subviz.algorithms.core.events import NO_NODE
from subviz.explaining.landscape.ceilings import NO_ROW
from subviz.problem.objectives.function.oracle import ABSENT
from subviz.runs.state import State


class Selection(NamedTuple):
    """What the user has picked: a node of the tree, or a row of the pool."""

    node: int = NO_NODE
    row: int = NO_ROW


NOTHING = Selection()


class StateView:
    """Mixed into a widget, before its Qt class. A hidden view does no work until it is shown."""

    state: State
    selected = NOTHING

    def show_state(self, state: State, selected: Selection = NOTHING) -> None:
        assert isinstance(self, QWidget)
        self.state, self.selected = state, selected
        if self.isVisible():
            self.redraw()

    @property
    def constraint(self) -> int | None:
        """The picked constraint, if it exists at the cursor."""
        return self.selected.row if 0 <= self.selected.row < self.state.pool_size else None

    @property
    def lacking(self) -> str:
        """What a view that needs f says where f is not at hand."""
        return "" if self.state.timeline.instance.data.computable else ABSENT

    def likeness(self) -> object:
        """Two steps of one run at which this is equal look the same."""
        return self.state.cursor

    def redraw(self) -> None:
        assert isinstance(self, QWidget)
        self.update()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)  # type: ignore[misc]
        self.redraw()
