"""What a user can say about a file. Whatever is left unsaid is guessed, or asked for."""

import io
import os
from collections.abc import Iterable
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, Literal, get_args

from subviz.problem import checks
from subviz.problem.errors import InputError
from subviz.problem.objectives.catalog import MEANINGS
from subviz.problem.tables.numerals import Decimal
from subviz.readers.disk import PathLike

Rounding = Literal["nearest", "floor", "none"]
Layout = Literal["wide", "long", "points", "matrix", "edges", "cov", "pmed", "scp"]
Separator = Literal["comma", "semicolon", "tab", "bar", "space"]
Coordinates = Literal["degrees", "plane"]

CHOICES: dict[str, tuple[str, ...]] = {
    "values": tuple(MEANINGS),
    "coordinates": get_args(Coordinates),
    "rounding": get_args(Rounding),
    "layout": get_args(Layout),
    "separator": get_args(Separator),
    "decimal": get_args(Decimal),
}
FILES = ("weights", "client_points", "site_points", "site_table")
"""The options that name a second file."""
AMOUNTS = ("radius", "noise")
"""Those that are numbers, and belong to some meanings of the values."""
RULES = ("site_table", "site_cost_column", "budget", "group_column", "per_group")
"""Those that apply to every format."""
BLANK = "blank"
"""Among the marks for no route, the empty cell."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """A column is given by its name or, failing that, by its number from 1."""

    k: int | None = None
    values: str | None = None
    radius: float | None = None
    noise: float | None = None
    unreachable: tuple[str, ...] = ()
    symmetric: bool = False
    coordinates: Coordinates | None = None
    transpose: bool = False
    rounding: Rounding | None = None
    weights: PathLike | None = None
    weight_column: str | None = None
    client_column: str | None = None
    site_column: str | None = None
    value_column: str | None = None
    x_column: str | None = None
    y_column: str | None = None
    ignore_columns: tuple[str, ...] = ()
    marks_column: str | None = None
    """One that marks some sites for the caller, and so is no site or client itself."""
    any_k: bool = False
    """Whether the caller will work out how many sites to choose."""
    site_points: PathLike | None = None
    client_points: PathLike | None = None
    site_table: PathLike | None = None
    site_cost_column: str | None = None
    budget: float | None = None
    group_column: str | None = None
    per_group: Any = None
    """A least and a most, or a mapping from a group to those."""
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
        for name in AMOUNTS:
            if getattr(self, name) is not None:
                checks.real_number(getattr(self, name), f"The {name}")
                self._check_fit(name)
        if (self.x_column is None) != (self.y_column is None):
            raise InputError("A point has two coordinates. Give both --x-column and --y-column.")
        for name in FILES:
            if not isinstance(getattr(self, name), str | os.PathLike | None):
                raise InputError(f"{flag(name)} is not a path. Give the name of a file.")
        if self.encoding is not None:
            _check_encoding(self.encoding)
        for name in ("ignore_columns", "unreachable"):
            given = getattr(self, name)
            several = () if given is None else [given] if isinstance(given, str | Real) else given
            if not isinstance(several, Iterable):
                raise InputError(f"{flag(name)} is {given!r}. Give a text, or a list of texts.")
            object.__setattr__(self, name, tuple(map(str, several)))

    def _check_fit(self, name: str) -> None:
        """An option that only one meaning takes implies it."""
        takers = meanings_with(name)
        if self.values is None and len(takers) == 1:
            return
        if self.values not in takers:
            remedy = f"Leave out {flag(name)} or --values {self.values}" if self.values else "Say which they are"
            raise InputError(f"A {name} applies only with --values {' or --values '.join(takers)}. {remedy}.")

    @property
    def given(self) -> list[str]:
        """The names of the options that are set."""
        named = (field.name for field in fields(self) if _differs(getattr(self, field.name), field.default))
        return [name for name in named if name not in ("marks_column", "any_k")]


def _differs(value: object, default: object) -> bool:
    return value is not None if default is None else value != default


def meanings_with(option: str) -> list[str]:
    return [name for name, meaning in MEANINGS.items() if option in meaning.options]


def flag(name: str) -> str:
    """An option as the command line spells it."""
    return "-k" if name == "k" else "--" + name.replace("_", "-")


def _check_encoding(name: str) -> None:
    try:
        io.TextIOWrapper(io.BytesIO(), name)
    except (LookupError, ValueError, TypeError):
        raise InputError(f"There is no encoding {name!r}. Give one such as utf-8 or cp1252.") from None
