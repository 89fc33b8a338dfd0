"""A column that says something of each site, such as whether it is open today."""

from collections.abc import Sequence
from typing import NamedTuple

from subviz.problem.errors import InputError
from subviz.problem.tables import vocabulary
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.tables.numerals import is_integral, parse
from subviz.problem.types import Subset
from subviz.readers.complaints import Fault, FaultyCells
from subviz.readers.containers.source import open_table
from subviz.readers.containers.table import Table
from subviz.readers.disk import PathLike, naming
from subviz.readers.layouts.cells import CellReader, Cells
from subviz.readers.layouts.matching import folded, id_fits
from subviz.readers.layouts.meaning import numbered
from subviz.readers.options import ReadOptions
from subviz.readers.reading import Reading

_YES = vocabulary.word_set("yes y true t x ✓ ✔ ja j wahr oui vrai sí si")
_NO = vocabulary.word_set("no n false f - nein falsch non faux") | {""}
_MOST_COLUMNS = 500


def marking_columns(path: PathLike, options: ReadOptions | None = None) -> list[str]:
    """The columns that say yes or no in every row, and yes in some."""
    with naming(path):
        table, reading = _open(path, options)
        likely = [c for c in table.names if all(_answer(cell) is not None for cell in table.sample(c))]
        ids = CellReader(table, reading, likely, []).read(blank_ids=True).ids
    return [
        table.key(column)
        for column in likely
        if set(map(_answer, ids[column].labels)) in ({True}, {True, False})
        and column not in table.named(vocabulary.AXIS)
    ]


def marked_sites(path: PathLike, column: str, sites: Sequence[str], options: ReadOptions | None = None) -> Subset:
    """The numbers of the sites whose rows say yes. A site may have no row, or several rows that agree.

    Of the options, those on how the file was saved are used, and `site_column`.
    """
    with naming(path):
        answers: dict[int, tuple[bool, int]] = {}
        found = site_column(path, column, sites, options)
        for row, owner, site, cell in found.cells:
            if (answer := _answer(cell)) is None:
                complaint = f"is {quoted(cell)}. Write 1 or 0, yes or no, true or false, or x or nothing."
            elif site is None and answer:
                complaint = f"marks {quoted(owner)}, which is not a site. Use the sites' own ids: {listed(sites)}."
            elif site is not None and answers.setdefault(site, (answer, row))[0] != answer:
                complaint = f"contradicts row {answers[site][1]} about {quoted(owner)}. Make the two agree."
            else:
                continue
            raise found.fault(row, complaint)
    return tuple(sorted(site for site, (answer, _) in answers.items() if answer))


class SiteColumn(NamedTuple):
    table: Table
    column: int
    cells: list[tuple[int, str, int | None, str]]
    """For each row: its number, the id in it, that site if it is one, and the cell."""

    def fault(self, row: int, complaint: str) -> FaultyCells:
        return FaultyCells.of(Fault(row, self.column, f" ({self.table.title(self.column)}) {complaint}"))


def site_column(path: PathLike, name: str, sites: Sequence[str], options: ReadOptions | None) -> SiteColumn:
    table, reading = _open(path, options)
    if not any(folded(str(name)) in (folded(own), str(at + 1)) for at, own in table.names.items()):
        raise InputError(f"There is no column {quoted(str(name))}. Give one of {listed(reading.columns)}.")
    column = table.column(name, "site_column")
    cells = CellReader(table, reading, sorted({column, *_id_columns(table, reading)}), []).read(blank_ids=True)
    owners = _owners(table, reading, cells, column, sites)
    numbers = {folded(site): number for number, site in enumerate(sites)}
    numbers |= {site: number for number, site in enumerate(sites)}
    rows = zip(cells.rows.tolist(), owners, _texts(cells, column), strict=True)
    return SiteColumn(
        table, column, [(row, owner, numbers.get(owner, numbers.get(folded(owner))), cell) for row, owner, cell in rows]
    )


def _open(path: PathLike, options: ReadOptions | None) -> tuple[Table, Reading]:
    reading = Reading(options or ReadOptions(), companion=True)
    table = open_table(path, reading)
    if len(table.names) > _MOST_COLUMNS:
        raise InputError(f"It has {len(table.names):,} columns. Give a list with a row for each site.")
    return table, reading


def _id_columns(table: Table, reading: Reading) -> list[int]:
    """The one that was named, or all but those of fractions."""
    if (stated := reading.options.site_column) is not None:
        return [table.column(stated, "site_column")]
    return [
        column
        for column, name in table.names.items()
        if vocabulary.heads_ids(name) or not table.is_plain(column) or all(map(is_integral, table.filled(column)))
    ]


def _owners(table: Table, reading: Reading, cells: Cells, marks: int, sites: Sequence[str]) -> Sequence[str]:
    """The id of each row's site. The points of a list without ids are numbered, as its instance's sites are."""
    if (stated := reading.options.site_column) is not None:
        return _texts(cells, table.column(stated, "site_column"))
    fits = id_fits(table, cells, sites, "site")
    del fits[marks]
    # Any column of small numbers has some of the ids 1, 2, …
    fits = {c: fit for c, fit in fits.items() if fit[1] and (fit[3] or fit[2] or not table.is_plain(c))} or {
        c: fit for c, fit in fits.items() if fit[0] == len(sites) and c not in table.named(vocabulary.AXIS)
    }
    if not fits:
        if tuple(sites) == numbered(len(cells.rows)):
            return sites
        raise InputError(f"No column holds the sites' ids, such as {listed(sites)}. Add one.")
    best = max(fits, key=fits.__getitem__)
    for rival in fits:
        if fits[rival] == fits[best] and _texts(cells, rival) != _texts(cells, best):
            raise InputError(
                f"Both {table.title(best)} and {table.title(rival)} hold sites. Name the right one 'site'."
            )
    return _texts(cells, best)


def _texts(cells: Cells, column: int) -> list[str]:
    ids = cells.ids[column]
    return [ids.labels[code] for code in ids.codes]


def _answer(cell: str) -> bool | None:
    word = cell.casefold()
    return True if word in _YES else False if word in _NO else {1.0: True, 0.0: False}.get(parse(cell, None))
