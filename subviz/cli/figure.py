"""Draw a saved run, overlay several, or plot a study."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from subviz.files.store import load_run
from subviz.files.writing import check_writable
from subviz.problem.errors import InputError

_RUN_VIEWS = ("bounds", "landscape", "tree", "pool", "instance")
_STUDY_VIEWS = ("profile", "solved", "scaling")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("sources", metavar="RUN.json", nargs="+", help="saved runs, or one study's folder")
    parser.add_argument(
        "--view", choices=_RUN_VIEWS + _STUDY_VIEWS, help="default: bounds for runs, and profile for a study"
    )
    parser.add_argument("--step", metavar="N", type=int, help="of one run: 0 is its start (default: its end)")
    parser.add_argument("--title", metavar="TEXT", help="in place of the usual one; an empty text gives none")
    parser.add_argument(
        "--size", metavar=("W", "H"), type=int, nargs=2, help="in points of a screen (default: 640 400)"
    )
    parser.add_argument("-o", dest="output", metavar="FILE.png|svg|pdf", required=True)


def run(given: Namespace) -> int:
    from subviz.gui.app.startup import draw_figure, draw_study

    check_writable(given.output)
    first, *others = map(Path, given.sources)
    if not others and (first.is_dir() or first.name == "study.json"):
        if given.step is not None:
            raise InputError("A study has no steps. Leave --step out.")
        figure = draw_study(first, _view(given.view, _STUDY_VIEWS, "A study"))
    else:
        view = _view(given.view, _RUN_VIEWS, "A run")
        figure = draw_figure([load_run(path) for path in given.sources], view, given.step)
    figure.changed(given.title, given.size).save(given.output)
    print(f"Wrote {given.output}")
    return 0


def _view(asked: str | None, views: tuple[str, ...], subject: str) -> str:
    if asked and asked not in views:
        raise InputError(f"{subject} has no view '{asked}'. Choose from {', '.join(views)}.")
    return asked or views[0]
