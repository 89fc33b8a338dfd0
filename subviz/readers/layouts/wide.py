"""Wide tables and bare matrices: as a rule, a row for each client and a column for each site."""

from collections.abc import Iterable
from itertools import chain, islice

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_SITES, check_size
from subviz.problem.objectives.catalog import MEANINGS
from subviz.problem.tables import doubts, shape
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.tables.doubts import GLANCE, Doubt, Kind, like_ids
from subviz.problem.tables.meanings import is_by_place, is_cost, nouns_of
from subviz.problem.tables.numerals import is_numeral, is_padded, is_whole
from subviz.problem.types import Floats, Floats2
from subviz.readers.complaints import ChoiceNeeded, Fault, FaultyCells
from subviz.readers.containers.table import Table
from subviz.readers.layouts import meaning
from subviz.readers.layouts.cells import NO_IDS, CellReader, no_id
from subviz.readers.layouts.missing_pairs import GivenPairs, from_pairs
from subviz.readers.layouts.notation import Notation
from subviz.readers.layouts.weights import own_weight_column
from subviz.readers.options import ReadOptions, flag
from subviz.readers.reading import Reading

_OPTIONS = ("transpose", "ignore_columns", "unreachable", "symmetric", *meaning.MAPPED)
_REMEDIES: dict[Kind, str] = {
    "pairs": "If they are, give --layout long or, if they are the edges of a graph, --layout edges.",
    "text": "Give it numbers, or give --ignore-columns {name}.",
    "weights": "If they are weights, give --weight-column {name}, or else --ignore-columns {name}.",
    "weight row": "If it holds weights, move them to a file for --weights.",
    "stranger": "Give --ignore-columns {name} or, if a row is one pair, --layout long.",
    "total": "If it is one, delete it.",
    "odd column": "If it is something else, give --ignore-columns {name}.",
    "odd row": "If it is something else, delete its row.",
    "coordinates": "If the rows are points, give --layout points.",
    "edges": "If the rows are edges, give --layout edges; if they are points, --layout points.",
}


def id_option(options: ReadOptions) -> str:
    """The option that names the column of the rows' ids."""
    sense = MEANINGS[options.values or "cost"]
    return "site_column" if (sense.columns if options.transpose else sense.rows) == "sites" else "client_column"


def read_wide(table: Table, reading: Reading) -> Instance:
    options = reading.options
    down, across = nouns_of(reading.meaning)[:: -1 if options.transpose else 1]
    reading.applicable.update(_OPTIONS, [] if options.layout == "matrix" else [id_option(options)])
    meaning.settle_values(reading, None)
    weight = own_weight_column(table, reading)
    if weight and options.transpose:
        raise InputError("With --transpose the rows are sites, which have no weights. Give --weights a file.")
    ignored = [table.column(name, "ignore_columns") for name in options.ignore_columns]
    ignored += [c for c in table.spoken_for(options) if c not in (*weight, *ignored)]
    spare = [max(table.names)] * table.grid.indexed
    taken = {*weight, *ignored, *spare}
    _question(doubts.about_pairs(table, taken), reading)
    free = [column for column in table.names if column not in taken]
    ids = _id_column(table, reading, free + spare * (getattr(options, id_option(options)) is not None), down)
    columns = [column for column in table.names if column not in taken and column not in ids]
    if spare and not ids and spare[0] not in (*weight, *ignored):
        ids = spare
        reading.note(f"The ids of the {down}s are from the frame's index.")
    # pandas and R write running numbers, without a name, in front of the ids.
    if ids and ids != spare and columns and columns[0] < ids[0] and not table.names[columns[0]]:
        ignored.append(columns.pop(0))
    labelled = bool(ids or table.header)
    reading.found["layout"] = "wide" if ids else "matrix"
    rows = "" if down == "row" else f"a row for each {down} and "
    reading.accept(f"{'a wide table' if labelled else 'a bare matrix'}, with {rows}a column for each {across}")
    if not columns:
        raise InputError("There is no column of values. Check the separator (--separator).")
    check_size(*((len(columns), 1) if options.transpose else (1, len(columns))))
    if ignored:
        reading.note(f"Columns not used: {listed(map(table.key, ignored))}.")
    if not (labelled or options.unreachable or table.unit(columns[:GLANCE])):
        meaning.settle_values(reading, "benefit")
    if table.header:
        _question_header(table, reading, columns)
        _question(doubts.about_columns(table, columns, across, reading.meaning), reading, len(columns))
    names = _column_labels(table, columns, across)

    notation = Notation(table, reading, columns, blanks=options.symmetric)
    cells = CellReader(table, reading, ids, [*weight, *columns], values=notation).read()
    labels = meaning.numbered(len(cells.rows))
    if ids and down == "row":  # Such ids are only moments, and may repeat.
        labels = [cells.ids[ids[0]].labels[code] for code in cells.ids[ids[0]].codes]
    elif ids:
        labels = cells.unique(
            ids[0], "Give each row an id of its own or, if a row is one pair, give --layout long or edges."
        )
    matrix = cells.numbers[:, len(weight) :]
    if not table.header:
        _question_bare(table, reading, matrix, has_ids=bool(ids))
    height, width, found, notes = doubts.without_totals(matrix, labels, names)
    reading.notes += notes
    _question(found, reading)
    matrix, labels, names = matrix[:height, :width], labels[:height], names[:width]
    if table.header and "weight_column" in reading.applicable:
        _question(doubts.about_ends(matrix, labels, names), reading)
    bare = [] if ids or options.layout or not is_by_place(reading.meaning) else [*doubts.about_bare(matrix)]
    question_numbers(matrix, labels, names, reading, bare)
    if ids and not table.header and options.symmetric and height == width:
        names = labels
    if options.transpose:
        return from_cells(np.transpose(matrix), names, labels, reading)
    return from_cells(matrix, labels, names, reading, cells.numbers[:height, 0] if weight else None)


