"""What every kind of workbook shares: choosing a sheet, the limits, and a library's failures."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_CELLS
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.tables.units import is_amount
from subviz.readers.grid import HEAD_ROWS, UNCALCULATED
from subviz.readers.reading import Reading

LAST_ROW = 1 << 20


def choose_sheet(visible: dict[str, bool], cells: Callable[[str], Iterable[list[str]]], reading: Reading) -> str:
    """The sheet that was asked for, or else the first visible one with a table."""
    reading.applicable |= {"sheet", "decimal"}
    reading.offers["sheet"] = list(visible)
    if not visible:
        raise InputError("The workbook has no sheet of cells. Choose a file with a table in it.")
    wanted = reading.options.sheet
    if wanted is None:
        shown = [name for name in visible if visible[name]] or list(visible)
        names = list(islice((name for name in shown if _has_table(cells(name))), 1)) or shown
    elif not (names := [name for name in visible if name.casefold() == str(wanted).casefold()]):
        raise InputError(f"There is no sheet {quoted(str(wanted))}. Give --sheet one of {listed(visible)}.")
    name = reading.found["sheet"] = names[0]
    if len(visible) > 1:
        remedy = "" if wanted or reading.companion else " Choose another with --sheet."
        reading.note(f"Of the sheets {listed(visible)}, {quoted(name)} is read.{remedy}")
    return name


def check_extent(rows: int, cells: int, most: int = MAX_CELLS) -> None:
    if cells > most or rows > LAST_ROW:
        raise InputError(
            f"The sheet is too large by row {rows:,}, or damaged. Copy the table to a new workbook, or save it as CSV."
        )


@contextmanager
def damage_reported() -> Iterator[None]:
    """The libraries fail in many ways on a damaged file, and warn of styles that do not matter here."""
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            yield
    except (InputError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # A panic in Rust is no `Exception`.
        raise InputError("It is not a workbook, or it is damaged or has a password. Save it again as .xlsx.") from error


def _has_table(lines: Iterable[list[str]]) -> bool:
    rows = ([cell for cell in cells if cell] for cells in islice(lines, HEAD_ROWS))
    return sum(any(is_amount(cell) or cell == UNCALCULATED for cell in cells[1:]) for cells in rows) > 1
