"""Text for Qt's HTML: our own symbols typeset, and a user's names kept as they are."""

import html
import re
from functools import lru_cache

_SYMBOL = re.compile(r"(?<![^\W_]|[&'’‘/-])([SQLTNfhikprtuyz])(?![^\W_]|['’-])")


@lru_cache(4096)
def typeset(markup: str) -> str:
    """HTML for text in which ^{…} and _{…} raise and lower, and a lone letter of the paper's is a symbol."""
    text = _SYMBOL.sub(r"<i>\1</i>", html.escape(markup, quote=False))
    text = re.sub("<i>(.)</i>\u0304", r'<i style="text-decoration: overline">\1</i>', text)
    return re.sub(r"_\{(.*?)\}", r"<sub>\1</sub>", re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", text))


def plain_tip(text: str) -> str:
    """A tooltip that wraps, and in which a user's names are never taken for HTML."""
    return f"<p>{html.escape(text).replace(chr(10), '<br>')}</p>" if text else ""
