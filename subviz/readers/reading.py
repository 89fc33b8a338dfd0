"""One attempt to read a file: what was asked for, and what has been found out so far."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from subviz.problem.data import Meaning
from subviz.problem.errors import InputError
from subviz.problem.instance import WARNING
from subviz.problem.objectives.catalog import MEANINGS
from subviz.readers.complaints import ChoiceNeeded
from subviz.readers.grid import Grid
from subviz.readers.options import RULES, ReadOptions, flag

Progress = Callable[[float], None]
"""Is told the share done of the present stage. It may raise, to cancel."""


@dataclass
class Reading:
    options: ReadOptions
    progress: Progress = lambda share: None
    companion: bool = False
    """Whether this is a file of weights or points beside the main one."""
    notes: list[str] = field(default_factory=list)
    found: dict[str, str] = field(default_factory=dict)
    """The values taken for options, given or guessed."""
    applicable: set[str] = field(default_factory=lambda: {"k", *RULES})
    grid: Grid | None = None
    columns: list[str] = field(default_factory=list)
    """The names that the column options can take."""
    offers: dict[str, list[str]] = field(default_factory=dict)
    """The names that other options can take: sheets, and the columns of a second file."""
    unit: str = ""
    """That of the values, where the file shows it."""

    @property
    def meaning(self) -> Meaning | None:
        """What the values are, once that is known."""
        return MEANINGS.get(self.found.get("values") or self.options.values or "")

    def warn(self, sentence: str) -> None:
        self.note(WARNING + sentence)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def accept(self, form: str, *names: str) -> None:
        """Settle on a format, to which these options apply beside those already used. Refuse any other."""
        self.applicable.update(names)
        self.notes.insert(0, f"Read as {form}.")
        for name in self.options.given:
            if name not in self.applicable:
                raise InputError(f"It is read as {form}, to which {flag(name)} does not apply. Leave it out.")

    def doubt(self, suspicion: str, remedy: str, option: str = "layout") -> None:
        """Stop at something that may be misread, unless the user has stated the layout.

        They may have done that for another reason, so a doubt that has an option of its own stays a warning.
        """
        if self.options.layout is None:
            layout = self.found["layout"]
            raise ChoiceNeeded(f"{suspicion} {remedy} To read it as it stands, give --layout {layout}.", option)
        if option == "layout":
            self.note(f"{suspicion} It is read as it stands, because the layout was given.")
        else:
            self.warn(f"{suspicion} {remedy}")

    def k(self, sites: int) -> int:
        if self.options.k is None and (self.options.any_k or self.options.budget not in (None, math.inf)):
            return sites
        if self.options.k is None:
            raise ChoiceNeeded(f"Say with -k how many of the {sites:,} sites to choose.", "k")
        return self.options.k
