"""Getting the kernels ready without holding up other threads.

Compilation holds the GIL, so it is done by child processes, which leave the result in numba's cache.
"""

import subprocess
import sys
import threading
from pathlib import Path

from subviz.problem import compiled

_CHILD = "import sys; sys.path.insert(0, sys.argv[1]); from subviz.problem import compiled; compiled.load(sys.argv[2])"
_AT_ONCE = 4


class Warmup:
    """Works in a thread of its own, from `start` or from the first `wait`."""

    def __init__(self) -> None:
        self.compiling = False
        self._cancelled = threading.Event()
        self._thread = threading.Thread(target=self._load, name="subviz warmup")
        self._starting = threading.Lock()

    def start(self) -> None:
        with self._starting:
            if self._thread.ident is None:
                self._thread.start()

    def wait(self, seconds: float | None = None) -> bool:
        """Return whether it is over."""
        self.start()
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def cancel(self) -> None:
        self._cancelled.set()
        self.wait()

    def _load(self) -> None:
        wanted = (module for module in compiled.modules() if not self._cancelled.is_set())
        absent = [module for module in wanted if not compiled.load(module, cached_only=True)]
        self.compiling = bool(absent)
        try:
            self._compile_elsewhere(absent)
            for module in absent:
                if not self._cancelled.is_set():
                    compiled.load(module)  # Compiles here after all, if no cache can be written.
        finally:
            self.compiling = False

    def _compile_elsewhere(self, modules: list[str]) -> None:
        waiting, children = modules[:], list[subprocess.Popen[bytes]]()
        while (waiting or children) and not self._cancelled.wait(0.02):
            children = [child for child in children if child.poll() is None]
            if waiting and len(children) < _AT_ONCE:
                command = [sys.executable, "-c", _CHILD, str(Path(__file__).parents[2]), waiting.pop()]
                children.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        for child in children:
            child.kill()
            child.wait()


def warm_up() -> None:
    """Wait for the kernels. Compiling them side by side is sooner done than one after another."""
    warmup = Warmup()
    try:
        warmup.wait()
    finally:
        warmup.cancel()
