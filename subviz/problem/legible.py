"""A user's text, made safe to show: no character of it commands a terminal or breaks a document."""

import re

# Controls, line separators, overrides of the writing direction, halves of characters, and what XML forbids.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_UNSAFE_IN_LINES = re.compile(_UNSAFE.pattern.replace("\x00-", "\x00-\x09\x0b-"))


def legible(line: str) -> str:
    """One line of the same length, with a space for each break or tab, and � for every other control character."""
    return _UNSAFE.sub(_harmless, line)


def legible_lines(text: str) -> str:
    return _UNSAFE_IN_LINES.sub(_harmless, text)


def _harmless(found: re.Match[str]) -> str:
    return " " if found[0].isspace() else "\ufffd"
