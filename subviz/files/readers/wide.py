"""Wide tables and bare matrices: a row for each client and a column for each site."""

import re

import numpy as np

from subviz.files.readers import meaning, suspicions, words
from subviz.files.readers.cells import CellReader
from subviz.files.readers.numerals import counts_up
from subviz.files.readers.problems import ChoiceNeeded, Fault, FaultyCells, listed, quoted
from subviz.files.readers.reading import Reading
from subviz.files.readers.table import Table
from subviz.files.readers.weights import own_weight_column
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import check_size

_OPTIONS = ("transpose", "ignore_columns", *meaning.VALUED, *meaning.MAPPED)


def read_wide(table: Table, reading: Reading) -> Instance:
    options = reading.options
    across, down = ("client", "site") if options.transpose else ("site", "client")
    reading.applicable.update(_OPTIONS, [] if options.layout == "matrix" else [f"{down}_column"])
    suspicions.check_pairs(table, reading)
    weight = own_weight_column(table, reading)
    if weight and options.transpose:
        raise InputError("With --transpose the rows are sites, which have no weights. Give --weights a file.")
    ignored = [table.column(name, "ignore_columns") for name in options.ignore_columns]
    taken = {*weight, *ignored}
    ids = _id_column(table, reading, [column for column in table.names if column not in taken], down)
    columns = [column for column in table.names if column not in taken and column not in ids]
    # pandas and R write running numbers, without a name, in front of the ids.
    if ids and columns and columns[0] < ids[0] and not table.names[columns[0]]:
        ignored.append(columns.pop(0))
    labelled = bool(ids or table.header)
    reading.found["layout"] = "wide" if ids else "matrix"
    form = "a wide table" if labelled else "a bare matrix"
    reading.accept(f"{form}, with a row for each {down} and a column for each {across}")
    if not columns:
        raise InputError("There is no column of values. Check the separator (--separator).")
    check_size(*((len(columns), 1) if options.transpose else (1, len(columns))))
    if ignored:
        reading.note(f"Columns not used: {listed(map(table.key, ignored))}.")
    meaning.settle_values(reading, None if labelled else "benefit")
    suspicions.check_header(table, reading, columns, across)
    names = _column_labels(table, columns, across)

    unbounded = () if reading.found.get("values") == "benefit" else columns
    cells = CellReader(table, reading, ids, [*weight, *columns], unbounded=unbounded).read()
    remedy = "Give each row an id of its own or, if a row is one pair, give --layout long."
    labels = cells.unique(ids[0], remedy) if ids else meaning.numbered(len(cells.rows))
    matrix = cells.numbers[:, len(weight) :]
    if not table.header:
        suspicions.check_bare(table, reading, matrix, has_ids=bool(ids))
    height = suspicions.count_without_total(matrix, labels, "row", reading)
    width = suspicions.count_without_total(matrix[:height].T, names, "column", reading)
    matrix, labels, names = matrix[:height, :width], labels[:height], names[:width]
    if table.header:
        suspicions.check_weights(matrix, labels, names, reading)
    if options.transpose:
        return meaning.from_matrix(np.transpose(matrix), names, labels, reading)
    return meaning.from_matrix(matrix, labels, names, reading, cells.numbers[:height, 0] if weight else None)


def _id_column(table: Table, reading: Reading, columns: list[int], noun: str) -> list[int]:
    """The column that names the rows, as a list of one or none."""
    option = f"{noun}_column"
    if reading.options.layout == "matrix" or not columns:
        return []
    if (stated := getattr(reading.options, option)) is not None:
        column = table.column(stated, option)
        if column not in columns:
            raise InputError(f"The {table.title(column)} is given two roles. Choose one.")
    elif table.is_numeric(columns[0]) and (named := _named_ids(table, columns)):
        column = named[0]
    elif reading.options.layout == "wide" or _holds_ids(table, columns, option):
        column = columns[0]
    else:
        return []
    reading.found[option] = table.key(column)
    reading.note(f"The ids of the {noun}s are from {table.title(column)}.")
    return [column]


def _named_ids(table: Table, columns: list[int]) -> list[int]:
    named = (column for column in columns if words.heads_ids(table.names[column]))
    return [column for column in named if not table.is_numeric(column)]


def _holds_ids(table: Table, columns: list[int], option: str) -> bool:
    first = columns[0]
    name, sample = table.names[first], table.sample(first)
    if not table.is_numeric(first):
        return True
    if not table.header:
        return False
    if words.heads_ids(name):
        return True
    if len({_shape(table.names[column]) for column in columns}) == 1 and not (len(sample) > 3 and counts_up(sample)):
        return False
    raise ChoiceNeeded(
        f"The numbers in {table.title(first)} may be ids or values. Give --{option.replace('_', '-')} "
        f"{quoted(name)} if they are ids, or --layout matrix if they are values.",
        option,
    )


def _shape(name: str) -> str:
    """The same for "Site 1" and "Site 12", and for "A" and "B"."""
    return re.sub(r"\d+|\b[^\W\d]\b", "#", name)


def _column_labels(table: Table, columns: list[int], noun: str) -> meaning.Labels:
    if table.header is None:
        return meaning.numbered(len(columns))
    seen: set[str] = set()
    faults = []
    for column in columns:
        name = table.names[column]
        if not name or name in seen:
            complaint = f"repeats the id {quoted(name)}" if name else "is empty"
            faults.append(Fault(table.header.number, column, f" {complaint}. Give each {noun} its own id."))
        seen.add(name)
    if faults:
        raise FaultyCells.of(*faults)
    return [table.names[column] for column in columns]
