"""A run's settings as JSON. Of a foreign method there are its words, and never its code."""

from dataclasses import fields
from typing import Any

from subviz.algorithms.catalog import algorithm_named
from subviz.algorithms.naming import parse_options, with_options
from subviz.algorithms.own.method import Method, described
from subviz.files.document import Document
from subviz.problem.legible import legible
from subviz.runs.settings import Settings

NEWER = {"steered": False, "given": (), "threads": 1}
"""Each is written only if it differs from this."""


def to_document(settings: Settings) -> Document:
    plain = {each.name: getattr(settings, each.name) for each in fields(settings) if each.name != "own"}
    document, entry = {key: value for key, value in plain.items() if (key, value) not in NEWER.items()}, settings.entry
    if entry.foreign:
        kinds = {"exact": entry.exact, "tree": bool(entry.tree), "uses_pool": entry.uses_pool}
        document["method"] = {"description": entry.description, "lines": entry.listing.lines, **kinds}
    return document | ({"options": entry.options} if entry.options else {})


def from_document(document: Document) -> Settings:
    """Damage raises one of Python's own errors."""
    rest: dict[str, Any] = {key: value for key, value in document.items() if key not in ("method", "options")}
    name, options, own = rest["algorithm"], legible(document.get("options", "")), None
    if "method" in document:
        words = document["method"]
        lines = {legible(step): legible(text) for step, text in words["lines"].items()}
        kinds = {key: bool(words[key]) for key in ("exact", "tree", "uses_pool")}
        rest["algorithm"] = legible(name)
        own = described(legible(name), legible(words["description"]), lines, options, **kinds)
    elif options:
        own, _ = with_options(algorithm_named(name), parse_options(options))
    return Settings(**rest, own=own)


def fingerprint(settings: Settings) -> str:
    """Of a foreign method's source, if that is at hand."""
    method = settings.entry.run
    return method.source.fingerprint if isinstance(method, Method) and method.source else ""
