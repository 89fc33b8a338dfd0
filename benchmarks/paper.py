"""The reduced BIP's back ends on the paper's classes, and the size at which HiGHS overtakes the native one.

With --crossover, it prints the table by which `auto` chooses instead.
"""

import argparse
import itertools
import math
from statistics import geometric_mean

from subviz.algorithms.core.events import Event, Solved
from subviz.bip import backends
from subviz.problem.generators import generate
from subviz.problem.instance import Instance
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.solving import solve

CLASSES = list(itertools.product(("loc", "cov"), range(30, 56, 5), (5, 8)))
SEEDS = range(1, 6)
COMPARED = [("loc", 30, 5), ("loc", 40, 5), ("cov", 55, 8)]
CROSSOVER_SIZES = [
    (50, 10),
    (50, 20),
    (100, 10),
    (100, 30),
    (300, 10),
    (300, 30),
    (1000, 8),
    (200, 60),
    (300, 60),
    (400, 100),
]
OPENINGS = [("cg", 3), ("icg", 2)]
"""Whole runs at those sizes are too long, so this many BIPs are timed: on few rows, and on many."""
PATIENCE = 3.0


def speed_up(kind: str, n: int, k: int) -> float:
    instance = generate(kind, n, k, seed=1)
    auto, highs = (solve(instance, "bb-icg+", bip=bip) for bip in ("auto", "highs"))
    if not (auto.status == highs.status == "optimal" and math.isclose(auto.value, highs.value)):
        raise RuntimeError(f"The back ends disagree on {instance.name}.")
    return highs.seconds / auto.seconds


def print_targets() -> None:
    solve(generate("loc", 10, 3), "bb-icg+")  # The first run in a process pays for some imports.
    ratios = [speed_up(*size) for size in COMPARED]
    names = ", ".join(f"{kind.upper()} ({n}, {k})" for kind, n, k in COMPARED)
    print(
        f"| BB-ICG+, `auto` against `highs`, geometric mean over {names} | ≥ 100× "
        f"| {geometric_mean(ratios):.0f}× ({', '.join(f'{ratio:.0f}×' for ratio in ratios)}) |",
        flush=True,
    )
    runs = (solve(generate(*size, seed=seed), "bb-icg+") for size in CLASSES for seed in SEEDS)
    proven, seconds = zip(*((run.status == "optimal", run.seconds) for run in runs), strict=True)
    print(
        "| BB-ICG+ on the paper's 24 classes × 5 seeds | all proven in 226 s "
        f"| {sum(proven)} of {len(proven)} proven in {sum(seconds):.1f} s, "
        f"the longest in {max(seconds):.1f} s |"
    )


def opening(instance: Instance, algorithm: str, bips: int, bip: str) -> str:
    """The seconds until a run has solved that many BIPs, or has ended."""
    session = Session(instance, Settings(algorithm, bip, time_limit=PATIENCE))
    solved = itertools.count(1)

    def stop_at_the_last(event: Event) -> bool:
        if isinstance(event, Solved) and next(solved) == bips:
            session.control.stop()
        return False

    session.control.pause_at = stop_at_the_last
    run = session.execute()
    return f"> {PATIENCE:g}" if run.stop_reason == "time_limit" else f"{run.seconds:.3f}"


def print_crossover() -> None:
    cells = list(itertools.product(OPENINGS, ("native", "highs")))
    heads = [f"{name.upper()}'s first {bips} BIPs, `{bip}` (s)" for (name, bips), bip in cells]
    print(f"| LOC (n, k) | Sets | {' | '.join(heads)} | `auto` |\n|{'---|' * (len(cells) + 3)}")
    for n, k in CROSSOVER_SIZES:
        instance = generate("loc", n, k, seed=1)
        auto = backends.automatic(n, k)
        times = [opening(instance, name, bips, bip) for (name, bips), bip in cells]
        print(f"| ({n}, {k}) | {math.comb(n, k):.0e} | {' | '.join(times)} | `{auto}` |", flush=True)


def main(crossover: bool = False) -> None:
    if crossover:
        print_crossover()
    else:
        print_targets()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--crossover", action="store_true")
    main(parser.parse_args().crossover)
