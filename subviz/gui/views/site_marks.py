"""What the map and the heat map both say about sites."""

from subviz.gui.kit import theme
from subviz.gui.kit.marks import Key
from subviz.problem.types import Subset
from subviz.runs.state import State


def site_marks(state: State) -> list[tuple[Key, Subset]]:
    """The kinds of mark that apply, each with its sites, in the order in which they are painted."""
    colours, fixing = theme.current(), state.fixing(state.node)
    own = state.timeline.instance.fixing
    current = () if set(state.focus) == set(state.best) else state.focus
    marks = [
        (Key("Excluded" if fixing.outside == own.outside else "Fixed out", colours.danger, "cross"), fixing.outside),
        (Key("Current set", colours.current, "diamond"), current),
        (Key("Best set", colours.best, "star"), state.best),
        (Key("Kept" if fixing.inside == own.inside else "Fixed in", colours.text, "frame"), fixing.inside),
    ]
    return [(key, sites) for key, sites in marks if sites]


def focus_colour(state: State) -> str:
    return theme.current().best if set(state.focus) == set(state.best) else theme.current().current
