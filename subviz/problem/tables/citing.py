"""A table's cells and places, as a message names them."""

from collections.abc import Iterable
from itertools import islice
from string import ascii_uppercase


def column_letters(column: int) -> str:
    """A, B, … Z, AA, …"""
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + ascii_uppercase[last]


def quoted(text: str, quote: str = "'") -> str:
    """A user's text, fit for one line of a message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:60])
    return quote + shown + ("…" if len(text) > 60 else "") + quote


def listed(texts: Iterable[str], quote: str = "'") -> str:
    some = [quoted(text, quote) for text in islice(texts, 7)]
    return ", ".join(some[:6]) + (", …" if len(some) > 6 else "")
