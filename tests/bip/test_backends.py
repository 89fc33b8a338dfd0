"""Every back end against enumeration, and under a run's brakes."""

import numpy as np
import pytest

from subviz.bip import backends, mip, pulp_backend
from subviz.bip.highs import HighsBackend
from subviz.bip.model import Rows
from subviz.problem.allowed import Allowed
from subviz.problem.errors import InputError, Stopped
from subviz.problem.types import Fixing
from subviz.runs.control import Control
from tests.bip.pools import CBC, FAMILIES, Unwatched, assert_optimal, backend_for, random_fixing, random_rows

INTERRUPTIBLE = ["native", "highs", "pulp"]


def hard_rows():
    """Hours of work for any back end."""
    return random_rows(np.random.default_rng(0), "plain", 120, 200, 18)


@pytest.mark.repeats(3)
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("name", [*INTERRUPTIBLE, CBC])
def test_growing_pools_and_changing_fixings_against_enumeration(name, family):
    for seed in range(40 if name == "native" else 8):
        random = np.random.default_rng(seed)
        n = int(random.integers(1, 13))
        k = int(random.integers(1, n + 1))
        rows, fixing = Rows(Allowed(n, k)), Fixing()
        backend = backend_for(name, rows)
        for count in (1, *random.choice([0, 1, 2, 8], 4)):
            rows.add(*FAMILIES[family](random, count, n))
            if random.random() < 0.4:
                fixing = random_fixing(random, n, k)
            assert_optimal(rows, fixing, backend.solve(fixing), within=1e-13 if name == "native" else 1e-11)


def test_native_and_highs_agree_beyond_the_reach_of_enumeration():
    for seed in range(3):
        random = np.random.default_rng(seed)
        rows, fixing = random_rows(random, "plain", 6, 40, 9), random_fixing(random, 40, 9)
        native, highs = (rows.at(backend_for(name, rows).solve(fixing)).min() for name in ("native", "highs"))
        assert native == pytest.approx(highs, rel=1e-11)


def test_a_few_tiny_gains_leave_the_pool_to_the_mip_solver():
    class Recorded(HighsBackend):
        def solve(self, fixing):
            asked.append(fixing)
            return super().solve(fixing)

    asked, rows = [], random_rows(np.random.default_rng(0), "plain", 10, 10, 3)
    rows.coefficients[0, :3] = 1e-12
    assert_optimal(rows, Fixing(), mip.Guarded(Recorded, rows, Unwatched()).solve(Fixing()))
    assert asked


class StopInside(Control):
    """Stop comes after more checkpoints than it takes to set a BIP up."""

    checkpoints = 0

    def checkpoint(self):
        self.checkpoints += 1
        if self.checkpoints == 130:
            self.stop()
        super().checkpoint()


@pytest.mark.parametrize("name", INTERRUPTIBLE)
def test_stop_ends_a_hard_bip(name):
    control = StopInside()
    control.start_clock()
    with pytest.raises(Stopped, match=r"^stopped$"):
        backend_for(name, hard_rows(), control).solve(Fixing())
    assert not control.blocked


@pytest.mark.parametrize("name", [*INTERRUPTIBLE, CBC])
def test_the_time_limit_ends_a_hard_bip(name):
    control = Control(0.4)
    backend = backend_for(name, hard_rows(), control)
    control.start_clock()
    with pytest.raises(Stopped, match="time_limit"):
        backend.solve(Fixing())
    assert not control.blocked


@pytest.mark.parametrize("name", [CBC])
def test_a_solver_that_cannot_be_interrupted_says_so_and_stops_afterwards(name):
    class StopWhenBlocked(Control):
        def seconds_left(self):
            if self.blocked:
                self.stop()
            return 1.0

    control = StopWhenBlocked()
    with pytest.raises(Stopped, match=r"^stopped$"):
        backend_for(name, hard_rows(), control).solve(Fixing())
    assert not control.blocked


def test_an_absent_solver_is_refused_with_those_present():
    with pytest.raises(InputError, match="no solver 'abacus'") as refusal:
        backends.factory("pulp:abacus", 10, 3)
    assert "HiGHS" in str(refusal.value)
    assert all(name in str(refusal.value) for name in pulp_backend.available_solvers())


@pytest.mark.parametrize("name", ["cplex", "", None, "Native"])
def test_an_unknown_back_end_is_refused(name):
    with pytest.raises(InputError, match="auto, native, highs, pulp"):
        backends.check_name(name)


@pytest.mark.parametrize(
    ("n", "k", "name"), [(55, 8, "native"), (2000, 5, "native"), (400, 100, "highs"), (100_000, 5, "highs")]
)
def test_auto_goes_by_size(n, k, name):
    assert backends.automatic(n, k) == name


def test_highs_goes_on_when_only_its_own_clock_has_run_out():
    class Paused(Unwatched):
        limits = iter([0.0, 60.0])

        def seconds_left(self):
            return next(self.limits)

    rows = random_rows(np.random.default_rng(0), "plain", 10, 12, 4)
    assert_optimal(rows, Fixing(), backend_for("highs", rows, Paused()).solve(Fixing()), within=1e-11)
