"""Any submodular function, beside SubModST's LE-Score (Woydt, Komusiewicz and Sommer, ESA 2024).

SubModST is a program of its own, whose path goes in SUBMODST. Both use one thread. Ours is timed in processor time
from an instance in memory to a proof, as the median of five; theirs by its own clock, without reading the file.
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
from benchmarks.measuring import row

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "objectives"
PEER = os.environ.get("SUBMODST")
SEEDS = (1, 2, 3)


def ours(instance, repeats=5):
    times = []
    for _ in range(repeats + 1):  # The first loads the kernels.
        began = process_time()
        run = subviz.solve(instance)
        times.append(process_time() - began)
    assert run.status == "optimal"
    return run.value, median(times[1:])


def theirs(instance):
    data = instance.data
    if instance.kind == "cov":
        covers = [np.isin(np.arange(instance.m), data.column(site)) for site in range(instance.n)]
        function, table = "WeightedCoverage", np.vstack([data.weights, *covers])
    else:
        function, table = (
            ("BipartiteInfluence", data.matrix) if instance.kind == "inf" else ("FacilityLocation", data.matrix.T)
        )
    with TemporaryDirectory() as folder:
        source, answer = Path(folder, "in.txt"), Path(folder, "out.json")
        np.savetxt(source, table, fmt="%.17g")
        command = [
            PEER,
            "-i",
            source,
            "-f",
            function,
            "-k",
            str(instance.k),
            "-n",
            "LE-Score",
            "-t",
            "300",
            "-o",
            answer,
        ]
        subprocess.run(command, check=True, capture_output=True)
        result = json.loads(answer.read_text("utf-8"))
    assert not result["time-limit-exceeded"]
    return subviz.evaluate(instance, result["best-s"]), result["total-time"]


def compare(name, target, instances):
    """Return each instance's ratio."""
    mine = [ours(instance) for instance in instances]
    times = ", ".join(f"{1000 * seconds:.1f}" for _, seconds in mine)
    if not PEER:
        row(name, target, f"{times} ms. The peer was not run: SUBMODST is not set")
        return []
    peers = list(map(theirs, instances))
    assert np.allclose([value for value, _ in mine], [value for value, _ in peers], rtol=1e-6)
    ratios = [peer / own for (_, own), (_, peer) in zip(mine, peers, strict=True)]
    each = ", ".join(f"{ratio:,.1f}" for ratio in ratios)
    row(name, target, f"{geometric_mean(ratios):,.1f}× ({each}), in {times} ms")
    return ratios


def generated(kind, n, k):
    return [subviz.generate(kind, n, k, seed=seed) for seed in SEEDS]


def table(name):
    return np.loadtxt(DATA / name, delimiter=",")


def plain_function():
    misses, calls = 1 - table("I.100.8.1.csv"), []

    def reach(chosen):
        calls.append(chosen)
        return float((1 - misses[:, list(chosen)].prod(axis=1)).sum())

    run = subviz.solve(subviz.Instance.from_function(reach, misses.shape[1], 8))
    row(
        "I.100.8.1 as a plain Python function",
        "≤ 20,000 calls",
        f"{run.status}: {len(calls):,} calls, {run.seconds:.2f} s",
    )


def stations():
    instance = subviz.Instance.from_covariance(table("stations-63.csv"), 1, noise=0.01)
    times = {k: ours(instance.what_if(k=k), 1)[1] for k in range(1, 64)}
    slowest = max(times, key=times.get)
    row(
        "Information on stations-63, noise 0.01",
        "k = 36 in 1 s",
        f"{times[36]:.2f} s; the slowest k is {slowest}, with {times[slowest]:.2f} s",
    )


def main():
    ratios = compare(
        "Influence, inf_100_8_1", "ahead", [subviz.Instance.from_probabilities(table("inf_100_8_1.csv"), 8)]
    )
    for n in (150, 200):
        ratios += compare(f"Influence ({n}, 12)", "ahead", generated("inf", n, 12))
    if ratios:
        row("Influence, all of these", "≥ 20×", f"{geometric_mean(ratios):.1f}×")
    for kind, n, k, target in (
        ("loc", 55, 8, "≥ 100×"),
        ("loc", 100, 8, "≥ 300×"),
        ("cov", 100, 8, "ahead"),
        ("cov", 150, 12, "≥ 10×"),
    ):
        compare(f"{kind.upper()} ({n}, {k})", target, generated(kind, n, k))
    plain_function()
    stations()


if __name__ == "__main__":
    main()
