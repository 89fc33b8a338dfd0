"""Reading a whole file, so that a failure names it."""

import os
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


def reason_of(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
