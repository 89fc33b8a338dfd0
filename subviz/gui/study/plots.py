"""A study's three plots."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from subviz.algorithms.catalog import CATALOG
from subviz.gui.kit import theme
from subviz.gui.kit.export import Figure
from subviz.gui.kit.marks import Key, draw_mark
from subviz.gui.kit.plot import Curve, Plot
from subviz.gui.kit.text import plain_tip
from subviz.gui.kit.widgets import choice
from subviz.gui.views.series import colour_of
from subviz.problem.errors import InputError
from subviz.readers.disk import PathLike
from subviz.study import curves
from subviz.study.design import Case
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
        keys = [Key(CATALOG[name].title, colour_of(name)) for name in found]
        if any(map(any, self._lower_bounds)):
            keys.append(Key("at least", colours.muted, "triangle"))
        instances = 100 if self._view is VIEWS["profile"] else len(findings.on_case)
        self.show_curves(
            [
                Curve(
                    np.array(curve.x),
                    np.array(curve.y),
                    colour_of(name),
                    stepped=not scaling,
                    name=CATALOG[name].title * scaling,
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
        self.tools.addItems(["All instances", *dict.fromkeys(map(_family, self._findings.study.cases))])

    def _chosen_findings(self) -> Findings:
        if self.tools.currentIndex() < 1:
            return self._findings
        study, family = self._findings.study, self.tools.currentText()
        return Findings(study, (each for each in self._findings.results if _family(study.cases[each.case]) == family))


def study_figure(folder: PathLike, view: str) -> Figure:
    """One of `VIEWS`, for the study in a folder."""
    findings = Findings.read(Folder(folder))
    if not VIEWS[view].curves(findings):
        lacking = "results yet. Resume it" if findings.exact else "exact algorithm. Draw the view scaling"
        raise InputError(f"{folder}: For this view, the study has no {lacking}.")
    return Figure(StudyPlot(view, findings), VIEWS[view].title)


def _family(case: Case) -> str:
    return f"{case.kind.upper()}, k={case.k}"
