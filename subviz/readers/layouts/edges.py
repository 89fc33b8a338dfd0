"""Edge lists: a row for each edge, with or without a length. Each node is a client and a site."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from subviz.explaining.numbers import counted
from subviz.problem.data import Places
from subviz.problem.errors import InputError
from subviz.problem.graphs import Graph
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_CELLS, MAX_DERIVED_CELLS, check_size
from subviz.problem.objectives.location.costs import Costs
from subviz.problem.tables import vocabulary
from subviz.problem.tables.citing import listed, quoted
from subviz.problem.tables.numerals import is_numeral, is_whole
from subviz.problem.tables.units import is_amount, unit_in_name
from subviz.problem.types import Floats, Ints2
from subviz.readers.complaints import ChoiceNeeded, Fault, FaultyCells
from subviz.readers.containers.table import Table
from subviz.readers.grid import JOINT, Grid, Row, rewritten, trimmed
from subviz.readers.layouts import meaning
from subviz.readers.layouts.cells import CellReader, Cells, Ids
from subviz.readers.layouts.matching import unpadded
from subviz.readers.layouts.notation import Notation
from subviz.readers.reading import Reading

_ENDS = ("client_column", "site_column")
_END_NAMES = vocabulary.ROUTE | vocabulary.word_set("id node vertex start end src dst u v head tail")
_DATES = vocabulary.word_set("timestamp date datetime year")
_ATTRIBUTES = re.compile(rf"{JOINT}\{{(?:'\w+':{JOINT}([^{JOINT},]+))?\}}$")
"""What NetworkX writes behind an edge."""


def read_edges(grid: Grid, reading: Reading) -> Instance:
    meaning.require_costs(reading)
    own = ("layout", "header_row", *_ENDS, "value_column", "ignore_columns", *meaning.MAPPED)
    reading.accept("a list of edges, each node both a client and a site", *own)
    table, promised = _edge_table(grid, reading)
    ends, length = _columns(table, reading)
    reading.unit = unit_in_name(table.names[length[0]]) if length else ""
    notation = Notation(table, reading, length, marks=False) if length else None
    cells = CellReader(table, reading, ends, length, values=notation).read()
    if promised and promised[1] != len(cells.rows):
        raise InputError(f"It promises {promised[1]:,} edges, but has {len(cells.rows):,}. Check that it is whole.")
    labels, pairs = _nodes(cells, ends, promised[0] if promised else 0)
    lengths = cells.numbers[:, 0] if length else np.ones(len(pairs))
    for at in np.flatnonzero(np.isinf(lengths))[:1]:
        raise FaultyCells.of(Fault(int(cells.rows[at]), length[0], " is endless. Give a length, or delete the row."))
    graph = _graph(labels, pairs, lengths, reading)
    reading.k(len(labels))
    if (radius := reading.options.radius) is not None:
        covers, distances = graph.within(radius, reading.progress)
        if length and radius < graph.lengths.min(initial=np.inf):
            name = quoted(table.key(length[0]))
            reading.warn(f"Every edge is longer than the radius. To count edges instead, give --ignore-columns {name}.")
        source = partial(_all_paths, graph) if len(labels) ** 2 <= MAX_DERIVED_CELLS else None
        instance = meaning.from_covers(covers, labels, labels, reading, distances=distances, source=source)
    elif len(labels) ** 2 > MAX_CELLS:
        raise InputError(
            f"{len(labels):,} nodes are too many for all their distances, for which the limit is "
            f"{int(MAX_CELLS**0.5):,}. Use a smaller graph, or give --radius to cover as many nodes as possible."
        )
    else:
        instance = meaning.from_matrix(graph.distances(reading.progress), labels, labels, reading)
    points = graph.drawing(reading.progress)
    return replace(instance, places=Places(points, points, edges=graph.edges, schematic=True))


def _all_paths(graph: Graph, weights: Floats) -> Costs:
    return Costs(graph.distances(lambda _: None), weights)


def _edge_table(grid: Grid, reading: Reading) -> tuple[Table, tuple[int, int] | None]:
    """With the numbers of nodes and edges, where Matrix Market or DIMACS states them."""
    if grid.separator and all(row.width == 1 for row in grid.head if row.text[0] not in "#%"):
        grid = rewritten(grid, lambda row: JOINT.join(row.text.split()))  # Names alone do not show the separator.
    lines = [row.cells(5) for row in grid.head]
    dimacs = next((cells for cells in lines if cells[0] == "p" and len(cells) == 4 and is_whole(cells[3])), None)
    dimacs = dimacs if dimacs and lines[-1][0] in ("e", "a") and len(lines[-1]) > 2 else None

    def edge(row: Row) -> str:
        if dimacs:
            return row.text[2:] if row.text[:2] in ("e" + JOINT, "a" + JOINT) else ""
        if row.text[0] == "%" or (row.text[0] == "#" and (row.number < first or not row.text[1:2].isalnum())):
            return ""
        return (
            trimmed(_ATTRIBUTES.sub(lambda found: JOINT + (found[1] or ""), row.text))
            if row.text[-1] == "}"
            else row.text
        )

    first = next((row.number for row in grid.head if row.text[0] not in "#%"), 0)  # A node may be named #1.
    grid = rewritten(grid, edge)
    head, sizes = grid.head, dimacs[2:] if dimacs else None
    if head and lines[0][0].lstrip("%").startswith("MatrixMarket"):
        sizes, head = head[0].cells(3)[1:], head[1:]
    stated = 1 if grid.typed else reading.options.header_row
    head = [row for row in head if row.number >= (stated or 0)]
    header = head[0] if head and (stated or (stated is None and _is_header(head))) else None
    if not (head := head[bool(header) :]) or (width := max(row.width for row in (header or head[0], *head))) < 2:
        raise InputError("It has no edges. Give a row for each, with its two nodes and, if it has one, its length.")
    names = dict(enumerate(header.cells() + [""] * (width - header.width) if header else meaning.numbered(width)))
    table = Table(grid, header, head, names)
    reading.found["header_row"], reading.columns = str(header.number if header else 0), list(map(table.key, names))
    return table, (int(sizes[0]), int(sizes[1])) if sizes and len(sizes) == 2 and all(map(is_whole, sizes)) else None


def _is_header(rows: list[Row]) -> bool:
    first, *below = (row.cells(50) for row in rows)
    if any(map(is_numeral, first)):
        return False
    above_numbers = any(
        all(is_amount(cells[at]) for cells in below if at < len(cells))
        for at in range(min(len(first), len(below[0]) if below else 0))
    )
    named = all(vocabulary.mentions(name, _END_NAMES) for name in first[:2])
    return above_numbers or (named and not any(name in cells for name in first[:2] for cells in below))


def _columns(table: Table, reading: Reading) -> tuple[list[int], list[int]]:
    """The two of the ends, and that of the lengths as a list of one or none."""
    options = reading.options
    stated = {role: table.column(name, role) for role in (*_ENDS, "value_column") if (name := getattr(options, role))}
    ignored = [table.column(name, "ignore_columns") for name in options.ignore_columns]
    if len(set(stated.values())) < len(stated):
        raise InputError("One column is given two roles. Give the two ends and the lengths one each.")
    free = [
        c
        for c in table.names
        if c not in (*stated.values(), *ignored) and (table.names[c] or c) and any(table.sample(c))
    ]
    routes = [
        column for column in free if table.headed and vocabulary.mentions(table.names[column], _END_NAMES - {"id"})
    ]
    candidates = iter(routes if len(routes) == 2 else free)
    ends = [stated[role] if role in stated else next(candidates, -1) for role in _ENDS]
    if -1 in ends:
        raise InputError("An edge needs a column for each of its two nodes. Check the separator (--separator).")
    others = [column for column in free if column not in ends]
    amounts = [
        c for c in others if table.filled(c) and table.is_numeric(c) and not vocabulary.heads_ids(table.names[c])
    ]
    amounts = [column for column in amounts if not vocabulary.means(table.names[column], _DATES)]
    length = [stated["value_column"]] if "value_column" in stated else amounts
    if len(length) > 1:
        names = " ".join(quoted(table.key(column)) for column in length)
        raise ChoiceNeeded(
            f"Say with --value-column which column holds the lengths ({listed(map(table.key, length))}). "
            f"To count the edges of a path instead, give --ignore-columns {names}.",
            "value_column",
        )
    reading.found |= dict(zip((*_ENDS, "value_column"), map(table.key, ends + length), strict=False))
    lengths = f"their lengths are from {table.title(length[0])}" if length else "each has the length 1"
    reading.note(
        f"Edges join {' and '.join(map(table.title, ends))} both ways, and {lengths}. Costs are shortest paths."
    )
    if unused := [column for column in (*others, *ignored) if column not in length]:
        reading.note(f"Columns not used: {listed(map(table.key, unused))}.")
    return ends, length


def _nodes(cells: Cells, ends: list[int], promised: int) -> tuple[list[str], Ints2]:
    """Numbers are put in order, and names stay as they first come. Among whole numbers, 1.0 is 1."""
    check_size(max(promised, 1), max(promised, 1), 0)
    one, other = (cells.ids[end] for end in ends)
    whole = [[label.removesuffix(".0") for label in ids.labels] for ids in (one, other)]
    if all(is_whole(label) for own in whole for label in own):
        one, other = Ids(whole[0], one.codes), Ids(whole[1], other.codes)
    labels = list(dict.fromkeys([*meaning.numbered(promised), *one.labels, *other.labels]))
    check_size(len(labels), len(labels), 0)
    if promised and len(labels) > promised:
        raise InputError(
            f"It promises the nodes 1 to {promised:,}, but has {quoted(labels[promised])}. Check its sizes."
        )
    if all(map(is_whole, labels)):
        labels.sort(key=int)
    numbers = {label: number for number, label in enumerate(labels)}
    return labels, np.column_stack(
        [np.array([numbers[label] for label in ids.labels])[ids.codes] for ids in (one, other)]
    )


def _graph(labels: list[str], pairs: Ints2, lengths: Floats, reading: Reading) -> Graph:
    order = np.argsort(lengths, kind="stable")
    graph, longest = (Graph.of(len(labels), pairs[own], lengths[own]) for own in (order, order[::-1]))
    alike: dict[str, str] = {}
    for label in labels:
        if (twin := alike.setdefault(unpadded(label.rstrip(".,;:")), label)) != label:
            reading.warn(f"The nodes {quoted(twin)} and {quoted(label)} look alike. If they are one, write them alike.")
            break
    reading.note(f"The graph has {counted(len(graph.edges), 'edge')}.")
    for one, other in graph.edges[graph.lengths != longest.lengths][:1].tolist():
        reading.warn(
            f"Edges such as the one between {quoted(labels[one])} and {quoted(labels[other])} are given with several "
            "lengths. The shortest counts, in both directions."
        )
    if (parts := int(graph.parts.max()) + 1) > 1 and reading.options.radius is None:
        reading.warn(f"The graph falls into {parts:,} parts, between which there is no path.")
    return graph
