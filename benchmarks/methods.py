"""A user's bound in our branch-and-bound, against the same search as a bare recursive function."""

import math

import subviz
from benchmarks.measuring import row, timed
from subviz.problem.types import as_array


def largest_gains(search):
    """Branch-and-bound with h_mod."""

    def bound(inside, free, picks):
        return search.value(inside) + sum(sorted(search.gains(inside, free))[::-1][:picks])

    search.branch_and_bound(bound)


def recurse(value, gains_of, n, k):
    """The same nodes, of which nothing is recorded. Returns the best set and their number."""
    best, chosen, nodes = -math.inf, (), 0

    def visit(inside, free, inherited):
        nonlocal best, chosen, nodes
        nodes += 1
        if inherited <= best:
            return
        if (picks := k - len(inside)) in (0, len(free)):
            best, chosen = max((best, chosen), (value(whole := inside + free[:picks]), whole))
            return
        gains = gains_of(inside, free)
        bound = min(inherited, value(inside) + sum(sorted(gains)[::-1][:picks]))
        if bound > best:
            place = gains.argmax()
            rest = free[:place] + free[place + 1 :]
            visit((*inside, free[place]), rest, bound)
            visit(inside, rest, bound)

    visit((), tuple(range(n)), math.inf)
    return chosen, nodes


def bare(search):
    search.offer(recurse(search.value, search.gains, search.n, search.k)[0])


def compare(instance):
    """Each takes its best of several turns, which alternate."""
    f, turns = instance.data.formulate()[0], []
    for _ in range(15):
        run, whole = timed(lambda: subviz.solve(instance, largest_gains))
        (chosen, nodes), raw = timed(lambda: recurse(f.value, lambda a, b: f.gains(a, as_array(b)), f.n, instance.k))
        assert (run.checked, run.nodes, run.chosen) == (True, nodes, tuple(sorted(chosen)))
        turns.append((run.seconds, whole - run.seconds, subviz.solve(instance, bare).seconds, raw))
    ours, referee, plain, raw = map(min, zip(*turns, strict=True))
    return (
        f"{ours / plain:.2f}× ({nodes:,} nodes in {1000 * ours:.0f} ms, and {1000 * referee:.0f} ms for the referee; "
        f"{ours / raw:.2f}× a recursion on the unchecked inner f)"
    )


def main():
    for seed in (1, 2, 3):
        figures = compare(subviz.generate("loc", 30, 5, seed=seed))
        row(f"`largest_gains` on LOC (30, 5), seed {seed}, against a bare recursion", "≤ 1.5×", figures)


if __name__ == "__main__":
    main()
