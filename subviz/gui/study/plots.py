"""A study's three plots."""

import math
from collections.abc import Callable
from itertools import cycle
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from subviz.gui.kit import theme
from subviz.gui.kit.canvas import draw_text
from subviz.gui.kit.export import FIGURE_SIZE, Figure
from subviz.gui.kit.marks import Key, Shape, draw_mark
from subviz.gui.kit.plot import Curve, Plot
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import choice
from subviz.gui.views.series import colours_of
from subviz.problem.errors import InputError
from subviz.readers.disk import PathLike
from subviz.study import curves
from subviz.study.design import Case, Study
from subviz.study.findings import Findings
from subviz.study.folder import Folder


class View(NamedTuple):
    title: str
    axes: tuple[str, str]
    explanation: str
    curves: Callable[[Findings], dict[str, curves.Curve]]


VIEWS = {
    "profile": View(
        "Performance profile",
        ("Time, as a multiple of the fastest", "Instances solved, %"),
        "The share of the instances that each exact algorithm solves within a multiple of the fastest one's "
        "time. Higher is better.",
        curves.profile,
    ),
    "solved": View(
        "Solved over time",
        ("Seconds for each instance", "Instances solved"),
        "How many instances each exact algorithm solves, given this long for each. Higher is better.",
        curves.solved,
    ),
    "scaling": View(
        "Time against n",
        ("Sites, n", "Mean seconds"),
        "The mean time for each number of sites. An unsolved run counts as the time limit. Lower is better.",
        curves.scaling,
    ),
}
_MARKS: tuple[Shape, ...] = ("disc", "square", "diamond", "wedge", "ring", "frame", "cross", "star")
"""They tell the curves apart where there is no colour."""


class StudyPlot(Plot):
    def __init__(self, view: str, findings: Findings) -> None:
        super().__init__()
        self._view, self._findings = VIEWS[view], findings
        self._lower_bounds: list[tuple[bool, ...]] = []
        self.tools = choice("The instances to plot", (), self.fit)
        self.tools.setSizeAdjustPolicy(self.tools.SizeAdjustPolicy.AdjustToContents)
        self.setToolTip(plain_tip(self._view.explanation))
        self._list_families()

    def show_findings(self, findings: Findings) -> None:
        before, self._findings = self._findings, findings
        if findings.study == before.study:
            self.redraw()
        else:
            self._list_families()

    def redraw(self) -> None:
        findings, colours = self._chosen_findings(), theme.current()
        found, scaling = self._view.curves(findings), self._view is VIEWS["scaling"]
        self._lower_bounds = [curve.lower_bounds for curve in found.values()]
        titles = self._findings.titles
        study = self._findings.study
        drawn = [study.settings(name).entry if name in study.algorithms else name for name in titles]
        looks = dict(zip(titles, zip(colours_of(drawn), cycle(_MARKS)), strict=True))
        keys = [Key(titles[name], *looks[name]) for name in found]
        if any(map(any, self._lower_bounds)):
            keys.append(Key("at least", colours.muted, "triangle"))
        instances = 100 if self._view is VIEWS["profile"] else len(findings.on_case)
        self.show_curves(
            [
                Curve(
                    np.array(curve.x),
                    np.array(curve.y),
                    looks[name][0],
                    dashed=list(titles).index(name) >= len(_MARKS),
                    stepped=not scaling,
                    name=titles[name] * scaling,
                    mark=looks[name][1],
                )
                for name, curve in found.items()
            ],
            keys,
            self._view.axes,
            log_x=not scaling,
            log_y=scaling,
            y_range=None if scaling else (0, instances),
            message=self._view.explanation,
        )

    def paint_in_front(self, painter: QPainter) -> None:
        for curve, lower_bounds in zip(self.curves, self._lower_bounds, strict=True):
            x, y = self.to_pixels(curve.x, curve.y)
            for point in np.flatnonzero(lower_bounds):
                draw_mark(painter, "triangle", curve.colour, QPointF(x[point], y[point]), 5)

    def _list_families(self) -> None:
        """Filling the list draws the plot afresh."""
        self.tools.clear()
        kinds, classes = (_families(self._findings.study, by_k) for by_k in (False, True))
        self.tools.addItems(
            classes if self._view is VIEWS["scaling"] else kinds + classes * (len(classes) > len(kinds))
        )

    def _chosen_findings(self) -> Findings:
        findings, family = self._findings, self.tools.currentText()
        within = {
            place
            for place, case in enumerate(findings.study.cases)
            if family in (_family(case, False), _family(case, True))
        }
        own = (each for each in findings.results[: findings.done] if each.case in within)
        return Findings(findings.study, own, [each for each in findings.others if each.case in within])


class _Facets(QWidget):
    """A plot for each family of instances, since their times have nothing to do with each other."""

    def __init__(self, view: str, findings: Findings) -> None:
        super().__init__()
        self.plots = {family: StudyPlot(view, findings) for family in _families(findings.study, view == "scaling")}
        for family, plot in self.plots.items():
            plot.tools.setCurrentText(family)

    def paint_figure(self, painter: QPainter, size: QSize) -> None:
        across = math.ceil(len(self.plots) ** 0.5)
        cell = QSize(size.width() // across, size.height() // math.ceil(len(self.plots) / across))
        line = self.fontMetrics().height()
        for place, (family, plot) in enumerate(self.plots.items()):
            painter.save()
            painter.translate(place % across * cell.width(), place // across * cell.height())
            painter.setFont(self.font())
            draw_text(painter, QRectF(0, 0, cell.width(), line), family, theme.current().text)
            painter.translate(0, line)
            plot.paint_figure(painter, cell - QSize(0, line))
            painter.restore()


def study_figure(folder: PathLike, view: str) -> Figure:
    """One of `VIEWS`, for the study in a folder."""
    findings = Findings.read(Folder(folder))
    if not VIEWS[view].curves(findings):
        lacking = "results yet. Resume it" if findings.exact else "exact algorithm. Draw the view scaling"
        raise InputError(f"{folder}: For this view, the study has no {lacking}.")
    facets = _Facets(view, findings)
    rows = math.ceil(len(facets.plots) / math.ceil(len(facets.plots) ** 0.5))
    return Figure(facets, VIEWS[view].title, QSize(FIGURE_SIZE.width(), max(FIGURE_SIZE.height(), 280 * rows)))


def _families(study: Study, by_k: bool) -> list[str]:
    return list(dict.fromkeys(_family(case, by_k) for case in study.cases))


def _family(case: Case, by_k: bool) -> str:
    return (case.label or case.family) + f", k={case.k}" * (by_k and (case.budget is None or case.k < case.n))
