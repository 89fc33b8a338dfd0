"""Budgets, beside submodKC (Hao, Zhou, Xu and Fu, ECAI 2025) and the compact MILP on HiGHS.

submodKC is a program of its own, whose path goes in SUBMODKC. All use one thread. Ours is timed in processor time from
an instance in memory to a proof, as the median of five; submodKC by its own clock.
"""

import json
import os
import subprocess
from pathlib import Path
from statistics import geometric_mean, median
from tempfile import TemporaryDirectory
from time import process_time

import numpy as np

import subviz
from benchmarks.measuring import DATA, row

PEER = os.environ.get("SUBMODKC")
CASES = (
    ("loc", "bare-matrix/L.60.8.1.csv", {}, 60, (5, 8, 12)),
    ("cov", "bare-matrix/C.100.8.1.csv", {"layout": "cov"}, 100, (5, 8)),
    ("inf", "objectives/inf_100_8_1.csv", {"values": "probability"}, 100, (5, 7, 8)),
    ("inf", "objectives/I.100.8.1.csv", {"values": "probability"}, 100, (12,)),
)


def with_budget(file, costs, budget, **options):
    table = DATA / "budgets" / f"costs-{costs}.csv"
    return subviz.load(DATA / file, site_table=table, site_cost_column="cost", budget=budget, **options)


def ours(instance, algorithm=None, repeats=5):
    times = []
    for _ in range(repeats + (algorithm is None)):  # The first loads the kernels.
        began = process_time()
        run = subviz.solve(instance, algorithm, threads=1)
        times.append(process_time() - began)
    assert run.status == "optimal"
    return run.value, median(times[-repeats:])


def theirs(function, file, budget):
    with TemporaryDirectory() as folder:
        answer = Path(folder, "out.json")
        options = f"-f {function} -a dual-rs -g normal -s 0 -w {budget} -t 300".split()
        subprocess.run([PEER, "-i", DATA / file, *options, "-o", answer], check=True, capture_output=True)
        result = json.loads(answer.read_text("utf-8"))
    assert not result["early_stop"]
    return result["best_val"], result["running_time"]


def main():
    hard = []
    for function, file, options, costs, budgets in CASES:
        for budget in budgets:
            name = f"{Path(file).stem} with a budget of {budget}"
            value, seconds = ours(with_budget(file, costs, budget, **options))
            if not PEER:
                row(name, "", f"{1000 * seconds:.1f} ms. The peer was not run: SUBMODKC is not set")
                continue
            their_value, peer = theirs(function, file, budget)
            assert np.isclose(value, their_value, rtol=1e-6)
            hard += [peer / seconds] * (function == "inf" and peer > 0.5)
            target = "≥ 100×" if function == "loc" and peer > 1 else "ahead"
            row(name, target, f"{peer / seconds:,.1f}× ({1000 * seconds:.1f} ms and {peer:.3f} s)")
    if hard:
        row("Influence, where submodKC takes over half a second", "≥ 10×", f"{geometric_mean(hard):.1f}×")
    city = with_budget("records/NewYork.csv", "NewYork", 2500, radius=0.3995553, weight_column="population")
    (value, seconds), (milp_value, milp) = ours(city, repeats=3), ours(city, "milp", 1)
    assert value == milp_value
    row(
        "NewYork with a budget, against the compact MILP",
        "≥ 5×",
        f"{milp / seconds:.1f}× ({seconds:.2f} s and {milp:.1f} s)",
    )


if __name__ == "__main__":
    main()
