"""What the views of a run share."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from subviz.algorithms.events import NO_NODE
from subviz.runs.state import State


class StateView:
    """Mixed into a widget, before its Qt class. A hidden view does no work until it is shown."""

    state: State
    selected = NO_NODE
    """The node that the user picked."""

    def show_state(self, state: State, selected: int = NO_NODE) -> None:
        assert isinstance(self, QWidget)
        self.state, self.selected = state, selected
        if self.isVisible():
            self.redraw()

    def redraw(self) -> None:
        assert isinstance(self, QWidget)
        self.update()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)  # type: ignore[misc]
        self.redraw()
