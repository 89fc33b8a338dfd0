"""An algorithm as a user names it: `icg(lambda=5)`, `mine.py:stochastic(epsilon=0.1)`, or an installed one's name."""

import ast
import re
from dataclasses import replace
from inspect import isfunction, signature
from typing import Any

from subviz.algorithms.catalog import CATALOG, algorithm_named
from subviz.algorithms.core.algorithm import Algorithm
from subviz.algorithms.own.method import Function, Method, algorithm_of, names_used
from subviz.algorithms.own.source import Source, installed_methods
from subviz.problem.errors import InputError

_FORM = re.compile(r"((?:.+?\.py:)?[^():]+?)\s*(?:\((.*)\))?", re.DOTALL)
_OPTION = re.compile(r"""\s*(\w+)\s*=\s*((?:"[^"]*"|'[^']*'|\[[^\]]*\]|\([^)]*\)|[^,"'\[(])+?)\s*(?:,|$)""")
_SETTINGS = {"lambda": "lam", "lam": "lam", "bip": "bip", "seed": "seed"}


def resolve(wanted: str | Function) -> tuple[Algorithm, dict[str, Any]]:
    """The algorithm, and those of its options that are fields of a run's settings. A user's file is run."""
    if callable(wanted):
        return algorithm_of(Method(wanted)), {}
    if isinstance(wanted, str) and wanted.endswith(".py"):
        raise InputError(f"Say which function of {wanted} is the method, as in {wanted}:NAME.")
    key, options = split(wanted)
    file, _, name = key.rpartition(":")
    if file:
        return _with_own_options(Method((Source.read(file), name)), name, options)
    if name not in CATALOG and (entry := installed_methods().get(name)):
        return _with_own_options(Method((Source.installed(entry.module), entry.attr)), name, options)
    return with_options(algorithm_named(name), options)


def split(wanted: object) -> tuple[str, dict[str, Any]]:
    """What comes before the brackets, and the options in them."""
    if not isinstance(wanted, str) or (form := _FORM.fullmatch(wanted.strip())) is None:
        raise InputError(f"There is no algorithm '{wanted}'. Name one like icg, icg(lambda=5) or mine.py:NAME.")
    return form[1], parse_options(form[2] or "")


def with_options(base: Algorithm, options: dict[str, Any]) -> tuple[Algorithm, dict[str, Any]]:
    if not (isinstance(base.run, Method) and options):
        return base, _settings(base, options, [])
    varied, settings = _with_own_options(base.run, base.name, options)
    return replace(base, run=varied.run, options=varied.options) if varied.options else base, settings


def _with_own_options(method: Method, name: str, options: dict[str, Any]) -> tuple[Algorithm, dict[str, Any]]:
    """A function's own parameters come before the settings of the same names."""
    own = list(method.defaults())
    shared = {key: value for key, value in options.items() if key in _SETTINGS and key not in own}
    algorithm = algorithm_of(replace(method, options={key: options[key] for key in options if key not in shared}), name)
    return algorithm, _settings(algorithm, shared, own)


def _settings(algorithm: Algorithm, options: dict[str, Any], own: list[str]) -> dict[str, Any]:
    known = ["lambda"] * algorithm.uses_lambda + ["bip"] * algorithm.uses_pool
    known += ["seed"] * (algorithm.uses_lambda or algorithm.plain)
    for key in options:
        if _SETTINGS.get(key) not in map(_SETTINGS.get, known):
            raise InputError(
                f"{algorithm.name} has no option '{key}'. Its options are: {', '.join(own + known) or 'none'}."
            )
    return {_SETTINGS[key]: value for key, value in options.items()}


def key_of(algorithm: Algorithm) -> str:
    """Its name, after that of its file if it has one."""
    source = algorithm.run.source if isinstance(algorithm.run, Method) else None
    return f"{source.name}:{algorithm.name}" if source and not source.module else algorithm.name


def methods_in(source: Source) -> list[Algorithm]:
    """Its own public functions whose first parameter is called `search`, and that none of the others calls."""
    names = source.names()
    own = {name: each for name, each in names.items() if isfunction(each) and each.__module__ == names["__name__"]}
    found = [
        name for name, each in own.items() if name[0] != "_" and list(signature(each).parameters)[:1] == ["search"]
    ]
    called = {used for name in found for used in names_used(own[name], set()) if used != name}
    if not found:
        raise InputError(f"{source.name}: It has no method. Write a function whose first parameter is `search`.")
    return [
        algorithm_of(Method((source, name)), name) for name in [each for each in found if each not in called] or found
    ]


def parse_options(text: str) -> dict[str, Any]:
    """Each value is a Python literal, or else a word. None of it is run."""
    options, place = dict[str, Any](), 0
    while text[place:].strip():
        if (option := _OPTION.match(text, place)) is None or option[1] in options:
            raise InputError(f"'{text[place:].strip()}' is no option. Write each once, as NAME=VALUE, between commas.")
        try:
            options[option[1]] = ast.literal_eval(option[2])
        except (ValueError, SyntaxError):
            options[option[1]] = option[2]
        place = option.end()
    return options
