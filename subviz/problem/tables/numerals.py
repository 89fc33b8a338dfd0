"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5, 1 234,5 and inf."""

import math
import re
from typing import Literal

Decimal = Literal["point", "comma"]

_INFINITY = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)
_GROUPING = str.maketrans("", "", " '’\xa0\u202f\u2009")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} '’\xa0\u202f\u2009]\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?")


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def parse(cell: str, decimal: Decimal | None) -> float:
    """NaN unless the cell is a number. Where no decimal mark is known, "1,234" is not one."""
    cell = cell.strip().replace("−", "-")
    if decimal is None:
        point, comma = parse(cell, "point"), parse(cell, "comma")
        if "," not in cell or math.isnan(comma):
            return point
        return comma if math.isnan(point) else math.nan
    if _PATTERNS[decimal].fullmatch(cell):
        cell = cell.translate(_GROUPING)
        return float(cell.replace(",", "") if decimal == "point" else cell.replace(".", "").replace(",", "."))
    if _INFINITY.fullmatch(cell):
        return -math.inf if cell.startswith("-") else math.inf
    return math.nan


def is_numeral(cell: str) -> bool:
    return not (math.isnan(parse(cell, "point")) and math.isnan(parse(cell, "comma")))


def is_whole(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) < 19


def is_integral(cell: str) -> bool:
    """Whether it is whole, though a program may have written it as 7.0."""
    whole, _, fraction = cell.partition(".")
    return is_whole(whole) and not fraction.strip("0")


def is_padded(cell: str) -> bool:
    """Whether it has a leading zero, as ids do and amounts do not."""
    return cell[:1] == "0" and cell[1:2].isdigit()


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …"""
    return any(cells == [str(first + step) for step in range(len(cells))] for first in (0, 1))
