"""How much faster a study is with two jobs than with one. It needs two idle cores, and about three minutes."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.measuring import row
from subviz.study.findings import Findings
from subviz.study.folder import Folder

# Every run must end by itself: runs that hit a time limit would take equally long on a shared core.
STUDY = "--kinds loc -n 42 -k 8 -a astar-mod"
INSTANCES = 20


def timed(jobs: int, instances: int, folder: Path) -> float:
    """The whole command, with the start of Python and of its workers."""
    options = ["--instances", str(instances), "--jobs", str(jobs), "-o", str(folder)]
    began = perf_counter()
    subprocess.run([sys.executable, "-m", "subviz", "study", *STUDY.split(), *options], check=True, capture_output=True)
    return perf_counter() - began


def main() -> None:
    with TemporaryDirectory() as scratch:
        timed(1, 1, Path(scratch, "warm-up"))
        one, two = (timed(jobs, INSTANCES, Path(scratch, str(jobs))) for jobs in (1, 2))
        alone, together = (
            [result.seconds for result in Findings.read(Folder(Path(scratch, str(jobs)))).results] for jobs in (1, 2)
        )
    slowdown = f"each run takes {sum(together) / sum(alone):.2f}× as long beside another"
    measure = f"Study of {INSTANCES} runs of {min(alone):.1f} s or more, two jobs against one"
    row(measure, "≥ 1.7×", f"{one / two:.2f}× ({one:.1f} s and {two:.1f} s; {slowdown})")


if __name__ == "__main__":
    main()
