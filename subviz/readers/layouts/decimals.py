"""Telling a file's decimal mark from its numbers."""

import math
from collections.abc import Iterable

from subviz.problem.tables.citing import quoted
from subviz.problem.tables.numerals import Decimal, is_whole, parse
from subviz.readers.complaints import ChoiceNeeded
from subviz.readers.grid import JOINT
from subviz.readers.options import Separator


def find_decimal(rows: Iterable[tuple[int, str]], separator: Separator | None, fallback: Decimal | None) -> Decimal:
    """The mark of the first number that can be read in only one way."""
    unclear: tuple[int, str] | None = None
    has_whole = False
    for number, text in rows:
        for cell in map(str.strip, text.split(JOINT)):
            if "." not in cell and "," not in cell:
                has_whole |= cell != "0" and is_whole(cell)
                continue
            point, comma = (not math.isnan(parse(cell, mark)) for mark in ("point", "comma"))
            if point != comma:
                return "point" if point else "comma"
            if point and (unclear is None or ("," in cell and "," not in unclear[1])):
                unclear = number, cell
    if unclear is None:
        return "point"
    # Three decimals throughout are what a program writes; a spreadsheet mixes 850 with 1.234.
    if "," not in unclear[1] and separator != "semicolon" and (separator == "comma" or not has_whole):
        return "point"
    if fallback:
        return fallback
    raise ChoiceNeeded(
        f"In {quoted(unclear[1])} (row {unclear[0]}) the mark may set off decimals or thousands, and no "
        "other number settles it. Name the decimal mark with --decimal point or --decimal comma.",
        "decimal",
    )
