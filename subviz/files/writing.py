"""Writing whole files, so that a failure is explained and never destroys anything."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from subviz.problem.errors import InputError
from subviz.readers.disk import PathLike, reason_of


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
