"""The colour of each algorithm, wherever several are drawn together."""

import zlib
from collections.abc import Sequence

from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.core.algorithm import Algorithm
from subviz.gui.kit import theme


def colours_of(drawn: Sequence[Algorithm | str]) -> list[str]:
    """One of the catalog keeps its colour. Any other has one of the rest, by its name, or else a spare one."""
    series, ours = theme.current().series, list(CATALOG)

    def wish(each: Algorithm | str) -> str:
        if isinstance(each, Algorithm) and not each.foreign:
            return series[ours.index(each.name)]
        letters = (each if isinstance(each, str) else each.name).encode()
        return series[len(ours) + zlib.crc32(letters) % (len(series) - len(ours))]

    wishes = list(map(wish, drawn))
    spare = [colour for colour in series if colour not in wishes]
    return [spare.pop() if colour in wishes[:place] and spare else colour for place, colour in enumerate(wishes)]
