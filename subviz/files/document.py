"""The envelope of our JSON files: strict syntax, a named format and a version."""

import re
from collections import Counter
from collections.abc import Collection
from typing import Any, TypeAlias

import numpy as np
import orjson

from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_NESTING
from subviz.readers.containers.foreign_json import as_utf8

Document: TypeAlias = dict[str, Any]

_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"')
_KEY = re.compile(rb'(?<!\\)"(\w+)"\s*:')
_EVENTS, _CLOSING, _PIECE = b'\n"events": [\n', b"\n]\n}\n", 500_000
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def parse(content: bytes) -> Document:
    content = as_utf8(content)
    document = _run_in_pieces(content) or _parsed(content)
    if not isinstance(document, dict) or not str(document.get("format")).startswith("subviz-"):
        raise InputError('It is JSON, but has no "format" of subviz. Open a subviz file, or a table as CSV.')
    if document["format"] == "subviz-instance":  # The parser would keep the last one, silently.
        for key, count in Counter(_KEY.findall(content)).most_common(1):
            if count > 1:
                raise InputError(f'It has "{key.decode()}" more than once. Keep one.')
    return document


def _parsed(content: bytes) -> Any:
    brackets = np.frombuffer(_STRING.sub(b"", content).translate(None, _NOT_BRACKETS), np.uint8)
    opening = (brackets == ord("[")) | (brackets == ord("{"))
    if (2 * opening.astype(np.int8) - 1).cumsum(dtype=np.int32).max(initial=0) > MAX_NESTING:
        raise InputError(f"Its JSON is nested more than {MAX_NESTING} deep. Open a file that subviz saved.")
    try:
        return orjson.loads(content)
    except orjson.JSONDecodeError as error:
        cut = 2 * opening.sum() > len(brackets)
        remedy = (
            "It seems to be cut short: copy or save it again"
            if cut
            else "Mend it" + "; NaN is not allowed" * (b"NaN" in content)
        )
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"It is not valid JSON at {place} ({error.msg}). {remedy}.") from None


def _run_in_pieces(content: bytes) -> Any:
    """Parse a run as `dump` laid it out, or else return None. One long parse would hold the GIL throughout."""
    start = content.rfind(_EVENTS) + len(_EVENTS)
    if start < len(_EVENTS) or not content.endswith(_CLOSING):
        return None
    try:
        document, last = _parsed(content[:start] + _CLOSING), len(content) - len(_CLOSING)
        while start < last:
            end = found if (found := content.find(b",\n", start + _PIECE, last)) >= 0 else last
            document["events"] += _parsed(b"[" + content[start:end] + b"]")
            start = end + 1
    except InputError:
        return None
    return document


def check_format(document: object, name: str, newest: int) -> Document:
    if not isinstance(document, dict) or document.get("format") != name:
        raise InputError(f'Its "format" is not "{name}". Open a file of that kind.')
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f'Its "version" is {version!r}. Give a whole number, such as {newest}.')
    if version > newest:
        raise InputError(f"It is a version {version} file, and this subviz reads up to {newest}. Upgrade subviz.")
    return document


def check_keys(document: Document, required: Collection[str], optional: Collection[str] = ()) -> None:
    for key in required:
        if key not in document:
            raise InputError(f'It has no "{key}". Add it.')
    for key in document:
        if key not in required and key not in optional:
            known = ", ".join([*required, *optional])
            raise InputError(f'"{key}" means nothing here. Remove it, or spell it as one of: {known}.')


def dump(document: Document) -> bytes:
    """One key to a line, and one row or event to a line, so that a person can read the file."""
    entries = [orjson.dumps(key) + b": " + _dump_value(value) for key, value in document.items()]
    return b"{\n" + b",\n".join(entries) + b"\n}"


def _dump_value(value: Any) -> bytes:
    if isinstance(value, dict):
        return dump(value)
    if isinstance(value, list | np.ndarray) and len(value) and isinstance(value[0], tuple | np.ndarray):
        return b"[\n" + b",\n".join(map(_dump_line, value)) + b"\n]"
    return _dump_line(value)


def _dump_line(value: object) -> bytes:
    """An infinity becomes null. The copy frees the kilobyte that orjson reserves for each result."""
    return bytes(memoryview(orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY)))
