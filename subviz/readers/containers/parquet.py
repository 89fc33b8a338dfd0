"""From a Parquet file to rows of cells, by pyarrow, which is optional."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_CELLS, MAX_FILE_BYTES
from subviz.problem.tables.citing import listed
from subviz.readers.grid import Grid, Row, cell_text, numbered_rows
from subviz.readers.reading import Reading

_BATCH_CELLS = 1 << 16
_LONGEST_TEXT = 1000
_IDS_A_CELL = 3
"""A long table has two ids for each value."""


def is_parquet(content: bytes) -> bool:
    """A table's first name may begin with PAR1 too, but then a page's header does not follow."""
    return content.startswith(b"PAR1") and (content.endswith(b"PAR1") or content[4:5] == b"\x15")


def read_parquet(content: bytes, reading: Reading) -> Grid:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        command = f'"{sys.executable}" -m pip install pyarrow'
        raise InputError(f"It is a Parquet file, which needs pyarrow. Install that with: {command}") from None

    with _damage_reported():
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content))
        schema, height = file.schema_arrow, file.metadata.num_rows
        size = sum(file.metadata.row_group(group).total_byte_size for group in range(file.num_row_groups))
        kinds = pyarrow.types
        others = (kinds.is_nested, kinds.is_binary, kinds.is_large_binary)
        unread = [field.name for field in schema if any(test(field.type) for test in others)]
        # pandas stores a frame's index behind its columns.
        index = [name for name in (schema.pandas_metadata or {}).get("index_columns", []) if name in schema.names]
        names = [name for name in [*index, *(name for name in schema.names if name not in index)] if name not in unread]
        texts = [f.name for f in schema if kinds.is_string(f.type) or kinds.is_large_string(f.type)]
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content), read_dictionary=texts)
    if height * len(names) > _IDS_A_CELL * MAX_CELLS or size > MAX_FILE_BYTES:
        raise InputError(f"Its {height:,} rows of {len(names):,} columns are more than the limit. Use less data.")
    if unread:
        reading.note(f"Columns that hold neither text nor numbers are left out: {listed(unread)}.")

    def lines() -> Iterator[Any]:
        yield ["" if name.startswith("__index_level_") else cell_text(name) for name in names]
        done, batches = 0, None
        while names:
            reading.progress(min(done / max(height, 1), 1))
            with _damage_reported():
                batches = batches or file.iter_batches(
                    max(_BATCH_CELLS // len(names), 64), columns=names, use_threads=False
                )
                if (batch := next(batches, None)) is None:
                    return
                columns = [_texts(batch.column(name), kinds) for name in names]
            done += batch.num_rows
            yield from zip(*columns, strict=True)

    def rows() -> Iterator[Row]:
        return numbered_rows(lines())

    return Grid(rows, None, typed=True)


def _texts(column: Any, kinds: Any) -> list[str]:
    if kinds.is_dictionary(column.type):  # Each different text is made once, however often it is repeated.
        codes = column.indices.to_pylist()
        known = {code: cell_text(column.dictionary[code].as_py())[:_LONGEST_TEXT] for code in set(codes) - {None}}
        return [known.get(code, "") for code in codes]
    if kinds.is_integer(column.type) or kinds.is_float32(column.type) or kinds.is_float64(column.type):
        return [text or "" for text in column.cast("string").to_pylist()]
    return [cell_text(value)[:_LONGEST_TEXT] for value in column.to_pylist()]


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise InputError("This Parquet file is damaged or cut off, or repeats a column. Save it again.") from error
