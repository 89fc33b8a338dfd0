"""Random pools and fixings, and their optimum by enumeration."""

import math

import numpy as np
import pytest

from subviz.bip import backends, pulp_backend
from subviz.bip.model import Rows
from subviz.problem.allowed import Allowed
from subviz.problem.errors import InputError
from subviz.problem.types import Fixing
from tests.oracle import feasible_sets


def _has_cbc():
    try:
        return bool(pulp_backend.find_solver("cbc"))
    except InputError:
        return False


needs_cbc = pytest.mark.skipif(not _has_cbc(), reason="PuLP finds no CBC")
CBC = pytest.param("pulp:cbc", marks=needs_cbc)


class Unwatched:
    blocked = False

    def checkpoint(self):
        pass

    def seconds_left(self):
        return math.inf


def backend_for(name, rows, watch=None):
    return backends.factory(name, rows.n, rows.k)(rows, watch or Unwatched())


def _plain(random, count, n):
    return random.random(count), random.random((count, n)) * (random.random((count, n)) < 0.8)


def _whole(random, count, n):
    return random.integers(0, 3, count) * 1.0, random.integers(0, 3, (count, n)) * 1.0


def _changed(draw, factor=1.0, shift=0.0):
    def changed(random, count, n):
        constants, coefficients = draw(random, count, n)
        return constants * factor + shift, coefficients * factor

    return changed


def _near_ties(random, count, n):
    constants, coefficients = _whole(random, count, n)
    return constants, coefficients + 1e-6 * random.random((count, n))


def _mixed(random, count, n):
    """As with unreachable clients: each row lacks up to two huge terms, which some sites supply."""
    constants, coefficients = _plain(random, count, n)
    lacking = random.integers(0, 3, count)
    supplied = (random.random((count, n)) < 0.4) & (lacking[:, None] > 0)
    return constants + 1e9 * (2 - lacking), coefficients + 1e9 * supplied


def _mostly_flat(random, count, n):
    constants, coefficients = _plain(random, count, n)
    return constants + 1, coefficients * (random.random((count, 1)) < 0.3)


FAMILIES = {
    "plain": _plain,
    "tiny": _changed(_plain, 1e-7),
    "denormal": _changed(_plain, 1e-321),
    "huge": _changed(_plain, 1e9),
    "shifted": _changed(_plain, shift=1e5),
    "negative": _changed(_plain, shift=-50),
    "whole": _whole,
    "tenths": _changed(_whole, 0.1),
    "near ties": _near_ties,
    "mixed": _mixed,
    "mostly flat": _mostly_flat,
}


def random_rows(random, family, count, n, k):
    rows = Rows(Allowed(n, k))
    rows.add(*FAMILIES[family](random, count, n))
    return rows


def random_fixing(random, n, k):
    order = random.permutation(n).tolist()
    inside, outside = (int((most + 1) * random.random() ** 3) for most in (k, n - k))
    return Fixing(tuple(order[inside : inside + outside]), tuple(order[:inside]))


def assert_optimal(rows, fixing, chosen, within=1e-13):
    sets = list(feasible_sets(rows.n, rows.k, fixing))
    assert chosen in sets
    y = np.zeros((len(sets), rows.n))
    np.put_along_axis(y, np.array(sets), 1.0, axis=1)
    z = (np.einsum("sj,rj->sr", y, rows.coefficients) + rows.constants).min(axis=1)
    size = np.abs(rows.constants).max() + rows.coefficients.max()
    assert z[sets.index(chosen)] >= z.max() - within * size
