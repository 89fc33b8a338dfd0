"""From an .xlsx workbook to rows of cells. openpyxl tells formulas, errors and number formats apart."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from subviz.readers.containers.archives import open_zip
from subviz.readers.containers.sheets import LAST_ROW, check_extent, choose_sheet, damage_reported
from subviz.readers.grid import JOINT, UNCALCULATED, Grid, Row, cell_text, numbered_rows, reporting
from subviz.readers.reading import Reading

_STRICT, _USUAL = b"http://purl.oclc.org/ooxml/", b"http://schemas.openxmlformats.org/"
_NAMESPACES = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"drawingml/main": b"drawingml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
}
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](1|true)["']""")
_ESCAPED_CONTROL = re.compile("_x(00[01][0-9A-Fa-f])_")


def read_xlsx(content: bytes, reading: Reading) -> Grid:
    with open_zip(content) as archive:
        index = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
        content = _transitional(archive) if _STRICT in index else content
    with closing(_open(content, results=False)) as book:
        visible = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
        name = choose_sheet(visible, lambda name: _cells(book[name]), reading)
        rows = list(numbered_rows(_all_cells(book[name], reading)))
    if any(UNCALCULATED in row.text for row in rows):
        with closing(_open(content, results=True)) as book:
            lines = _all_cells(book[name], reading)
            rows = _with_results(rows, lines, reading, stale=bool(_NEVER_CALCULATED.search(index)))
    return Grid(lambda: reporting(rows, reading.progress), None)


def _transitional(archive: zipfile.ZipFile) -> bytes:
    """A Strict workbook differs from the usual kind in the names of its XML namespaces."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            part = archive.read(name)
            for strict, usual in _NAMESPACES.items():
                part = part.replace(_STRICT + strict, _USUAL + usual)
            copy.writestr(name, part)
    return stream.getvalue()


def _open(content: bytes, *, results: bool) -> Any:
    import openpyxl

    with damage_reported():
        return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False)


def _cells(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # The size that a sheet claims may be far too large, or too small.
    rows = sheet.iter_rows()
    while True:
        with damage_reported():
            if (row := next(rows, None)) is None:
                return
            cells = list(map(_shown, row))
        yield cells


def _all_cells(sheet: Any, reading: Reading) -> Iterator[list[str]]:
    seen, claimed = 0, sheet.max_row or LAST_ROW
    for number, cells in enumerate(_cells(sheet), 1):
        seen += len(cells)
        check_extent(number, seen)
        reading.progress(min(number / claimed, 1))
        yield cells


def _shown(cell: Any) -> str:
    """A number keeps the leading zeros of a format such as 00000. A formula's empty text is a space."""
    value = cell.value
    if value is None:
        return " " if cell.data_type == "str" else ""
    if cell.data_type == "f":
        return UNCALCULATED
    if isinstance(value, str):
        return cell_text(_ESCAPED_CONTROL.sub(lambda found: chr(int(found[1], 16)), value))
    if type(value) in (int, float) and (zeros := re.fullmatch(r"(00+)(?:\.(0+))?", cell.number_format or "")):
        whole, _, fraction = repr(value).removesuffix(".0").partition(".")
        whole, fraction = whole.zfill(len(zeros[1])), fraction.ljust(len(zeros[2] or ""), "0")
        if whole.isdigit() and (whole[0] == "0" or len(fraction) != 3):
            return f"{whole}.{fraction}" if fraction else whole
    return cell_text(value)


def _with_results(rows: list[Row], lines: Iterator[list[str]], reading: Reading, *, stale: bool) -> list[Row]:
    """A program that writes formulas stores 0 for each, and marks the workbook as `stale`. Those are no results."""
    table = {row.number: row.text.split(JOINT) for row in rows if UNCALCULATED in row.text}
    results = set()
    for number, line in enumerate(lines, 1):
        cells = table.get(number, [])
        for column, result in enumerate(line[: len(cells)]):
            if cells[column] == UNCALCULATED and result:
                cells[column] = result
                results.add(result.strip("0:. ") or "0" if result.strip() else "")
    if stale and results == {"0"}:
        return rows
    if "0" in results and (stale or results == {"0"}):
        reading.warn("Formulas whose saved result is 0 may never have been calculated. Recalculate it, and save it.")
    reading.note("Formulas are read as the results that were saved with them.")
    filled = {row.number: table.get(row.number, [row.text]) for row in rows}
    return list(numbered_rows(filled.get(number, []) for number in range(1, rows[-1].number + 1)))
