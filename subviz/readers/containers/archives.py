"""Compressed files. They are unpacked in memory, and only as far as the limits allow."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO, Any

from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_FILE_BYTES
from subviz.problem.tables.citing import listed

ZIP = b"PK\x03\x04"
SUFFIXES = (".gz", ".bz2", ".xz", ".zip")
MAX_INFLATION = 200
"""Real tables and workbooks unpack to 3 to 30 times their size."""
_STREAMS: dict[tuple[bytes, ...], Callable[[IO[bytes]], Any]] = {
    (b"\x1f\x8b",): gzip.open,
    tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)): bz2.open,
    (b"\xfd7zXZ\x00",): lzma.open,
}
_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype", "content.xml"}
_FAILURES = (OSError, EOFError, ValueError, RuntimeError, OverflowError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)


def unpacked(content: bytes) -> bytes:
    """The one file in an archive. Anything else, a workbook included, is returned as it is."""
    for starts, opener in _STREAMS.items():
        if content.startswith(starts):
            with _damage_reported(), opener(io.BytesIO(content)) as stream:
                return _within_limit(stream, content)
    if not content.startswith(ZIP):
        return content
    with open_zip(content) as archive:
        if not _WORKBOOK_PARTS.isdisjoint(archive.namelist()):
            return content
        members = [member for member in archive.infolist() if _is_data(member.filename)]
        if len(members) != 1:
            inside = listed(member.filename for member in members) or "no table"
            raise InputError(f"The archive holds {inside}. Unpack it, and open the file that you want.")
        with archive.open(members[0]) as stream:
            return _within_limit(stream, content)


@contextmanager
def open_zip(content: bytes) -> Iterator[zipfile.ZipFile]:
    """An archive whose stated sizes are within the limit. The library reads no further than those."""
    with _damage_reported(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > most_unpacked(content):
            raise _too_large(content)
        yield archive


def most_unpacked(content: bytes) -> int:
    return min(MAX_FILE_BYTES, MAX_INFLATION * len(content) + (1 << 22))


def _is_data(name: str) -> bool:
    path = PurePosixPath(name)
    aside = path.name.casefold().startswith((".", "readme", "license", "licence")) or "__MACOSX" in path.parts
    return not (name.endswith("/") or aside)


def _within_limit(stream: IO[bytes], content: bytes) -> bytes:
    result = io.BytesIO()
    while piece := stream.read(1 << 20):
        if result.tell() + len(piece) > most_unpacked(content):
            raise _too_large(content)
        result.write(piece)
    return result.getvalue()


def _too_large(content: bytes) -> InputError:
    return InputError(
        f"It unpacks to more than {most_unpacked(content) >> 20:,} MiB, which is too much for its size. "
        "Unpack it yourself or, if it is a workbook, save it as CSV."
    )


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _FAILURES as error:
        raise InputError("It is damaged, cut off or locked with a password. Copy or save it again.") from error
