"""The Study tab: many algorithms on many instances."""

from subviz.gui.study.plots import study_figure
from subviz.gui.study.tab import StudyTab

__all__ = ["StudyTab", "study_figure"]
