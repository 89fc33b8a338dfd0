"""What a meaning of a table's values implies for its cells."""

import math

from subviz.problem.data import Data, Meaning
from subviz.problem.objectives.catalog import OBJECTIVES


def objective_of(meaning: Meaning) -> type[Data]:
    return next(objective for objective in OBJECTIVES if meaning in objective.meanings)


def is_cost(meaning: Meaning) -> bool:
    return objective_of(meaning).minimizing


def is_by_place(meaning: Meaning | None) -> bool:
    """Whether the values are, or may yet turn out to be, between clients and sites that serve them."""
    return meaning is None or (objective_of(meaning).by_best_site and meaning.columns == "sites")


def absent_value(meaning: Meaning) -> float:
    """What a pair without a value counts as. NaN where every pair needs one."""
    return math.nan if meaning.signed else math.inf if is_cost(meaning) else 0.0


def nouns_of(meaning: Meaning | None) -> tuple[str, str]:
    """What a row is, and what a column is."""
    if meaning is None:
        return "client", "site"
    words = objective_of(meaning).words
    nouns = {"clients": words.client, "sites": words.site, "dimensions": "dimension", "": "row"}
    return nouns[meaning.rows], nouns[meaning.columns]
