"""A replay as a web page. The views paint its pictures, and its script only shows them.

Each different piece of a picture, and each different picture, is stored once, so a step costs what changed.
"""

import base64
import gzip
import html
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import orjson

from subviz.files.web.document import asset, document
from subviz.teaching.questions import Question


class Panel(NamedTuple):
    title: str
    pieces: Sequence[str]
    """Of SVG or HTML, in which the views have escaped whatever came from a user."""


class ReplayPage:
    def __init__(self, title: str, note: str = "", unit: str = "step") -> None:
        """`title` and `note` are plain text."""
        self._title, self._note, self._unit = title, note, unit
        self._pieces: dict[Hashable, int] = {}
        self._panels: dict[Hashable, int] = {}
        self._frames: list[dict[str, Any]] = []

    def add(self, number: int, text: str, pictures: Sequence[Panel], aside: Sequence[Panel] = (), **more: Any) -> None:
        """One frame, with a sentence in HTML. A link names it by its number."""
        panels = {"pictures": list(map(self.stored, pictures)), "aside": list(map(self.stored, aside))}
        self._frames.append({"number": number, "text": text, **panels, **more})

    def page(self) -> bytes:
        content = {"pieces": list(self._pieces), "panels": list(self._panels), "frames": self._frames}
        packed = base64.b64encode(gzip.compress(orjson.dumps(content), 5, mtime=0)).decode()
        fields = {"title": html.escape(self._title), "note": html.escape(self._note), "unit": self._unit}
        body = asset("replay.html").format(**fields, packed=packed)
        return document(self._title, asset("replay.css"), body, asset("replay.js"))

    def stored(self, panel: Panel) -> int:
        """Its number in the page."""
        numbers = [self._pieces.setdefault(piece, len(self._pieces)) for piece in panel.pieces]
        return self._panels.setdefault((panel.title, *numbers), len(self._panels))


def marking(question: Question) -> dict[str, Any]:
    """All that the page needs to mark an answer."""
    names = question.state.timeline.instance.sites
    options = [(site, names[site]) for site in question.options]
    return {"form": question.form, "options": options, "right": question.right, "tolerance": question.tolerance}
