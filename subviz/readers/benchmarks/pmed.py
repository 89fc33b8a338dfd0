"""OR-Library p-median: `nodes edges p`, then `i j cost` for each undirected edge."""

from dataclasses import replace
from itertools import islice

import numpy as np

from subviz.problem.errors import InputError
from subviz.problem.graphs import Graph
from subviz.problem.instance import Instance
from subviz.problem.limits import check_size
from subviz.problem.tables.numerals import is_whole
from subviz.readers.complaints import Fault, FaultyCells
from subviz.readers.containers.table import Table
from subviz.readers.layouts import meaning
from subviz.readers.layouts.cells import CellReader
from subviz.readers.reading import Reading

_OTHERWISE = "If it is a matrix, give --layout matrix."


def looks_like_pmed(table: Table) -> bool:
    """The edges must join the nodes that the first line promises, or be as many as it promises."""
    if (sizes := _sizes(table)) is None or not 1 <= sizes[2] <= sizes[0] or len(table.head) < 2:
        return False
    nodes, edges, _ = sizes
    ends = list(zip(*map(table.sample, list(table.names)[:2]), strict=True))[1:]
    joining = sum(all(is_whole(end) and 1 <= int(end) <= nodes for end in pair) for pair in ends) / len(ends)
    if joining >= 0.8 and edges >= nodes - 1 and table.grid.separator in ("space", "tab"):
        return True
    return joining >= 0.5 and sum(1 for _ in table.rows()) == edges + 1


def read_pmed(table: Table, reading: Reading) -> Instance:
    meaning.require_costs(reading)
    reading.accept("an OR-Library p-median graph, each node both a client and a site", *meaning.MAPPED)
    if (sizes := _sizes(table)) is None:
        raise InputError("A p-median file starts with the numbers of nodes and edges, and p. Check line 1.")
    nodes, promised, p = sizes
    check_size(nodes, nodes)
    cells = CellReader(table, reading, [], list(table.names)).read(islice(table.rows(), 1, None))
    if len(cells.rows) != promised:
        raise InputError(
            f"Its first line promises {promised:,} edges, but it has {len(cells.rows):,}. "
            f"Check that the file is whole, and not cut off. {_OTHERWISE}"
        )
    ends = cells.numbers[:, :2]
    for at, end in np.argwhere((ends < 1) | (ends > nodes) | (ends % 1 > 0))[:1]:
        complaint = f" is {ends[at, end]:g}. Give a node from 1 to {nodes}. {_OTHERWISE}"
        raise FaultyCells.of(Fault(int(cells.rows[at]), min(table.names) + int(end), complaint))
    reading.note("Distances are shortest paths. Of repeated edges, the last one counts.")
    if reading.options.k is None and reading.options.budget is None:
        reading.options, reading.found["k"] = replace(reading.options, k=p), str(p)
        reading.note(f"The file asks for {p:,} of the sites.")
    labels = meaning.numbered(nodes)
    graph = Graph.of(nodes, ends[::-1].astype(np.int64) - 1, cells.numbers[::-1, 2])
    return meaning.from_matrix(graph.distances(reading.progress), labels, labels, reading)


def _sizes(table: Table) -> list[int] | None:
    cells = list(filter(None, table.head[0].cells(50)))
    fits = table.header is None and len(cells) == len(table.names) == 3 and all(map(is_whole, cells))
    return list(map(int, cells)) if fits else None
