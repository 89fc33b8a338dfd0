"""From lines of text to rows of cells."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

from subviz.problem.errors import InputError
from subviz.problem.tables.numerals import is_numeral
from subviz.problem.tables.units import is_amount
from subviz.readers.containers.text import Text
from subviz.readers.grid import JOINT, Grid, Row, trimmed
from subviz.readers.options import Separator
from subviz.readers.reading import Reading

_SIGNS: dict[Separator, str] = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\s]*', re.IGNORECASE)
_SHAPE = re.compile(r"(?i)(SRID=\d+;)?(MULTI)?(POINT|POLYGON)[ ZM]*\([-+\d.e ,()]*\)")
"""Well-known text is full of spaces and commas."""
_LINES_IN_A_CELL = 20
_SAMPLED_LINES = 30
_SAMPLED_LETTERS = 2000

Line = tuple[int, str]


def split_text(text: Text, reading: Reading) -> Grid:
    separator = reading.options.separator or _guess_separator(text)
    reading.applicable |= {"separator", "decimal"}
    reading.found["separator"] = separator
    if text.ends_abruptly:
        reading.note("The last line has no line end. If the file was cut off, its last number may be short.")
    return Grid(lambda: _rows(text.lines(), separator), separator)


def _rows(lines: Iterable[Line], separator: Separator) -> Iterator[Row]:
    sign, lines = _SIGNS[separator], iter(lines)
    for number, line in lines:
        if number == 1 and _DECLARATION.fullmatch(line):
            continue
        if '"' in line:
            line = _unquote(number, line, lines, sign)
        else:
            line = _join(line.strip() if sign == " " else line, sign)
        if line := trimmed(line):
            yield Row(number, line)


def _join(text: str, sign: str) -> str:
    if sign == " " and ("  " in text or "\t" in text):
        return re.sub("[ \t]+", JOINT, text)
    return text.replace(sign, JOINT)


def _unquote(number: int, line: str, following: Iterator[Line], sign: str) -> str:
    """A row with quoted cells, which may go on over the following lines. Excel's ="007" counts as quoted."""
    edge, pad = (r" \t", "") if sign == " " else (re.escape(sign), " *+")
    opening = rf'(?<![^{edge}]){pad}=?"'
    cell = rf'{opening}((?:[^"]++|"")*+)"{pad}(?![^{edge}])'
    for _ in range(_LINES_IN_A_CELL):
        line = line.strip() if sign == " " else line
        # Only the start of a long row of numbers is searched, but with the letter that follows the quote.
        end = line.rfind('"') + 2
        parts = re.split(cell, line[:end])
        if not re.search(rf'{opening}(?:[^"]++|"")*+$', parts[-1]):
            parts[-1] += line[end:]
            parts[::2] = map(partial(_join, sign=sign), parts[::2])
            parts[1::2] = (part.replace('""', '"') for part in parts[1::2])
            return "".join(parts)
        if (more := next(following, None)) is None:
            break
        line += " " + more[1]
    raise InputError(f"A quote in row {number} is never closed. Close it, or check that the file is whole.")


def _guess_separator(text: Text) -> Separator:
    filled = (line for line in text.lines() if line[1].strip())
    lines = [
        (number, _SHAPE.sub("0", line)[:_SAMPLED_LETTERS].strip(" ")) for number, line in islice(filled, _SAMPLED_LINES)
    ]
    declared = _DECLARATION.fullmatch(lines[0][1]) if lines else None
    tables = {separator: _sample(lines, separator) for separator in _SIGNS}
    for separator, sign in _SIGNS.items():
        if declared and declared[1] == sign:
            return separator
    # Commas and spaces also occur within cells; the others hardly do.
    for separator in ("tab", "semicolon", "bar"):
        if _splits(tables[separator]):
            return separator
    commas, spaces = tables["comma"], tables["space"]
    if _splits(commas) and _splits(spaces):
        return "space" if _disorder(spaces) < _disorder(commas) else "comma"
    if _splits(commas) or _splits(spaces):
        return "comma" if _splits(commas) else "space"
    # There are few numbers, or most lines have only one. The first lines are the best witness.
    for witnesses in (2, 1):
        for separator, rows in tables.items():
            if separator != "space" and rows and all(len(cells) > 1 for cells in rows[:witnesses]):
                return separator
        if any(len(cells) > 1 and all(map(is_numeral, cells)) for cells in spaces):
            return "space"
    return "comma"


def _sample(lines: list[Line], separator: Separator) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        for row in _rows(lines, separator):
            rows.append(row.cells())
    except InputError:  # The sample ends within a quoted cell.
        pass
    return rows


def _splits(rows: list[list[str]]) -> bool:
    """Whether the rows come apart into cells among which there are numbers."""
    numeric = [len(cells) > 1 for cells in rows if any(map(is_amount, cells))]
    return sum(numeric) > max(len(numeric) / 2, len(rows) / 5)


def _disorder(rows: list[list[str]]) -> tuple[int, int]:
    """How many rows differ from the usual length, and how many cells are not numbers."""
    usual = max(Counter(len(cells) for cells in rows if len(cells) > 1).values())
    return len(rows) - usual, sum(not is_amount(cell) for cells in rows for cell in cells)
