"""Reading published means, to set beside a study's own."""

import csv
import io
import math
from collections import defaultdict
from pathlib import Path

from subviz.problem.errors import InputError
from subviz.readers.disk import PathLike, read_bytes
from subviz.study.design import Group
from subviz.study.tables import Cell, Cells, Published

_COLUMNS = ("measure", "kind", "n", "k", "algorithm", "mean", "is_lower_bound", "solved_of_5")


def read_published(path: PathLike) -> Published:
    published: defaultdict[tuple[str, Group], Cells] = defaultdict(dict)
    rows = csv.DictReader(io.StringIO(read_bytes(path).decode("utf-8-sig", "replace"), newline=""), restval="")
    try:
        for row in rows:
            measure, kind, n, k, algorithm, mean, lower, solved = (row[column] for column in _COLUMNS)
            if not 0 <= float(mean) < math.inf:
                raise ValueError(mean)
            cell = Cell(float(mean), ">" if int(lower) else "", int(solved), runs=5)
            published[measure, Group(kind.upper(), int(n), int(k))][algorithm] = cell
    except KeyError:
        pass
    except (ValueError, csv.Error):
        raise InputError(f"{path}: Line {rows.line_num} lacks a number. Mend it.") from None
    if not published:
        raise InputError(f"{path}: It has no published figures. Give a CSV of {', '.join(_COLUMNS)}.")
    figures = Published(published)
    figures.source = Path(path).stem
    return figures
