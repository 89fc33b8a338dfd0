"""The colour of each algorithm, wherever several are drawn together."""

from subviz.algorithms.catalog import CATALOG
from subviz.gui.kit import theme


def colour_of(algorithm: str) -> str:
    series = theme.current().series
    return series[list(CATALOG).index(algorithm) % len(series)]
