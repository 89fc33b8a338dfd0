"""Tables as plain text, CSV, Markdown and LaTeX. In each, a user's label stays text."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from subviz.explaining.numbers import number
from subviz.files.csv_text import csv_bytes
from subviz.files.writing import write_bytes
from subviz.problem.errors import InputError
from subviz.problem.legible import legible
from subviz.readers.disk import PathLike
from subviz.study.latex_text import LETTER, LETTER_DEFINITION, as_latex
from subviz.study.tables import Row, Table

LABEL_COLUMNS = 3
SUFFIXES = (".csv", ".md", ".tex")


def headings(table: Table) -> list[str]:
    return ["Class", "n", "k", *map(legible, table.titles.values())]


def labels(table: Table, row: Row) -> list[str]:
    label, n, k = row.group or ("Avg. factor", "", "")
    return [legible(f"{label}, {table.source}" if row.published else label), str(n), str(k)]


def texts(table: Table, row: Row) -> list[str]:
    """A row as it is shown, under `headings`."""
    shown = labels(table, row)
    for cell in map(row.cells.get, table.algorithms):
        if cell:
            mean = number(cell.mean, 3) if row.group else f"{cell.mean:,.2f}"
            spread = f" {number(cell.spread[0], 2)}–{number(cell.spread[1], 2)}" if cell.spread else ""
            shown.append(f"{cell.sign} {mean} ({cell.solved}){spread}".lstrip())
        else:
            shown.append("–")
    return shown


def plain(table: Table) -> str:
    lines = _grid(table, str, "*{}".format)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    aligned = ["  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]) for line in lines]
    starred = any(cell.best for row in table.rows for cell in row.cells.values())
    note = table.note + " * marks the best." * starred
    return "\n".join([table.title, "", aligned[0], "-" * len(aligned[0]), *aligned[1:], "", note])


def markdown(table: Table) -> str:
    head, *body = _grid(table, _for_markdown, "**{}**".format)
    rule = [":--", *["--:"] * (len(head) - 1)]
    lines = [f"| {' | '.join(line)} |" for line in (head, rule, *body)]
    return "\n".join([f"### {table.title}", "", *lines, "", _for_markdown(table.note), ""])


def latex(table: Table) -> str:
    head, *body = [" & ".join(line) + r" \\" for line in _grid(table, as_latex, r"\textbf{{{}}}".format)]
    classes = sum(row.group is not None for row in table.rows)
    sections = [[head], body[:classes], body[classes:]]
    return "\n".join(
        [
            r"\begin{table*}",
            *[LETTER_DEFINITION] * any(LETTER in line for line in (head, *body, as_latex(table.note))),
            rf"\caption{{{table.title}. {as_latex(table.note)}}}",
            r"\centering\scriptsize",
            rf"\begin{{tabular}}{{lrr{'r' * len(table.algorithms)}}}",
            r"\hline",
            *(line for section in sections if section for line in (*section, r"\hline")),
            r"\end{tabular}",
            r"\end{table*}",
            "",
        ]
    )


def as_csv(tables: Sequence[Table]) -> bytes:
    """One line for each cell, with its numbers in full."""
    head = ("measure", "source", "class", "n", "k", "algorithm", "mean", "sign", "solved", "runs", "best")
    spread = any(cell.spread for table in tables for row in table.rows for cell in row.cells.values())
    lines = [
        (
            table.measure,
            table.source if row.published else "study",
            *(row.group or ("Avg. factor", None, None)),
            *(name, cell.mean, cell.sign, cell.solved, cell.runs, int(cell.best)),
            *(cell.spread or (None, None)) * spread,
        )
        for table in tables
        for row in table.rows
        for name, cell in row.cells.items()
    ]
    return csv_bytes([head + ("least", "largest") * spread, *lines])


def export(tables: Sequence[Table], path: PathLike) -> None:
    """Write the tables in the form that the file's suffix names. Only a CSV has a table of zeros."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"{path}: Tables cannot be written in that form. Use {', '.join(SUFFIXES)}.")
    write = markdown if suffix == ".md" else latex
    telling = (table for table in tables if not table.says_nothing)
    write_bytes(path, as_csv(tables) if suffix == ".csv" else "\n".join(map(write, telling)).encode())


def export_all(tables: Sequence[Table], folder: Path) -> None:
    for suffix in SUFFIXES:
        export(tables, folder / f"tables{suffix}")


def _grid(table: Table, escape: Callable[[str], str], bold: Callable[[str], str]) -> list[list[str]]:
    lines = [list(map(escape, headings(table)))]
    for row in table.rows:
        line = list(map(escape, texts(table, row)))
        for column, name in enumerate(table.algorithms, LABEL_COLUMNS):
            if name in row.cells and row.cells[name].best:
                line[column] = bold(line[column])
        lines.append(line)
    return lines


def _for_markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<|&~$]", r"\\\g<0>", text)
