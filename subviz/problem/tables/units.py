"""Amounts that are written with a unit: 4 min, 2,5 km, $3, or 0:04:30."""

import re
from typing import NamedTuple

from subviz.problem.tables import vocabulary
from subviz.problem.tables.numerals import is_numeral

LONG_CLOCK, SHORT_CLOCK = "h:mm:ss", "h:mm"
TICKS_A_MINUTE = 60_000_000
"""A clock time is counted in whole microseconds, which have no decimal mark."""

_SPELLINGS = {
    "s": "sec secs second seconds sek sekunden",
    "min": "mins minute minutes minuten",
    "h": "hr hrs hour hours std stunden",
    "m": "meter meters metre metres",
    "km": "kilometer kilometers kilometre kilometres",
    "mi": "mile miles",
    "ft": "foot feet",
    "€": "eur",
    "$": "usd",
    "£": "gbp",
}
UNITS = {spelling: unit for unit, others in _SPELLINGS.items() for spelling in (unit, *others.split())}
_CLOCK = re.compile(r"(?:(\d{1,4}) days?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_AFTER = re.compile(r"(.{0,40}\d)\s?([a-z]+|[€$£])\.?", re.IGNORECASE)
_PART = re.compile(r"(\d{1,5}) ?([a-z]+)")
_SPOKEN = re.compile(r"(?:\d{1,5} ?[a-z]+,? ?){1,4}", re.IGNORECASE)
_MINUTES = {"d": 1440, "day": 1440, "days": 1440, "h": 60, "min": 1, "m": 1, "s": 1 / 60}
_BEFORE = re.compile(r"([€$£])\s?(.{1,40})")


class Quantity(NamedTuple):
    numeral: str
    unit: str


def quantity(cell: str, *, in_minutes: bool = False) -> Quantity | None:
    """`in_minutes` reads "2 hours" as "1 hour 5 mins" always is."""
    if _SPOKEN.fullmatch(cell):
        parts = [(int(count), _MINUTES.get(UNITS.get(word, word))) for count, word in _PART.findall(cell.casefold())]
        sizes = [size or 0 for _, size in parts]
        if (
            all(sizes)
            and sizes == sorted(set(sizes), reverse=True)
            and (len(parts) > 1 or (in_minutes and cell.endswith(("hour", "hours"))))
        ):
            minutes = sum(count * size for (count, _), size in zip(parts, sizes, strict=True))
            return Quantity(f"{round(minutes * 1e9)}e-9", "min")  # It needs no decimal mark.
    if clock := _CLOCK.fullmatch(cell):
        days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in clock.groups("0"))
        ticks = ((days * 24 + hours) * 60 + minutes + seconds / 60) * TICKS_A_MINUTE
        return Quantity(str(round(ticks)), LONG_CLOCK if clock[4] else SHORT_CLOCK)
    if found := _AFTER.fullmatch(cell):
        numeral, spelling = found.groups()
    elif found := _BEFORE.fullmatch(cell):
        spelling, numeral = found.groups()
    else:
        return None
    unit = UNITS.get(spelling.casefold())
    return Quantity(numeral, unit) if unit and is_numeral(numeral) else None


def unit_of(cell: str) -> str:
    return found.unit if (found := quantity(cell)) else ""


def is_amount(cell: str) -> bool:
    """Whether it is a number, with or without a unit."""
    return is_numeral(cell) or quantity(cell) is not None


def unit_in_name(name: str) -> str:
    """That of "minutes", "Total_Miles" or "time (min)". The "min" of "cost_min" may as well be a minimum."""
    *others, last = vocabulary.words_of(name) or [""]
    clear = len(last) > 3 or last in ("km", "sec") or not vocabulary.TRAVEL.isdisjoint(others)
    return UNITS.get(last, "") if clear and "per" not in others else ""
