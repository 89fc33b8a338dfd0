"""CSV in which users' names stay text when a spreadsheet opens it."""

import re
from collections.abc import Iterable

# A spreadsheet that splits at semicolons or tabs does not see our quotes, so a cell may start after any of these.
_BEFORE_A_FORMULA = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=(?:[^\S\t\r\n]|")*[-=+@－＝＋＠])|^(?=[\t\r])')
_NEEDS_QUOTES = re.compile(r'[,;\t\r\n"]')


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 CSV. Numbers are written in full, `None` is an empty cell, and no text can run as a formula."""
    content = "".join(",".join(map(_cell, row)) + "\r\n" for row in rows)
    # Without the mark, Excel reads accented names in a legacy code page.
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", "replace")


def _cell(content: object) -> str:
    if not isinstance(content, str):
        return "" if content is None else str(content)
    text = _BEFORE_A_FORMULA.sub("'", content)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
