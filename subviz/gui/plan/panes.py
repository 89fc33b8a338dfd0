"""One finding in the tab: its controls, its plot, and its sentences and tables."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, QSize, Qt, QUrl, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QTextOption
from PySide6.QtWidgets import QLayout, QWidget

from subviz.gui.kit import theme
from subviz.gui.kit.page import Page, muted
from subviz.gui.kit.widgets import column
from subviz.gui.plan.charts import PlanChart
from subviz.planning.findings import Finding, Sheet
from subviz.planning.outcome import Plan
from subviz.planning.report import sentences_html, sheet_html

_PADDING = 4


class FindingPage(Page):
    chosen = Signal(object)
    """The row."""

    def __init__(self) -> None:
        super().__init__()
        self.findings: Sequence[Finding] = ()
        self.hint = ""
        self.plan: Plan | None = None
        self.setWordWrapMode(QTextOption.WrapMode.WordWrap)
        self.anchorClicked.connect(self._follow)

    @property
    def sheets(self) -> list[Sheet]:
        return [sheet for finding in self.findings for sheet in finding.sheets]

    def content(self) -> str:
        colours = theme.current()
        if not (self.findings and self.plan):
            return f"<p>{muted(self.hint)}</p>"
        style = (
            f"a {{ color: {colours.text}; text-decoration: none; }}"
            f"th {{ color: {colours.muted}; font-weight: normal; }}"
            "td.right { white-space: nowrap; } .later { padding-left: 8px; }"
            ".caption { margin-top: 12px; margin-bottom: 0; font-weight: 600; }"
        )
        tint, parts, place = theme.blend(colours.accent, 0.18), list[str](), 0
        for finding in self.findings:
            parts += [f'<p class="caption">{finding.title}</p>'] * bool(parts) + [sentences_html(finding)]
            for sheet in finding.sheets:  # At 100 %, Qt shows a needless scroll bar.
                parts.append(sheet_html(sheet, self.plan, f"{place}.", tint).replace('width="100%"', 'width="99%"'))
                place += 1
        return f"<style>{style}</style>{''.join(parts)}"

    def link_at(self, point: QPoint) -> str:
        """That of the row of a table, wherever in it the point lies."""
        cursor = self.cursorForPosition(point)
        if not (table := cursor.currentTable()):
            return ""
        cells = [table.cellAt(table.cellAt(cursor).row(), place) for place in range(table.columns())]
        top = min(self.cursorRect(cell.firstCursorPosition()).top() for cell in cells)
        bottom = max(self.cursorRect(cell.lastCursorPosition()).bottom() for cell in cells)
        return cells[0].lastCursorPosition().charFormat().anchorHref() * (
            top - _PADDING <= point.y() <= bottom + _PADDING
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        shape = (
            Qt.CursorShape.PointingHandCursor
            if self.link_at(event.position().toPoint())
            else Qt.CursorShape.ArrowCursor
        )
        self.viewport().setCursor(shape)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        link = self.link_at(event.position().toPoint()) * (not self.anchorAt(event.position().toPoint()))
        super().mouseReleaseEvent(event)
        if link and event.button() == Qt.MouseButton.LeftButton and not self.textCursor().hasSelection():
            self._follow(QUrl(link))

    def _follow(self, address: QUrl) -> None:
        sheet, row = map(int, address.toString().split("."))
        self.chosen.emit(self.sheets[sheet].sets[row])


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

    def show_findings(self, findings: Sequence[Finding], plan: Plan | None, hint: str) -> None:
        page = self.page
        page.findings, page.hint, page.plan = [each for each in findings if each.sentences], hint, plan
        page.refill()

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        """Its plot, or else its text."""
        if self.chart and not self.chart.isHidden():
            self.chart.paint_figure(painter, size)
        else:
            self.page.paint_figure(painter, size)

    def restyle(self) -> None:
        if self.chart:
            self.chart.restyle()
