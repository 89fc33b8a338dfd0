"""Tables as plain text, CSV, Markdown and LaTeX. In each, a user's label stays text."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from subviz.algorithms.catalog import CATALOG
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
    return ["Class", "n", "k", *(CATALOG[name].title for name in table.algorithms)]


def labels(row: Row) -> list[str]:
    label, n, k = row.group or ("Avg. factor", "", "")
    return [legible(f"{label}, paper" if row.published else label), str(n), str(k)]


def texts(table: Table, row: Row) -> list[str]:
    """A row as it is shown, under `headings`."""
    shown = labels(row)
    for cell in map(row.cells.get, table.algorithms):
        if cell:
            mean = number(cell.mean, 3) if row.group else f"{cell.mean:,.2f}"
            shown.append(f"{cell.sign} {mean} ({cell.solved})".lstrip())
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
            *[LETTER_DEFINITION] * any(LETTER in line for line in body),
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
    lines = [
        (
            table.measure,
            "paper" if row.published else "study",
            *(row.group or ("Avg. factor", None, None)),
            *(name, cell.mean, cell.sign, cell.solved, cell.runs, int(cell.best)),
        )
        for table in tables
        for row in table.rows
        for name, cell in row.cells.items()
    ]
    return csv_bytes([head, *lines])


def export(tables: Sequence[Table], path: PathLike) -> None:
    """Write the tables in the form that the file's suffix names."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"{path}: Tables cannot be written in that form. Use {', '.join(SUFFIXES)}.")
    write = markdown if suffix == ".md" else latex
    write_bytes(path, as_csv(tables) if suffix == ".csv" else "\n".join(map(write, tables)).encode())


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
