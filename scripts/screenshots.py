"""Remake the pictures in resources/screenshots from the real window. It needs a display, such as xvfb-run's."""

import math
import os
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import subviz
from subviz.algorithms.events import Pruned, Taken
from subviz.files.folders import example_path
from subviz.gui.app.application import start_qt
from subviz.gui.app.window import MainWindow
from subviz.gui.explore.animation import Filming

FOLDER = Path(__file__).resolve().parents[1] / "resources" / "screenshots"


def wait(until=lambda: True):
    soonest = time.monotonic() + 0.3
    while time.monotonic() < soonest or not until():
        start_qt().processEvents()
        time.sleep(0.005)


def shoot(window, name):
    wait()
    window.grab().save(str(FOLDER / f"{name}.png"))


def run(window, example, algorithm):
    window.workspace.set_instance(subviz.load(example_path(example)))
    window.explore.algorithm_panel.choose(algorithm)
    window.explore.player.set_speed(math.inf)
    window.explore.begin()
    wait(lambda: window.explore.player.worker is None and not window.busy)
    window.explore.player.set_speed(None)
    window.explore.board.bring_forward(window.explore.board.steps)
    return window.explore.player.timeline


def main(window):
    board, player = window.explore.board, window.explore.player
    timeline = run(window, "clinics", "bb-icg+")
    board.bring_forward(board.instance)
    player.seek(timeline.moments(Pruned)[-5])
    shoot(window, "explore")
    Filming(board, player, lambda write: write(FOLDER / "replay.gif"))
    wait(lambda: not window.findChildren(Filming) or not window.findChild(Filming).isVisible())

    window.appearance.set_mode("dark")
    timeline = run(window, "dozen", "astar-dom")
    board.bring_forward(board.gains)
    player.seek(timeline.moments(Taken)[6])
    shoot(window, "astar-dark")

    window.appearance.set_mode("light")
    window.workspace.set_instance(subviz.load(example_path("paper-loc-45-8")))
    window.pages.setCurrentWidget(window.compare)
    window.compare.start_or_stop()
    wait(lambda: window.compare.go.text() == "Compare")
    shoot(window, "compare")


if __name__ == "__main__":
    with TemporaryDirectory() as home:
        os.environ["SUBVIZ_HOME"] = home
        FOLDER.mkdir(exist_ok=True)
        start_qt()
        shown = MainWindow()
        shown.resize(1280, 720)
        shown.show()
        try:
            main(shown)
        finally:
            shown.close()
