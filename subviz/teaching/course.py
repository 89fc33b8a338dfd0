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
    other: State | None = None
    """What `beside` shows, if not this state."""

    @property
    def is_duel(self) -> bool:
        """Whether that is another run, after as much work."""
        return self.other is not None and self.other.timeline is not self.state.timeline

    @classmethod
    def asking(cls, question: Question) -> "Moment":
        """The page while its question is open. Beside it the instance is bare, since any set there would distract."""
        bare = State(question.state.timeline, -1)
        return cls(question.state, "", question.view, question.beside, question=question, alone=True, other=bare)


class Course(NamedTuple):
    title: str
    moments: list[Moment]
