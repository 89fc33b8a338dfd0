"""What reaches the terminal: text without control characters, and one line of progress."""

import codecs
import ctypes
import io
import os
import sys
import threading
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import TextIO, cast

from subviz.problem.legible import legible, legible_lines

_SPELLINGS = dict(zip("−–—≈×·▸‘’“”█░", "---~x*>''\"\"#.", strict=True))
_SPELLINGS |= {"λ": "lambda", "Σ": "Sigma", "≤": "<=", "≥": ">=", "→": "->", "∞": "inf", "∅": "{}"}


def _respelled(error: UnicodeError) -> tuple[str, int]:
    """What a narrow code page lacks: our symbols in plain letters, and a user's letters as escapes."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    plain = _SPELLINGS.get(letter, unicodedata.normalize("NFKC", letter))
    return plain.encode("ascii", "backslashreplace").decode(), error.start + 1


class _Filtered(io.TextIOBase):
    """It denies being a terminal, so that no library sends it colours."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream

    def write(self, text: str) -> int:
        self.stream.write(legible_lines(text))
        return len(text)

    def flush(self) -> None:
        self.stream.flush()

    def close(self) -> None:
        """The stream is only borrowed."""


@contextmanager
def legible_output() -> Iterator[None]:
    """Whatever is printed meanwhile, by any command or library, cannot command the terminal."""
    streams = sys.stdout, sys.stderr  # A program with only a window may have neither.
    codecs.register_error("subviz", _respelled)
    for stream in streams:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="subviz")
    sys.stdout, sys.stderr = (stream and cast(TextIO, _Filtered(stream)) for stream in streams)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = streams


@contextmanager
def printing_aside() -> Iterator[None]:
    """What a user's code prints meanwhile goes to standard error, also from compiled code or a child process."""
    sys.stdout.flush()
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        if sys.__stdout__:
            sys.__stdout__.flush()
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)  # C keeps buffers of its own.
        os.dup2(kept, 1)
        os.close(kept)


class ProgressLine:
    """Written over and over. Where standard error is no terminal, it is not `visible`."""

    def __init__(self) -> None:
        self._stream = getattr(sys.stderr, "stream", sys.stderr)
        self.visible = bool(self._stream and self._stream.isatty())
        self._width = 0

    def show(self, text: str) -> None:
        if self.visible:
            self._width = max(self._width, len(text))
            print("\r" + legible(text).ljust(self._width), end="", file=self._stream, flush=True)

    def clear(self) -> None:
        if self._width:  # Two more for the ^C that the terminal may have echoed.
            print("\r" + " " * (self._width + 2) + "\r", end="", file=self._stream, flush=True)


@contextmanager
def following(progress: Callable[[], str]) -> Iterator[None]:
    """On a terminal, one line that follows the work."""
    done, line = threading.Event(), ProgressLine()

    def follow() -> None:
        while not done.wait(0.5):
            line.show(progress())
        line.clear()

    thread = threading.Thread(target=follow, name="progress")
    if line.visible:
        thread.start()
    try:
        yield
    finally:
        done.set()
        if thread.ident:
            thread.join()
