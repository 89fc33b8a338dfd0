"""Data frames of any library, through narwhals. They are judged as files are.

What may well be meant as it stands is read so, with a warning.
"""

from dataclasses import dataclass
from functools import cached_property
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from subviz.problem import checks
from subviz.problem.data import Labelled, Meaning
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_CLIENTS
from subviz.problem.tables import doubts, shape, vocabulary
from subviz.problem.tables.citing import quoted
from subviz.problem.tables.doubts import Doubt, Kind
from subviz.problem.tables.meanings import is_cost, nouns_of
from subviz.problem.tables.pairs import MOST_COLUMNS, ends_by_name
from subviz.problem.tables.sample import Sample

_REMEDIES: dict[Kind, str] = {
    "pairs": "If a row is one pair, give frame.pivot(index=…, columns=…, values=…).",
    "text": "Drop it, or make it the ids with frame.set_index({name}).",
    "weights": "If they are weights, take them out with frame.pop({name}), and give them as weights=.",
    "weight row": "If it holds weights, drop it, and give them as weights=.",
    "stranger": "Drop it, or make it the ids with frame.set_index({name}). If a row is one pair, pivot the frame.",
    "total": "If it is one, drop it.",
    "odd column": "If it is something else, drop it.",
    "odd row": "If it is something else, drop it.",
    "coordinates": "If the rows are points, give their distances, or save them for subviz.load.",
    "edges": "If the rows are edges, save them for subviz.load with layout='edges'.",
}
_WITHOUT_INDEX: dict[Kind, str] = {
    "text": "Drop it or, if it holds the ids, put it first.",
    "weights": "If they are weights, drop the column, and give it as weights=.",
    "stranger": "Drop it or, if it holds the ids, put it first as text. If a row is one pair, pivot the frame.",
}


class _Wide(NamedTuple):
    """A frame with nothing but values."""

    values: Any
    labels: list[str] | None
    names: list[str]
    notes: list[str]
    warnings: list[str]


@dataclass
class _Head(Sample):
    frame: Any
    """One of narwhals."""
    index: Any
    """That of pandas, or None."""
    names: dict[int, str]
    marks: frozenset[str] = frozenset()

    @property
    def headed(self) -> bool:
        return True

    @property
    def labelled(self) -> bool:
        return self.index is not None and (self.index.name is not None or self.index.dtype.kind not in "iu")

    @cached_property
    def glance(self) -> list[list[str]]:
        return self.first_rows(100 if len(self.names) <= MOST_COLUMNS else 12)

    def first_rows(self, count: int) -> list[list[str]]:
        return [list(map(_text, row)) for row in self.frame.head(count).rows()]

    def refuse_firm(self, found: list[Doubt], meaning: Meaning) -> None:
        for doubt in found:
            if doubt.firm:
                way = f" To read it as it stands, name its columns with {meaning.columns}=."
                raise InputError(self.worded(doubt) + way * (doubt.kind != "text"))

    def worded(self, doubt: Doubt) -> str:
        remedies = _REMEDIES if self.index is not None else _REMEDIES | _WITHOUT_INDEX
        return f"{doubt.suspicion} {remedies[doubt.kind].format(name=quoted(doubt.name))}"


def collected(table: Any) -> Any:
    """A lazy frame's result, as far as the limits go. Anything else is returned as it is."""
    frame = _wrapped(table)
    return (
        frame.head(MAX_CLIENTS + 1).collect().to_native() if frame is not None and hasattr(frame, "collect") else table
    )


def is_frame(table: Any) -> bool:
    return (frame := _wrapped(table)) is not None and 0 not in frame.shape


def of_frame(native: Any, meaning: Meaning, given: dict[str, Any]) -> tuple[Labelled, list[str], list[str]]:
    """With notes and warnings."""
    frame, index = _wrapped(native), getattr(native, "index", None)
    table = _Head(frame, index, {column: str(name).strip() for column, name in enumerate(frame.columns)})
    values, labels, names, notes, warnings = _as_wide(table, meaning)
    weights: Any = given.get("weights")
    own = index is not None and hasattr(weights, "set_axis") and weights.index.equals(index)
    if own and labels and set(labels) != set(map(str, weights.index)):  # It is a column of this frame.
        given = given | {"weights": weights.to_numpy()[: len(labels)]}
    if meaning.rows and given[meaning.rows] is None:
        given = given | {meaning.rows: labels}
    elif not meaning.rows and labels and sorted(labels) == sorted(names) and labels != names:
        values = values[[labels.index(name) for name in names]]
    made = meaning.read(values, **given | {meaning.columns: names})
    span = doubts.span_of(made.sites, checks.as_numbers(values, 2), made.data.words.site)
    return made, [*notes, span], warnings


def as_matrix(native: Any) -> tuple[Any, list[str] | None, list[str]]:
    """The values of a frame of covers, with the ids of its rows and of its columns."""
    from narwhals import Boolean

    frame, index = _wrapped(native), getattr(native, "index", None)
    labels = None if index is None else list(map(str, index))
    if not ((first := frame.schema.dtypes()[0]).is_numeric() or first == Boolean):
        labels, frame = list(map(_text, frame[:, 0].to_list())), frame[:, 1:]
    return frame.to_numpy(), labels, list(map(str, frame.columns))


