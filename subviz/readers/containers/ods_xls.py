"""From an OpenDocument or an old Excel workbook to rows of cells, by calamine."""

import io
import re
import struct
from datetime import timedelta
from functools import cache
from typing import IO
from xml.parsers import expat

from subviz.readers.containers.archives import ZIP, open_zip
from subviz.readers.containers.sheets import check_extent, choose_sheet, damage_reported
from subviz.readers.grid import Grid, cell_text, numbered_rows, reporting
from subviz.readers.reading import Reading

XLS = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 20_000_000
_SHEET_BEGINS, _PASSWORD, _RUN_OF_NUMBERS = 0x809, 0x2F, 0xBD
_CELL_RECORDS = {0x6, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E, _RUN_OF_NUMBERS}
_DURATION = re.compile(r"PT(\d{1,6})H(\d\d)M(\d\d(?:\.\d+)?)S")


def is_ods(content: bytes) -> bool:
    with open_zip(content) as archive:
        return "content.xml" in archive.namelist()


def read_ods_or_xls(content: bytes, reading: Reading) -> Grid:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if content.startswith(ZIP):
        with open_zip(content) as archive, archive.open("content.xml") as part, damage_reported():
            _Extent(archive.getinfo("content.xml").file_size).check(part)
    else:
        _check_xls(content)
    with damage_reported():
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]

    @cache
    def cells(name: str) -> list[list[str]]:
        with damage_reported():
            sheet = book.get_sheet_by_name(name)
            height, width = (last + 1 for last in sheet.end or (0, 0))
            check_extent(height, height * width, _most_cells(_MOST_CELLS if content.startswith(ZIP) else len(content)))
            return [list(map(_shown, row)) for row in sheet.to_python(skip_empty_area=False)]

    name = choose_sheet({sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in sheets}, cells, reading)
    rows = list(numbered_rows(cells(name)))
    return Grid(lambda: reporting(rows, reading.progress), None)


def _shown(value: object) -> str:
    """The library leaves a duration of a day or more as OpenDocument writes it."""
    if isinstance(value, str) and (long := _DURATION.fullmatch(value)):
        value = timedelta(hours=int(long[1]), minutes=int(long[2]), seconds=float(long[3]))
    return cell_text(value)


def _most_cells(size: int) -> int:
    """The library needs some 60 bytes for each cell, even an empty one. A cell that is really there has its bytes."""
    return min(_MOST_CELLS, (1 << 21) + size)


def _check_xls(content: bytes) -> None:
    """The library lays out each sheet up to its farthest cell, on opening. What is damaged is left to it."""
    import olefile

    try:
        with olefile.OleFileIO(io.BytesIO(content)) as file:
            stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    except Exception:
        return
    at = earlier = height = width = 0
    while at + 10 <= len(stream):
        kind, length, row, column = struct.unpack_from("<4H", stream, at)
        if kind == _SHEET_BEGINS:
            earlier, height, width = earlier + height * width, 0, 0
        elif kind == _PASSWORD:
            return
        elif kind in _CELL_RECORDS:
            cells = (length - 6) // 6 if kind == _RUN_OF_NUMBERS else 1
            height, width = max(height, row + 1), max(width, column + cells)
            check_extent(height, earlier + height * width, _most_cells(len(content)))
        at += 4 + length


class _Extent:
    """OpenDocument repeats rows and cells by a count, and the library lays out every sheet in full on opening."""

    def __init__(self, size: int) -> None:
        self._most = _most_cells(size)
        self._earlier = self._rows = self._columns = self._height = self._width = self._text = 0
        self._rows_now = self._copies = 1

    def check(self, part: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._count_text
        parser.ParseFile(part)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._earlier += self._height * self._width
            self._rows = self._height = self._width = 0
        elif tag == "table:table-row":
            self._rows_now = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
            self._rows, self._columns = self._rows + self._rows_now, 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            repeats = max(int(attributes.get("table:number-columns-repeated", 1)), 1)
            self._columns, self._copies = self._columns + repeats, repeats * self._rows_now
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                self._height, self._width = self._rows, max(self._width, self._columns)
                self._count_text(attributes.get("office:string-value", "") + attributes.get("table:formula", ""))
        elif tag == "text:s":
            self._text += self._copies * max(int(attributes.get("text:c", 1)), 1)
            self._count_text("")

    def _count_text(self, text: str) -> None:
        self._text += self._copies * len(text.strip())
        check_extent(self._height, self._earlier + self._height * self._width + self._text // 32, self._most)
