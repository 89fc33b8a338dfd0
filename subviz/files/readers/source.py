"""Opening a file as a grid, whatever it was saved as."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from subviz.files.disk import PathLike, naming, read_bytes
from subviz.files.readers.delimited import split_text
from subviz.files.readers.grid import Grid
from subviz.files.readers.options import ReadOptions
from subviz.files.readers.problems import FaultyCells
from subviz.files.readers.reading import Reading
from subviz.files.readers.table import Table, find_table
from subviz.files.readers.text import decode
from subviz.files.readers.workbook import read_workbook
from subviz.problem.errors import InputError

_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password. Save it as a plain .xlsx workbook",
    b"\x1f\x8b": "compressed. Unpack it first",
    b"%PDF": "a PDF document. Export the table as CSV or .xlsx",
}


def open_grid(content: bytes, reading: Reading) -> Grid:
    for start, description in _FOREIGN.items():
        if content.startswith(start):
            raise InputError(f"It is {description}.")
    if content.startswith(b"PK\x03\x04"):
        return read_workbook(content, reading)
    return split_text(decode(content, reading), reading)


@contextmanager
def companion(path: PathLike, main: Reading) -> Iterator[tuple[Table, Reading]]:
    """The table in a second file. Complaints and notes get its name."""
    encoding = main.found.get("encoding", "utf")
    options = ReadOptions(decimal=main.options.decimal, encoding=None if encoding.startswith("utf") else encoding)
    reading = Reading(options, main.progress, companion=True)
    with naming(path):
        try:
            yield find_table(open_grid(read_bytes(path), reading), reading), reading
        except FaultyCells as error:  # They are not cells of the main file.
            raise InputError(str(error)) from None
    for sentence in reading.notes:
        main.note(f"{Path(path).name}: {sentence}")
