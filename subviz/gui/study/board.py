"""The tables and plots of one study."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from subviz.gui.kit.card import Card
from subviz.gui.kit.widgets import choice, column, label, splitter, switch
from subviz.gui.study.plots import VIEWS, StudyPlot
from subviz.gui.study.tables import MeansPage, RunsPage
from subviz.study.findings import Findings
from subviz.study.ranking import ranking
from subviz.study.tables import Published, Style, tables

_PAGES = {"seconds": "Time", "nodes": "Nodes", "shortfall": "Shortfall"}


class Board(QWidget):
    chosen = Signal(object)
    """The `Result` that the user wants to explore."""
    restyled = Signal()

    def __init__(self, findings: Findings) -> None:
        super().__init__()
        self.means = {measure: MeansPage(title, findings) for measure, title in _PAGES.items()}
        self.runs = RunsPage(findings)
        self.plots = {view: StudyPlot(view, findings) for view in VIEWS}
        self.runs.chosen.connect(self.chosen)
        for page in self.means.values():
            page.chosen.connect(self.chosen)
        sheets = Card({**{_PAGES[measure]: page for measure, page in self.means.items()}, "Runs": self.runs})
        self.mean = choice("The kind of mean", ["Mean", "Shifted geometric mean"], self.restyled.emit)
        self.spread = switch("Spread", "The least and the largest figure beside each mean", self.restyled.emit)
        for part in (self.mean, self.spread):
            sheets.header.addWidget(part)
        left, right = (
            Card({VIEWS[view].title: self.plots[view] for view in views})
            for views in (("profile", "solved"), ("scaling",))
        )
        plots = splitter("study plots", Qt.Orientation.Horizontal, (left, 10), (right, 10))
        self.why = label(wrap=True)
        self.why.setContentsMargins(6, 0, 6, 2)
        sheets.layout().addWidget(self.why)  # type: ignore[union-attr]
        self.setLayout(column(splitter("study", Qt.Orientation.Vertical, (sheets, 62), (plots, 38))))

    @property
    def style_of_means(self) -> Style:
        return Style(1.0 if self.mean.currentIndex() else None, self.spread.isChecked())

    def show_findings(self, findings: Findings, published: Published | None) -> None:
        found = {table.measure: table for table in tables(findings, published, self.style_of_means)}
        for measure, page in self.means.items():
            page.show_table(found.get(measure), findings)
        self.why.setText(ranking(findings))
        self.why.setVisible(bool(self.why.text()))
        self.runs.show_findings(findings)
        for plot in self.plots.values():
            plot.show_findings(findings)
