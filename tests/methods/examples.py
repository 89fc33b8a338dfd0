"""A user's file, with right and wrong methods."""

MINE = '''\
import numpy as np
import subviz


def largest_gains(search, factor=1.0):
    """Branch-and-bound with h_mod."""

    def bound(inside, free, picks):
        return search.value(inside) + factor * sum(sorted(search.gains(inside, free))[::-1][:picks])

    search.branch_and_bound(bound)


def sampling(search, tries=5):
    """The best of a few random sets.

    1. Draw a set.
    2. Try it.
    """
    for turn in range(tries):
        search.say(f"Draw number {turn + 1}.", line=1)
        print("noise")
        search.offer([*search.kept, *search.random.choice(search.free, search.k - len(search.kept), replace=False)])


def broken(search):
    search.offer(range(search.k))
    return 1 / 0


def endless(search):
    search.offer(range(search.k))
    while True:
        try:
            sum(range(1000))
        except Exception:
            pass


def roots():
    """Instances of an objective that subviz does not know."""

    def one(seed):
        weights = np.random.default_rng(seed).random((9, 4))
        return subviz.Instance.from_function(lambda sites: np.sqrt(weights[list(sites)].sum(axis=0)).sum(), 9, 3)

    return [one(seed) for seed in (1, 2)]
'''


def line_of(text):
    return next(number for number, line in enumerate(MINE.splitlines(), 1) if text in line)


def largest_gains(search):
    def bound(inside, free, picks):
        return search.value(inside) + sum(sorted(search.gains(inside, free))[::-1][:picks])

    search.branch_and_bound(bound)
