"""How many decoys the doubts catch, and how often they doubt a clean table."""

import csv
import shlex
from argparse import ArgumentParser
from contextlib import chdir

import numpy as np

import subviz
from benchmarks.measuring import DATA, row
from subviz.cli import reading
from tests.readers import decoys

SEEDS = range(100_000, 100_500)
"""None that the tests use, or that the rules were made with."""
BY_NUMBERS = (
    "has only",
    "has far",
    "counts up",
    "rises and falls",
    "look like coordinates",
    "two columns",
    "the edges",
)


def public_cases():
    """Whether each different reading of a file with a known optimum is doubted by its numbers."""
    parser = ArgumentParser()
    reading.add_problem(parser)
    reading.add_arguments(parser)
    doubted = {}
    for folder in (DATA, DATA / "objectives", DATA / "budgets", DATA / "aims"):
        for case in csv.DictReader((folder / "cases.csv").read_text("utf-8").splitlines()):
            given = parser.parse_known_args(shlex.split(case["arguments"]))[0]
            options = reading.options(given)
            if case["value"] and (key := ((folder / given.file).resolve(), str(options))) not in doubted:
                with chdir(folder):
                    said = " ".join(subviz.load(given.file, any_k=True, **options).warnings)
                doubted[key] = any(words in said for words in BY_NUMBERS)
    return doubted


def main():
    caught = {decoy: np.mean([decoys.trial(seed, decoy) for seed in SEEDS]) for decoy in decoys.DECOYS}
    each = ", ".join(f"{decoy} {share:.1%}" for decoy, share in caught.items())
    row(f"Decoys caught, of {len(SEEDS) * len(caught):,}", "≥ 95 %", f"{np.mean([*caught.values()]):.1%} ({each})")
    alarms = [decoys.trial(SEEDS[0] + seed) for seed in range(4000)]
    row(f"False alarms on {len(alarms):,} clean tables", "< 1 %", f"{np.mean(alarms):.2%}")
    doubted = public_cases()
    names = [path.name for (path, _), alarm in doubted.items() if alarm]
    row(f"False alarms on {len(doubted)} readings of the public data", "< 1 %", f"{len(names)} {' '.join(names)}")


if __name__ == "__main__":
    main()
