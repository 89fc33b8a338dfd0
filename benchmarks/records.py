"""`lagrangian` at city scale, beside published records. Times are on the wall, from an instance in memory.

The rows of the two tables run side by side, each on one thread of a core of its own, and go to docs/*.csv.
"""

import csv
import json
import math
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import geometric_mean, mean
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np

import subviz
from benchmarks.lagrangian import coverage_model
from benchmarks.measuring import DATA, peak_memory, row, timed
from subviz.algorithms.core.threads import cores
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.runs.timeline import Timeline

RECORDS, DOCS = DATA / "records", Path(__file__).parents[1] / "docs"


def table(name):
    with (RECORDS / name).open() as file:
        return list(csv.DictReader(file))


def points(name, k):
    return subviz.load((DATA / "tsplib" if name == "rl1304" else RECORDS) / f"{name}.tsp", k=k, rounding="floor")


def city(case):
    return subviz.load(
        RECORDS / f"{case['instance']}.csv", k=int(case["k"]), radius=float(case["radius"]), weight_column="population"
    )


def warm():
    subviz.solve(subviz.generate("loc-map", 600, 3))


def p_median(case):
    instance, record, best = (
        points(case["instance"], int(case["k"])),
        float(case["benders_seconds"]),
        float(case["value"]),
    )
    run, seconds = timed(lambda: subviz.solve(instance, threads=1, time_limit=max(record, 15)))
    assert run.bound <= best <= run.value, case
    figures = {"status": run.status, "value": run.value, "bound": run.bound, "seconds": round(seconds, 3)}
    return {"instance": case["instance"], "k": case["k"], **figures, "published_seconds_on_another_machine": record}


def coverage(case):
    to_prove, best = case["instance"] == "NewYork" and int(case["k"]) <= 80, float(case["value"])
    run = subviz.solve(city(case), threads=1, time_limit=120 if to_prove else 60)
    assert run.bound >= best, case
    timeline = Timeline.of(run)
    value = timeline.column("value")[timeline.moment_at("seconds", 60)]
    figures = {
        "value_after_60_s": value,
        "shortfall_percent": round(100 * (best - value) / best, 4),
        "status": run.status,
    }
    figures |= {"gap_percent": round(100 * run.gap, 3), "seconds": round(run.seconds, 1)}
    return {"instance": case["instance"], "k": case["k"], "best_published": best, **figures}


