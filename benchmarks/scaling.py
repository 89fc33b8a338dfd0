"""Saving, opening and replay at the largest size of a run, and how they grow up to it."""

import tracemalloc
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import subviz
from benchmarks.measuring import row, timed
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline


def run_of(events):
    session = Session(subviz.generate("loc", 45, 8, seed=1), Settings("astar-mod"))
    session.control.pause_at = lambda _: len(session.recording.events) >= events and session.control.stop()
    return session.execute()


def cost(work):
    """Seconds, and then the peak of memory in a second, traced, try."""
    seconds = min(timed(work)[1] for _ in range(2))
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def growth(noun, pair, path, load):
    costs, sizes = [], []
    for thing in pair:
        works = {"Save": partial(subviz.save, thing, path), "Open": partial(load, path)}
        works |= {"Index for replay": partial(Timeline.of, thing)} if isinstance(thing, subviz.Run) else {}
        costs.append({name: cost(work) for name, work in works.items()})
        sizes.append(path.stat().st_size)
    for name, (seconds, peak) in costs[1].items():
        times = f"{seconds / costs[0][name][0]:.1f}× the time and {peak / costs[0][name][1]:.1f}× the memory"
        target = "≤ 2 s, and linear" if isinstance(pair[0], subviz.Run) and name != "Index for replay" else "linear"
        row(
            f"{name}: {noun}, {sizes[1] / 1e6:.0f} MB",
            target,
            f"{seconds:.2f} s; {times} of a file {sizes[1] / sizes[0]:.1f}× smaller",
        )


def main():
    with TemporaryDirectory() as folder:
        path = Path(folder, "file.json")
        growth("a run of 200,000 events", [run_of(20_000), run_of(200_000)], path, subviz.load_run)
        growth(
            "an instance of 10,000 × 300",
            [subviz.generate("loc", 300, 5, m=m) for m in (1000, 10_000)],
            path,
            subviz.load,
        )


if __name__ == "__main__":
    main()
