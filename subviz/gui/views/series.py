"""The colour of each algorithm, wherever several are drawn together."""

import zlib
from collections.abc import Sequence

from subviz.algorithms.catalog import CATALOG
from subviz.gui.kit import theme


def colours_of(names: Sequence[str]) -> list[str]:
    """One of the catalog keeps its colour. Any other name has one of the rest, by its letters, or else a spare one."""
    series, ours = theme.current().series, len(CATALOG)
    wishes = [
        series[
            list(CATALOG).index(name) if name in CATALOG else ours + zlib.crc32(name.encode()) % (len(series) - ours)
        ]
        for name in names
    ]
    spare = [colour for colour in series if colour not in wishes]
    return [spare.pop() if colour in wishes[:place] and spare else colour for place, colour in enumerate(wishes)]
