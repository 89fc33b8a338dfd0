"""How long large files take to load, and how much memory: python benchmarks/loading.py

The targets for a dense table are twice the time of `numpy.loadtxt`, and four times the matrix's memory.
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import subviz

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
    print(f"| {SIZE:,} × {SIZE:,} table | Seconds | × `loadtxt` | × the matrix's memory |\n|---|--:|--:|--:|")
    for name, form, label, signs in (
        ("Whole numbers", "%d", "z{}", {}),
        ("Two decimals", "%.2f", "z{}", {}),
        ("Full precision", "%.17g", "z{}", {}),
        ("Quoted ids, semicolons, decimal commas", "%.2f", '"z {}"', str.maketrans(",.", ";,")),
    ):
        np.savetxt(bare, matrix, form, ",")
        with bare.open(encoding="utf-8") as lines, table.open("w", encoding="utf-8") as file:
            file.write(("zone," + ",".join(f"s{site}" for site in range(SIZE)) + "\n").translate(signs))
            file.writelines(f"{label.format(row)},{line}".translate(signs) for row, line in enumerate(lines))
        load = partial(subviz.load, table, k=5, values="cost")
        ours, theirs = seconds(load), seconds(partial(np.loadtxt, bare, delimiter=","))
        print(f"| {name} | {ours:.2f} | {ours / theirs:.2f} | {peak_bytes(load) / matrix.nbytes:.2f} |")


def growth(folder: Path) -> None:
    """Ten times the data should take about ten times as much. The points keep their density."""
    random, path = np.random.default_rng(0), folder / "data.csv"
    print("\n| File | Seconds | Peak MiB |\n|---|--:|--:|")

    def report(name: str, **options: Any) -> None:
        load = partial(subviz.load, path, k=5, **options)
        print(f"| {name} | {seconds(load):.2f} | {peak_bytes(load) / MIB:.1f} |")

    for rows in (20_000, 200_000):
        pairs = (f"c{at // 100},s{at % 100},{cost:.2f}\n" for at, cost in enumerate(random.random(rows)))
        path.write_text("client,site,cost\n" + "".join(pairs), encoding="utf-8")
        report(f"Long table of {rows:,} rows", values="cost")
    for count in (1000, 10_000):
        np.savetxt(path, random.uniform(0, count**0.5, (count, 2)), "%.4f", ",", header="x,y", comments="")
        report(f"Coverage of {count:,} points", radius=4)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        dense_tables(Path(folder))
        growth(Path(folder))


if __name__ == "__main__":
    main()
