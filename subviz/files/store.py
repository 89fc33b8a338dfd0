"""Opening any file by its content, and saving instances and runs."""

import gc
import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from subviz.files import document, instance_json, run_json
from subviz.files.writing import write_bytes
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_FILE_BYTES
from subviz.readers import ReadOptions, read_instance
from subviz.readers.containers.archives import unpacked
from subviz.readers.containers.foreign_json import looks_like_json
from subviz.readers.disk import PathLike, naming, read_bytes
from subviz.readers.layouts.site_table import with_rules
from subviz.readers.options import RULES, flag
from subviz.readers.reading import Reading
from subviz.runs.run import Run

PLAN = "subviz-plan", 1
"""The format and its newest version. `planning` reads and writes the rest."""
_OUR_FORMAT = re.compile(rb'"format"\s*:\s*"subviz-')


def load(
    path: PathLike,
    *,
    k: int | None = None,
    keep: Iterable[object] | None = None,
    exclude: Iterable[object] | None = None,
    **options: Any,
) -> Instance:
    """The instance in a file of any format, a saved run or plan included.

    The options are those of `subviz solve`, such as `values="cost"`, `radius=5` or `weights="people.csv"`.
    """
    packed, notes = read_bytes(path), list[str]()
    with naming(path):
        content, how = unpacked(packed, notes.append), ReadOptions(k=k, **options)
        if not _is_ours(content):  # The reader unpacks it again only if there is something to say about that.
            instance = read_instance(path, packed if notes else content, how)
            fixing = instance.fixed(keep, exclude)
            return (
                instance.widest(fixing, instance.rules) if how.any_k else instance.what_if(keep=keep, exclude=exclude)
            )
        for name in how.given:
            if name not in ("k", *RULES):
                raise InputError(f"A subviz file says for itself what its numbers mean. Leave out {flag(name)}.")
        instance, reading = _instance_in(document.parse(content), path), Reading(how)
        k = k or (instance.n if instance.budget is None and how.budget not in (None, math.inf) else instance.k)
        instance = with_rules(instance, reading, None, k, instance.fixed(keep, exclude))
        return replace(instance, notes=(*instance.notes, *reading.notes)) if reading.notes else instance


@contextmanager
def _no_collection() -> Iterator[None]:
    """A run is millions of objects without cycles. Walking them again and again would double its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_no_collection()
def load_run(path: PathLike) -> Run:
    """A saved run, whose result is checked against its instance."""
    content = _content(path)
    with naming(path):
        parsed = document.parse(content) if _is_ours(content) else {}
        if parsed.get("format") != run_json.FORMAT:
            raise InputError("It is not a saved run. Make one with: subviz solve FILE -o RUN.json")
        return run_json.from_document(parsed)


def own_document(path: PathLike) -> document.Document | None:
    """One of our JSON files, or None for a file in another format."""
    content = _content(path)
    with naming(path):
        return document.parse(content) if _is_ours(content) else None


def plan_document(path: PathLike) -> document.Document | None:
    """A file that is no plan is not parsed."""
    return own_document(path) if re.search(rb'"format"\s*:\s*"subviz-plan"', _content(path)) else None


def instance_or_run(
    parsed: document.Document, path: PathLike, before_run: Callable[[Instance], object]
) -> Instance | Run:
    with naming(path):
        if parsed["format"] != run_json.FORMAT:
            return _instance_in(parsed, path)
        return run_json.from_document(parsed, before_run)


@_no_collection()
def save(what: Instance | Run, path: PathLike) -> None:
    """Write an instance or a run as JSON. If that fails, an older file at `path` stays whole."""
    with naming(path):
        if isinstance(what, Instance) and what.kind == "function":
            raise InputError(
                "A Python function cannot be saved, since opening a file never runs code. A run of it can."
            )
        fields = run_json.to_document(what) if isinstance(what, Run) else instance_json.to_document(what)
    write_document(fields, path)


def write_document(fields: document.Document, path: PathLike) -> None:
    with naming(path):
        if len(content := document.dump(fields) + b"\n") > MAX_FILE_BYTES:
            raise InputError("It would be too large to open again. Round the data, or keep it as a .npy file.")
    write_bytes(path, content)


def _content(path: PathLike) -> bytes:
    with naming(path):
        return unpacked(read_bytes(path))


def _is_ours(content: bytes) -> bool:
    """Whether it is JSON that names a format of ours. In UTF-16, zeros stand between the letters."""
    return looks_like_json(content) and bool(_OUR_FORMAT.search(content.replace(b"\0", b"")))


def _instance_in(parsed: document.Document, path: PathLike) -> Instance:
    for name, version in ((run_json.FORMAT, run_json.VERSION), PLAN):
        if parsed["format"] == name:
            return instance_json.from_document(document.check_format(parsed, name, version).get("instance"))
    instance = instance_json.from_document(parsed)
    return instance if instance.name else replace(instance, name=Path(path).stem)