def _wrapped(table: Any) -> Any:
    """None unless it is a frame. Arrays and lists do not cost the import."""
    if not any(hasattr(type(table), name) for name in ("columns", "schema", "execute")):
        return None
    import narwhals

    try:
        frame = narwhals.from_native(table, pass_through=True)
    except narwhals.exceptions.DuplicateError:  # The labels' own check has a better message.
        return None
    return frame if isinstance(frame, narwhals.DataFrame | narwhals.LazyFrame) else None


def _as_wide(table: _Head, meaning: Meaning) -> _Wide:
    """Take out the column of ids and any totals, and refuse a frame whose other columns are not all values."""
    frame, columns, labelled = table.frame, list(table.names), table.labelled
    found = _doubts_of_shape(table, meaning, labelled)
    ids, notes = None if table.index is None else list(map(str, table.index)), []
    bare = not labelled and all(name.isdigit() or name.startswith("column_") for name in table.names.values())
    if (own := shape.row_ids(table, columns, meaning)) and len(columns) > 1 and not any(d.firm for d in found):
        if _holds_ids(table, own.column, labelled):
            columns.remove(own.column)
            ids = list(map(_text, frame[:, own.column].to_list()))
            notes.append(f"The ids of the rows are from {table.title(own.column)}.")
            # A frame that was saved with its index and read again has running numbers in front of the ids.
            if columns[0] < own.column and vocabulary.words_of(table.names[columns[0]]) in ([], ["unnamed"], ["index"]):
                del columns[0]
        elif not labelled:
            found += _doubts_of_ids(table, own.column)
    by_name = doubts.about_columns(table, columns, nouns_of(meaning)[1], meaning)
    found += [doubt for doubt in by_name if doubt.firm or not (labelled and doubt.kind == "stranger")]
    table.refuse_firm(found, meaning)
    values = (frame if len(columns) == len(table.names) else frame[:, columns]).to_numpy()
    titles = frame.columns
    names = [str(titles[column]) for column in columns]
    if (matrix := checks.as_numbers(values, 2)) is None:
        return _Wide(values, ids, names, notes, [])
    labels = ids or list(checks.labels_of(None, len(matrix), "row"))
    with np.errstate(all="ignore"):
        height, width, more, left_out = doubts.without_totals(matrix, labels, names)
        matrix, labels, names = matrix[:height, :width], labels[:height], names[:width]
        if "weights" in meaning.options:
            more += doubts.about_ends(matrix, labels, names)
            more += doubts.about_bare(matrix) if bare else ()
        more += doubts.about_numbers(matrix, labels, names, meaning)
    table.refuse_firm(more, meaning)
    warnings = [f"{table.worded(doubt)} It is read as it stands." for doubt in [*found, *more][:1]]
    if is_cost(meaning) and (suspect := doubts.suspect_maximum(matrix)):
        warnings.append(f"{suspect[1]} If it means that there is no route, replace it by inf.")
    return _Wide(matrix, ids and labels, names, notes + left_out, warnings)


def _doubts_of_shape(table: _Head, meaning: Meaning, labelled: bool) -> list[Doubt]:
    if len(table.names) == 1 and getattr(table.index, "nlevels", 1) > 1:
        return [Doubt("pairs", "Its index holds pairs of ids.", firm=True)]
    match shape.shape_of(table, meaning):
        case "long":
            ids = shape.id_columns(table)
            different = len(set(zip(*map(table.sample, ids), strict=True))) == len(table.glance)
            named = ends_by_name(table) or (different and not labelled and shape.names_both_ends(table, ids))
            firm = bool(named) or not all(map(table.is_numeric, ids))
            return [Doubt("pairs", "It looks like a long table, with a row for each pair.", firm=firm)]
        case "points":
            return [
                Doubt("stranger", f"The {table.title(c)} looks like coordinates.", table.names[c])
                for c in table.named(vocabulary.X)
            ]
    return [] if labelled or not meaning.rows else list(doubts.about_pairs(table))


def _holds_ids(table: _Head, column: int, labelled: bool) -> bool:
    """Whether it cannot be values. A frame whose index names its rows has no use for more ids."""
    by_name = doubts.names_only_ids(table.names[column]) and table.is_distinct(column)
    return not labelled and (by_name or not table.is_numeric(column))


def _doubts_of_ids(table: _Head, column: int) -> list[Doubt]:
    corner = checks.as_numbers(table.frame.head(doubts.GLANCE).to_numpy(), 2)
    series = len(set(map(vocabulary.pattern_of, table.names.values()))) == 1
    if corner is None or series or not doubts.like_ids(corner[:, column], np.delete(corner, column, axis=1)):
        return []
    name = table.names[column]
    firm = vocabulary.heads_ids(name) or vocabulary.means(name, vocabulary.MOMENT)
    return [Doubt("stranger", f"The numbers in {table.title(column)} may be ids.", name, firm)]


def _text(cell: object) -> str:
    if isinstance(cell, Integral):
        return str(int(cell))
    if cell is None:
        return ""
    return repr(float(cell)).removesuffix(".0") if isinstance(cell, Real) else str(cell).strip()
