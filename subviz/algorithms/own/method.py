"""From a plain function to an algorithm. Its name, its docstring and its parameters say all that is needed."""

import inspect
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from types import CodeType
from typing import Any

from subviz.algorithms.core import search as inner
from subviz.algorithms.core.algorithm import Algorithm
from subviz.algorithms.core.events import Steps
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.own import branching
from subviz.algorithms.own.search import Search
from subviz.algorithms.own.source import Source, blame
from subviz.algorithms.paper import greedy, icg
from subviz.problem.errors import BackendError, InputError, Misuse, Stopped
from subviz.problem.legible import legible

Function = Callable[..., object]
_LINE = re.compile(r"^\s*(\d{1,3})[.)]\s+", re.MULTILINE)
_ICG = Listing(
    "icg", "ICG", icg.LISTING.lines | {"5": icg.LISTING.lines["5"].replace("SUB-ICG", "the method")}, (greedy.LISTING,)
)


@dataclass(frozen=True, eq=False)
class Method:
    """A function with its options. One from a `Source` is named and not held, so that it can be sent anywhere."""

    code: Function | tuple[Source, str]
    options: Mapping[str, object] = field(default_factory=dict)

    @property
    def source(self) -> Source | None:
        return self.code[0] if isinstance(self.code, tuple) else None

    @property
    def function(self) -> Function:
        function: Function = self.code[0].function(self.code[1]) if isinstance(self.code, tuple) else self.code
        return function

    def defaults(self) -> dict[str, object]:
        """Of each option. One that has none is `inspect.Parameter.empty`."""
        rest = list(inspect.signature(self.function).parameters.values())[1:]
        return {
            each.name: each.default for each in rest if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
        }

    def __call__(self, search: inner.Search) -> Steps[None]:
        """What it has left unbounded gets greedy's kind of bound. That is our work, and so is not counted."""
        function, calls = self.function, search.f.calls
        search.tighten(search.value_of_all())
        search.f.calls, front = calls, Search(search, _words(function)[1])
        try:
            returned = function(front, **self.options)
            if isinstance(returned, Iterable) and not isinstance(returned, str | Mapping):
                front.offer(returned)
            if search.value == -math.inf:
                raise Misuse("It ended without a set. Hand one in with search.offer(sites).", _plain(function))
        except (Stopped, BackendError, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            raise BackendError(blame(error, inspect.getfile(_plain(function)))) from error
        if not search.cannot_improve(search.bound):
            calls, before = search.f.calls, search.bound
            certified = greedy.certify(search, "", math.inf)
            search.f.calls = calls
            yield from [certified] * (certified.bound <= before)


def algorithm_of(method: Method, name: str = "") -> Algorithm:
    """What it calls, by the look of its code, decides which views and counters it gets."""
    function, plain = method.function, _plain(method.function)
    name = name or legible(getattr(function, "__name__", plain.__name__)).strip("<>")
    if not inspect.isfunction(plain) or inspect.isgeneratorfunction(plain) or inspect.iscoroutinefunction(plain):
        raise InputError(f"{name} is no plain function. Write one, without yield or async, that takes `search`.")
    try:
        inspect.signature(function).bind(None, **method.options)
    except TypeError as error:
        known = ", ".join(method.defaults()) if inspect.signature(function).parameters else None
        remedy = "Its first parameter must be `search`" if known is None else f"Its options are: {known or 'none'}"
        raise InputError(f"{name} cannot be called so ({error}). {remedy}.") from None
    calls = set(names_used(plain, set()))
    tree, pooled = "branch_and_bound" in calls, "generate_constraints" in calls
    options = ", ".join(f"{key}={value}" for key, value in method.options.items())
    exact = tree or pooled or "bound" in calls
    words = described(name, *_words(function), options, exact=exact, tree=tree, uses_pool=pooled)
    return replace(words, run=method)


def described(
    name: str, description: str, lines: dict[str, str], options: str, *, exact: bool, tree: bool, uses_pool: bool
) -> Algorithm:
    """A method without its code, as a file has it."""
    return Algorithm(
        name,
        name,
        _absent,
        Listing("own", name, lines, (branching.LISTING, _ICG)),
        description,
        exact=exact,
        tree="depth-first" if tree else None,
        uses_pool=uses_pool,
        in_paper=False,
        kernels=("subviz.bip",) * uses_pool,
        version=3,
        plain=True,
        foreign=True,
        options=options,
    )


def _absent(search: inner.Search) -> Steps[None]:
    raise InputError("A file holds no code.")


def _plain(function: Any) -> Any:
    """The function inside a partial one, a decorated one, a bound method or a callable object."""
    function = inspect.unwrap(function)
    if isinstance(function, partial):
        return _plain(function.func)
    return function if inspect.isfunction(function) else getattr(function, "__func__", type(function).__call__)


def _words(function: Function) -> tuple[str, dict[str, str]]:
    """The description and the numbered lines. Without any, the description is the one line."""
    before, *rest = _LINE.split(inspect.getdoc(_plain(function)) or "")
    description = legible(" ".join(before.strip().split("\n\n")[0].split())) or "A method of your own."
    texts = (legible(" ".join(text.split("\n\n")[0].split())) for text in rest[1::2])
    return description, dict(zip(rest[::2], texts, strict=True)) or {"1": description}


def names_used(function: Any, seen: set[object]) -> Iterator[str]:
    """Also by the functions inside it, and by those of its own module that it names."""
    seen.add(function)
    codes, around = [function.__code__], function.__globals__ | inspect.getclosurevars(function).nonlocals
    for code in codes:
        codes += [each for each in code.co_consts if isinstance(each, CodeType)]
        yield from code.co_names
        for other in map(around.get, code.co_names + code.co_freevars):
            if inspect.isfunction(other) and other not in seen and other.__module__ == function.__module__:
                yield from names_used(other, seen)
