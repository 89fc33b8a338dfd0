"""A study as curves, one for each algorithm. An unsolved run stays in every total."""

from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from subviz.study.findings import Findings, cut_short
from subviz.study.results import Result

_INSTANT = 1e-6
"""Shorter times count as this, so that ratios and logarithms exist."""


class Curve(NamedTuple):
    x: list[float]
    y: list[float]
    lower_bounds: tuple[bool, ...] = ()
    """For each point, whether its y is only a lower bound."""


def profile(findings: Findings) -> dict[str, Curve]:
    """Dolan and Moré: the percentage of instances solved within x times the time of the fastest.

    It covers the instances on which every exact algorithm has had its turn, those that none solved included.
    """
    ratios: dict[str, list[float]] = {name: [] for name in findings.exact}
    instances = 0
    for results in findings.on_case.values():
        rivals = [result for result in results if result.algorithm in ratios]
        if len(rivals) == len(ratios):
            instances += 1
            times = {result.algorithm: _time(result) for result in rivals if result.solved}
            for name, time in times.items():
                ratios[name].append(time / min(times.values()))
    end = 1.5 * max((ratio for each in ratios.values() for ratio in each), default=1.0)
    return {name: _steps(each, 1.0, end, 100 / instances) for name, each in ratios.items() if instances}


def solved(findings: Findings) -> dict[str, Curve]:
    """The number of instances proven optimal within x seconds each."""
    times: dict[str, list[float]] = {name: [] for name in findings.exact}
    for result in findings.results:
        if result.solved and result.algorithm in times:
            times[result.algorithm].append(_time(result))
    every = [max(findings.study.time_limit, _INSTANT), *(time for each in times.values() for time in each)]
    slowest = max(every) if any(map(cut_short, findings.results)) else 1.5 * max(every[1:] or every)
    return {name: _steps(each, min(every) / 1.5, slowest, 1) for name, each in times.items() if findings.results}


def scaling(findings: Findings) -> dict[str, Curve]:
    """The mean seconds for each n, counted as in the table of times."""
    by_n: dict[str, dict[int, list[Result]]] = {name: defaultdict(list) for name in findings.titles}
    for result in sorted(findings.results, key=lambda result: findings.study.cases[result.case].n):
        by_n[result.algorithm][findings.study.cases[result.case].n].append(result)
    return {
        name: Curve(
            list(sizes),
            [max(fmean(map(findings.seconds, results)), _INSTANT) for results in sizes.values()],
            tuple(any(map(cut_short, results)) for results in sizes.values()),
        )
        for name, sizes in by_n.items()
        if sizes
    }


def _time(result: Result) -> float:
    return max(result.seconds, _INSTANT)


def _steps(rises: list[float], start: float, end: float, height: float) -> Curve:
    """The corners of a staircase from `start` to `end` that climbs by `height` at each of `rises`."""
    count = sum(x <= start for x in rises)
    xs, counts = [start], [count]
    for x in sorted(rises)[count:]:
        xs += [x, x]
        counts += [counts[-1], counts[-1] + 1]
    return Curve([*xs, end], [height * count for count in [*counts, counts[-1]]])
