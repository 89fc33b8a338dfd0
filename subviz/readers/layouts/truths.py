"""Tables of True and False, which say whether a site covers a client."""

from subviz.readers.grid import JOINT, Grid, Row, rewritten
from subviz.readers.reading import Reading

TRUTHS = {"true": "1", "false": "0"}


def as_numbers(grid: Grid, reading: Reading) -> Grid:
    """The grid with 1 and 0 for them, if they are its values and not a remark beside other numbers."""
    options, cells = reading.options, grid.head[-1].cells(100) if grid.head else []
    truths = sum(cell.casefold() in TRUTHS for cell in cells)
    numbers = sum(cell[:1].isdigit() or cell[:1] == "-" for cell in cells[1:]) - (options.weight_column is not None)
    if (
        truths <= max(numbers, 0)
        or options.values not in (None, "benefit")
        or options.radius is not None
        or grid.placed
    ):
        return grid
    if options.layout not in (None, "wide", "long", "matrix") or (
        options.ignore_columns and truths <= len(options.ignore_columns)
    ):
        return grid

    def change(row: Row) -> str:
        return JOINT.join(TRUTHS.get(cell.strip().casefold(), cell) for cell in row.text.split(JOINT))

    return rewritten(grid, change)
