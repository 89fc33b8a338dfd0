"""What the pictures of an instance all say about sites."""

from collections.abc import Callable
from typing import TypeAlias

from subviz.gui.kit import theme
from subviz.gui.kit.marks import Key
from subviz.gui.views.base import StateView
from subviz.problem.types import Subset
from subviz.runs.state import State

Marks: TypeAlias = list[tuple[Key, Subset]]
"""Kinds of mark, each with its sites, in the order in which they are painted."""
Marking: TypeAlias = Callable[[State], Marks]
KEEP_OR_EXCLUDE = "Click to keep or exclude it."


def marks_of_a_run(state: State) -> Marks:
    colours = theme.current()
    current = () if set(state.focus) == set(state.best) else state.focus
    found = "Best set" if state.stamp.bound <= state.stamp.value else "Best so far"
    best = Key("Your set" if state.best == state.timeline.settings.given else found, colours.best, "star")
    name, colour = ("Beats the bound", colours.danger) if state.fault else ("Current set", colours.current)
    return with_fixing(state, (Key(name, colour, "diamond"), current), (best, state.best))


def with_fixing(state: State, *marks: tuple[Key, Subset]) -> Marks:
    colours, fixing, own = theme.current(), state.fixing(state.node), state.timeline.instance.fixing
    return [
        (Key("Excluded" if fixing.outside == own.outside else "Fixed out", colours.danger, "cross"), fixing.outside),
        *marks,
        (Key("Kept" if fixing.inside == own.inside else "Fixed in", colours.text, "frame"), fixing.inside),
    ]


class SitePicture(StateView):
    """A view in which sites are marked and clicked. `hint` says what a click does."""

    marking: Marking | None = None
    hint = KEEP_OR_EXCLUDE

    def marks(self) -> Marks:
        answer = Key("Your answer", theme.current().accent, "diamond"), self.selected.answer
        return [(key, sites) for key, sites in (*(self.marking or marks_of_a_run)(self.state), answer) if sites]

    def likeness(self) -> object:
        return self.state.focus, self.marks()

    def focus_colour(self) -> str:
        return theme.current().best if set(self.state.focus) == set(self.state.best) else theme.current().current
