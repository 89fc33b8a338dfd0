"""The readers' options and messages in the dialog's own words."""

import re

from subviz.problem.data import Meaning
from subviz.problem.errors import InputError
from subviz.problem.objectives.catalog import MEANINGS
from subviz.problem.tables.meanings import is_by_place, is_cost
from subviz.readers import ChoiceNeeded
from subviz.readers.options import flag


def _hint(meaning: Meaning) -> str:
    return ", times or distances" if is_cost(meaning) else " (more is better)" * is_by_place(meaning)


PLACEHOLDERS = {"radius": "No radius", "budget": "No budget", "noise": "A tenth of the variance"}
SWITCHES = {"transpose": "sites", "symmetric": "same"}
"""The options that are true or false, each with the entry that stands for true."""
LABELS = {
    "k": "Sites to choose (k)",
    "values": "Values are",
    "radius": "Cover within",
    "noise": "Noise",
    "coordinates": "Coordinates",
    "rounding": "Rounding",
    "unreachable": "No route is",
    "symmetric": "Way back",
    "layout": "Layout",
    "transpose": "Rows are",
    "client_column": "Client column",
    "site_column": "Site column",
    "value_column": "Value column",
    "x_column": "x or longitude",
    "y_column": "y or latitude",
    "weight_column": "Weight column",
    "ignore_columns": "Leave out",
    "weights": "Weights file",
    "client_points": "Client points",
    "site_points": "Site points",
    "budget": "Budget",
    "site_table": "Site table",
    "site_cost_column": "Cost column",
    "group_column": "Group column",
    "per_group": "Sites in each",
    "sheet": "Sheet or layer",
    "header_row": "Header row",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
}
TIPS = {
    "k": "How many of the sites may be chosen.",
    "values": " ".join(meaning.note for meaning in MEANINGS.values()),
    "noise": "The variance of a sensor's error. Without one, it is a tenth of the mean variance.",
    "unreachable": "What the table has where there is no route. Put ; between several marks. blank is the empty cell.",
    "symmetric": "Whether a pair that is given in one direction only has the same value in the other.",
    "coordinates": "Between degrees, distances are kilometres on the globe. In the plane they are straight lines.",
    "radius": "With a radius, the aim is to cover as much weight as possible at this cost or less.",
    "budget": "The most that the chosen sites may cost together. k is then the most sites, and may be left empty.",
    "site_table": "A table with a row for each site, and columns of costs or of groups. It is matched by id.",
    "per_group": "The least and the most sites to choose in each group.",
    "weights": "A table of client ids and their demand. It is matched by id.",
    "client_points": "A list of ids with x and y, or latitude and longitude, for the map.",
    "site_points": "The sites' coordinates: for the map or, beside a list of points, as the candidates.",
}
NAMES = {
    "values": {
        meaning.name: meaning.title + _hint(meaning)
        for meaning in sorted(MEANINGS.values(), key=is_by_place, reverse=True)
    },
    "coordinates": {"degrees": "Degrees", "plane": "In the plane"},
    "symmetric": {"same": "The same"},
    "rounding": {"nearest": "To the nearest", "floor": "Down", "none": "None"},
    "layout": {
        "wide": "Wide table",
        "long": "Long table",
        "points": "List of points",
        "edges": "Edges of a graph",
        "matrix": "Matrix without ids",
        "cov": "COV matrix",
        "pmed": "OR-Library p-median",
        "scp": "OR-Library set covering",
    },
    "transpose": {"sites": "Sites"},
    "header_row": {"0": "None", **{str(row): f"Row {row}" for row in range(1, 31)}},
    "separator": {"comma": "Comma", "semicolon": "Semicolon", "tab": "Tab", "bar": "Bar", "space": "Spaces"},
    "decimal": {"point": "Point (1.5)", "comma": "Comma (1,5)"},
    "encoding": {
        "utf-8": "UTF-8",
        "utf-16": "UTF-16",
        "cp1252": "Western",
        "cp1250": "Central European",
        "cp1257": "Baltic",
        "cp1251": "Cyrillic",
        "cp1253": "Greek",
        "cp1254": "Turkish",
        "cp1255": "Hebrew",
        "cp1256": "Arabic",
        "cp874": "Thai",
        "cp932": "Japanese",
        "cp949": "Korean",
        "gb18030": "Simplified Chinese",
        "cp950": "Traditional Chinese",
    },
}
_OPTIONS = {flag(name): name for name in LABELS if name != "k"}
_MENTION = re.compile(rf"(?<= |\()({'|'.join(_OPTIONS)})\b(?: (\w+))?")


def reworded(text: str) -> str:
    """A message with the names of controls in place of the command line's options."""

    def control(mention: re.Match[str]) -> str:
        name, word = _OPTIONS[mention[1]], mention[2]
        if choice := NAMES.get(name, {}).get(SWITCHES.get(name, word)):
            return f"“{LABELS[name]}: {choice}”" + (f" {word}" if word and name in SWITCHES else "")
        return f"“{LABELS[name]}”" + (f" {word}" if word else "")

    return _MENTION.sub(control, text)


def complaint(error: InputError, path: str) -> str:
    if isinstance(error, ChoiceNeeded) and error.option == "values":
        return "Say what the values are: costs, such as times or distances, benefits, or something else."
    return reworded(str(error).removeprefix(f"{path}: "))


def option_named(error: InputError) -> str | None:
    """The option that would settle it: the one that is asked for, or else the first that it mentions."""
    if isinstance(error, ChoiceNeeded):
        return error.option
    return _OPTIONS[mention[1]] if (mention := _MENTION.search(str(error))) else None
