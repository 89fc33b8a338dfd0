"""The clients' weights, from a column or from a second file."""

from collections.abc import Iterable, Sequence

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.tables import vocabulary
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.types import Floats
from subviz.readers.containers.source import companion
from subviz.readers.containers.table import Table
from subviz.readers.layouts.cells import CellReader
from subviz.readers.layouts.matching import match_ids
from subviz.readers.reading import Reading


def own_weight_column(table: Table, reading: Reading) -> list[int]:
    """The column of weights in the main table, as a list of one or none."""
    options = reading.options
    if options.weight_column is None or options.weights is not None:
        return []
    column = table.column(options.weight_column, "weight_column")
    reading.found["weight_column"] = table.key(column)
    reading.note(f"Weights are from {table.title(column)}.")
    return [column]


def mention_unused(table: Table, reading: Reading, columns: Iterable[int]) -> None:
    unused = list(columns)
    if unused:
        reading.note(f"Columns not used: {listed(map(table.key, unused))}.")
    options = reading.options
    if "weight_column" in reading.applicable and not (options.weights or options.weight_column):
        for column in unused:
            if (
                vocabulary.mentions(table.names[column], vocabulary.WEIGHT)
                and table.filled(column)
                and table.is_plain(column)
            ):
                reading.warn(
                    f"The {table.title(column)} looks like weights, but every client counts 1. "
                    f"To use it, give --weight-column {quoted(table.key(column))}."
                )
                return


def weights_for(clients: Sequence[str], reading: Reading) -> Floats:
    """The weights from the weights file, if there is one."""
    options = reading.options
    if options.weights is None:
        if options.weight_column is not None:
            raise InputError("This file has no columns of weights. Give --weights a file that has.")
        reading.note("Every client has weight 1.")
        return np.ones(len(clients))
    with companion(options.weights, reading) as (table, side):
        reading.offers["weight_column"], stated = side.columns, options.weight_column
        chosen = [] if stated is None else [table.column(stated, "weight_column")]
        others = [column for column in table.names if column not in chosen]
        named = [column for column in others if vocabulary.means(table.names[column], vocabulary.WEIGHT)]
        candidates = [column for column in others if column not in named] if len(table.names) > 1 else []
        match = match_ids(table, side, candidates, clients, "client")
        if strangers := [label for label in match.strangers if not vocabulary.means(label, vocabulary.TOTAL)]:
            raise InputError(f"There are weights for {listed(strangers)}, but no such clients. Remove them.")
        column = chosen[0] if chosen else _guess_column(table, match.column)
        reading.found["weight_column"] = table.key(column)
        weights: Floats = CellReader(table, side, [match.column], [column]).read().numbers[match.rows, 0]
        side.note(f"Weights are from {table.title(column)}, matched by the ids in {table.title(match.column)}.")
        if match.strangers:
            side.note(f"Left out as totals: {listed(match.strangers)}.")
    return weights


def _guess_column(table: Table, ids: int) -> int:
    others = [column for column in table.names if column != ids]
    numeric = [c for c in others if table.is_numeric(c) and not vocabulary.heads_ids(table.names[c])]
    named = [column for column in numeric if vocabulary.mentions(table.names[column], vocabulary.WEIGHT)]
    for candidates in (others, numeric, named):
        if len(candidates) == 1:
            return candidates[0]
    raise table.ask("weight_column", "the weights", numeric or others)
