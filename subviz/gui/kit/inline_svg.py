"""A figure as SVG that stands inside a web page, and looks right in whatever font the reader has."""

import html
import re
from functools import lru_cache

from PySide6.QtGui import QFont, QFontMetricsF

from subviz.gui.kit.export import Figure

OWN = "\u0001"
"""Stands in each id for a prefix that is the picture's own in its page. No label can hold this character."""
_FONT = r'font-family="([^"]*)" font-size="([\d.]+)" font-weight="(\d+)"'
_TEXT = re.compile(rf"<text ([^>]*?){_FONT}([^>]*)>([^<]*)</text>")
_TAG = re.compile(r"<(?:clipPath|g) [^>]*>")
_ID = re.compile(r'( id="|url\(#)')
_IDLE = re.compile(rf' (?:[\w-]*opacity="1"|font-style="normal"|transform="matrix\(1,0,0,1,0,0\)"|{_FONT})')
_EMPTY = re.compile(r"<g [^>]*>\s*</g>")


def inline_svg(figure: Figure) -> list[str]:
    """In pieces, of which most are the same from one step to the next."""
    svg = figure.encoded(".svg").decode()
    box = re.search(r'viewBox="[^"]*"', svg)
    assert box
    *groups, end = svg[svg.index("</desc>") + len("</desc>") :].split("</g>")
    return [f"<svg {box[0]}>", *filter(None, map(_lean, groups)), end.strip()]


@lru_cache(20_000)
def _lean(group: str) -> str:
    """Qt writes a group, with every attribute, for each change of pen. Most are empty."""
    group = _TAG.sub(_lean_tag, _EMPTY.sub("", f"{group}</g>"))
    return _TEXT.sub(_fitted, group).strip()


def _lean_tag(tag: re.Match[str]) -> str:
    return _ID.sub(lambda start: start[0] + OWN, _IDLE.sub("", " ".join(tag[0].split())))


def _fitted(text: re.Match[str]) -> str:
    before, family, size, weight, after, words = text.groups()
    font = QFont(family, weight=int(weight))
    font.setPixelSize(100)
    width = QFontMetricsF(font).horizontalAdvance(html.unescape(words)) / 100 * float(size)
    fit = f'textLength="{width:.1f}" lengthAdjust="spacingAndGlyphs"'
    return f'<text {before}font-size="{size}" font-weight="{weight}" {fit}{after}>{words}</text>'
