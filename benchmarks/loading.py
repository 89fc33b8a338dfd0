"""How long large files take to load, and how much memory.

The targets for a dense table are twice the time of `numpy.loadtxt`, and four times the matrix's memory.
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import subviz
from benchmarks.measuring import row

SIZE = 2000
REPEATS = 3
MIB = 1 << 20


def seconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return min(once() for _ in range(REPEATS))


def peak_bytes(work: Callable[[], object]) -> int:
    """The most that is allocated at one time, the file's own bytes included."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def dense_tables(folder: Path) -> None:
    matrix = np.random.default_rng(0).uniform(0, 900, (SIZE, SIZE))
    bare, table = folder / "bare.csv", folder / "table.csv"
    for name, form, label, signs in (
        ("Whole numbers", "%d", "z{}", {}),
        ("Two decimals", "%.2f", "z{}", {}),
        ("Full precision", "%.17g", "z{}", {}),
        ("Quoted ids, semicolons, decimal commas", "%.2f", '"z {}"', str.maketrans(",.", ";,")),
    ):
        np.savetxt(bare, matrix, form, ",")
        with bare.open(encoding="utf-8") as lines, table.open("w", encoding="utf-8") as file:
            file.write(("zone," + ",".join(f"s{site}" for site in range(SIZE)) + "\n").translate(signs))
            file.writelines(f"{label.format(at)},{line}".translate(signs) for at, line in enumerate(lines))
        load = partial(subviz.load, table, k=5, values="cost")
        ours, theirs = seconds(load), seconds(partial(np.loadtxt, bare, delimiter=","))
        figures = f"{ours / theirs:.2f}× ({ours:.2f} s), {peak_bytes(load) / matrix.nbytes:.1f}×"
        row(f"Load {SIZE:,} × {SIZE:,}, {name.lower()}: time against `loadtxt`, memory", "≤ 2×, ≤ 4×", figures)


def growth(folder: Path) -> None:
    """Ten times the data should take about ten times as much. The points keep their density."""
    random, path = np.random.default_rng(0), folder / "data.csv"

    def long_table(rows: int) -> None:
        pairs = (f"c{at // 100},s{at % 100},{cost:.2f}\n" for at, cost in enumerate(random.random(rows)))
        path.write_text("client,site,cost\n" + "".join(pairs), encoding="utf-8")

    def points(count: int) -> None:
        np.savetxt(path, random.uniform(0, count**0.5, (count, 2)), "%.4f", ",", header="x,y", comments="")

    for name, write, size, load in (
        ("a long table of 200,000 rows", long_table, 200_000, partial(subviz.load, path, k=5, values="cost")),
        ("coverage of 10,000 points", points, 10_000, partial(subviz.load, path, k=5, radius=4)),
    ):
        write(size // 10)
        small = seconds(load), peak_bytes(load)
        write(size)
        took, peak = seconds(load), peak_bytes(load)
        times = f"{took / small[0]:.1f}× and {peak / small[1]:.1f}× those of a tenth"
        row(f"Load {name}", "linear", f"{took:.2f} s and {peak / MIB:.0f} MiB: {times}")


def other_notations(folder: Path) -> None:
    """Marks and units are handled cell by cell, so they cost more than bare numbers."""
    size, path = SIZE // 2, folder / "marked.csv"
    minutes = np.random.default_rng(0).integers(0, 90, (size, size)).tolist()
    for name, cell, options in (
        ("empty cells for no route", lambda cost: str(cost) if cost < 80 else "", {"unreachable": "blank"}),
        ("clock times", lambda cost: f"{cost // 60}:{cost % 60:02}:00", {}),
    ):
        lines = (f"z{at}," + ",".join(map(cell, costs)) for at, costs in enumerate(minutes))
        path.write_text("\n".join(["zone," + ",".join(f"s{site}" for site in range(size)), *lines]), encoding="utf-8")
        took = seconds(partial(subviz.load, path, k=5, values="cost", **options))
        row(f"Load {size:,} × {size:,}, {name}", "", f"{took:.2f} s")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        dense_tables(Path(folder))
        other_notations(Path(folder))
        growth(Path(folder))


if __name__ == "__main__":
    main()
