"""A plan's report with its pictures: one web page, or a PDF."""

import numpy as np
from PySide6.QtCore import QSize

from subviz.explaining.numbers import counted
from subviz.gui.kit import theme
from subviz.gui.kit.export import Figure
from subviz.gui.kit.inline_svg import OWN, inline_svg
from subviz.gui.plan.charts import SharesChart, SizesChart
from subviz.gui.plan.maps import PlanMap
from subviz.gui.plan.paging import as_pdf
from subviz.gui.views.map_layers import SiteColours
from subviz.planning import findings, report, summaries
from subviz.planning.outcome import Plan
from subviz.planning.service import reach_of

_WIDE, _NARROW, _CHART = 720, 360, 250
"""A sheet, a phone or half a sheet, and the height of a plot."""


def paint_report(plan: Plan, suffix: str, colours: SiteColours | None = None) -> bytes:
    with theme.on_paper():
        figures = _figures(plan, colours or SiteColours())
        if suffix.lower() == ".pdf":
            return as_pdf(plan, figures)
        return report.as_page(
            plan, {name: _markup(own, f"f{place}") for place, (name, own) in enumerate(figures.items())}
        )


def _markup(figures: list[Figure], prefix: str) -> str:
    """A wide picture is drawn a second time for a phone, where its type would be too small."""
    if len(figures) == 1:
        size = figures[0].size
        height = round(size.height() * (0.9 if size.height() <= _CHART else 0.7 if size.width() == _WIDE else 0.5))
        figures, kind = [*figures, figures[0]._replace(size=QSize(max(size.width() // 2, _NARROW), height))], "either"
    else:
        kind = "pair"
    svgs = ("".join(inline_svg(figure)).replace(OWN, f"{prefix}-{place}") for place, figure in enumerate(figures))
    return f'<div class="{kind}">{"".join(svgs)}</div>'


def _figures(plan: Plan, colours: SiteColours) -> dict[str, list[Figure]]:
    instance, today, limit = plan.instance, plan.brief.baseline, plan.limit
    colours.tell_apart(plan.shown.chosen, plan.pinned.shown.chosen if plan.pinned else today)

    def picture(of: Plan, name: str = "", *, todays: bool = False, marked: bool = True) -> Figure:
        chosen = today if todays else of.shown.chosen
        view = PlanMap(of.instance).show_set(
            of.instance, chosen, today * marked, plan.outlines, limit, colours, todays=todays
        )
        title = f"{name}: {counted(len(chosen), instance.words.site)}" * bool(name)
        return Figure(view, title, _size(plan, _NARROW if name else _WIDE))

    figures = {report.MAP: [picture(plan)]}
    if plan.pinned:
        figures[findings.BESIDE] = list(map(picture, (plan.pinned, plan), summaries.names(plan)))
    if today and instance.places and today != plan.shown.chosen:
        figures[findings.TODAY] = [
            picture(plan, "Today", todays=True, marked=False),
            picture(plan, "Plan", marked=False),
        ]
    for name, kind, wanted in (
        (findings.sizes_title(instance), SizesChart, len(plan.sizes) > 1),
        (findings.SERVICE, SharesChart, reach_of(instance) is not None),
    ):
        if wanted:
            (chart := kind()).show_plan(plan, plan.brief.limit)
            figures[name] = [Figure(chart, "", QSize(_WIDE, _CHART))]
    return figures


def _size(plan: Plan, width: int) -> QSize:
    """A map has the shape of its places. Many names need a larger sheet."""
    places, count = plan.instance.places, len(plan.shown.chosen)
    if places is None:
        return QSize(width, min(90 + 34 * count, 680))
    across, down = np.ptp(places.clients, axis=0)
    height = width * min(max(down / (across or 1), 0.5), 1.1) + (40 if width == _WIDE else 90)
    scale = min(max(count / (40 if width == _WIDE else 12), 1), 4) ** 0.5
    return QSize(round(width * scale), round(height * scale))
