"""The complaints that the import dialog can point at: a missing choice, and faulty cells."""

from collections.abc import Sequence
from typing import NamedTuple

from subviz.problem.errors import InputError
from subviz.problem.tables.citing import column_letters, listed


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
