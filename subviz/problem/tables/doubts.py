"""Signs that a wide table holds something other than values: pairs, ids, weights, totals or marks."""

from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from subviz.problem.data import Meaning
from subviz.problem.tables import vocabulary
from subviz.problem.tables.citing import quoted
from subviz.problem.tables.meanings import is_by_place
from subviz.problem.tables.numerals import is_numeral
from subviz.problem.tables.pairs import ends_by_shape
from subviz.problem.tables.sample import Sample
from subviz.problem.types import Floats, Floats2

GLANCE = 200
Kind = Literal["pairs", "text", "weights", "weight row", "stranger", "total"]


class Doubt(NamedTuple):
    """Whoever reads the table words the remedy, by the kind."""

    kind: Kind
    suspicion: str
    name: str = ""
    """That of the column in question."""
    firm: bool = False
    """Whether hardly any table that is meant as it stands would raise it."""


def about_pairs(table: Sample, taken: Collection[int] = ()) -> Iterator[Doubt]:
    for ends in ends_by_shape(table, taken)[:1]:
        one, other = (table.title(column) for column in ends[:2])
        series = len({vocabulary.pattern_of(name) for name in table.names.values()}) == 1
        firm = ends.full and len(table.glance) >= (20 if series else 9)
        yield Doubt("pairs", f"The {one} and the {other} look like pairs of ids.", firm=firm)


def about_columns(table: Sample, columns: list[int], noun: str, meaning: Meaning | None) -> Iterator[Doubt]:
    """By the names of the columns that are taken for values."""
    weighted, by_place = meaning is None or "weights" in meaning.options, is_by_place(meaning)
    amounts = [column for column in columns if vocabulary.mentions(table.names[column], vocabulary.AMOUNT)]
    on_globe = bool(table.named(vocabulary.LONGITUDE) and table.named(vocabulary.LATITUDE))
    for column in columns:
        name, title = table.names[column], table.title(column)
        said, strange = vocabulary.words_of(name), f"The {title} does not look like a {noun}."
        if weighted and said and (said[-1] in vocabulary.WEIGHT or said[0] in vocabulary.WEIGHT):
            suspicion = f"The {title} looks like weights, and not like a {noun}."
            yield Doubt(
                "weights", suspicion, name, vocabulary.means(name, vocabulary.WEIGHT) and not name[-1].isdigit()
            )
        elif len(table.glance) > 1 and _holds_text(table, column):
            yield Doubt("text", f"The {title} holds text.", name, firm=True)
        elif name and (names_only_ids(name) or (by_place and vocabulary.heads_ids(name))):
            yield Doubt("stranger", strange, name, names_only_ids(name))
        elif vocabulary.means(name, vocabulary.LONGITUDE | vocabulary.LATITUDE):
            yield Doubt("stranger", strange, name, on_globe and by_place)
        elif by_place and amounts == [column] and len(columns) > 1 and vocabulary.means(name, vocabulary.AMOUNT):
            yield Doubt("stranger", strange, name, len(table.names) > 2)


def about_edges(matrix: Floats2, labels: Sequence[str], names: Sequence[str]) -> Iterator[Doubt]:
    """A first or last row that is named as weights, and such a column that dwarfs the others."""
    for end in (0, -1):
        if vocabulary.means(labels[end], vocabulary.WEIGHT):
            suspicion = f"The row {quoted(labels[end])} looks like weights."
            yield Doubt("weight row", suspicion, firm=not labels[end][-1].isdigit())
        edge, others = matrix[:GLANCE, end], np.delete(matrix[:GLANCE], end, axis=1)
        others = others[np.isfinite(others)]
        if len(set(edge)) > 2 and others.size > len(edge) and _whole(edge) and np.median(edge) > 10 * others.max():
            suspicion = f"The numbers under {quoted(names[end])} are far larger than the others."
            yield Doubt("weights", suspicion, names[end])


def without_totals(
    matrix: Floats2, labels: Sequence[str], names: Sequence[str]
) -> tuple[int, int, list[Doubt], list[str]]:
    """The numbers of rows and of columns, less a last one that is called a total and is one; doubts; and notes."""
    counts: list[int] = []
    doubts, notes = [], []
    for noun, ids in (("row", labels), ("column", names)):
        lines = matrix[: counts[0]].T if counts else matrix
        named = [label for label in ids if not label[:1].isdigit() and vocabulary.means(label, vocabulary.TOTAL)]
        count, body, last = len(ids), lines[:-1, :GLANCE], lines[-1, :GLANCE]
        sums = body.sum(axis=0)
        if named == [ids[-1]] and count > 1 and (_close(last, sums) or _close(last, sums / len(body))):
            notes.append(f"The last {noun}, {quoted(named[0])}, sums up the others and is left out.")
            count -= 1
        elif named:
            doubts.append(Doubt("total", f"The {noun} {quoted(named[0])} looks like a total."))
        elif count > 3 and len(last) > 2 and _close(last, sums) and (last > body.max(axis=0)).all():
            doubts.append(Doubt("total", f"The last {noun} is the sum of the others."))
        counts.append(count)
    return counts[0], counts[1], doubts, notes


def suspect_maximum(costs: Floats) -> tuple[float, str] | None:
    """A largest cost that may mean no route, with a sentence: 9999, or a repeated one far above the rest."""
    top = float(costs.max(initial=0))
    if top == np.inf:
        top = float(costs.max(initial=0, where=costs < np.inf))
    nines = top >= 999 and set(f"{top:.15g}") <= set("9.")
    count = int(np.count_nonzero(costs == top))
    if not (nines or count > 1):
        return None
    below = float(costs.max(initial=0, where=costs < top))
    if below and top >= (1.5 if nines else 10) * below:
        times = "once" if count == 1 else f"{count:,} times"
        return top, f"The largest cost, {top:.15g}, occurs {times}, and the next is only {below:.15g}."
    return None


def names_only_ids(name: str) -> bool:
    """Whether no site would have this name, as one may have "Depot" or "Town"."""
    said = vocabulary.words_of(name)
    return vocabulary.heads_ids(name) and (not said or said[-1] in vocabulary.KEY)


def like_ids(line: Floats, others: Floats2) -> bool:
    """Whether different whole numbers stand out from the rest by their order, their form or their size."""
    others = others[np.isfinite(others)]
    if len(line) < 3 or not others.size or not _whole(line) or len(np.unique(line)) < len(line):
        return False
    steps = np.diff(line)
    counting = (steps == 1).all() and (len(line) > 3 or line[0] == 0)
    rising = len(line) > 7 and (steps > 0).all()
    return bool(counting or rising or (others % 1 > 0).mean() > 0.3 or line.min() > 3 * others.max())


def _holds_text(table: Sample, column: int) -> bool:
    def is_word(cells: list[str]) -> bool:
        return column < len(cells) and cells[column][:1].isalpha() and not is_numeral(cells[column])

    return all(map(is_word, table.glance)) and bool(table.filled(column))


def _close(stated: Floats, computed: Floats) -> bool:
    return bool(np.allclose(stated, computed, rtol=2e-3, atol=0))


def _whole(numbers: Floats) -> bool:
    return bool((np.isfinite(numbers) & (numbers == np.floor(numbers))).all())
