"""From an .xlsx workbook to rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any

from subviz.files.readers.grid import HEAD_ROWS, JOINT, Grid, Row, trimmed
from subviz.files.readers.numerals import is_numeral
from subviz.files.readers.problems import listed, quoted
from subviz.files.readers.reading import Reading
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_CELLS, MAX_FILE_BYTES

MAX_INFLATION = 200
"""Real workbooks unpack to 5 to 30 times their size."""
_LAST_ROW = 1 << 20


def read_workbook(content: bytes, reading: Reading) -> Grid:
    reading.applicable |= {"sheet", "decimal"}
    with closing(_open(content, results=False)) as book:
        sheet = _choose_sheet(book, reading)
        rows = _rows(sheet, reading)
    if any(row.text.startswith("=") or JOINT + "=" in row.text for row in rows):
        with closing(_open(content, results=True)) as book:
            results = {row.number: row for row in _rows(book[sheet.title], reading)}
        rows = [_with_results(row, results.get(row.number)) for row in rows]
        reading.note("Formulas are read as the results that were saved with them.")
    return Grid(lambda: _reporting(rows, reading), None)


@contextmanager
def _damage_reported() -> Iterator[None]:
    """The library fails in many ways on a damaged file, and warns of styles that do not matter here."""
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError("It is not an .xlsx workbook, or it is damaged. Save it again as .xlsx.") from error


def _open(content: bytes, *, results: bool) -> Any:
    import openpyxl

    with _damage_reported():
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size > min(MAX_FILE_BYTES, MAX_INFLATION * len(content) + (1 << 22)):
            raise InputError(f"The workbook unpacks to {size >> 20:,} MiB, which is too much. Save it as CSV.")
        return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False)


def _choose_sheet(book: Any, reading: Reading) -> Any:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    reading.offers["sheet"] = list(sheets)
    wanted = reading.options.sheet
    if wanted is None:
        visible = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
        names = list(islice((name for name in visible if _has_table(sheets[name])), 1)) or visible
    else:
        names = [name for name in sheets if name.casefold() == str(wanted).casefold()]
    if not names:
        raise InputError(f"There is no sheet {quoted(wanted or '')}. Give --sheet one of {listed(sheets)}.")
    name = reading.found["sheet"] = names[0]
    if len(sheets) > 1:
        remedy = "" if wanted or reading.companion else " Choose another with --sheet."
        reading.note(f"Of the sheets {listed(sheets)}, {quoted(name)} is read.{remedy}")
    return sheets[name]


def _has_table(sheet: Any) -> bool:
    rows = ([cell for cell in cells if cell] for cells in islice(_cells(sheet), HEAD_ROWS))
    return sum(any(is_numeral(cell) or cell[0] == "=" for cell in cells[1:]) for cells in rows) > 1


def _cells(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # The size that a sheet claims may be far too large, or too small.
    rows = sheet.iter_rows()
    while True:
        with _damage_reported():
            if (row := next(rows, None)) is None:
                return
            cells = ["" if cell.value is None else _shown(cell) for cell in row]
        yield cells


def _rows(sheet: Any, reading: Reading) -> list[Row]:
    rows, seen, claimed = [], 0, sheet.max_row or _LAST_ROW
    for number, cells in enumerate(_cells(sheet), 1):
        seen += len(cells)
        if seen > MAX_CELLS or number > _LAST_ROW:
            raise InputError(f"The sheet is too large by row {number:,}. Copy the table to a new workbook.")
        if text := trimmed(JOINT.join(cells)):
            reading.progress(min(number / claimed, 1))
            rows.append(Row(number, text))
    return rows


def _shown(cell: Any) -> str:
    """A number is given in full, with the leading zeros of a format such as 00000.

    One such as 1.234 gets a fourth decimal, so that its point can never be taken to mark thousands.
    """
    value = cell.value
    if cell.data_type == "f":
        return value if isinstance(value, str) else "=…"
    if type(value) not in (int, float):
        return " ".join(str(value).replace(JOINT, " ").splitlines())
    whole, point, fraction = repr(value).removesuffix(".0").partition(".")
    if whole.isdigit() and (zeros := re.fullmatch(r"(00+)(?:\.(0+))?", cell.number_format or "")):
        whole, fraction = whole.zfill(len(zeros[1])), fraction.ljust(len(zeros[2] or ""), "0")
        point = "." if fraction else ""
    text = whole + point + fraction
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def _with_results(row: Row, results: Row | None) -> Row:
    """A formula that was never calculated stays, so that it is not taken for an empty cell."""
    cells = row.text.split(JOINT)
    for column, result in enumerate(results.text.split(JOINT)[: len(cells)] if results else ()):
        cells[column] = result or cells[column]
    return Row(row.number, JOINT.join(cells))


def _reporting(rows: list[Row], reading: Reading) -> Iterator[Row]:
    for done, row in enumerate(rows):
        reading.progress(done / len(rows))
        yield row
