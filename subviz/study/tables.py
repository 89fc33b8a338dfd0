"""The paper's Tables 1 and 2, and a third that shows how good the values are."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import TypeAlias

from subviz.algorithms.catalog import CATALOG
from subviz.study.design import Group
from subviz.study.findings import Findings, cut_short
from subviz.study.results import Result

_REFERENCE = "bb-icg+"


@dataclass(frozen=True)
class Cell:
    mean: float
    sign: str
    """">" if the true figure is larger, "<" if it is smaller, "~" if it may be either, and otherwise ""."""
    solved: int
    runs: int
    best: bool = False


Cells: TypeAlias = dict[str, Cell]
"""By algorithm."""
Published: TypeAlias = Mapping[tuple[str, Group], Cells]
"""By measure and class."""


@dataclass(frozen=True)
class Row:
    group: Group | None
    """None in the row of average factors."""
    cells: Cells
    published: bool = False


@dataclass(frozen=True)
class Table:
    measure: str
    title: str
    note: str
    algorithms: Sequence[str]
    rows: Sequence[Row]


def tables(findings: Findings, published: Published | None = None) -> list[Table]:
    """Those of the three that have a column."""
    study, paper = findings.study, published or {}
    trees = [name for name in study.algorithms if CATALOG[name].tree]
    seconds = _rows(findings, study.algorithms, findings.seconds)
    nodes = _rows(findings, trees, lambda result: result.nodes)
    shortfalls = [
        Row(row.group, {name: replace(cell, sign="") for name, cell in row.cells.items()})
        for row in _rows(findings, study.algorithms, lambda result: 100 * findings.shortfall(result))
    ]
    means = "Means, with the number proven optimal in brackets."
    every = [
        Table(
            "seconds",
            "Computation time in seconds",
            f"{means} > marks a mean in which an unsolved run counts as the limit of {study.time_limit:g} s."
            + _on_factors(findings.exact),
            study.algorithms,
            _compared(seconds, paper, "seconds", findings.exact, least=1e-6),
        ),
        Table(
            "nodes",
            "Nodes processed",
            f"{means} > marks a mean in which an unsolved run counts with the nodes that it had reached."
            + _on_factors(trees),
            trees,
            _compared(nodes, paper, "nodes", trees, least=1),
        ),
        Table(
            "shortfall",
            "Shortfall from the best value found, in percent",
            f"{means} A failed run counts as 100.",
            study.algorithms,
            shortfalls,
        ),
    ]
    return [table for table in every if table.algorithms]


def _rows(findings: Findings, algorithms: Sequence[str], measure: Callable[[Result], float]) -> list[Row]:
    def cell(results: list[Result]) -> Cell:
        sign = ">" if any(map(cut_short, results)) else ""
        return Cell(fmean(map(measure, results)), sign, sum(each.solved for each in results), len(results))

    return [
        Row(group, {name: cell(results) for name in algorithms if (results := findings.of(group, name))})
        for group in findings.groups
    ]


def _compared(ours: list[Row], paper: Published, measure: str, rivals: Sequence[str], least: float) -> list[Row]:
    """The rows with their best marked, each followed by the paper's, and then the average factors."""
    rows = []
    for row in ours:
        rows.append(_with_best(row, rivals))
        theirs = paper.get((measure, row.group), {}) if row.group else {}
        if shared := {name: cell for name, cell in theirs.items() if name in rivals}:
            rows.append(_with_best(Row(row.group, shared, published=True), rivals))
    if not rivals:
        return rows
    reference = _reference(rivals)
    for published in sorted({row.published for row in rows}):
        classes = [row.cells for row in rows if row.published == published]
        factors = {name: _factor(classes, name, reference, least) for name in rivals}
        rows.append(Row(None, {name: cell for name, cell in factors.items() if cell}, published))
    return rows


def _reference(rivals: Sequence[str]) -> str:
    return _REFERENCE if _REFERENCE in rivals else rivals[-1]


def _on_factors(rivals: Sequence[str]) -> str:
    if not rivals:
        return ""
    return (
        f" Avg. factor is the mean multiple of {CATALOG[_reference(rivals)].title}'s figure: "
        "with > the true one is larger, with < smaller, and with ~ either."
    )


def _with_best(row: Row, rivals: Sequence[str]) -> Row:
    """The best solved the largest share, and has the smallest mean among those that did."""
    ranks = {name: (-cell.solved / cell.runs, cell.mean) for name, cell in row.cells.items() if name in rivals}
    if len(ranks) < 2:
        return row
    top = min(ranks.values())
    marked = {name: replace(cell, best=cell.solved > 0 and ranks.get(name) == top) for name, cell in row.cells.items()}
    return replace(row, cells=marked)


def _factor(classes: list[Cells], name: str, reference: str, least: float) -> Cell | None:
    """The mean over the classes of one mean divided by the reference's. Both count as at least `least`."""
    pairs = [(cells[name], cells[reference]) for cells in classes if name in cells and reference in cells]
    if not pairs:
        return None
    factor = fmean(max(own.mean, least) / max(base.mean, least) for own, base in pairs)
    larger, smaller = any(own.sign for own, _ in pairs), any(base.sign for _, base in pairs)
    sign = "" if name == reference else "~" if larger and smaller else ">" * larger + "<" * smaller
    every = [cells[name] for cells in classes if name in cells]
    return Cell(factor, sign, sum(cell.solved for cell in every), sum(cell.runs for cell in every))
