"""The Lagrangian branch-and-bound on published problems, and against spopt and a compact MILP on HiGHS.

Times are CPU seconds from an instance in memory to a proven optimum. It takes about three minutes, nearly all
of them in spopt and HiGHS.
"""

import csv
import math
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import highspy
import numpy as np

import subviz
from benchmarks.measuring import DATA, cpu_timed, row
from subviz.problem.instance import Instance
from subviz.problem.objectives.location.costs import Costs
from subviz.problem.objectives.location.coverage import Coverage

REPEATS = 3
SEEDS = (1, 2, 3)
OTHER_FILES: tuple[tuple[str, dict[str, Any], float], ...] = (
    ("tsplib/rl1304.tsp", {"k": 5, "rounding": "floor"}, 3_099_073),
    ("tsplib/rl1304.tsp", {"k": 50, "rounding": "floor"}, 795_012),
    ("scp/scp41.txt", {"k": 10}, 84),
    ("scp/scpe1.txt", {"k": 5}, 50),
    ("bare-matrix/L.60.8.1.csv", {"k": 8}, 57.757),
    ("bare-matrix/C.100.8.1.csv", {"k": 8}, 46.713),
)


def lagrangian(instance: Instance) -> float:
    run = subviz.solve(instance, "lagrangian", time_limit=60)
    if run.status != "optimal":
        raise RuntimeError(f"{instance.name} was not proven: {run.stop_reason}.")
    return run.value


def seconds_to_prove(instance: Instance, optimum: float) -> float:
    """The median of a few runs, each of which must find `optimum`."""
    values, seconds = zip(*(cpu_timed(partial(lagrangian, instance)) for _ in range(REPEATS)), strict=True)
    if not all(math.isclose(value, optimum, rel_tol=1e-6) for value in values):
        raise RuntimeError(f"{instance.name} has the optimum {optimum}, but the runs found {values}.")
    return float(np.median(seconds))


def spopt_median(instance: Instance) -> float:
    """What a user of spopt runs: build the model, and solve it."""
    import pulp
    from spopt.locate import PMedian

    assert isinstance(instance.data, Costs)
    model = PMedian.from_cost_matrix(instance.data.matrix, instance.data.weights, p_facilities=instance.k)
    model.solve(pulp.HiGHS(msg=False, threads=1, gapRel=0), results=False)
    return float(model.problem.objective.value())


def coverage_model(instance: Instance) -> highspy.Highs:
    """max Σ wᵢxᵢ, where xᵢ ≤ 1, xᵢ ≤ Σ yⱼ over the sites that cover i, and Σy = k."""
    data, model = instance.data, highspy.Highs()
    assert isinstance(data, Coverage)
    for option, setting in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)):
        model.setOptionValue(option, setting)
    y = model.addBinaries(instance.n)
    covering: list[list[int]] = [[] for _ in data.weights]
    for site in range(instance.n):
        for item in data.column(site):
            covering[item].append(site)
    for weight, sites in zip(data.weights, covering, strict=True):
        model.addConstr(model.addVariable(ub=1, obj=-weight) <= model.qsum(y[site] for site in sites))
    model.addConstr(model.qsum(y) == instance.k)
    return model


def compact_coverage(instance: Instance) -> float:
    model = coverage_model(instance)
    model.run()
    if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS did not solve {instance.name}.")
    return -float(model.getObjectiveValue())


def race(measure: str, target: str, instance: Instance, rival: Callable[[Instance], float]) -> None:
    optimum, theirs = cpu_timed(partial(rival, instance))
    ours = seconds_to_prove(instance, optimum)
    row(measure, target, f"{theirs / ours:,.0f}× ({ours:.3f} s against {theirs:.2f} s)")


def against_milp() -> None:
    for n, k, target in ((100, 8, "≥ 5×"), (150, 12, "≥ 5×, under 1 s")):
        for seed in SEEDS:
            measure = f"`lagrangian` against the compact MILP on COV ({n}, {k}), seed {seed}"
            race(measure, target, subviz.generate("cov", n, k, seed=seed), compact_coverage)


def against_spopt() -> None:
    if find_spec("spopt") is None:
        row("`lagrangian` against spopt", "≥ 200×", "skipped: spopt, of the `benchmark` extra, is absent")
        return
    spopt_median(Instance.from_costs(np.ones((2, 2)), 1))  # Its imports are not timed.
    for name in ("pmed1", "pmed2", "pmed6"):
        instance = subviz.load(DATA / "pmed" / f"{name}.txt")
        race(f"`lagrangian` against spopt with HiGHS on {name}", "≥ 200×", instance, spopt_median)


def published_optima() -> None:
    with (DATA / "cases.csv").open(encoding="utf-8") as file:
        cases = [case for case in csv.DictReader(file) if case["arguments"].startswith("pmed/")]
    seconds = {
        Path(case["arguments"]).stem: seconds_to_prove(subviz.load(DATA / case["arguments"]), float(case["value"]))
        for case in cases
    }
    slowest = sorted(seconds, key=seconds.__getitem__, reverse=True)[:3]
    measured = "the slowest: " + ", ".join(f"{name} {seconds[name]:.2f} s" for name in slowest)
    row(f"`lagrangian` on {len(cases)} pmed files", "published optimum proven, each within 3 s", measured)
    for name, options, optimum in OTHER_FILES:
        spent = seconds_to_prove(subviz.load(DATA / name, **options), optimum)
        row(f"`lagrangian` on {Path(name).stem}, k = {options['k']}", "proven in seconds", f"{spent:.3f} s")


def main() -> None:
    lagrangian(subviz.generate("cov", 10, 2))  # Loading the kernels is not timed.
    against_milp()
    if DATA.is_dir():
        published_optima()
        against_spopt()
    else:
        row("`lagrangian` on published problems, and against spopt", "", "skipped: ../shared/data is absent")


if __name__ == "__main__":
    main()
