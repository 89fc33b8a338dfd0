"""From the command to the first painting of the window, with and without the kernels' cache."""

import json
import os
import subprocess
import sys
import time
from itertools import pairwise
from tempfile import TemporaryDirectory

from benchmarks.measuring import row, timed
from subviz.files.folders import example_path

# It reports when the window is first painted, when the kernels are in, and the longest stall between the two.
PROBE = """
import json, time
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from subviz import load
from subviz.algorithms.catalog import CATALOG
from subviz.cli import main
from subviz.files.folders import example_path
from subviz.runs.warmup import kernels_for
from subviz.gui.app.application import start_qt
from subviz.problem import compiled

data = load(example_path("clinics")).data
WANTED = [name for entry in CATALOG.values() for name in kernels_for(data, entry)] + ["subviz.runs"]
ticks = []
def tick():
    if any(window.isExposed() for window in QApplication.topLevelWindows()):
        ticks.append(time.time())
    if ticks and not compiled.modules(WANTED):
        timer.stop()
        print(json.dumps(ticks))
        QApplication.closeAllWindows()
timer = QTimer(start_qt(), interval=5)
timer.timeout.connect(tick)
timer.start()
main([])
"""


def start(folder):
    environment = os.environ | {"NUMBA_CACHE_DIR": folder, "SUBVIZ_HOME": folder, "PYTHONDONTWRITEBYTECODE": ""}
    began = time.time()
    ticks = json.loads(
        subprocess.run([sys.executable, "-c", PROBE], env=environment, stdout=subprocess.PIPE, check=True).stdout
    )
    stall = max((later - earlier for earlier, later in pairwise(ticks)), default=0)
    return ticks[0] - began, ticks[-1] - ticks[0], stall


def main():
    with TemporaryDirectory() as folder:
        _, compiling, stall = start(folder)
        shown, loading, _ = start(folder)
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "subviz", "solve", example_path("depots")]
        _, first = timed(
            lambda: subprocess.run(
                command, env=os.environ | {"NUMBA_CACHE_DIR": folder}, capture_output=True, check=True
            )
        )
    row("A first `subviz solve`, with its compilation", "≤ 8 s", f"{first:.1f} s")
    row("First compilation, behind the window", "≤ 10 s", f"{compiling:.1f} s (the longest stall {stall:.2f} s)")
    row("Window up, with warm caches", "≤ 2 s", f"{shown:.1f} s (the kernels are in {loading:.1f} s later)")


if __name__ == "__main__":
    main()
