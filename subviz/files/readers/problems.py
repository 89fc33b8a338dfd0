"""The complaints that the import dialog can point at: a missing choice, and faulty cells."""

from collections.abc import Iterable, Sequence
from itertools import islice
from string import ascii_uppercase
from typing import NamedTuple

from subviz.problem.errors import InputError


class ChoiceNeeded(InputError):
    """The file does not settle how to read it. `option` names the field of `ReadOptions` that would."""

    def __init__(self, message: str, option: str = "layout") -> None:
        super().__init__(message)
        self.option = option


class Fault(NamedTuple):
    row: int
    """From 1, as an editor or a spreadsheet counts."""
    column: int
    """From 0."""
    complaint: str

    def __str__(self) -> str:
        return f"Cell {column_letters(self.column)}{self.row}{self.complaint}"


class FaultyCells(InputError):
    """The message is about the first of the `faults`."""

    def __init__(self, message: str, faults: Sequence[Fault] = ()) -> None:
        super().__init__(message)
        self.faults = faults

    @classmethod
    def of(cls, *faults: Fault) -> "FaultyCells":
        others = listed((f"{column_letters(f.column)}{f.row}" for f in faults[1:]), quote="")
        return cls(f"{faults[0]} Check also {others}." if others else str(faults[0]), faults)


def column_letters(column: int) -> str:
    """A, B, … Z, AA, …"""
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + ascii_uppercase[last]


def quoted(text: str, quote: str = "'") -> str:
    """A user's text, fit for one line of a message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:60])
    return quote + shown + ("…" if len(text) > 60 else "") + quote


def listed(texts: Iterable[str], quote: str = "'") -> str:
    some = [quoted(text, quote) for text in islice(texts, 7)]
    return ", ".join(some[:6]) + (", …" if len(some) > 6 else "")
