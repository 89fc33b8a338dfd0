"""One line of progress on a terminal, written over and over."""

import sys


class ProgressLine:
    """Where standard error is no terminal, it is not `visible` and must not be shown."""

    def __init__(self) -> None:
        self.visible = bool(sys.stderr and sys.stderr.isatty())
        self._width = 0

    def show(self, text: str) -> None:
        self._width = max(self._width, len(text))
        print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:  # Two more for the ^C that the terminal may have echoed.
            print("\r" + " " * (self._width + 2) + "\r", end="", file=sys.stderr, flush=True)
