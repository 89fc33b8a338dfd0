"""The paper's Tables 1 and 2, and a third that shows how good the values are."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple, TypeAlias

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
    spread: tuple[float, float] | None = None
    """The least and the largest figure, if they are to be shown."""


Cells: TypeAlias = dict[str, Cell]
"""By algorithm."""
_NODE_SHIFT = 100


class Published(dict[tuple[str, Group], Cells]):
    """By measure and class."""

    source = "paper"


class Style(NamedTuple):
    shift: float | None = None
    """With this, in seconds, a mean is the shifted geometric one."""
    spread: bool = False


PLAIN = Style()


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
    titles: Mapping[str, str]
    """Of each column, by its algorithm's name."""
    rows: Sequence[Row]
    source: str = ""
    """Whose the published rows are."""

    @property
    def algorithms(self) -> list[str]:
        return list(self.titles)

    @property
    def says_nothing(self) -> bool:
        return self.measure == "shortfall" and not any(cell.mean for row in self.rows for cell in row.cells.values())


def tables(findings: Findings, published: Published | None = None, style: Style = PLAIN) -> list[Table]:
    """Those of the three that have a column."""
    limit, paper = findings.study.time_limit, published or Published()
    seconds = _rows(findings, list(findings.titles), findings.seconds, style)
    in_nodes = style._replace(shift=None if style.shift is None else _NODE_SHIFT)
    nodes = _rows(findings, findings.trees, lambda result: result.nodes, in_nodes)
    in_percent = style._replace(shift=None)
    shortfalls = [
        Row(row.group, {name: replace(cell, sign="") for name, cell in row.cells.items()})
        for row in _rows(findings, list(findings.titles), lambda result: 100 * findings.shortfall(result), in_percent)
    ]
    unsolved = "> marks a mean in which an unsolved run counts"
    in_time = f"{_on_cells(style)} {unsolved} as the limit of {limit:g} s."
    in_size = f"{_on_cells(in_nodes)} {unsolved} with the nodes that it had reached."
    trees = {name: findings.titles[name] for name in findings.trees}
    worst = f"{_on_cells(in_percent)} A failed run counts as 100."
    every = [
        _compared(
            Table("seconds", "Computation time in seconds", in_time, findings.titles, seconds),
            paper,
            findings.exact,
            1e-6,
        ),
        _compared(Table("nodes", "Nodes processed", in_size, trees, nodes), paper, findings.trees, 1),
        Table("shortfall", "Shortfall from the best value found, in percent", worst, findings.titles, shortfalls),
    ]
    return [table for table in every if table.titles]


def _on_cells(style: Style) -> str:
    means = "Means" if style.shift is None else f"Geometric means, shifted by {style.shift:g}"
    return (
        f"{means}, with the number proven optimal in brackets{', and then the least and the largest' * style.spread}."
    )


def _rows(findings: Findings, algorithms: Sequence[str], measure: Callable[[Result], float], style: Style) -> list[Row]:
    def cell(results: list[Result]) -> Cell:
        figures, sign = list(map(measure, results)), ">" if any(map(cut_short, results)) else ""
        mean = fmean(figures)
        if shift := style.shift:
            mean = shift * math.expm1(fmean(math.log1p(figure / shift) for figure in figures))
        spread = (min(figures), max(figures)) if style.spread and len(figures) > 1 else None
        return Cell(mean, sign, sum(each.solved for each in results), len(results), spread=spread)

    return [
        Row(group, {name: cell(results) for name in algorithms if (results := findings.of(group, name))})
        for group in findings.groups
    ]


def _compared(table: Table, paper: Published, exact: Sequence[str], least: float) -> Table:
    """With the best of each row marked, the published row below it, and then the average factors.

    A published solver that subviz does not know gets a column of its own.
    """
    theirs = {row.group: paper.get((table.measure, row.group), {}) for row in table.rows if row.group}
    unknown = {name: name for cells in theirs.values() for name in cells if name not in {*CATALOG, *table.titles}}
    rivals, rows = [*exact, *unknown], list[Row]()
    for row in table.rows:
        rows.append(_with_best(row, rivals))
        if row.group and (shared := {name: cell for name, cell in theirs[row.group].items() if name in rivals}):
            rows.append(_with_best(Row(row.group, shared, published=True), rivals))
    table = replace(table, titles={**table.titles, **unknown}, rows=rows, source=paper.source)
    if not exact:
        return table
    reference = _REFERENCE if _REFERENCE in exact else exact[-1]
    factors, classes = _factors(rows, rivals, reference, least)
    over = f", over the {classes:,} of {len(theirs):,} classes that all have" * (0 < classes < len(theirs))
    note = f" Avg. factor is the mean multiple of {table.titles[reference]}'s figure{over}: "
    note += "with > the true one is larger, with < smaller, and with ~ either."
    return replace(table, note=table.note + note, rows=rows + factors)


def _factors(rows: list[Row], rivals: Sequence[str], reference: str, least: float) -> tuple[list[Row], int]:
    """All cover the same classes: those in which every column that has any figure has one. And how many those are."""
    sides = {False: [row for row in rows if not row.published], True: [row for row in rows if row.published]}
    sides = {side: own for side, own in sides.items() if not side or any(reference in row.cells for row in own)}
    columns = {side: [name for name in rivals if any(name in row.cells for row in own)] for side, own in sides.items()}
    common = set.intersection(
        *({row.group for row in own if row.cells.keys() >= {*columns[side], reference}} for side, own in sides.items())
    )
    factors = []
    for side, own in sides.items():
        classes = [row.cells for row in own if row.group in common]
        factors.append(
            Row(None, {name: _factor(classes, name, reference, least) for name in columns[side] if classes}, side)
        )
    return factors, len(common)


def _with_best(row: Row, rivals: Sequence[str]) -> Row:
    """The best solved the largest share, and has the smallest mean among those that did."""
    ranks = {name: (-cell.solved / cell.runs, cell.mean) for name, cell in row.cells.items() if name in rivals}
    if len(ranks) < 2:
        return row
    top = min(ranks.values())
    marked = {name: replace(cell, best=cell.solved > 0 and ranks.get(name) == top) for name, cell in row.cells.items()}
    return replace(row, cells=marked)


def _factor(classes: list[Cells], name: str, reference: str, least: float) -> Cell:
    """The mean over the classes of one mean divided by the reference's. Both count as at least `least`."""
    pairs = [(cells[name], cells[reference]) for cells in classes]
    factor = fmean(max(own.mean, least) / max(base.mean, least) for own, base in pairs)
    larger, smaller = any(own.sign for own, _ in pairs), any(base.sign for _, base in pairs)
    sign = "" if name == reference else "~" if larger and smaller else ">" * larger + "<" * smaller
    every = [cells[name] for cells in classes]
    return Cell(factor, sign, sum(cell.solved for cell in every), sum(cell.runs for cell in every))
