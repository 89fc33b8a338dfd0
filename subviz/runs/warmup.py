"""Getting the kernels ready without holding up other threads.

Compilation holds the GIL, so it is done by child processes, which leave the result in numba's cache.
"""

import inspect
import os
import subprocess
import sys
import threading
from pathlib import Path

from subviz.problem import compiled

_CHILD = """
import sys
sys.path.insert(0, sys.argv[1])
from subviz.problem import compiled
for module in sys.argv[2:]:
    compiled.load(module)
"""
_MOST_CHILDREN = 4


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
        root = str(Path(__file__).parents[2])
        children = [
            subprocess.Popen([sys.executable, "-c", _CHILD, root, *share], stderr=subprocess.DEVNULL)
            for share in _shared_out(modules)
        ]
        while any(child.poll() is None for child in children) and not self._cancelled.wait(0.02):
            pass
        for child in children:
            child.kill()
            child.wait()


def _shared_out(modules: list[str]) -> list[list[str]]:
    """About equal work for each core, going by the length of the source."""
    sizes = {name: len(inspect.getsource(sys.modules[name])) for name in modules}
    shares: list[list[str]] = [[] for _ in range(min(os.cpu_count() or 1, _MOST_CHILDREN, len(modules)))]
    for name in sorted(modules, key=sizes.__getitem__, reverse=True):
        min(shares, key=lambda share: sum(map(sizes.__getitem__, share))).append(name)
    return shares


def warm_up() -> None:
    """Wait for the kernels. Compiling them side by side is sooner done than one after another."""
    warmup = Warmup()
    try:
        warmup.wait()
    finally:
        warmup.cancel()
