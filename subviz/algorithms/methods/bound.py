"""A bound for our branch-and-bound."""

from subviz.algorithms.own.search import Search


def largest_gains(search: Search) -> None:
    """Branch-and-bound, in which the largest gains bound a node."""

    def bound(inside: tuple[int, ...], free: tuple[int, ...], picks: int) -> float:
        # No `picks` of the free sites add more than the largest gains do, each taken alone.
        # Try a tighter bound here. If it is too tight, the referee shows you where.
        gains = sorted(search.gains(inside, free), reverse=True)
        return search.value(inside) + float(sum(gains[:picks]))

    # A second function, branch(inside, free), may name the site to split on.
    search.branch_and_bound(bound)
