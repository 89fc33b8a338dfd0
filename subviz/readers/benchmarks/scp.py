"""OR-Library set covering: `rows columns`, the columns' costs, then each row's count and columns."""

from array import array
from collections.abc import Iterator
from itertools import islice

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import check_size
from subviz.problem.tables.citing import quoted
from subviz.problem.tables.numerals import is_whole
from subviz.problem.types import Ints
from subviz.readers.complaints import Fault, FaultyCells
from subviz.readers.containers.table import Table
from subviz.readers.layouts import meaning
from subviz.readers.reading import Reading


def looks_like_scp(table: Table) -> bool:
    """Two sizes above longer lines or, as lines may wrap anywhere, numbers that fit the format exactly."""
    rows = [list(filter(None, row.cells(50))) for row in table.head]
    if table.header or not all(map(is_whole, rows[0])):
        return False
    if len(rows[0]) == 2 and len(rows) > 1 and len(rows[1]) > 2 and int(rows[0][1]) >= len(rows[1]):
        return True
    return not (len(rows) > 2 and len(rows[0]) > 30 and len({row.width for row in table.head}) == 1) and fits(table)


def fits(table: Table) -> bool:
    try:
        _parse(table)
    except InputError:
        return False
    return True


def read_scp(table: Table, reading: Reading) -> Instance:
    form = "an OR-Library set covering file, whose rows are clients and whose columns are sites"
    try:
        rows, covers = _parse(table)
    except InputError as error:
        error.args = (f"{error} It is read as a set covering file; if it is a matrix, delete its line of sizes.",)
        raise
    reading.accept(form, *meaning.WEIGHTED, *meaning.MAPPED)
    reading.note("The columns' costs are not used: any k columns may be chosen, to cover the most rows.")
    return meaning.from_covers(covers, meaning.numbered(rows), meaning.numbered(len(covers)), reading)


def _tokens(table: Table) -> Iterator[int]:
    for row in table.rows():
        for column, cell in enumerate(row.cells()):
            if is_whole(cell):
                yield int(cell)
            elif cell:
                raise FaultyCells.of(Fault(row.number, column, f" is {quoted(cell)}. Give a whole number."))


def _parse(table: Table) -> tuple[int, list[Ints]]:
    tokens = _tokens(table)

    def take(count: int, what: str) -> list[int]:
        taken = list(islice(tokens, count))
        if len(taken) < count:
            raise InputError(f"It ends within {what}. Check that it is not cut off.")
        return taken

    rows, columns = take(2, "its sizes")
    check_size(rows, columns, 0)
    take(columns, "the columns' costs")
    clients, sites = array("q"), array("q")
    for row in range(rows):
        place = f"row {row + 1:,} of {rows:,}"
        covering = set(take(take(1, place)[0], place))
        if strays := [column for column in covering if not 1 <= column <= columns]:
            raise InputError(f"Its {place} is covered by column {strays[0]}. Give columns from 1 to {columns}.")
        clients.extend([row] * len(covering))
        sites.extend(covering)
        check_size(rows, columns, len(sites))
    if next(tokens, None) is not None:
        raise InputError(f"It goes on after the {rows:,} rows that it promises. Check its first line.")
    covered = np.array(clients, np.int64)
    return rows, [covered[own] for own in meaning.pairs_by_site(covered, np.array(sites, np.int64) - 1, columns)]
