"""JSON that other programs wrote. It may have NaN, which our own files may not."""

import codecs
import json
import re
from typing import Any

from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_NESTING

UNKNOWN = (
    'It is JSON, but is neither GeoJSON nor a matrix of OSRM, Valhalla or GraphHopper, and has no "format" that '
    "subviz knows. Export the table as CSV."
)


def parse_foreign(content: bytes) -> dict[str, Any]:
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated")
        remedy = "It seems to be cut short: copy or save it again" if cut else "Mend it"
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"It is not valid JSON at {place} ({error.msg}). {remedy}.") from None
    except RecursionError:
        raise InputError(f"Its JSON is nested more than {MAX_NESTING} deep. Export the table as CSV.") from None
    except ValueError:
        raise InputError("It is not valid JSON: it has an endless number, or is not Unicode. Save it again.") from None
    if not isinstance(document, dict):
        raise InputError(UNKNOWN)
    return document


def is_number(value: object) -> bool:
    return type(value) is float or (type(value) is int and abs(value) < 1e300)


def looks_like_json(content: bytes) -> bool:
    return re.match(rb'\s*(\{\s*(["}]|$)|\[\s*[\[{])', as_utf8(content[:4096])) is not None


def as_utf8(content: bytes) -> bytes:
    """Editors on Windows add a byte order mark, or save as UTF-16."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace").encode()
    return content.removeprefix(codecs.BOM_UTF8)
