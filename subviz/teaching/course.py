"""What a lesson or a round of practice comes to: pages, each at a step of a run."""

from typing import NamedTuple

from subviz.runs.state import State
from subviz.teaching.questions import Question


class Moment(NamedTuple):
    state: State
    text: str
    view: str
    beside: str = ""
    """A second view, or none."""
    select: str = ""
    question: Question | None = None
    """It comes first, and the rest of the page once it is answered."""
    alone: bool = False
    """No other view or figure is shown, since it could give a later answer away."""
    rival: State | None = None
    """Another run after as much work, of which `beside` is then a view."""

    @classmethod
    def asking(cls, question: Question) -> "Moment":
        """The page while its question is open."""
        return cls(question.state, "", question.view, question.beside, question=question, alone=True)


class Course(NamedTuple):
    title: str
    moments: list[Moment]
