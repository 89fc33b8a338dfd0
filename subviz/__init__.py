"""Exact submodular maximization, step by step. These names are the whole public API."""

from subviz.algorithms.own.search import Search
from subviz.explaining.results import summary_html
from subviz.files.store import load, load_run
from subviz.gui.app.notebook import replay
from subviz.gui.app.startup import show
from subviz.planning import load_plan, plan, save
from subviz.problem.errors import InputError
from subviz.problem.generators import generate
from subviz.problem.instance import Instance
from subviz.runs.run import Run
from subviz.runs.solving import evaluate, solve

# A notebook shows a run in words, and the package `runs` has none.
Run._repr_html_ = summary_html  # type: ignore[attr-defined]

__all__ = [
    "InputError",
    "Instance",
    "Run",
    "Search",
    "evaluate",
    "generate",
    "load",
    "load_plan",
    "load_run",
    "plan",
    "replay",
    "save",
    "show",
    "solve",
]
