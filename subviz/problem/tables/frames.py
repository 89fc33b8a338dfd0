"""Data frames, which are judged as files are. What may well be meant as it stands is read so, with a warning."""

from dataclasses import dataclass
from functools import cached_property
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from subviz.problem import checks
from subviz.problem.data import Labelled, Meaning
from subviz.problem.errors import InputError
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
}


class _Wide(NamedTuple):
    """A frame with nothing but values."""

    values: Any
    ids: list[str] | None
    """Those of its rows, if one of its columns held them."""
    notes: list[str]
    warnings: list[str]


@dataclass
class _Head(Sample):
    frame: Any
    names: dict[int, str]
    marks: frozenset[str] = frozenset()

    @property
    def headed(self) -> bool:
        return True

    @cached_property
    def glance(self) -> list[list[str]]:
        return self.first_rows(100 if len(self.names) <= MOST_COLUMNS else 12)

    def first_rows(self, count: int) -> list[list[str]]:
        return [list(map(_text, row)) for row in np.asarray(self.frame.head(count)).tolist()]


def is_frame(table: Any) -> bool:
    return hasattr(table, "columns") and hasattr(table, "head") and 0 not in np.shape(table)


def of_frame(frame: Any, meaning: Meaning, given: dict[str, Any]) -> tuple[Labelled, list[str], list[str]]:
    """With notes and warnings."""
    values, ids, notes, warnings = _as_wide(frame, meaning)
    if ids and hasattr(values, "set_axis"):
        weights: Any = given.get("weights")
        if (
            hasattr(weights, "set_axis")
            and weights.index.equals(frame.index)
            and set(ids) != set(map(str, weights.index))
        ):
            given = given | {"weights": weights.iloc[: len(ids)].set_axis(ids)}
        values = values.set_axis(ids)
    elif ids and meaning.rows and given[meaning.rows] is None:
        given = given | {meaning.rows: ids}
    return meaning.read(values, **given), notes, warnings


def _as_wide(frame: Any, meaning: Meaning) -> _Wide:
    """Take out the column of ids and any totals, and refuse a frame whose other columns are not all values."""
    table = _Head(frame, {column: str(name).strip() for column, name in enumerate(frame.columns)})
    cut, index, columns = getattr(frame, "iloc", frame), getattr(frame, "index", None), list(table.names)
    labelled = index is not None and (index.name is not None or index.dtype.kind not in "iu")
    found = _doubts_of_shape(table, meaning, labelled)
    ids, notes = None, []
    if (own := shape.row_ids(table, columns, meaning)) and len(columns) > 1 and not any(d.firm for d in found):
        if _holds_ids(table, own.column, labelled):
            columns.remove(own.column)
            ids = [_text(cell) for cell in np.asarray(cut[:, own.column]).tolist()]
            notes.append(f"The ids of the rows are from {table.title(own.column)}.")
            # A frame that was saved with its index and read again has running numbers in front of the ids.
            if columns[0] < own.column and vocabulary.words_of(table.names[columns[0]]) in (["unnamed"], ["index"]):
                del columns[0]
        elif not labelled:
            found += _doubts_of_ids(table, own.column)
    by_name = doubts.about_columns(table, columns, nouns_of(meaning)[1], meaning)
    found += [doubt for doubt in by_name if doubt.firm or not (labelled and doubt.kind == "stranger")]
    _refuse_firm(found, meaning)
    values = frame if len(columns) == len(table.names) else cut[:, columns]
    labels = ids or list(map(str, range(len(frame)) if index is None else index))
    names = [table.names[column] for column in columns]
    if (matrix := checks.as_numbers(values, 2)) is None:
        return _Wide(values, ids, notes, [])
    with np.errstate(all="ignore"):
        height, width, more, left_out = doubts.without_totals(matrix, labels, names)
        if "weights" in meaning.options:
            more += doubts.about_edges(matrix[:height, :width], labels[:height], names[:width])
    _refuse_firm(more, meaning)
    warnings = [f"{_worded(doubt)} It is read as it stands." for doubt in [*found, *more][:1]]
    if is_cost(meaning) and (suspect := doubts.suspect_maximum(matrix[:height, :width])):
        warnings.append(f"{suspect[1]} If it means that there is no route, replace it by inf.")
    values = getattr(values, "iloc", values)[:height, :width] if left_out else values
    return _Wide(values, ids and ids[:height], notes + left_out, warnings)


def _doubts_of_shape(table: _Head, meaning: Meaning, labelled: bool) -> list[Doubt]:
    if len(table.names) == 1 and getattr(getattr(table.frame, "index", None), "nlevels", 1) > 1:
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
    corner = checks.as_numbers(table.frame.head(doubts.GLANCE), 2)
    series = len(set(map(vocabulary.pattern_of, table.names.values()))) == 1
    if corner is None or series or not doubts.like_ids(corner[:, column], np.delete(corner, column, axis=1)):
        return []
    name = table.names[column]
    firm = vocabulary.heads_ids(name) or vocabulary.means(name, vocabulary.MOMENT)
    return [Doubt("stranger", f"The numbers in {table.title(column)} may be ids.", name, firm)]


def _refuse_firm(found: list[Doubt], meaning: Meaning) -> None:
    for doubt in found:
        if doubt.firm:
            way = "" if doubt.kind == "text" else f" To read it as it stands, give {meaning.columns}=frame.columns."
            raise InputError(_worded(doubt) + way)


def _worded(doubt: Doubt) -> str:
    return f"{doubt.suspicion} {_REMEDIES[doubt.kind].format(name=quoted(doubt.name))}"


def _text(cell: object) -> str:
    if isinstance(cell, Integral):
        return str(int(cell))
    return repr(float(cell)).removesuffix(".0") if isinstance(cell, Real) else str(cell).strip()
