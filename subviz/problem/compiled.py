"""Kernels: plain loops that numba compiles, without importing numba until one is needed.

`@kernel` marks a function that Python calls, and `@inner` one that only kernels of the same module call
(numba's cache notices changes to one file only). Loading a module replaces both by their compiled forms, so
call a kernel through its module, as `kernels.gains(...)`. Its signature is read from its annotations, which
must be `int`, `float`, `bool` or the array names in `types`, under `from __future__ import annotations`.

A kernel marked `@extra` is one that few jobs need. A module's extras are loaded apart, as `EXTRAS` + its name.

A module may `adopt` another's kernels, which are then compiled around its own inner functions of the same names.
"""

import importlib
import sys
import threading
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

EXTRAS = "extras of "

_NUMBA_TYPES = {
    "int": "int64",
    "float": "float64",
    "bool": "boolean",
    "Floats": "float64[::1]",
    "Floats2": "float64[:, ::1]",
    "Floats3": "float64[:, :, ::1]",
    "Ints": "int64[::1]",
    "Ints2": "int64[:, ::1]",
    "Indices": "int32[::1]",
    "Indices2": "int32[:, ::1]",
    "Flags": "boolean[::1]",
}
# Sums may be reordered, which lets them use vector instructions. Infinities keep their meaning.
_OPTIONS: dict[str, Any] = {"fastmath": {"reassoc", "nsz", "nnan"}, "error_model": "numpy", "no_cfunc_wrapper": True}

_waiting: defaultdict[str, list[tuple[Callable[..., Any], bool]]] = defaultdict(list)
_skeletons: set[str] = set()
_lock = threading.Lock()


def kernel(function: F, part: str = "") -> F:
    """Compile on first use, cache on disk, and release the GIL while running."""
    _waiting[part + function.__module__].append((function, True))

    def first_call(*arguments: object) -> object:
        load(part + function.__module__)
        return getattr(sys.modules[function.__module__], function.__name__)(*arguments)

    return cast(F, first_call)


def extra(function: F) -> F:
    return kernel(function, EXTRAS)


def inner(function: F) -> F:
    """Compile as a part of the kernels that call it."""
    _waiting[function.__module__].append((function, False))
    vars(function)["inner_of"] = function.__module__
    return function


def adopt(skeleton: ModuleType, adopter_name: str) -> None:
    """Give a module copies of the skeleton's kernels, and of the inner functions that they need. Call this last."""
    namespace = vars(sys.modules[adopter_name])
    _skeletons.update((skeleton.__name__, EXTRAS + skeleton.__name__))
    visible = (vars(skeleton) | namespace).values()
    wanted: list[tuple[Any, Callable[[Any], Any]]]
    wanted = [(each, inner) for each in visible if getattr(each, "inner_of", adopter_name) != adopter_name]
    wanted += [(each, kernel) for each, is_kernel in _waiting[skeleton.__name__] if is_kernel]
    wanted += [(each, extra) for each, _ in _waiting[EXTRAS + skeleton.__name__]]
    # numba notices changes to one file alone, so the others go into the name that it keeps a kernel under.
    sources = sorted({namespace["__file__"], *(function.__code__.co_filename for function, _ in wanted)})
    version = zlib.crc32(b"".join(Path(source).read_bytes() for source in sources))
    for function, mark in wanted:
        copy = FunctionType(function.__code__, namespace, function.__name__)
        copy.__annotations__, copy.__module__ = function.__annotations__, adopter_name
        copy.__qualname__ = f"{adopter_name.split('.')[-2]}_{version:08x}_{function.__name__}"
        namespace[function.__name__] = mark(copy)
    for function, _ in wanted:  # The constants that they use
        for name, value in function.__globals__.items():
            namespace.setdefault(name, value)


def load(name: str, *, cached_only: bool = False) -> bool:
    """Read a module's kernels from the cache or, unless `cached_only`, compile them. Return whether all are in."""
    module = importlib.import_module(name.removeprefix(EXTRAS))
    with _lock, _refusing_to_compile() if cached_only else nullcontext():
        for waiting, kernels in ((_waiting[module.__name__], False), (_waiting[name], True)):
            for function, is_kernel in [entry for entry in waiting if entry[1] == kernels]:
                setattr(module, function.__name__, _compile(function, is_kernel))
                waiting.remove((function, is_kernel))
    return not _waiting[name]


def modules(within: Iterable[str]) -> list[str]:
    """Of the imported modules in these packages, those whose kernels are not loaded yet."""
    wanted = tuple(within)
    unloaded = [name for name, waiting in list(_waiting.items()) if waiting and name not in _skeletons]
    return [name for name in unloaded if name.startswith(wanted)]


def size(module_name: str) -> int:
    """The bytes of code that are still to be compiled there."""
    return sum(len(function.__code__.co_code) for function, _ in _waiting[module_name])


def _compile(function: Callable[..., Any], is_kernel: bool) -> object:
    import numba

    if not is_kernel:
        # Counting references to its arrays would cost more than a short loop does. So it may allocate none.
        return numba.njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function)
    names = [hint for name, hint in function.__annotations__.items() if name != "return"]
    signature = "(" + "".join(f"{_NUMBA_TYPES[name]}, " for name in names) + ")"
    try:
        # The cache lies beside the source, or in the user's cache folder where that is read-only.
        return _cached(numba.njit(cache=True, nogil=True, **_OPTIONS)(function), signature)
    except (RuntimeError, OSError):  # Neither can be written.
        return numba.njit(signature, nogil=True, **_OPTIONS)(function)


def _cached(dispatcher: Any, signature: str) -> object:
    try:
        dispatcher.compile(signature)
    except Exception:  # A damaged file fails in any of pickle's ways. A fault of the kernel itself comes again.
        dispatcher.recompile()  # It empties the cache's index.
        dispatcher.compile(signature)
    dispatcher.disable_compile()
    return dispatcher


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
