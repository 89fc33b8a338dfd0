"""Getting the kernels ready without holding up other threads.

Compilation holds the GIL, so it is done by child processes, which leave the result in numba's cache.
"""

import math
import os
import subprocess
import sys
import threading
from collections.abc import Collection
from pathlib import Path
from time import monotonic

from subviz.algorithms.catalog import CATALOG, fastest_exact
from subviz.algorithms.core.algorithm import Algorithm
from subviz.problem import compiled
from subviz.problem.data import Data
from subviz.problem.instance import Instance

_CHILD = """
import sys
sys.path.insert(0, sys.argv[1])
from subviz.problem import compiled
for module in sys.argv[2:]:
    compiled.load(module)
"""
_MOST_CHILDREN = 4


def kernels_for(
    subject: Instance | Data | type[Data], algorithm: Algorithm | None = None, ruled: bool = False
) -> list[str]:
    """The modules and packages whose kernels a run needs; without an algorithm, those that f alone needs.

    f's extras are its constraints, A*'s bounds and the best exchange. `ruled` adds those for a budget or groups.
    """
    data = subject.data if isinstance(subject, Instance) else subject
    ruled = ruled or (isinstance(subject, Instance) and subject.allowed.ruled)
    package, searches = data.__module__.rpartition(".")[0], bool(algorithm and algorithm.searches_subtrees)
    own = [f"{package}.kernels", *[f"{package}.search_kernels"] * searches]
    own += [compiled.EXTRAS + own[0]] * bool(algorithm and not algorithm.needs_matrix)
    own += [f"{compiled.EXTRAS}{package}.search_kernels"] * (searches and ruled)
    rules = ("subviz.problem.allowed_kernels", *(algorithm.rule_kernels if algorithm else ())) * ruled
    large = algorithm.large_kernels if algorithm and isinstance(data, Data) and data.large else ()
    refereed = algorithm and algorithm.foreign and algorithm.exact
    referee = kernels_for(data, CATALOG[fastest_exact(data)], ruled=ruled) if refereed else ()
    return [*own * data.compiled, *(algorithm.kernels if algorithm else ()), *rules, *large, *referee]


class Warmup:
    """Works in a thread of its own, on what is waited for and on nothing else."""

    def __init__(self) -> None:
        self.compiling = False
        self._cancelled = threading.Event()
        self._thread: threading.Thread | None = None
        self._tried: set[str] = set()
        self._starting = threading.Lock()

    def wait(self, packages: Collection[str], seconds: float = math.inf) -> bool:
        """Return whether the wait for the kernels in these packages is over."""
        deadline = monotonic() + seconds
        while (wanted := compiled.modules(packages)) and not self._cancelled.is_set():
            with self._starting:
                if not (self._thread and self._thread.is_alive()):
                    if self._tried.issuperset(wanted):  # Whoever calls them will meet the fault.
                        return True
                    self._tried.update(wanted)
                    self._thread = threading.Thread(target=self._load, args=[wanted], name="subviz warmup")
                    self._thread.start()
            self._thread.join(min(max(deadline - monotonic(), 0), 0.05))
            if monotonic() >= deadline:
                return not compiled.modules(packages)
        return True

    def cancel(self) -> None:
        self._cancelled.set()
        with self._starting:
            if self._thread:
                self._thread.join()

    def _load(self, modules: list[str]) -> None:
        wanted = (module for module in modules if not self._cancelled.is_set())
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
        # Without -P, a file such as csv.py in the user's folder would be imported.
        children = [
            subprocess.Popen([sys.executable, "-P", "-c", _CHILD, root, *share], stderr=subprocess.DEVNULL)
            for share in _shared_out(modules)
        ]
        while any(child.poll() is None for child in children) and not self._cancelled.wait(0.02):
            pass
        for child in children:
            child.kill()
            child.wait()


def _shared_out(modules: list[str]) -> list[list[str]]:
    """About equal work for each core, going by the length of the code."""
    sizes = {name: compiled.size(name) for name in modules}
    shares: list[list[str]] = [[] for _ in range(min(os.cpu_count() or 1, _MOST_CHILDREN, len(modules)))]
    for name in sorted(modules, key=sizes.__getitem__, reverse=True):
        min(shares, key=lambda share: sum(map(sizes.__getitem__, share))).append(name)
    return shares


def warm_up(packages: Collection[str]) -> None:
    """Wait for the kernels. Compiling them side by side is sooner done than one after another."""
    warmup = Warmup()
    try:
        warmup.wait(packages)
    finally:
        warmup.cancel()
