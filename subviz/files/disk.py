"""Reading and writing whole files, so that a failure is explained and never destroys anything."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_FILE_BYTES

PathLike = str | os.PathLike[str]


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name in front of any complaint about it."""
    try:
        yield
    except InputError as error:
        if not str(error).startswith(f"{path}: "):
            error.args = (f"{path}: {error}",)
        raise


def read_bytes(path: PathLike) -> bytes:
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe or a device states no size, so the read itself is bounded too.
            content = b"" if size > MAX_FILE_BYTES else file.read(size or MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: It cannot be read ({reason_of(error)}). Check the path.") from error
    if max(size, len(content)) > MAX_FILE_BYTES:
        raise InputError(f"{path}: It is larger than the limit of {MAX_FILE_BYTES >> 20:,} MiB. Use less data.")
    return content


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A scratch file to write, which takes the place of `path` only once it is whole and on disk."""
    with _scratch(path) as (scratch, target):
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)


def write_bytes(path: PathLike, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def check_writable(path: PathLike) -> None:
    """Fail now, rather than after long work, if `path` cannot be written."""
    with _scratch(path):
        pass


@contextmanager
def _scratch(path: PathLike) -> Iterator[tuple[Path, Path]]:
    try:
        target = Path(path).resolve()
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise OSError("it is read-only" if target.is_file() else "it is not a plain file")
        scratch = target.with_name(f".{secrets.token_hex(6)}.part{target.suffix}")
        scratch.touch(exist_ok=False)
        try:
            yield scratch, target
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: It cannot be written ({reason_of(error)}). Choose another place.") from error


def reason_of(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
