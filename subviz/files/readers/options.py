"""What a user can say about a file. Whatever is left unsaid is guessed, or asked for."""

import io
import os
from dataclasses import dataclass, fields
from typing import Literal, get_args

from subviz.files.disk import PathLike
from subviz.problem import checks
from subviz.problem.errors import InputError

Values = Literal["benefit", "cost"]
Rounding = Literal["nearest", "floor", "none"]
Layout = Literal["wide", "long", "points", "matrix", "cov", "pmed", "scp"]
Separator = Literal["comma", "semicolon", "tab", "bar", "space"]
Decimal = Literal["point", "comma"]

CHOICES: dict[str, tuple[str, ...]] = {
    "values": get_args(Values),
    "rounding": get_args(Rounding),
    "layout": get_args(Layout),
    "separator": get_args(Separator),
    "decimal": get_args(Decimal),
}
FILES = ("weights", "client_points", "site_points")
"""The options that name a second file."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """A column is given by its name or, failing that, by its number from 1."""

    k: int | None = None
    values: Values | None = None
    radius: float | None = None
    transpose: bool = False
    rounding: Rounding | None = None
    weights: PathLike | None = None
    weight_column: str | None = None
    client_column: str | None = None
    site_column: str | None = None
    value_column: str | None = None
    ignore_columns: tuple[str, ...] = ()
    site_points: PathLike | None = None
    client_points: PathLike | None = None
    layout: Layout | None = None
    header_row: int | None = None
    """The row of the column names, from 1, or 0 if there is none."""
    separator: Separator | None = None
    decimal: Decimal | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (choice := getattr(self, name)) not in (None, *choices):
                raise InputError(f"{flag(name)} is {choice!r}. Give one of {', '.join(choices)}.")
        if self.k is not None:
            checks.whole_number(self.k, "k", 1)
        if self.header_row is not None:
            checks.whole_number(self.header_row, "The header row", 0)
        if self.radius is not None:
            checks.real_number(self.radius, "The radius")
            if self.values == "benefit":
                raise InputError("A radius applies to costs. Leave out --radius or --values benefit.")
        for name in FILES:
            if not isinstance(getattr(self, name), str | os.PathLike | None):
                raise InputError(f"{flag(name)} is not a path. Give the name of a file.")
        if self.encoding is not None:
            _check_encoding(self.encoding)
        ignored = self.ignore_columns or ()
        object.__setattr__(self, "ignore_columns", (ignored,) if isinstance(ignored, str) else tuple(ignored))

    @property
    def given(self) -> list[str]:
        """The names of the options that are set."""
        return [field.name for field in fields(self) if getattr(self, field.name) != field.default]


def flag(name: str) -> str:
    """An option as the command line spells it."""
    return "-k" if name == "k" else "--" + name.replace("_", "-")


def _check_encoding(name: str) -> None:
    try:
        io.TextIOWrapper(io.BytesIO(), name)
    except (LookupError, ValueError, TypeError):
        raise InputError(f"There is no encoding {name!r}. Give one such as utf-8 or cp1252.") from None
