"""How the real window keeps up. It needs a display, such as that of xvfb-run."""

import math
import os
import random
import sys
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
from PySide6.QtCore import QEventLoop, QPointF, Qt, QTimer

import subviz
from benchmarks.measuring import DATA, row, timed
from subviz.algorithms.catalog import CATALOG
from subviz.gui.app.application import SWITCH_INTERVAL, Collector, start_qt
from subviz.gui.app.window import MainWindow
from subviz.runs.recording import DETAIL_EVENTS
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline

CASES = (("astar-mod", 45, 8), ("bb-icg+", 55, 8))
PROBE = 0.005


def spin(until):
    """Run the event loop until something holds. Return how late a 5 ms timer was, each time."""
    loop, delays, last = QEventLoop(), [], perf_counter()

    def probe():
        nonlocal last
        delays.append(perf_counter() - last - PROBE)
        last = perf_counter()
        if until():
            loop.quit()

    timer = QTimer(interval=round(1000 * PROBE), timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(probe)
    timer.start()
    loop.exec()
    return delays


def idle(seconds):
    end = perf_counter() + seconds
    spin(lambda: perf_counter() > end)


def begin(window, instance, algorithm):
    window.workspace.set_instance(instance)
    window.explore.algorithm_panel.choose(algorithm)
    window.explore.player.set_speed(math.inf)
    window.explore.begin(insist=True)
    window.explore.board.bring_forward("landscape")
    return window.explore.player


def watch(window, algorithm, n, k):
    instance, name = subviz.generate("loc", n, k, seed=1), f"{Settings(algorithm).label} on LOC ({n}, {k})"
    headless = Session(instance, Settings(algorithm)).execute().seconds
    player = begin(window, instance, algorithm)
    began, worker = perf_counter(), player.worker
    runs = [spin(lambda: worker.ended)]
    wall = perf_counter() - began
    runs[0] += spin(lambda: player.worker is None)
    for _ in range(2 * (algorithm == "bb-icg+")):  # Its run is short, so one says little.
        spin(lambda: not window.busy)
        begin(window, instance, algorithm)
        runs.append(spin(lambda: player.worker is None))
    figures = ", ".join(f"{1000 * np.percentile(delays, 99):.0f}" for delays in runs)
    figures += f" ms (the longest {1000 * max(map(max, runs)):.0f} ms)"
    row(f"{name}: event-loop delay, 99th percentile", "< 50 ms", figures)
    watched = player.timeline.run.seconds
    row(
        f"{name}: solver time while watched",
        "≤ 1.25×",
        f"{watched / headless:.2f}× ({watched:.1f} s and {headless:.1f} s); with the frames, {wall / headless:.2f}×",
    )
    spin(lambda: not window.busy)
    player, waits = begin(window, instance, algorithm), []
    worker = player.worker
    for _ in range(8):
        idle(headless / 25)
        waits.append(timed(lambda: (player.pause(), spin(lambda: worker.control.waiting)))[1])
        player.resume()
    idle(0.1)
    waits.append(timed(lambda: (player.stop(), spin(lambda: worker.ended)))[1])
    row(f"{name}: slowest of eight Pauses and a Stop", "< 0.2 s", f"{max(waits):.3f} s")
    spin(lambda: not window.busy and player.worker is None)


def browse(window):
    session = Session(subviz.generate("loc", 45, 8, seed=1), Settings("astar-mod"))
    session.control.pause_at = lambda _: len(session.recording.events) >= DETAIL_EVENTS and session.control.stop()
    timeline, player, chance = Timeline.of(session.execute()), window.explore.player, random.Random(0)
    window.explore.show_run(timeline)
    window.explore.board.bring_forward("steps")
    spin(lambda: not window.busy)
    seeks = [timed(lambda: (player.seek(chance.randrange(len(timeline))), window.repaint()))[1] for _ in range(100)]
    measure = f"Seek and redraw in {len(timeline):,} events and {timeline.tree.size:,} nodes, slowest of 100"
    row(measure, "< 0.1 s", f"{max(seeks):.3f} s (the median {np.median(seeks):.3f} s)")
    tree = window.explore.board.view("search").tree
    player.seek(int(timeline.tree.born[100_000]))
    tree.collapse.click()
    rates = []
    for arrangement in (0, 1):
        tree.arrangement.setCurrentIndex(arrangement)
        tree.repaint()
        frames = [
            timed(
                lambda frame=frame: (
                    tree.zoom_by(1.08 if frame < 100 else 1 / 1.08),
                    tree.pan(QPointF(7, 0)),
                    tree.repaint(),
                )
            )[1]
            for frame in range(200)
        ]
        rates.append(f"{1 / np.mean(frames):.0f} {tree.arrangement.currentText().lower()}")
    row("Pan and zoom 100,000 nodes, none collapsed, frames a second", "≥ 30", ", ".join(rates))
    window.workspace.set_instance(subviz.generate("cov-map", 2000, 40, m=10_000, probability=0.01))
    window.explore.show_run(Timeline.of(subviz.solve(window.workspace.instance, "greedy")))
    window.explore.board.bring_forward("instance")
    view = window.explore.board.view("instance").map
    frames = [timed(lambda: (view.zoom_by(1.02), view.repaint()))[1] for _ in range(100)]
    row("Zoom a map of 10,000 clients and 2,000 sites, frames a second", "≥ 60", f"{1 / np.mean(frames):.0f}")


def landscape(window):
    board, player, chance = window.explore.board, window.explore.player, random.Random(0)
    view, firsts, seeks = board.view("landscape"), [], []
    for seed, algorithm in enumerate(name for name, entry in CATALOG.items() if entry.exact):
        # Each has an instance of its own, so that none finds the true values there already.
        timeline = Timeline.of(subviz.solve(subviz.generate("loc", 30, 5, seed=seed + 1), algorithm))
        began = perf_counter()
        window.explore.show_run(timeline)
        board.bring_forward("landscape")
        spin(lambda: view.landscape_state() and view.landscape_state().state == player.state)
        window.repaint()
        firsts.append(perf_counter() - began)
        for cursor in chance.choices(range(len(timeline)), k=30):
            seeks.append(timed(lambda cursor=cursor: (player.seek(cursor), window.repaint()))[1])
    row("Landscape of a run on LOC (30, 5): first drawn at its end, slowest algorithm", "< 1 s", f"{max(firsts):.2f} s")
    figures = f"{max(seeks):.3f} s (the median {np.median(seeks):.3f} s)"
    row(f"Landscape on LOC (30, 5): seek and redraw, slowest of {len(seeks)}", "< 0.1 s", figures)


def city(window):
    instance = subviz.load(DATA / "records/usa13509.tsp", k=25, rounding="floor")
    window.workspace.set_instance(instance)
    window.explore.algorithm_panel.choose("lagrangian")
    window.explore.begin(insist=True)
    delays = spin(lambda: window.explore.player.worker is None and not window.busy)
    figures = f"{1000 * np.percentile(delays, 99):.0f} ms (the longest {1000 * max(delays):.0f} ms)"
    row("Lagrangian on usa13509 with k = 25: event-loop delay, 99th percentile", "< 50 ms", figures)


def main():
    with TemporaryDirectory() as home:
        os.environ["SUBVIZ_HOME"] = home
        application = start_qt()
        sys.setswitchinterval(SWITCH_INTERVAL)
        window = MainWindow()
        Collector(application, lambda: window.busy)
        window.resize(1280, 720)
        window.show()
        window.workspace.warm_up()
        try:
            for case in CASES:
                watch(window, *case)
            landscape(window)
            browse(window)
            if DATA.is_dir():
                city(window)
        finally:
            window.close()


if __name__ == "__main__":
    main()
