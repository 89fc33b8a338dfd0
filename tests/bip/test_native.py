"""The native back end's own devices: slots, slices, rounding and the shortlist."""

import numpy as np
import pytest

from subviz.bip import enumeration, native
from subviz.bip.model import Rows
from subviz.problem.allowed import Allowed
from subviz.problem.errors import Stopped
from subviz.problem.types import Fixing
from tests.bip.pools import FAMILIES, Unwatched, assert_optimal, backend_for, random_fixing, random_rows


class Counting(Unwatched):
    """Gives up at a number of checkpoints, which measures work without a clock."""

    def __init__(self, most):
        self.count, self.most = 0, most

    def checkpoint(self):
        self.count += 1
        assert self.count <= self.most


@pytest.mark.parametrize("family", FAMILIES)
def test_pools_with_more_rows_than_slots(family):
    for seed in range(4):
        random = np.random.default_rng(seed)
        rows = random_rows(random, family, 4 * enumeration.SLOTS, 14, 5)
        for fixing in (Fixing(), random_fixing(random, 14, 5)):
            assert_optimal(rows, fixing, backend_for("native", rows).solve(fixing))


def test_a_pool_in_which_every_set_has_its_own_refuting_row():
    """Each row is flat but for the sites outside one set, so the slots must take turns many times over."""
    random, rows = np.random.default_rng(0), Rows(Allowed(13, 5))
    sets = np.array([y for y in np.ndindex((2,) * 13) if sum(y) == 5])
    rows.add(random.random(len(sets)), 1.0 - sets)
    assert_optimal(rows, Fixing(), backend_for("native", rows).solve(Fixing()))


@pytest.mark.parametrize("family", ["plain", "tenths", "mixed"])
def test_a_search_of_many_slices_finds_what_its_branches_find(family):
    rows = random_rows(np.random.default_rng(1), family, 100, 36, 8)
    z = rows.at(backend_for("native", rows).solve(Fixing())).min()
    branches = [Fixing(tuple(range(first)), (first,)) for first in range(36 - 7)]
    best = max(rows.at(backend_for("native", rows).solve(fixing)).min() for fixing in branches)
    assert z == pytest.approx(best, rel=1e-13)


@pytest.mark.parametrize("family", FAMILIES)
def test_cutting_off_each_solution_in_turn_as_cg_does(family):
    random = np.random.default_rng(2)
    rows, fixing = random_rows(random, family, 3, 12, 5), Fixing((3,), (7,))
    backend = backend_for("native", rows)
    for _ in range(80):
        chosen = backend.solve(fixing)
        assert_optimal(rows, fixing, chosen)
        unit = rows.coefficients.max() or 1.0
        gains = unit * random.random((1, 12))
        gains[0, list(chosen)] = 0
        rows.add(rows.at(chosen).min(keepdims=True) - 0.2 * unit * random.random(), gains)


def test_a_row_that_leaves_the_runners_up_standing_needs_no_search():
    rows, watch = random_rows(np.random.default_rng(0), "plain", 20, 20, 5), Counting(1000)
    backend = backend_for("native", rows, watch)
    for _ in range(3):
        searched, chosen = watch.count, backend.solve(Fixing())
        rows.add(np.zeros(1), np.array([[0.0 if site in chosen else 99.0 for site in range(20)]]))
    assert watch.count == searched


@pytest.mark.parametrize("gain", [0.0, 1.0, 0.1, 1e-7, 1e9 / 3])
def test_ties_are_pruned(gain):
    """All of the 10²⁵ sets are optimal."""
    rows = Rows(Allowed(100, 30))
    rows.add(np.array([0.3, 0.7]) * gain, np.full((2, 100), gain))
    assert len(backend_for("native", rows, Counting(400)).solve(Fixing())) == 30


@pytest.mark.parametrize(("n", "k"), [(15_000, 2), (480, 470), (500, 250)])
def test_large_sizes_do_not_overflow(n, k):
    rows = Rows(Allowed(n, k))
    rows.add(np.zeros(1), 1 - 0.01 * np.random.default_rng(0).random((1, n)))
    assert backend_for("native", rows).solve(Fixing()) == tuple(sorted(np.argsort(rows.coefficients[0])[-k:]))


def test_tables_that_would_be_too_large_end_the_run():
    rows = random_rows(np.random.default_rng(0), "plain", 1, 5000, 1000)
    assert not native.fits(rows.n, rows.k)
    with pytest.raises(Stopped, match="memory_limit"):
        backend_for("native", rows).solve(Fixing())
