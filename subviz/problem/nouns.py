"""A user's own words for the things of an instance."""

import re
from typing import NamedTuple

_IRREGULAR = {"person": "people", "child": "children", "people": "people", "staff": "staff"}


class Nouns(NamedTuple):
    """Such as clinic, area and people, and $. An empty one is the objective's own."""

    site: str = ""
    client: str = ""
    weight: str = ""
    currency: str = ""


def plural(noun: str) -> str:
    lead, space, last = noun.rpartition(" ")
    if last in _IRREGULAR:
        return lead + space + _IRREGULAR[last]
    if re.search(r"[^aeou]y$", noun):
        return f"{noun[:-1]}ies"
    return noun + ("es" if re.search(r"(ss|us|x|ch|sh)$", noun) else "" if noun.endswith("s") else "s")
