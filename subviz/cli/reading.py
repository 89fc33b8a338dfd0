"""The options that say how to read a table, for every command that takes one."""

import math
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.core.threads import cores
from subviz.files.writing import check_writable
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.tables.money import one_amount
from subviz.readers.options import CHOICES, FILES, flag


def amount(text: str) -> float:
    """A sum of money, such as 700000, 700k or $700,000."""
    if math.isnan(number := math.inf if text == "inf" else one_amount(text)):
        raise ValueError(text)
    return number


_ARGUMENTS: dict[str, dict[str, Any]] = {
    "values": {"help": "what the numbers are"},
    "radius": {"metavar": "R", "type": float, "help": "cover as much weight as possible within this cost"},
    "noise": {"metavar": "V", "type": float, "help": "a sensor's variance (default: a tenth of the mean variance)"},
    "unreachable": {"metavar": "MARK", "action": "append", "help": "what stands for no route: blank, NA, -1, 9999, …"},
    "symmetric": {"action": "store_true", "help": "a pair that is given one way has the same value back"},
    "weights": {"metavar": "FILE", "help": "a table of each client's weight, matched by id"},
    "weight_column": {"metavar": "C", "help": "the column of weights, in the table or in the weights file"},
    "client_column": {"metavar": "C", "help": "the column of client ids"},
    "site_column": {"metavar": "C", "help": "in a long table, the column of site ids"},
    "value_column": {"metavar": "C", "help": "the column of a long table's values, or of the edges' lengths"},
    "x_column": {"metavar": "C", "help": "in a list of points, the column of x or the longitude"},
    "y_column": {"metavar": "C", "help": "and that of y or the latitude"},
    "ignore_columns": {"metavar": "C", "nargs": "+", "action": "extend", "help": "columns that are not sites"},
    "transpose": {"action": "store_true", "help": "the rows are sites, and the columns clients"},
    "site_points": {"metavar": "FILE", "help": "coordinates of the sites"},
    "client_points": {"metavar": "FILE", "help": "coordinates of the clients"},
    "coordinates": {"help": "whether they are longitude and latitude, if their names mislead"},
    "rounding": {"help": "of distances between points"},
    "layout": {"help": "edges for a graph; the others if the guess is wrong"},
    "sheet": {"metavar": "NAME", "help": "the sheet of a workbook, or the layer of a GIS file"},
    "header_row": {"metavar": "N", "type": int, "help": "the row of the column names, or 0 if there is none"},
    "separator": {"help": "if the guess is wrong"},
    "decimal": {"help": "the decimal mark, if the numbers do not show it"},
    "encoding": {"metavar": "NAME", "help": "of the text, such as cp1250, if the guess is wrong"},
}

_RULES: dict[str, dict[str, Any]] = {
    "site_table": {"metavar": "FILE", "help": "a row for each site, matched by id (default: the sites' points)"},
    "site_cost_column": {"metavar": "C", "help": "its column of what each site costs"},
    "budget": {
        "metavar": "B",
        "type": amount,
        "help": "the most that the chosen sites may cost; -k is then the most sites",
    },
    "group_column": {"metavar": "C", "help": "its column of each site's group, such as a district"},
    "per_group": {"metavar": ("LEAST", "MOST"), "type": int, "nargs": 2, "help": "the sites to choose in each group"},
}

ALGORITHMS = f"{', '.join(CATALOG)}, or FILE.py:NAME; with any options in brackets, as 'icg(lambda=5)'"


def add_problem(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE")
    add("-k", type=int, help="sites to choose, if not as the file says")
    add("--keep", metavar="ID", nargs="+", action="extend", help="sites that must be chosen; they count toward k")
    add("--exclude", metavar="ID", nargs="+", action="extend", help="sites that must not be chosen")
    add("--threads", metavar="N", type=int, default=cores(), help="for a large instance (default: all cores)")


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("a budget, and quotas")
    for name, settings in _RULES.items():
        group.add_argument(flag(name), **settings)
    group = parser.add_argument_group("how to read a table")
    for name, settings in _ARGUMENTS.items():
        choices: dict[str, Any] = {"choices": CHOICES[name]} if name in CHOICES else {}
        group.add_argument(flag(name), default=None, **settings, **choices)


def options(given: Namespace) -> dict[str, Any]:
    """Those that were given, as keywords of `load`."""
    return {name: value for name in _ARGUMENTS | _RULES if (value := getattr(given, name)) is not None}


def second_files(given: Namespace) -> list[str]:
    """The files of weights and points, which a command must not write over."""
    return [path for name, path in options(given).items() if name in FILES]


def check_outputs(given: Namespace, outputs: Iterable[str | None], inputs: Iterable[str | None] = ()) -> None:
    taken = {Path(path).resolve() for path in (given.file, *second_files(given), *filter(None, inputs))}
    for path in filter(None, outputs):
        if Path(path).resolve() in taken:
            raise InputError(f"{path}: This command already uses that file. Give the output a name of its own.")
        taken.add(Path(path).resolve())
        check_writable(path)


def print_notes(instance: Instance, *, aside: bool = False) -> None:
    """How the file was read, but for the warnings. Put `aside`, they go to standard error."""
    with suppress(BrokenPipeError):
        for note in instance.notes:
            if note not in instance.warnings:
                print(note, file=sys.stderr if aside else sys.stdout, flush=True)


def print_warnings(instance: Instance, file: str = "") -> None:
    """For the end of a command, where the eye rests. They go to standard error, which no pipe swallows."""
    for warning in instance.warnings:
        text = f"{file}: {warning}" if file else warning
        print(f"\n\x1b[1m{text}\x1b[0m" if _shows_bold() else f"\n{text}", file=sys.stderr)


def _shows_bold() -> bool:
    return sys.platform != "win32" and bool(sys.stderr and sys.stderr.isatty())