def side_by_side(solve, cases, name):
    with ProcessPoolExecutor(cores(), initializer=warm) as pool:
        lines = list(pool.map(solve, cases))
    with (DOCS / name).open("w", newline="") as file:
        writer = csv.DictWriter(file, lines[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(lines)
    return lines


def medians():
    cases = [case for case in table("p-median.csv") if float(case["benders_seconds"] or math.inf) <= 100]
    lines = side_by_side(p_median, cases, "p-median.csv")
    ratios = [line["published_seconds_on_another_machine"] / line["seconds"] for line in lines]
    late = [
        f"{line['instance']} {line['k']}"
        for line, ratio in zip(lines, ratios, strict=True)
        if ratio < 1 or line["status"] != "optimal"
    ]
    row(
        f"The {len(lines)} p-median cases that the record proves within 100 s",
        "each within its time",
        f"all but {', '.join(late)}" if late else f"all, the closest {min(ratios):.1f}× faster",
    )
    row(
        "Their geometric mean against the record",
        "≥ 10×",
        f"{geometric_mean(ratios):.1f}×" + ", counting an open case at its limit" * bool(late),
    )


def cities():
    lines = side_by_side(coverage, table("coverage.csv"), "coverage.csv")
    row(
        "Mean shortfall on city coverage after 60 s",
        "≤ 0.03 %",
        f"{mean(line['shortfall_percent'] for line in lines):.4f} %",
    )
    proofs = [
        f"{line['k']}: {line['seconds']} s"
        if line["status"] == "optimal"
        else f"{line['k']}: gap {line['gap_percent']} %"
        for line in lines[:4]
    ]
    row("NewYork, by k", "proven within 120 s", "; ".join(proofs))


def by_highs(case):
    model, best = coverage_model(city(case)), float(case["value"])
    model.setOptionValue("time_limit", 60.0)
    model.run()
    info = model.getInfo()
    return f"k = {case['k']}: {max(1 + info.objective_function_value / best, 0):.2%} short, gap {info.mip_gap:.2%}"


def milp():
    with ProcessPoolExecutor(cores()) as pool:
        found = pool.map(by_highs, table("coverage.csv")[:4:3])
    row("The compact MILP on HiGHS, on NewYork, after 60 s", "behind", "; ".join(found))


def scale():
    def command(name, target, *words):
        output, peak = peak_memory("-m", "subviz", "solve", *map(str, words), "--json")
        result = json.loads(output[output.index("{") :])
        row(
            name,
            target,
            f"{result['status']}, gap {result['gap']:.3%}, after {result['seconds']:.1f} s, in {peak / 1e9:.2f} GB",
        )

    for k, record in ((25, 455), (2000, 125)):
        words = RECORDS / "usa13509.tsp", "-k", k, "--rounding", "floor", "--time-limit", record
        command(f"usa13509 with k = {k}, on all cores", f"{record} s, 4 GB", *words)
    with TemporaryDirectory() as folder:
        random, files = np.random.default_rng(1), [Path(folder, name) for name in ("clients.csv", "sites.csv")]
        towns = random.uniform(0, 1000, (200, 2))
        for path, count in zip(files, (100_000, 5000), strict=True):
            np.savetxt(
                path,
                towns[random.integers(200, size=count)] + random.normal(0, 25, (count, 2)),
                "%.2f",
                ",",
                header="x,y",
                comments="",
            )
        session = Session(
            subviz.load(files[0], site_points=files[1], k=50), Settings("lagrangian", time_limit=60, threads=cores())
        )
        session.control.pause_at = lambda _: within_one_percent(session) and session.control.stop()
        run = session.execute()
        row(
            "100,000 clustered clients and 5,000 sites with k = 50",
            "1 % within 60 s",
            f"gap {run.gap:.2%} after {run.seconds:.1f} s",
        )


def within_one_percent(session):
    stamp = session.recording.last_stamp()
    return stamp.bound - stamp.value <= 0.01 * session.conversion.shown(stamp.value)


def alone(k):
    return subviz.solve(points("usa13509", k), threads=1).seconds


def threads():
    warm()
    with ProcessPoolExecutor(2, initializer=warm) as pool:
        one, pair = pool.submit(alone, 25).result(), mean(pool.map(alone, [25, 25]))
    row("Two processes against one, each with usa13509, k = 25", "what the machine allows", f"{2 * one / pair:.2f}×")
    cases = {
        "usa13509, k = 10, to a gap of 1 %": points("usa13509", 10),
        "usa13509, k = 25": points("usa13509", 25),
        "pcb3038, k = 20": points("pcb3038", 20),
        "NewYork, k = 70": city(table("coverage.csv")[2]),
    }
    for name, instance in cases.items():
        seconds = []
        for count in (1, 2):
            session = Session(instance, Settings("lagrangian", time_limit=40, threads=count))
            if "gap" in name:
                session.control.pause_at = lambda _, session=session: (
                    within_one_percent(session) and session.control.stop()
                )
            seconds.append(session.execute().seconds)
        row(
            f"Two threads against one: {name}",
            "≥ 1.6×",
            f"{seconds[0] / seconds[1]:.2f}× ({seconds[0]:.1f} s and {seconds[1]:.1f} s)",
        )


def stopping():
    waits = []
    for instance in (points("usa13509", 25), points("usa13509", 2000), city(table("coverage.csv")[14])):
        for delay in (0.1, 0.6, 1.5, 3):
            session, asked = Session(instance, Settings("lagrangian", threads=cores())), []
            session.prepare()
            timer = threading.Timer(
                delay, lambda session=session, asked=asked: (asked.append(perf_counter()), session.control.stop())
            )
            timer.start()
            session.execute()
            timer.cancel()
            waits += [perf_counter() - moment for moment in asked]  # None, if the run was over before.
    row(f"Slowest of {len(waits)} Stops on usa13509 and Kings", "< 0.2 s", f"{max(waits):.3f} s")


if __name__ == "__main__":
    for part in (medians, cities, milp, scale, threads, stopping):
        if RECORDS.is_dir() and part.__name__ in (sys.argv[1:] or [part.__name__]):
            part()
