"""A long random walk through the window, and ten minutes of A*. The walk needs a display."""

import gc
import json
import os
import sys
import threading
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from PySide6.QtTest import QTest

import subviz
from benchmarks.measuring import peak_memory, row
from subviz.gui.app.application import start_qt
from tests.gui.walk import walk

ACTIONS = 5000


def long_walk(folder):
    start_qt()
    gc.disable()
    raised, memory, threads = [], [], threading.active_count()
    sys.excepthook = lambda *error: (raised.append(error), sys.__excepthook__(*error))

    def observe(done):
        if done % 100 == 0:
            gc.collect()
            memory.append((sys.getallocatedblocks() // 1000, psutil.Process().memory_info().rss // 10**6))

    raised += walk(QTest, folder, ACTIONS, seed=2, observe=observe)
    blocks, resident = (
        ", ".join(str(min(series[first : first + 10])) for first in range(0, len(series), 10))
        for series in zip(*memory, strict=True)
    )
    figures = f"{len(raised)} exceptions, {threading.active_count() - threads} threads left. "
    figures += f"The least in each fifth: {blocks} thousand live Python blocks; {resident} MB resident"
    row(f"Random walk of {ACTIONS:,} actions", "no fault, no growth", figures)


def long_search(folder, n, k, seconds):
    subviz.save(subviz.generate("loc", n, k, seed=1), path := folder / "instance.json")
    output, peak = peak_memory(
        "-m", "subviz", "solve", str(path), "-a", "astar-mod", "--time-limit", str(seconds), "--json"
    )
    result = json.loads(output)
    ending = result["stop_reason"].replace("_", " ")
    figures = f"{peak / 1e9:.2f} GB ({result['nodes']:,} nodes in {result['seconds']:.0f} s, {ending})"
    row(f"Memory of A*-MOD on LOC ({n}, {k}), for up to {seconds // 60} minutes", "< 2 GB", figures)


def main():
    with TemporaryDirectory() as folder:
        os.environ["SUBVIZ_HOME"] = folder
        long_search(Path(folder), 55, 8, 600)
        long_search(Path(folder), 100, 12, 600)
        long_walk(Path(folder))


if __name__ == "__main__":
    main()
