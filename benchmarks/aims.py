"""The farthest trip of the p-median files, which is the p-center problem, and beside spopt with HiGHS.

All are in processor time on one thread, from an instance in memory. The least total among the fairest is timed apart.
"""

import csv
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from time import process_time

import numpy as np

import subviz
from benchmarks.measuring import DATA, cpu_timed, row
from subviz.planning.aims import Nearest
from subviz.planning.brief import Brief


def ours(instance):
    nearest = Nearest(Brief.of(instance, fairest=True, threads=1), lambda: None, process_time)
    list(nearest.narrow())
    assert nearest.settled
    return nearest.high


def spopt_center(instance):
    import pulp
    from spopt.locate import PCenter

    model = PCenter.from_cost_matrix(instance.data.matrix, p_facilities=instance.k)
    model.solve(pulp.HiGHS(msg=False, threads=1, gapRel=0), results=False)
    return float(model.problem.objective.value())


def main():
    cases = csv.DictReader((DATA / "aims/cases.csv").read_text("utf-8").splitlines())
    for case in (case for case in cases if case["arguments"].endswith(".txt --fairest")):
        instance = subviz.load(DATA / "aims" / (path := Path(case["arguments"].split()[0])))
        assert ours(instance) == float(case["value"])  # This also loads the kernels.
        seconds = median(cpu_timed(lambda instance=instance: ours(instance))[1] for _ in range(3))
        plan, whole = cpu_timed(lambda instance=instance: subviz.plan(instance, fairest=True, threads=1))
        assert plan.answer.proven
        row(f"{path.stem}: the farthest trip, proven", "≤ 2 s", f"{seconds:.3f} s; with the least total, {whole:.2f} s")
        if path.stem in ("pmed1", "pmed2") and find_spec("spopt"):
            spopt_center(subviz.Instance.from_costs(np.ones((2, 2)), 1))  # Its imports are not timed.
            value, theirs = cpu_timed(lambda instance=instance: spopt_center(instance))
            assert np.isclose(value, float(case["value"]))
            row(f"{path.stem}: against spopt's p-center", "≥ 20×", f"{theirs / seconds:,.0f}× ({theirs:.1f} s)")


if __name__ == "__main__":
    main()
