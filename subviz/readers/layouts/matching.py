"""Finding the ids of one file in another."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.tables import vocabulary
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.types import Ints
from subviz.readers.containers.table import Table
from subviz.readers.layouts.cells import CellReader, Cells
from subviz.readers.reading import Reading


@dataclass(frozen=True)
class Match:
    column: int
    rows: Ints
    """For each wanted id, its row of the table, from 0."""
    strangers: list[str]
    """The ids in the column that nobody wanted."""


def folded(label: str) -> str:
    """Equal for ids that differ only in letter case and spacing."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())


def id_fits(table: Table, cells: Cells, wanted: Sequence[str], noun: str) -> dict[int, tuple[int, int, bool, bool]]:
    """How well each column that was read holds the ids. The number of ids that it has comes first."""
    return {
        column: (
            _common(wanted, ids.labels, folded),
            _common(wanted, ids.labels, unpadded),
            vocabulary.mentions(table.names[column], vocabulary.CLIENT if noun == "client" else vocabulary.SITE),
            vocabulary.heads_ids(table.names[column]),
        )
        for column, ids in cells.ids.items()
    }


def match_ids(table: Table, reading: Reading, columns: list[int], wanted: Sequence[str], noun: str) -> Match:
    """Find the one of the `columns` that holds the ids, all of which must be there."""
    if not columns:
        raise InputError(f"There is no column of ids. Add one: {noun}s are matched by id, never by order.")
    cells = CellReader(table, reading, columns, []).read(blank_ids=True)
    fits = id_fits(table, cells, wanted, noun)
    column = max(fits, key=fits.__getitem__)
    labels = CellReader(table, reading, [column], []).read().unique(column)
    for rival in columns:
        if fits[rival] == fits[column] and fits[rival][0] == len(wanted):
            theirs = cells.ids[rival]
            if [folded(theirs.labels[code]) for code in theirs.codes] != list(map(folded, labels)):
                raise InputError(
                    f"Both {table.title(column)} and {table.title(rival)} hold the ids of the {noun}s, in "
                    f"different orders. Name the right one '{noun}'."
                )
    rows = {label: row for row, label in enumerate(labels)}
    if not rows.keys() >= set(wanted) and _distinct(labels) and _distinct(wanted):
        loose = {folded(label): row for label, row in rows.items()}
        rows = {label: loose[folded(label)] for label in wanted if folded(label) in loose}
        reading.note("Ids are matched without regard to letter case and spacing.")
    if missing := [label for label in wanted if label not in rows]:
        raise InputError(_absence(missing, labels, noun, table.title(column)))
    order = [rows[label] for label in wanted]
    taken = set(order)
    return Match(column, np.array(order), [label for row, label in enumerate(labels) if row not in taken])


def unpadded(label: str) -> str:
    """An id as it is after a spreadsheet has taken it for a number."""
    return re.sub(r"(\.\d*[1-9])0+$|\.0+$", r"\1", folded(label[:100]).lstrip("0"))


def _common(wanted: Sequence[str], labels: Sequence[str], form: Callable[[str], str]) -> int:
    present = set(map(form, labels))
    return sum(form(label) in present for label in wanted)


def _distinct(labels: Sequence[str]) -> bool:
    return len(set(map(folded, labels))) == len(labels)


def _absence(missing: list[str], labels: Sequence[str], noun: str, title: str) -> str:
    lookalikes = {unpadded(label): label for label in labels}
    twin = lookalikes.get(unpadded(missing[0]))
    if twin is not None and folded(twin) != folded(missing[0]):
        return (
            f"The {noun} {quoted(missing[0])} is not in {title}, but {quoted(twin)} is. They differ only in "
            "leading or trailing zeros, which spreadsheets drop. Save the ids as text in both files."
        )
    if len(missing) == 1:
        return f"The {noun} {quoted(missing[0])} is not in {title}. Add a row for it."
    return f"{len(missing):,} {noun}s are not in {title}: {listed(missing)}. Add a row for each."
