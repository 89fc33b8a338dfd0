"""The bare layout of COV: a row of m weights, then m rows with a 0 or a 1 for each site."""

from dataclasses import replace
from itertools import islice

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.tables.numerals import parse
from subviz.readers.complaints import ChoiceNeeded, Fault, FaultyCells
from subviz.readers.containers.table import Table
from subviz.readers.grid import Row
from subviz.readers.layouts import meaning
from subviz.readers.layouts.cells import CellReader
from subviz.readers.reading import Reading


def looks_like_cov(table: Table) -> bool:
    first, *rest = table.head
    if table.header or not rest or sum(map(_is_binary, rest)) < 0.8 * len(rest):
        return False
    square = first.width == rest[0].width
    if square and not _is_binary(first) and len(rest) > 3:
        return True
    if sum(1 for _ in table.rows()) - 1 != first.width - min(table.names):
        return not square and first.width > 2
    if square:
        raise ChoiceNeeded(
            "Its first row may be the weights of the rows below (COV), or the benefits of one more client "
            "(LOC). Give --layout cov or --layout matrix."
        )
    return True


def read_cov(table: Table, reading: Reading) -> Instance:
    reading.accept("a bare COV matrix: a row of weights, then a row for each client", *meaning.MAPPED)
    first, margin = table.head[0], min(table.names)
    weights = _reader(table, reading, margin, first.width).read([first]).numbers[0]
    width = table.head[1].width if len(table.head) > 1 else first.width
    cells = _reader(table, reading, margin, width).read(islice(table.rows(), 1, None))
    if len(cells.rows) != len(weights):
        raise InputError(
            f"Row {first.number} has {len(weights):,} weights, but {len(cells.rows):,} rows follow. Check "
            "that the file is not cut off. If it is a matrix of benefits, give --layout matrix."
        )
    for at, site in np.argwhere((cells.numbers != 0) & (cells.numbers != 1))[:1]:
        complaint = f" is {cells.numbers[at, site]:g}. Give 1 if the site covers the client, and otherwise 0."
        raise FaultyCells.of(Fault(int(cells.rows[at]), margin + int(site), complaint))
    covers = list(map(np.flatnonzero, cells.numbers.T))
    clients, sites = meaning.numbered(len(weights)), meaning.numbered(len(covers))
    return meaning.from_covers(covers, clients, sites, reading, weights)


def _is_binary(row: Row) -> bool:
    return all(parse(cell, None) in (0, 1) for cell in set(row.cells(200)) if cell)


def _reader(table: Table, reading: Reading, margin: int, width: int) -> CellReader:
    columns = range(margin, max(width, margin + 1))
    return CellReader(replace(table, names=dict.fromkeys(columns, "")), reading, [], columns)
