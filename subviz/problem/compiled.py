"""Kernels: plain loops that numba compiles, without importing numba until one is needed.

`@kernel` marks a function that Python calls, and `@inner` one that only kernels of the same module call
(numba's cache notices changes to one file only). Loading a module replaces both by their compiled forms, so
call a kernel through its module, as `kernels.gains(...)`. Its signature is read from its annotations, which
must be `int`, `float`, `bool` or the array names in `types`, under `from __future__ import annotations`.
"""

import importlib
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

_NUMBA_TYPES = {
    "int": "int64",
    "float": "float64",
    "bool": "boolean",
    "Floats": "float64[::1]",
    "Floats2": "float64[:, ::1]",
    "Ints": "int64[::1]",
    "Ints2": "int64[:, ::1]",
    "Indices": "int32[::1]",
    "Indices2": "int32[:, ::1]",
    "Flags": "boolean[::1]",
}
# Sums may be reordered, which lets them use vector instructions. Infinities keep their meaning.
_OPTIONS: dict[str, Any] = {"fastmath": {"reassoc", "nsz", "nnan"}, "error_model": "numpy", "no_cfunc_wrapper": True}

_waiting: defaultdict[str, list[tuple[Callable[..., Any], bool]]] = defaultdict(list)
_lock = threading.Lock()


def kernel(function: F) -> F:
    """Compile on first use, cache on disk, and release the GIL while running."""
    _waiting[function.__module__].append((function, True))

    def first_call(*arguments: object) -> object:
        load(function.__module__)
        return getattr(sys.modules[function.__module__], function.__name__)(*arguments)

    return cast(F, first_call)


def inner(function: F) -> F:
    """Compile as a part of the kernels that call it."""
    _waiting[function.__module__].append((function, False))
    return function


def load(module_name: str, *, cached_only: bool = False) -> bool:
    """Read a module's kernels from the cache or, unless `cached_only`, compile them. Return whether all are in."""
    module = importlib.import_module(module_name)
    with _lock, _refusing_to_compile() if cached_only else nullcontext():
        waiting = _waiting[module_name]
        waiting.sort(key=lambda entry: entry[1])
        while waiting:
            function, is_kernel = waiting[0]
            setattr(module, function.__name__, _compile(function, is_kernel))
            del waiting[0]
    return not _waiting[module_name]


def modules() -> list[str]:
    """The imported modules whose kernels are not loaded yet."""
    return [name for name, waiting in list(_waiting.items()) if waiting]


def _compile(function: Callable[..., Any], is_kernel: bool) -> object:
    import numba

    if not is_kernel:
        # Counting references to its arrays would cost more than a short loop does. So it may allocate none.
        return numba.njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function)
    names = [hint for name, hint in function.__annotations__.items() if name != "return"]
    signature = "(" + "".join(f"{_NUMBA_TYPES[name]}, " for name in names) + ")"
    try:
        # The cache lies beside the source, or in the user's cache folder where that is read-only.
        return numba.njit(signature, cache=True, nogil=True, **_OPTIONS)(function)
    except (RuntimeError, OSError):  # Neither can be written.
        return numba.njit(signature, nogil=True, **_OPTIONS)(function)


class _NotCached(BaseException):
    """Not an Exception, so that numba lets it through."""


@contextmanager
def _refusing_to_compile() -> Iterator[None]:
    """End the block at the first kernel that the cache lacks."""
    from numba.core import event

    class Refusal(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            raise _NotCached

        def on_end(self, _: object) -> None:
            pass

    with suppress(_NotCached), event.install_listener("numba:compile", Refusal()):
        yield
