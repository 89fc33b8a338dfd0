"""Files that begin with their sizes, and are neither p-median nor set covering."""

from itertools import islice

from subviz.problem.errors import InputError
from subviz.problem.tables.numerals import is_whole
from subviz.readers.grid import Grid, rewritten


def refuse_warehouses(grid: Grid) -> None:
    """`sites clients`, a capacity and a fixed cost for each site, then each client's demand and its costs."""
    sizes = _sizes(grid)
    if len(sizes) != 2 or grid.separator not in ("space", "tab") or not all(sizes):
        return
    sites, clients = sizes
    if [row.width for row in islice(grid.rows(), 1, sites + 2)] != [2] * min(sites, 1 << 20) + [1]:
        return
    if sum(row.width for row in grid.rows()) == 2 + 2 * sites + clients * (1 + sites):
        raise InputError(
            "It is an OR-Library warehouse file. Its problem has capacities and opening costs, which subviz does not "
            "solve. For a p-median problem on its other costs, save them as a table with a row for each client."
        )


def below_sizes(grid: Grid) -> Grid | None:
    """A matrix without the line above it, if that gives its numbers of rows and columns, or one for both."""
    sizes = _sizes(grid)
    if not 1 <= len(sizes) <= 2 or len(grid.head) < 2 or (width := grid.head[1].width) <= 2 or width not in sizes:
        return None
    widths = [row.width for row in islice(grid.rows(), 1, None)]
    if set(widths) != {width} or sorted([len(widths), width]) != sorted([sizes[0], sizes[-1]]):
        return None
    return rewritten(grid, lambda row: "" if row.number == grid.head[0].number else row.text)


def _sizes(grid: Grid) -> list[int]:
    cells = grid.head[0].cells(3) if grid.head else []
    return list(map(int, cells)) if all(map(is_whole, cells)) else []
