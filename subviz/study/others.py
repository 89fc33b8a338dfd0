"""The results of solvers outside subviz, one row for each instance, which get columns of their own."""

import math
from collections.abc import Iterator
from pathlib import Path

from subviz.files.csv_text import csv_bytes
from subviz.problem.errors import InputError
from subviz.problem.legible import legible
from subviz.problem.tables.citing import quoted
from subviz.problem.tables.numerals import Decimal, parse
from subviz.readers.containers.source import open_grid, opened
from subviz.readers.disk import PathLike, naming, read_bytes
from subviz.readers.options import ReadOptions
from subviz.readers.reading import Reading
from subviz.runs.run import relative_gap
from subviz.study.design import Study
from subviz.study.results import Result

_NEEDED = ("instance", "status", "value", "seconds")
_COLUMNS = (*_NEEDED, "k", "algorithm", "stop_reason", "bound", "nodes")
_SYNONYMS = {"solver": "algorithm", "time": "seconds"}
_STATUSES = ("optimal", "feasible", "time_limit", "failed")


def read_others(path: PathLike, study: Study) -> list[Result]:
    """Without a column `algorithm`, the solver is named after the file."""
    results: dict[tuple[int, str], Result] = {}
    with naming(path):
        rows = list(_rows(path))
        commas = any("," in cells.get(name, "") for _, cells in rows for name in ("value", "seconds"))
        points = any("." in cells.get(name, "") for _, cells in rows for name in ("value", "seconds"))
        for number, cells in rows:
            try:
                result = _result(
                    study, {"algorithm": Path(path).stem} | cells, "comma" if commas and not points else "point"
                )
                if results.setdefault((result.case, result.algorithm), result) is not result:
                    raise InputError(f"{result.algorithm} has a result on {cells['instance']} already. Keep one.")
            except InputError as error:
                raise InputError(f"Row {number}: {error}") from None
        if not results:
            raise InputError(f"It has no results. Give a table with the columns {', '.join(_NEEDED)}.")
    return list(results.values())


def as_csv(study: Study, results: list[Result]) -> bytes:
    rows = (vars(each) | {"instance": study.cases[each.case].name, "k": study.cases[each.case].k} for each in results)
    return csv_bytes([_COLUMNS, *([row[name] for name in _COLUMNS] for row in rows)])


def _rows(path: PathLike) -> Iterator[tuple[int, dict[str, str]]]:
    """Those below the header, without their empty cells."""
    names: list[str] = []
    reading = Reading(ReadOptions(), companion=True)
    for row in open_grid(opened(read_bytes(path), path, reading), reading).rows():
        cells = [cell.removeprefix("'") for cell in row.cells()]
        if names:
            yield row.number, {name: cell for name, cell in zip(names, cells, strict=False) if cell}
        elif "instance" in (folded := [_SYNONYMS.get(cell.casefold(), cell.casefold()) for cell in cells]):
            names = folded
            if lacking := [name for name in _NEEDED if name not in names]:
                raise InputError(f"Row {row.number}: There is no column '{lacking[0]}'. Give {', '.join(_NEEDED)}.")


def _result(study: Study, cells: dict[str, str], decimal: Decimal) -> Result:
    def amount(name: str, default: float | None = None) -> float:
        number = parse(cells[name], decimal) if name in cells else math.nan if default is None else default
        if not 0 <= number < math.inf:
            raise InputError(f"Its {name} is {quoted(cells.get(name, ''))}. Write a number, 0 or more.")
        return number

    name, solver = cells.get("instance", ""), legible(cells["algorithm"])
    places = [place for place, case in enumerate(study.cases) if case.name == name and amount("k", case.k) == case.k]
    if len(places) != 1:
        remedy = "Say which in a column k" if places else f"Name it as results.csv does, such as {study.cases[0].name}"
        raise InputError(f"The study has {len(places) or 'no'} such instances as {quoted(name)}. {remedy}.")
    if solver in study.algorithms:
        raise InputError(f"The study runs {solver} itself. Give the other solver a name of its own.")
    if (status := cells.get("status", "").casefold().replace(" ", "_")) not in _STATUSES:
        raise InputError(f"Its status is {quoted(cells.get('status', ''))}. Write {', '.join(_STATUSES)}.")
    if status == "failed":
        return Result(places[0], solver, status, "error", error="Its file says so.")
    value, seconds = amount("value"), amount("seconds")
    late = seconds > study.time_limit or status == "time_limit"  # A proof after our limit would be unfair.
    reason = "time_limit" if late else cells.get("stop_reason", "completed")
    bound, status = amount("bound", value), "optimal" if status == "optimal" and not late else "feasible"
    return Result(
        places[0], solver, status, reason, value, bound, relative_gap(value, bound), seconds, int(amount("nodes", 0))
    )
