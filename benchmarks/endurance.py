"""Ten minutes of A*, and the memory that they take."""

import json
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import subviz
from benchmarks.measuring import peak_memory, row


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


if __name__ == "__main__":
    main()
