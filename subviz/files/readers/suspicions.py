"""Signs that a wide table or a matrix holds something other than values: ids, weights or totals."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from subviz.files.readers import words
from subviz.files.readers.numerals import is_numeral, is_padded, is_whole
from subviz.files.readers.problems import ChoiceNeeded, quoted
from subviz.files.readers.reading import Reading
from subviz.files.readers.table import Table
from subviz.problem.types import Floats, Floats2

_GLANCE = 200


def check_pairs(table: Table, reading: Reading) -> None:
    """Question rows that are different pairs of a few numbers, as in `client site value`."""
    ends = list(table.names)[:2]
    if len(table.names) in (3, 4) and len(table.head) > 3 and any(map(table.is_grouped, ends)):
        pairs = list(zip(*map(table.sample, ends), strict=True))
        if all(map(is_whole, chain(*pairs))) and len(set(pairs)) >= 0.9 * len(pairs):
            reading.doubt("Its first two columns look like pairs of ids.", "If they are, give --layout long.")


def check_header(table: Table, reading: Reading, columns: list[int], noun: str) -> None:
    """Question a header that looks like values, and any column that does not look like a site."""
    if table.header is None:
        return
    first = [table.names[column] for column in columns[:_GLANCE]]
    fractional = all(map(is_numeral, first)) and sum(map(is_whole, first)) < len(first) / 2
    if fractional and reading.options.header_row is None and not any(map(is_padded, first)):
        row = table.header.number
        reading.doubt(f"Row {row} looks like values, and not like ids.", f"Check cell A{row}.")
    for column in columns:
        name, title = table.names[column], table.title(column)
        ignore = f"--ignore-columns {quoted(name)}"
        said = words.words_of(name)
        if said and (said[-1] in words.WEIGHT or said[0] in words.WEIGHT):
            remedy = f"Give --weight-column {quoted(name)}, or {ignore}."
            reading.doubt(f"The {title} looks like weights, and not like a {noun}.", remedy)
        elif len(table.head) > 1 and all(map(_is_word, table.sample(column))):
            raise ChoiceNeeded(f"The {title} holds text. Give it numbers, or give {ignore}.", "ignore_columns")
        elif name and (words.heads_ids(name) or words.means(name, words.LONGITUDE | words.LATITUDE)):
            remedy = f"Give {ignore} or, if a row is one pair, --layout long."
            reading.doubt(f"The {title} does not look like a {noun}.", remedy)


def check_bare(table: Table, reading: Reading, matrix: Floats2, *, has_ids: bool) -> None:
    """Question numbers in the first row or column that look like ids."""
    corner = matrix[:_GLANCE, :_GLANCE]
    top = table.head[0].number
    if not has_ids and (_like_ids(corner[:, 0], corner[:, 1:]) or _like_ids(corner[1:, 0], corner[1:, 1:])):
        remedy = f"If it does, give --layout wide, with --header-row 0 unless row {top} is a header."
        reading.doubt("Its first column may hold ids.", remedy)
    elif reading.options.header_row is None and (
        _like_ids(corner[0], corner[1:]) or _like_ids(corner[0, 1:], corner[1:, 1:])
    ):
        reading.doubt(f"Row {top} may be a header of ids.", f"If it is, give --header-row {top}.")


def check_weights(matrix: Floats2, labels: Sequence[str], names: Sequence[str], reading: Reading) -> None:
    """Question a first or last row that is named as weights, and such a column that dwarfs the others."""
    for end in (0, -1):
        if words.means(labels[end], words.WEIGHT):
            remedy = "If it holds weights, move them to a file for --weights."
            reading.doubt(f"The row {quoted(labels[end])} looks like weights.", remedy)
        edge, others = matrix[:_GLANCE, end], np.delete(matrix[:_GLANCE], end, axis=1)
        others = others[np.isfinite(others)]
        if len(set(edge)) > 2 and others.size > len(edge) and _whole(edge) and np.median(edge) > 10 * others.max():
            remedy = f"If they are weights, give --weight-column {quoted(names[end])}."
            reading.doubt(f"The numbers under {quoted(names[end])} are far larger than the others.", remedy)


def count_without_total(matrix: Floats2, labels: Sequence[str], noun: str, reading: Reading) -> int:
    """The number of rows, less a last one that is called a total and is one."""
    named = [label for label in labels if not label[:1].isdigit() and words.means(label, words.TOTAL)]
    count = len(labels)
    body, last = matrix[:-1, :_GLANCE], matrix[-1, :_GLANCE]
    sums = body.sum(axis=0)
    if named == [labels[-1]] and count > 1 and (_close(last, sums) or _close(last, sums / len(body))):
        reading.note(f"The last {noun}, {quoted(named[0])}, sums up the others and is left out.")
        return count - 1
    if named:
        reading.doubt(f"The {noun} {quoted(named[0])} looks like a total.", "If it is one, delete it.")
    elif count > 3 and len(last) > 2 and _close(last, sums) and (last > body.max(axis=0)).all():
        reading.doubt(f"The last {noun} is the sum of the others.", "If it is a total, delete it.")
    return count


def _is_word(cell: str) -> bool:
    return cell[:1].isalpha() and not is_numeral(cell)


def _close(stated: Floats, computed: Floats) -> bool:
    return bool(np.allclose(stated, computed, rtol=2e-3, atol=0))


def _whole(numbers: Floats) -> bool:
    return bool((np.isfinite(numbers) & (numbers == np.floor(numbers))).all())


def _like_ids(line: Floats, others: Floats2) -> bool:
    """Whether different whole numbers stand out from the rest by their order, their form or their size."""
    others = others[np.isfinite(others)]
    if len(line) < 3 or not others.size or not _whole(line) or len(np.unique(line)) < len(line):
        return False
    steps = np.diff(line)
    counting = (steps == 1).all() and (len(line) > 3 or line[0] == 0)
    rising = len(line) > 7 and (steps > 0).all()
    return bool(counting or rising or (others % 1 > 0).mean() > 0.3 or line.min() > 3 * others.max())