def from_cells(
    matrix: Floats2, rows: meaning.Labels, columns: meaning.Labels, reading: Reading, weights: Floats | None = None
) -> Instance:
    """NaN is a pair that has no value."""
    options = reading.options
    if is_cost(meaning.known(reading)) and (half := _empty_half(matrix)) is not None:
        if options.symmetric:
            matrix = np.where(half, np.nan, matrix)
        else:
            suspicion = "Every cost on one side of the diagonal is 0."
            reading.doubt(suspicion, "If those are the same as the way back, give --symmetric.", "symmetric")
    if options.symmetric or (options.unreachable and np.isnan(matrix).any()):
        check_size(*matrix.shape)
        return from_pairs(GivenPairs.of(matrix, rows, columns), reading, weights)
    meaning.question_maximum(matrix, reading)
    return meaning.from_matrix(matrix, rows, columns, reading, weights)


def question_numbers(
    matrix: Floats2, rows: meaning.Labels, columns: meaning.Labels, reading: Reading, others: Iterable[Doubt] = ()
) -> None:
    """What may well be meant as it stands is read so, with a warning. One at a time is enough."""
    found = doubts.about_numbers(matrix, rows, columns, meaning.known(reading), transposed=reading.options.transpose)
    for doubt in islice(chain(others, found), 1):
        remedy = _remedy(doubt, reading, len(columns))
        if doubt.firm and "layout" in reading.applicable:
            reading.doubt(doubt.suspicion, remedy, "layout" if doubt.kind == "edges" else "ignore_columns")
        else:
            reading.warn(f"{doubt.suspicion} {remedy}")


def _empty_half(matrix: Floats2) -> np.ndarray | None:
    """The side of a square matrix's diagonal that is all zeros, where the other has none."""
    size = len(matrix)
    if size < 3 or matrix.shape != (size, size) or matrix.diagonal().any() or (matrix[0, 1] and matrix[1, 0]):
        return None
    below = np.tri(size, k=-1, dtype=bool)
    return next((half for half in (below, below.T) if not matrix[half].any() and matrix[half.T].all()), None)


def _question(found: Iterable[Doubt], reading: Reading, width: int = MAX_SITES) -> None:
    for doubt in found:
        if doubt.kind == "text":
            raise ChoiceNeeded(f"{doubt.suspicion} {_remedy(doubt, reading, width)}", "ignore_columns")
        reading.doubt(doubt.suspicion, _remedy(doubt, reading, width))


