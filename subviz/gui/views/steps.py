"""The pseudo-code with the current line marked, and below it what this step did and why."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QTextBrowser, QWidget

from subviz.algorithms.core.listing import Listing
from subviz.explaining.narration import sentence
from subviz.gui.kit import theme
from subviz.gui.kit.page import on_paper
from subviz.gui.kit.text import plain_tip, typeset
from subviz.gui.kit.widgets import column, label
from subviz.gui.views.base import StateView
from subviz.runs.state import State

GLOSSARY = """\
f(S): the value of a set of sites S
f({i} | S): what site i adds to S
S*: the best set so far
L: the nodes that wait for their turn
S⁰, S¹: the sites that a node rules out, and in
Q: the sets that greedy and the BIPs gave
Q⁺: these and the drawn ones; each is a constraint
BIP: the integer program over those constraints
z: its optimum, which no set can beat
yᵢ: 1 if site i is chosen, and else 0
Ceiling: the least upper bound on a set's value so far
A bar over f or z marks a node's upper bound
S♮: a set whose constraint holds z down
λ: how many sets SUB-ICG draws at a time
pᵢ: how common site i is in the sets of Q
h (mod): the sum of the largest gains that still fit
h (dom): greedy's gain, divided by 1 − β
β: the share of the best gain that greedy may have missed
LS: local search, by exchanging one site at a time
Slack: how far a constraint is from holding z down
Gap: how much better than S* a set could still be
Oracle call: one value or gain of f that was computed"""


class StepsView(StateView, QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._shown: object = None
        self.code = QTextBrowser()
        self.code.setAccessibleName("Pseudo-code")
        self.code.setToolTip(plain_tip(GLOSSARY))
        self.code.document().setDocumentMargin(2)
        self.sentence = label(wrap=True, rich=True)
        self.sentence.setAccessibleName("What this step did")
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setLayout(column(self.code, self.sentence, spacing=4))
        theme.changed.connect(self.redraw)

    def content(self) -> str:
        return f"{listing_html(self.state)}<p>{typeset(sentence(self.state))}</p>"

    def figure_height(self, width: int) -> int:
        return round(on_paper(self.content(), self.font(), width).size().height())

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        on_paper(self.content(), self.font(), size.width()).drawContents(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._shown = None
        self.redraw()

    def redraw(self) -> None:
        colours, listing, event = theme.current(), self.state.timeline.algorithm.listing, self.state.event
        step = self.selected.step or (event.step if event else "")
        self.sentence.setText(
            typeset(sentence(self.state) + " The marked step is now yours." * bool(self.selected.step))
        )
        shown = (listing, step, colours, self.font().pointSizeF(), aside := _aside(self.state))
        if not isinstance(self._shown, tuple) or self._shown[2] != colours:
            tint = theme.blend(colours.current, 0.14)
            self.sentence.setStyleSheet(f"QLabel {{ background: {tint}; border-radius: 4px; padding: 5px; }}")
        # Four lines hold most sentences, so the code above seldom jumps from step to step.
        self.sentence.setMinimumHeight(4 * self.fontMetrics().lineSpacing() + 14)
        self.sentence.setMinimumHeight(self.sentence.heightForWidth(self.width()))
        if shown == self._shown:
            return
        self._shown, bar = shown, self.code.verticalScrollBar()
        position = bar.value()
        self.code.setHtml(aside + _listing_html(listing, listing.path(step)))
        # With room to scroll without end, going to the marked line tells how far down it is.
        most, page = bar.maximum(), self.code.viewport().height()
        bar.setMaximum(1 << 20)
        self.code.scrollToAnchor("current")
        line = bar.value()
        bar.setMaximum(most)
        # The top if the line is in sight from there, else where it was, and only else a new place.
        reach = page - 3 * self.fontMetrics().lineSpacing()
        bar.setValue(next((top for top in (0, position) if top <= line <= top + reach), line - page // 4))


def listing_html(state: State) -> str:
    listing = state.timeline.algorithm.listing
    return _aside(state) + _listing_html(listing, listing.path(state.event.step) if state.event else [])


def _aside(state: State) -> str:
    """How to read the listing on costs, and under a budget or quotas."""
    instance, notes = state.timeline.instance, []
    if instance.data.minimizing:
        notes.append("f is the saving against each client's dearest site, so a larger f is a smaller cost.")
    if not instance.allowed.exact:
        notes.append("With a budget, k is the most sites that fit, and a site's gain counts for each unit of its cost.")
    elif instance.allowed.ruled:
        notes.append("Only sites that the quotas leave room for are added.")
    return f'<p style="color: {theme.current().muted}">{typeset(" ".join(notes))}</p>' * bool(notes)


def _listing_html(listing: Listing, path: list[tuple[Listing, str]]) -> str:
    """The listing that the current line calls opens beneath that line."""
    colours, (here, *deeper) = theme.current(), path or [(listing, "")]
    rows = [f'<tr><td colspan="2"><b>{typeset(listing.heading)}</b></td></tr>']
    for step, text in listing.lines.items():
        active = step == here[1]
        shade = f' bgcolor="{theme.blend(colours.current, 0.1 if deeper else 0.3)}"' if active else ""
        anchor = '<a name="current"></a>' if active and not deeper else ""
        name = "In" if step == "0" else step + "′" * (step in listing.primed)
        rows.append(
            f'<tr{shade}><td width="20" style="color: {colours.muted}">{anchor}{name}</td><td>{typeset(text)}</td></tr>'
        )
        if active and deeper:
            rows.append(f"<tr><td{shade}></td><td>{_listing_html(deeper[0][0], deeper)}</td></tr>")
    return f'<table width="100%" cellspacing="0" cellpadding="2">{"".join(rows)}</table>'
