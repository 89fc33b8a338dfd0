"""Views in words: a node's story or a constraint, and what the best set means for the clients."""

import html

from PySide6.QtCore import QUrl, Signal

from subviz.algorithms.core import events as ev
from subviz.explaining.narration import sentence
from subviz.explaining.numbers import set_name, value_text
from subviz.explaining.results import fault_lines, personal, room_left, spending, verdict
from subviz.files.report import service_lines
from subviz.gui.kit import theme
from subviz.gui.kit.page import Page, coloured, muted
from subviz.gui.kit.text import typeset
from subviz.gui.views.base import StateView
from subviz.gui.views.node_styles import node_keys
from subviz.gui.views.program import constraint_page
from subviz.runs.state import State
from subviz.runs.tree import NEVER

_MOST_BOUNDS = 8


class _RunPage(StateView, Page):
    """A link's address is the moment that it leads to."""

    sought = Signal(int)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self.anchorClicked.connect(self._follow)

    def redraw(self) -> None:
        self.refill()

    def _follow(self, address: QUrl) -> None:
        self.sought.emit(int(address.toString()))


class InspectorView(_RunPage):
    """What is selected, or else the current node, or else the newest constraint."""

    def content(self) -> str:
        state, algorithm = self.state, self.state.timeline.algorithm
        node = state.node if self.selected.node == ev.NO_NODE else self.selected.node
        if self.constraint is not None:
            return constraint_page(state, self.constraint)
        if node != ev.NO_NODE:
            return self._node_page(node)
        if state.pool_size:
            return constraint_page(state, state.pool_size - 1)
        if algorithm.uses_pool:
            return muted("Each constraint is written out here. Click one in the pool, once there are some.")
        return muted("Click a node in the tree or in the list to see its sets, its bounds and why it closed.")

    def _node_page(self, node: int) -> str:
        state, timeline, tree = self.state, self.state.timeline, self.state.timeline.tree
        status = (
            node_keys(timeline.algorithm)[tree.status(node, state.cursor)].text
            if tree.born[node] <= state.cursor
            else "Not made yet"
        )
        fixing, instance = state.fixing(node), timeline.instance
        facts = [
            ("Ruled in, S^{1}", set_name(instance, fixing.inside, 30)),
            ("Ruled out, S^{0}", set_name(instance, fixing.outside, 30)),
        ]
        if timeline.algorithm.tree == "best-first":
            value = "not saved" if self.lacking else value_text(timeline.conversion, timeline.f.value(fixing.inside))
            facts = [("Set S", facts[0][1]), ("f(S)", value)]
        facts += [("It has", left) for left in [room_left(instance, fixing)] if left]
        facts += [(name, value_text(timeline.conversion, bound)) for name, bound in self._bounds(node)]
        table = "".join(
            f"<tr><td>{muted(typeset(name))}&nbsp;&nbsp;</td><td>{typeset(value)}</td></tr>" for name, value in facts
        )
        moments = {"made": tree.born, "taken": tree.taken, "found a best set": tree.found, "closed": tree.closed}
        links = ", ".join(f'<a href="{when[node]}">{name}</a>' for name, when in moments.items() if when[node] != NEVER)
        heading = f"<p><b>Node {node}</b>: {typeset(status)}</p>"
        return f"{heading}<table>{table}</table><p>{self._why(node)}</p><p>Go to when it was: {links}</p>"

    def _bounds(self, node: int) -> list[tuple[str, float]]:
        timeline, tree = self.state.timeline, self.state.timeline.tree
        first = "Bound f̄(S)" if timeline.algorithm.tree == "best-first" else "Inherited bound"
        bounds = []
        for event in timeline.events[tree.taken[node] : min(tree.closed[node], self.state.tree_moment) + 1]:
            if isinstance(event, ev.Bounded | ev.Solved):
                source, bound = ("bip", event.z) if isinstance(event, ev.Solved) else (event.source, event.bound)
                bounds.append((f"By {ev.SOURCES[source]}", bound))
        return [(first, tree.first_bound[node]), *bounds[-_MOST_BOUNDS:]]

    def _why(self, node: int) -> str:
        timeline, tree = self.state.timeline, self.state.timeline.tree
        if tree.closed[node] > self.state.cursor:
            return ""
        then = State(timeline, int(tree.closed[node]))
        if tree.closed[node] == tree.born[node]:
            best = value_text(timeline.conversion, then.stamp.value)
            return f"Its bound could not beat {best}, so it never entered the list."
        return typeset(sentence(then))


class ResultView(_RunPage):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._service: tuple[object, str] = (None, "")

    def content(self) -> str:
        state, instance, run = self.state, self.state.timeline.instance, self.state.timeline.run
        danger, quiet = theme.current().danger, (note for note in instance.notes if note not in instance.warnings)
        warnings = "".join(f"<p><b>{coloured(html.escape(note), danger)}</b></p>" for note in instance.warnings)
        # A single note is the instance's story, which is told before the run.
        notes = "".join(f"<p>{muted(html.escape(note))}</p>" for note in quiet) * (len(instance.notes) > 1)
        if not state.best:
            hint = muted("The chosen sites, their loads and the worst-served clients appear here.")
            return f"{warnings}<p>{hint}</p>{notes}"
        at_end = state.cursor == len(state.timeline) - 1
        heading = (
            html.escape(f"{verdict(run)} {personal(run)}".rstrip()) if run and at_end else "The best set at this step"
        )
        if self._service[0] != (key := (instance, state.best, theme.current())):
            rows = "".join(map(_service_line, service_lines(instance, state.best)))
            self._service = key, rows
        heading += (
            "".join(f"<br>{html.escape(line)}" for line in fault_lines(state.timeline))
            if state.timeline.fault and at_end
            else ""
        )
        sites = html.escape(", ".join(instance.site_labels(state.best)))
        chosen = f'<p style="color: {theme.current().best}"><b>Sites: {sites}</b></p>'
        chosen += "".join(f"<p>{line}</p>" for line in [spending(instance, state.best)] if line)
        return f"{warnings}<p><b>{heading}</b></p>{chosen}{self._service[1]}{notes}"


def _service_line(line: str) -> str:
    """An indented line of the report is a name, two spaces, and its figures."""
    if not line.startswith(" "):
        return f'<p style="margin: 6px 0 0 0">{html.escape(line)}</p>'
    name, _, figures = map(html.escape, line.strip().rpartition("  "))
    return f'<p style="margin: 0 0 0 10px">{name.strip()}: {muted(figures)}</p>'
