"""The ways into Qt, each of which first makes sure that Qt can start."""

import os
import sys
import threading
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from subviz.gui.app.system_libraries import debian_packages, missing_libraries
from subviz.planning.outcome import Plan
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.readers.disk import PathLike
from subviz.runs.run import Run
from subviz.runs.timeline import Timeline
from subviz.teaching.course import Course

if TYPE_CHECKING:
    from subviz.gui.kit.export import Figure


def show(what: Instance | Run) -> None:
    """Open the window on an instance or a run, and return once it is closed."""
    if not isinstance(what, Instance | Run):
        raise InputError("show() takes an Instance or a Run. For a file, use show(load(path)).")
    if threading.current_thread() is not threading.main_thread():
        raise InputError("A window needs the main thread. Call show() from there.")
    open_window([], what)


def open_window(files: Sequence[str], content: Instance | Run | None = None) -> int:
    if sys.platform == "linux":
        platform = os.environ.get("QT_QPA_PLATFORM", "")
        if not (platform or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
            raise InputError(
                "There is no display for the window: DISPLAY and WAYLAND_DISPLAY are both unset. Start subviz "
                "from a desktop or through ssh -X, or use subviz solve, which needs none."
            )
        _check_libraries(platform.startswith("xcb") or not (platform or os.environ.get("WAYLAND_DISPLAY")))

    from subviz.gui.app.application import run_window

    return run_window(files, content)


def draw_figure(runs: Sequence[Run], view: str, step: int | None) -> "Figure":
    start_without_display()

    from subviz.gui.app.figures import figure_of

    return figure_of(runs, view, step)


def draw_study(folder: PathLike, view: str) -> "Figure":
    start_without_display()

    from subviz.gui.study import study_figure

    return study_figure(folder, view)


def paint_page(what: Run | Course, progress: Callable[[float], object]) -> bytes:
    start_without_display()

    from subviz.gui.explore.web_page import page_of_course, page_of_run

    writer = page_of_run(Timeline.of(what)) if isinstance(what, Run) else page_of_course(what)
    try:
        while True:
            progress(next(writer))
    except StopIteration as end:
        return bytes(end.value)


def paint_report(plan: Plan, suffix: str) -> bytes:
    """After `start_without_display`."""
    from subviz.gui.plan import printing

    return printing.paint_report(plan, suffix)


def start_without_display() -> None:
    _check_libraries(for_display=False)
    if sys.platform == "linux":  # Elsewhere the usual platform always starts, and knows the fonts.
        os.environ["QT_QPA_PLATFORM"] = "offscreen"

    from subviz.gui.app.application import start_qt
    from subviz.gui.kit import theme

    start_qt()
    theme.apply("light")


def _check_libraries(for_display: bool) -> None:
    if missing := missing_libraries(for_display):
        raise InputError(
            f"Qt needs system libraries that are missing: {', '.join(missing)}. On Debian or Ubuntu, run: "
            f"sudo apt-get install {' '.join(debian_packages(missing))}"
        )
