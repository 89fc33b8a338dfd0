"""Signs that a wide table holds something other than values: pairs, ids, weights, totals or marks."""

from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from subviz.problem.data import Meaning
from subviz.problem.tables import strangers, vocabulary
from subviz.problem.tables.citing import quoted
from subviz.problem.tables.meanings import is_by_place, is_cost, nouns_of
from subviz.problem.tables.numerals import is_numeral
from subviz.problem.tables.pairs import LONG_LOOK, ends_by_shape
from subviz.problem.tables.sample import Sample
from subviz.problem.types import Floats, Floats2

GLANCE = 200
Kind = Literal[
    "pairs", "text", "weights", "weight row", "stranger", "total", "odd column", "odd row", "coordinates", "edges"
]


class Doubt(NamedTuple):
    """Whoever reads the table words the remedy, by the kind."""

    kind: Kind
    suspicion: str
    name: str = ""
    """That of the column or row in question."""
    firm: bool = False
    """Whether hardly any table that is meant as it stands would raise it."""
    partner: str = ""
    """The second column of a pair."""

    @property
    def names(self) -> list[str]:
        return [quoted(name) for name in (self.name, self.partner) if name]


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


def about_numbers(
    matrix: Floats2, labels: Sequence[str], names: Sequence[str], meaning: Meaning | None, *, transposed: bool = False
) -> Iterator[Doubt]:
    """Whether each column and each row looks like the others. Readings and features are unlike by nature."""
    if meaning and meaning.columns == "dimensions" and not transposed and matrix.shape[1] > 2:
        sizes = np.abs(matrix[:GLANCE]).mean(axis=0)
        if sizes.max() > 10 * np.partition(sizes, -2)[-2] > 0:
            name = names[sizes.argmax()]
            yield Doubt(
                "odd column", f"The dimension {quoted(name)} dwarfs the others, and decides every cosine.", name
            )
    if meaning and (meaning.rows, meaning.columns) != ("clients", "sites"):
        return
    corner = matrix[:GLANCE, :GLANCE]
    if matrix.shape[0] == matrix.shape[1] and np.array_equal(corner, corner.T, equal_nan=True):
        return
    costs = meaning is None or is_cost(meaning)
    if costs and (suspect := suspect_maximum(matrix)):
        matrix = np.where(matrix == suspect[0], np.nan, matrix)
    down, across = nouns_of(meaning)[:: -1 if transposed else 1]
    if found := strangers.among(matrix.T, costs=costs):
        own = " and ".join(quoted(names[line]) for line in found.lines)
        if len(found.lines) > 1:
            yield Doubt(
                "coordinates", f"The {across}s {own} {found.how}.", names[found.lines[0]], False, names[found.lines[1]]
            )
        else:
            yield Doubt("odd column", f"The {across} {own} {found.how}.", names[found.lines[0]], found.firm)
    elif found := strangers.among(matrix, costs=costs):
        own = " and ".join(quoted(labels[line]) for line in found.lines)
        noun = down + "s" * (len(found.lines) > 1)
        yield Doubt("odd row", f"The {noun} {own} {found.how}.", labels[found.lines[0]], found.firm)


def about_bare(matrix: Floats2) -> Iterator[Doubt]:
    """A few columns without ids may be a list of edges, or of points."""
    height, width = matrix.shape
    ends = matrix[:LONG_LOOK, :2]
    if height >= (4 if width == 2 else 8) and 2 <= width <= 4 and _whole(ends):
        different = len(np.unique(ends, axis=0)) >= 0.9 * len(ends) and (ends[:, 0] != ends[:, 1]).mean() >= 0.9
        orderly = (np.diff(ends, axis=0) >= 0).all(axis=0).any() or (ends[:, 0] < ends[:, 1]).all()
        shared = np.isin(ends[:, 1], ends[:, 0]).any() and len(np.unique(ends)) <= len(ends) + 1
        if different and orderly and shared:
            yield Doubt("edges", "Its rows look like the edges of a graph.", firm=height >= 30)
            return
    if width == 2 and height >= 4:
        yield Doubt("edges" if _whole(ends) else "coordinates", "It has only two columns, which is few for a matrix.")


def span_of(sites: Sequence[str], values: Floats | None, noun: str = "site") -> str:
    """The note at which a misread shows."""
    ends = f"The {noun}s run from {quoted(sites[0])} to {quoted(sites[-1])}"
    if values is None or not (finite := np.isfinite(values)).any():
        return f"{ends}."
    least, most = values.min(initial=np.inf, where=finite), values.max(initial=-np.inf, where=finite)
    return f"{ends}, and the values from {least:,.7g} to {most:,.7g}."


def about_ends(matrix: Floats2, labels: Sequence[str], names: Sequence[str]) -> Iterator[Doubt]:
    """A first or last row that is named as weights, and such a column that dwarfs the others."""
    for end in (0, -1):
        if vocabulary.means(labels[end], vocabulary.WEIGHT):
            suspicion = f"The row {quoted(labels[end])} looks like weights."
            yield Doubt("weight row", suspicion, firm=not labels[end][-1].isdigit())
        edge, others = matrix[:GLANCE, end], np.delete(matrix[:GLANCE], end, axis=1)
        others = others[np.isfinite(others)]
        if len(set(edge)) < 3 or others.size <= len(edge) or not _whole(edge):
            continue
        if np.median(edge) > 10 * others.max() and np.ptp(edge) > 4 * np.ptp(others):  # Else it is only far away.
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
    if not top < np.inf:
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
