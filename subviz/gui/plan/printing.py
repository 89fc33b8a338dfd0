"""A plan's report with its pictures: one web page, or a PDF."""

from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSize, QSizeF, QUrl
from PySide6.QtGui import QFont, QPageLayout, QPageSize, QPdfWriter, QTextDocument
from PySide6.QtWidgets import QApplication

from subviz.explaining.numbers import counted
from subviz.gui.kit import theme
from subviz.gui.kit.export import Figure
from subviz.gui.kit.inline_svg import OWN, inline_svg
from subviz.gui.plan.charts import SharesChart, SizesChart
from subviz.gui.plan.maps import PlanMap
from subviz.planning import findings, report
from subviz.planning.outcome import Plan
from subviz.planning.service import reach_of
from subviz.problem.legible import legible
from subviz.problem.types import Floats2

_MAP, _CHART = QSize(720, 520), QSize(720, 260)
_PRINT_STYLE = """
h2 { color: #0b63b6; margin-top: 18px; } td.caption { padding-top: 12px; border: none; font-weight: 600; }
.answer { font-size: large; font-weight: 600; } .warning { color: #c2410c; font-weight: 600; }
table { border-collapse: collapse; } th { color: #667085; font-weight: normal; border-bottom: 1px solid #98a2b3; }
td { border-bottom: 1px solid #e9ecf0; } td.right { white-space: nowrap; }
"""


def paint_report(plan: Plan, suffix: str, outlines: Sequence[Floats2] = ()) -> bytes:
    with theme.on_paper():
        figures = _figures(plan, outlines)
        if suffix.lower() == ".pdf":
            return _pdf(plan, figures)
        svgs = {
            name: "".join(inline_svg(figure)).replace(OWN, f"f{place}")
            for place, (name, figure) in enumerate(figures.items())
        }
    return report.as_page(plan, svgs)


def _figures(plan: Plan, outlines: Sequence[Floats2]) -> dict[str, Figure]:
    instance, answer, today, site = plan.instance, plan.answer, plan.brief.baseline, plan.instance.data.words.site
    scale = min(max(len(answer.chosen) / 40, 1), 4) ** 0.5  # Many names need a larger sheet.
    title = f"{instance.title}: the plan's {counted(len(answer.chosen), site)}"
    figures = {
        report.MAP: Figure(PlanMap(instance).show_set(instance, answer.chosen, today, outlines), title, _MAP * scale)
    }
    if today and instance.places:
        before = PlanMap(instance, "Today's").show_set(instance, today, (), outlines)
        figures[findings.TODAY] = Figure(before, f"Today's {counted(len(today), site)}", _MAP * scale)
    for name, kind, wanted in (
        (findings.sizes_title(instance), SizesChart, len(plan.sizes) > 1),
        (findings.SERVICE, SharesChart, reach_of(instance) is not None),
    ):
        if wanted:
            (chart := kind()).show_plan(plan, answer, plan.brief.within)
            figures[name] = Figure(chart, "", _CHART)
    return figures


def _pdf(plan: Plan, figures: dict[str, Figure]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(legible(plan.instance.title))
    writer.setPageLayout(
        QPageLayout(QPageSize(QPageSize.PageSizeId.A4), QPageLayout.Orientation.Portrait, QMarginsF(50, 45, 50, 50))
    )
    size = QSizeF(writer.pageLayout().paintRectPixels(round(QApplication.primaryScreen().logicalDotsPerInch())).size())
    document = QTextDocument(
        documentMargin=0, defaultFont=QFont(QApplication.font().families(), 9), defaultStyleSheet=_PRINT_STYLE
    )
    pictures = {}
    for place, (name, figure) in enumerate(figures.items()):
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(f"figure:{place}"), figure.image())
        height = size.width() * figure.size.height() / figure.size.width()
        pictures[name] = f'<p><img src="figure:{place}" width="{size.width():.0f}" height="{height:.0f}"></p>'
    document.setHtml(f'<body style="color: {theme.LIGHT.text}">{report.body(plan, pictures)}</body>')
    document.setPageSize(size)
    document.print_(writer)
    return bytes(buffer.data().data())
