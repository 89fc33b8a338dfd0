"""Compressed files. They are unpacked in memory, and only as far as the limits allow."""

import bz2
import gzip
import io
import lzma
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO, Any

from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_FILE_BYTES
from subviz.problem.tables.citing import listed, quoted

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
_ASIDE = re.compile(r"(?i)(readme|licen[cs]e)(\.\w+|([^a-z].*)?\.(md|txt|rst|pdf|html?)|[^a-z][^.]*)?")
_LAYER = re.compile(r"(?i)\.(shp|mif|kml)$|\.gdb/gdb$|\.map$")
_FAILURES = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    OverflowError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
)


def unpacked(content: bytes, note: Callable[[str], object] = lambda sentence: None) -> bytes:
    """The one file in an archive. Anything else, a workbook or the files of a GIS included, is returned as it is."""
    for starts, opener in _STREAMS.items():
        if content.startswith(starts):
            with _damage_reported(), opener(io.BytesIO(content)) as stream:
                return _within_limit(stream, content)
    if not content.startswith(ZIP):
        return content
    with open_zip(content) as archive:
        if not _WORKBOOK_PARTS.isdisjoint(archive.namelist()) or layers_in(archive):
            return content
        files = files_in(archive)
        members = [member for member in files if not _ASIDE.fullmatch(PurePosixPath(member.filename).name)] or files
        if len(members) != 1:
            inside = listed(member.filename for member in members) or "no table"
            raise InputError(f"The archive holds {inside}. Unpack it, and open the file that you want.")
        if others := [member.filename for member in files if member is not members[0]]:
            note(f"Of the archive, {quoted(members[0].filename)} is read, and not {listed(others)}.")
        with archive.open(members[0]) as stream:
            return _within_limit(stream, content)


@contextmanager
def open_zip(content: bytes) -> Iterator[zipfile.ZipFile]:
    """An archive whose sizes are within the limit."""
    with _damage_reported(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > most_unpacked(content):
            raise _too_large(content)
        for member in archive.infolist():
            _check_stated_size(member, content)
        yield archive


def files_in(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """Without folders, and what an operating system adds."""
    paths = ((member, PurePosixPath(member.filename)) for member in archive.infolist() if not member.is_dir())
    return [member for member, path in paths if not path.name.startswith(".") and "__MACOSX" not in path.parts]


def layers_in(archive: zipfile.ZipFile) -> list[str]:
    """The members that a GIS reads together with others."""
    return [member.filename for member in files_in(archive) if _LAYER.search(member.filename)]


def most_unpacked(content: bytes) -> int:
    return min(MAX_FILE_BYTES, MAX_INFLATION * len(content) + (1 << 22))


def _check_stated_size(member: zipfile.ZipInfo, content: bytes) -> None:
    """The library stops at that size only for deflate. It would unpack any other member whole."""
    if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return
    start = member.header_offset + 30 + sum(struct.unpack_from("<HH", content, member.header_offset + 26))
    packed = content[start : start + member.compress_size]
    unpacker: bz2.BZ2Decompressor | lzma.LZMADecompressor = bz2.BZ2Decompressor()
    if member.compress_type == zipfile.ZIP_LZMA:  # Its settings, an unknown size and its data make an .lzma file.
        unpacker = lzma.LZMADecompressor(lzma.FORMAT_ALONE, MAX_FILE_BYTES)
        packed = packed[4:9] + b"\xff" * 8 + packed[9:]
    size = len(unpacker.decompress(packed, 1 << 20))
    while not (unpacker.eof or unpacker.needs_input) and size <= member.file_size:
        size += len(unpacker.decompress(b"", 1 << 20))
    if size > member.file_size:
        raise InputError(f"Its member {quoted(member.filename)} is larger than it says. Pack the file again.")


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