def _remedy(doubt: Doubt, reading: Reading, width: int) -> str:
    """Never to ignore a column, if too few would be left to choose from."""
    remedy, names = _REMEDIES[doubt.kind], " ".join(doubt.names)
    if "ignore_columns" not in reading.applicable or reading.found.get("layout") == "long":
        odd = doubt.kind.startswith("odd") or doubt.partner
        return (
            "If that does not belong, remove it from the file."
            if odd
            else "If they are points or edges, save them as text."
        )
    if doubt.kind == "coordinates" and doubt.partner:
        remedy = "If the rows are points, give --layout points --x-column and --y-column."
        return remedy + f" If the other columns are sites, give --ignore-columns {names}." * (width > 3)
    if doubt.kind in ("text", "stranger") and width < 3:
        return "A table needs a column of numbers for each site, and a list of points one for each coordinate."
    if doubt.kind == "odd column" and "weight_column" in reading.applicable and "marks" not in doubt.suspicion:
        remedy = _REMEDIES["weights"] if not (reading.options.transpose or reading.options.weight_column) else remedy
    return remedy.format(name=names or "''")


def _question_header(table: Table, reading: Reading, columns: list[int]) -> None:
    first = [table.names[column] for column in columns[:GLANCE]]
    fractional = all(map(is_numeral, first)) and sum(map(is_whole, first)) < len(first) / 2
    guessed = reading.options.header_row is None and not table.grid.typed
    if table.header and fractional and guessed and not any(map(is_padded, first)):
        row = table.header.number
        reading.doubt(f"Row {row} looks like values, and not like ids.", f"Check cell A{row}.")


def _question_bare(table: Table, reading: Reading, matrix: Floats2, *, has_ids: bool) -> None:
    """Question numbers in the first row or column that look like ids."""
    corner = matrix[:GLANCE, :GLANCE]
    top = table.head[0].number
    if not has_ids and (like_ids(corner[:, 0], corner[:, 1:]) or like_ids(corner[1:, 0], corner[1:, 1:])):
        remedy = f"If it does, give --layout wide, with --header-row 0 unless row {top} is a header."
        reading.doubt("Its first column may hold ids.", remedy)
    elif reading.options.header_row is None and (
        like_ids(corner[0], corner[1:]) or like_ids(corner[0, 1:], corner[1:, 1:])
    ):
        reading.doubt(f"Row {top} may be a header of ids.", f"If it is, give --header-row {top}.")
    elif reading.options.header_row is None and _written_unlike(table, skipped=has_ids):
        reading.warn(f"Row {top} alone has no decimal marks. If it is a header of ids, give --header-row {top}.")


def _written_unlike(table: Table, *, skipped: bool) -> bool:
    """Whether the first row has different whole numbers, and all below it are written with decimals."""
    first, *below = (list(filter(None, cells))[skipped:] for cells in table.glance)
    plain = len(set(first)) == len(first) > 1 and all(map(is_whole, first))
    return plain and len(below) > 1 and not any(is_whole(cell) and cell != "0" for cells in below for cell in cells)


def _id_column(table: Table, reading: Reading, columns: list[int], noun: str) -> list[int]:
    """The column that names the rows, as a list of one or none."""
    option, layout = id_option(reading.options), reading.options.layout
    if layout == "matrix" or not columns:
        return []
    if (stated := getattr(reading.options, option)) is not None:
        column = table.column(stated, option)
        if column not in columns:
            raise InputError(f"The {table.title(column)} is given two roles. Choose one.")
    elif (ids := shape.row_ids(table, columns, reading.meaning)) and ids.sure:
        column = ids.column
    elif layout == "wide":
        column = columns[0]
    elif ids:
        raise ChoiceNeeded(
            f"The numbers in {table.title(ids.column)} may be ids or values. Give {flag(option)} "
            f"{quoted(table.names[ids.column])} if they are ids, or --layout matrix if they are values.",
            option,
        )
    else:
        return []
    reading.found[option] = table.key(column)
    reading.note(f"The ids of the {noun}s are from {table.title(column)}.")
    return [column]


def _column_labels(table: Table, columns: list[int], noun: str) -> meaning.Labels:
    if table.header is None:
        return meaning.numbered(len(columns))
    seen: set[str] = set()
    faults = []
    for column in columns:
        name = table.names[column]
        if name and name in NO_IDS:
            faults.append(Fault(table.header.number, column, no_id(name)))
        elif not name or name in seen:
            complaint = f"repeats the id {quoted(name)}" if name else "is empty"
            faults.append(Fault(table.header.number, column, f" {complaint}. Give each {noun} its own id."))
        seen.add(name)
    if faults:
        raise FaultyCells.of(*faults)
    return [table.names[column] for column in columns]
