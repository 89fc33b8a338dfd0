"""Beyond the paper: branch-and-bound on a Lagrangian relaxation, for LOC and COV at real sizes."""

from subviz.algorithms.lagrangian.algorithm import LISTING, lagrangian

__all__ = ["LISTING", "lagrangian"]
