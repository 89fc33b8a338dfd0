"""One finding in the tab: its controls, its plot, and its sentences and tables."""

from PySide6.QtCore import QSize, QUrl, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QLayout, QWidget

from subviz.gui.kit import theme
from subviz.gui.kit.page import Page, muted
from subviz.gui.kit.widgets import column
from subviz.gui.plan.charts import PlanChart
from subviz.planning.findings import Finding
from subviz.planning.report import sentences_html, sheet_html
from subviz.planning.solver import Choice


class FindingPage(Page):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.finding, self.hint = Finding("", []), ""
        self.shown: Choice | None = None
        self.anchorClicked.connect(self._follow)

    def content(self) -> str:
        colours = theme.current()
        if not self.finding.sentences:
            return f"<p>{muted(self.hint)}</p>"
        style = (
            f"a {{ color: {colours.text}; text-decoration: none; }}"
            f"th {{ color: {colours.muted}; font-weight: normal; }}"
            "td.right { white-space: nowrap; } td.left { padding-left: 10px; }"
            "td.caption { padding-top: 10px; font-weight: 600; }"
        )
        tint = theme.blend(colours.accent, 0.18)
        sheets = (sheet_html(sheet, f"{place}.", self.shown, tint) for place, sheet in enumerate(self.finding.sheets))
        tables = "".join(sheets).replace('width="100%"', 'width="99%"')  # At 100, Qt shows a needless scroll bar.
        return f"<style>{style}</style>{sentences_html(self.finding)}{tables}"

    def _follow(self, address: QUrl) -> None:
        sheet, row = map(int, address.toString().split("."))
        self.chosen.emit(self.finding.sheets[sheet].choices[row])


class Pane(QWidget):
    def __init__(self, controls: QLayout, chart: PlanChart | None = None) -> None:
        super().__init__()
        self.page, self.chart = FindingPage(), chart
        layout = column(controls, *filter(None, [chart]), self.page, margin=2)
        layout.setStretch(layout.count() - 1, 11)
        if chart:
            layout.setStretch(1, 9)
            chart.setMinimumHeight(130)
        self.setLayout(layout)

    def show_finding(self, finding: Finding, shown: Choice | None, hint: str) -> None:
        self.page.finding, self.page.shown, self.page.hint = finding, shown, hint
        self.page.refill()

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        """Its plot, or else its text."""
        if self.chart and not self.chart.isHidden():
            self.chart.paint_figure(painter, size)
        else:
            self.page.paint_figure(painter, size)

    def restyle(self) -> None:
        if self.chart:
            self.chart.restyle()
