"""What the views of a run share."""

from typing import NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from subviz.algorithms.core.events import NO_NODE
from subviz.explaining.landscape.ceilings import NO_ROW
from subviz.problem.objectives.function.oracle import ABSENT
from subviz.problem.types import Subset
from subviz.runs.state import State
from subviz.teaching.course import Moment


class Selection(NamedTuple):
    """What the user has picked, a node of the tree or a row of the pool; or the sites that a question is about."""

    node: int = NO_NODE
    row: int = NO_ROW
    asked: Subset = ()
    step: str = ""
    """The line of the pseudo-code at which a steered run waits."""
    answer: Subset = ()
    """The sites that a learner has picked so far."""

    @classmethod
    def of(cls, moment: Moment) -> "Selection":
        """What a page of a lesson selects."""
        row = moment.state.pool_size - 1 if moment.select == "constraint" else NO_ROW
        return cls(row=row, asked=moment.question.about if moment.question else ())


NOTHING = Selection()


class StateView:
    """Mixed into a widget, before its Qt class. A hidden view does no work until it is shown."""

    state: State
    selected = NOTHING

    def show_state(self, state: State, selected: Selection = NOTHING) -> None:
        self.state, self.selected = state, selected
        if self.as_widget.isVisible():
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

    @property
    def as_widget(self) -> QWidget:
        assert isinstance(self, QWidget)
        return self

    def redraw(self) -> None:
        self.as_widget.update()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)  # type: ignore[misc]
        self.redraw()
