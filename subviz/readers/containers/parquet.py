"""From a Parquet file to rows of cells, by pyarrow, which is optional."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from subviz.problem.coordinate_systems import DEGREES
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_CELLS, MAX_FILE_BYTES
from subviz.problem.tables import vocabulary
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
        groups = [file.metadata.row_group(group) for group in range(file.num_row_groups)]
        chunks = [group.column(column) for group in groups for column in range(group.num_columns)]
        # The library cannot read delta-encoded text as a dictionary, and each such text may be as long as its chunk.
        deltas = [
            chunk for chunk in chunks if any(name.startswith("DELTA") and "BYTE" in name for name in chunk.encodings)
        ]
        longest = max((chunk.total_uncompressed_size for chunk in deltas), default=1)
        batch_rows = max(min(_BATCH_CELLS // max(len(names), 1), MAX_FILE_BYTES // longest), 16)
        plain = {chunk.path_in_schema for chunk in deltas}
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content), read_dictionary=[*set(texts) - plain])
        running = _range_index(schema, height, has_ids=bool(texts) or any(map(vocabulary.heads_ids, names)))
        running = None if reading.options.layout == "matrix" else running
        geometry, system = _geometry(schema)
        names += [name for name in unread if name == geometry]
        unread = [name for name in unread if name != geometry]
    if height * len(names) > _IDS_A_CELL * MAX_CELLS or size > MAX_FILE_BYTES:
        raise InputError(f"Its {height:,} rows of {len(names):,} columns are more than the limit. Use less data.")
    if unread:
        reading.note(f"Columns that hold neither text nor numbers are left out: {listed(unread)}.")

    def lines() -> Iterator[Any]:
        header = ["" if name.startswith("__index_level_") else cell_text(name) for name in names]
        yield [*header, running[0]] if running else header
        done, batches = 0, None
        while names:
            reading.progress(min(done / max(height, 1), 1))
            with _damage_reported():
                batches = batches or file.iter_batches(batch_rows, columns=names, use_threads=False)
                if (batch := next(batches, None)) is None:
                    return
                columns = [(_as_wkt if name == geometry else _texts)(batch.column(name), kinds) for name in names]
            if running:
                columns.append(list(map(str, running[1][done : done + batch.num_rows])))
            done += batch.num_rows
            yield from zip(*columns, strict=True)

    def rows() -> Iterator[Row]:
        return numbered_rows(lines())

    return Grid(rows, None, typed=True, indexed=bool(running), system=system)


def _range_index(schema: Any, height: int, *, has_ids: bool) -> tuple[str, range] | None:
    """pandas keeps consecutive ids in the metadata alone. Without a name they may be mere row numbers."""
    for index in (schema.pandas_metadata or {}).get("index_columns", []):
        if isinstance(index, dict) and len(ids := range(index["start"], index["stop"], index["step"])) == height:
            name = cell_text(index["name"])
            if (name and name not in schema.names) or not (has_ids or ids == range(height)):
                return name if name and vocabulary.heads_ids(name) else f"{name} id".strip(), ids
    return None


def _geometry(schema: Any) -> tuple[str | None, str]:
    """GeoParquet's column of shapes, and their coordinate system."""
    about = json.loads((schema.metadata or {}).get(b"geo", b"{}"))
    if (name := about.get("primary_column")) is None or about["columns"][name].get("encoding") != "WKB":
        return None, ""
    system = about["columns"][name].get("crs", DEGREES) or ""
    if isinstance(system, dict):
        system = "{authority}:{code}".format(**system["id"]) if "id" in system else json.dumps(system)
    return name, str(system)


def _as_wkt(column: Any, kinds: Any) -> list[str]:
    import shapely

    return [text or "" for text in shapely.to_wkt(shapely.from_wkb(column.to_pylist()), rounding_precision=-1)]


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
