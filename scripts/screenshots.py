"""Remake the pictures in resources/screenshots from the real window. It needs a display, such as xvfb-run's."""

import math
import os
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySide6.QtCore import QSize

import subviz
from subviz.algorithms.core.events import Pruned, Solved, Taken
from subviz.files.folders import example_path, user_folder
from subviz.files.templates import template
from subviz.gui.app.application import start_qt
from subviz.gui.app.window import MainWindow
from subviz.gui.explore.animation import frame_of, write_gif
from subviz.gui.kit.export import Figure

FOLDER = Path(__file__).resolve().parents[1] / "resources" / "screenshots"


def wait(until=lambda: True):
    soonest = time.monotonic() + 0.3
    while time.monotonic() < soonest or not until():
        start_qt().processEvents()
        time.sleep(0.005)


def shoot(window, name):
    wait(lambda: not window.busy)
    window.grab().save(str(FOLDER / f"{name}.png"))


def run(window, example, algorithm):
    window.workspace.set_instance(subviz.load(example_path(example)))
    window.explore.algorithm_panel.choose(algorithm)
    window.explore.player.set_speed(math.inf)
    window.explore.begin()
    wait(lambda: window.explore.player.worker is None and not window.busy)
    window.explore.player.set_speed(None)
    window.explore.board.bring_forward("steps")
    return window.explore.player.timeline


def compare(window, example):
    window.workspace.set_instance(subviz.load(example_path(example)))
    window.pages.setCurrentWidget(window.pages.compare)
    window.pages.compare.start_or_stop()
    wait(lambda: window.pages.compare.go.text() == "Compare" and not window.busy)
    return window.pages.compare


def film_cg_beside_icg(window):
    tab, frames = compare(window, "paper-loc-30-5"), []
    shoot(window, "compare")
    tab.cards[0].show_page(tab.race)
    for rounds in [*range(1, 13), 14, 17, 21, 30, 45, 70, 100, 126]:
        while tab.race.lanes[0].view.state.stamp.bip_solves < rounds:
            tab.race.forward.click()
        wait(lambda: not window.busy)
        frames.append(frame_of(Figure(tab.race, size=QSize(1000, 440)).image(1.25)))
    write_gif(frames, FOLDER / "landscape.gif")


def steer(window):
    player = window.explore.player
    run(window, "dozen", "cg")
    window.explore.begin(steered=True)
    for _ in range(3):
        wait(lambda: player.offer)
        player.answer(None)
    wait(lambda: player.offer)
    wait(lambda: not window.workspace.landscape_worker.busy)
    window.grab().save(str(FOLDER / "steer.png"))
    player.stop()
    wait(lambda: not window.busy)
    window.explore.clear()


def refute(window):
    (path := user_folder() / "mine.py").write_text(template("bound").replace("[:picks]", "[1 : picks + 1]"), "utf-8")
    window.workspace.methods.add(path)
    wait(lambda: not window.busy)
    run(window, "libraries", "mine.py:largest_gains")
    shoot(window, "refuted")


def plan(window):
    """Made-up towns."""
    random, stems = (
        np.random.default_rng(4),
        ["Ash", "Birch", "Cedar", "Elm", "Fern", "Hazel", "Ivy", "Lark", "Moor", "Oak", "Reed", "Thorn"],
    )
    rows = [
        f"{stem}{ending},{random.normal(52.5, 0.6):.4f},{random.normal(-1.5, 1.1):.4f},{random.lognormal(9.5, 1):.0f}"
        for ending in ("ford", "ton", "by", "wick", "field")
        for stem in stems
    ]
    (path := user_folder() / "towns.csv").write_text("\n".join(["town,latitude,longitude,people", *rows]))
    window.workspace.set_instance(subviz.load(path, k=5, weight_column="people"))
    window.pages.plan.sites.mark_today((0, 3, 13, 26, 39))
    window.pages.setCurrentWidget(window.pages.plan)
    shoot(window, "plan")


def main(window):
    board, player = window.explore.board, window.explore.player
    timeline = run(window, "dozen", "cg")
    player.seek(timeline.moments(Solved)[2])
    board.bring_forward("inspector")
    shoot(window, "landscape")

    timeline = run(window, "libraries", "bb-icg+")
    player.seek(timeline.moments(Pruned)[-3])
    shoot(window, "explore")

    window.appearance.set_mode("dark")
    timeline = run(window, "dozen", "astar-dom")
    player.seek(timeline.moments(Taken)[6])
    shoot(window, "astar-dark")

    window.appearance.set_mode("light")
    steer(window)
    plan(window)
    film_cg_beside_icg(window)
    window.pages.setCurrentWidget(window.explore)
    refute(window)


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
