"""Independent answers: plain enumeration on plain matrices, and the instances to try it on."""

import itertools
from functools import partial
from pathlib import Path

import highspy
import numpy as np
import pytest
from hypothesis import strategies as st

from subviz.problem.instance import Instance
from subviz.problem.objectives.location.benefits import Benefits
from subviz.problem.objectives.location.coverage import Coverage
from subviz.problem.types import Fixing

SHARED = Path(__file__).resolve().parents[2] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the shared data folder is absent")


def benefit_matrix(instance):
    """Clients by sites, with the weights multiplied in."""
    data = instance.data
    if isinstance(data, Benefits):
        return data.matrix * data.weights[:, None]
    assert isinstance(data, Coverage)
    matrix = np.zeros((instance.m, instance.n))
    for site in range(instance.n):
        matrix[data.column(site), site] = data.weights[data.column(site)]
    return matrix


def value_of(matrix, chosen):
    return float(matrix[:, list(chosen)].max(axis=1, initial=0).sum())


def plain_f(instance):
    """Any instance's function, straight from its definition."""
    data = instance.data
    if instance.kind == "inf":
        return lambda chosen: float(data.weights @ (1 - np.prod(1 - data.matrix[:, list(chosen)], axis=1)))
    if instance.kind == "features":
        return lambda chosen: float(np.sqrt(data.amounts[list(chosen)].sum(axis=0)).sum())
    if instance.kind == "info":
        whole = np.eye(instance.n) + data.covariance / data.noise
        return lambda chosen: float(np.linalg.slogdet(whole[np.ix_(list(chosen), list(chosen))])[1] / 2)
    return partial(value_of, benefit_matrix(instance))


def feasible_sets(n, k, fixing=Fixing()):  # noqa: B008
    free = [site for site in range(n) if site not in fixing.outside + fixing.inside]
    for rest in itertools.combinations(free, k - len(fixing.inside)):
        yield tuple(sorted(fixing.inside + rest))


def optimum(instance, fixing=None):
    return max(map(plain_f(instance), feasible_sets(instance.n, instance.k, fixing or instance.fixing)))


def milp_optimum(instance):
    """max Σ gᵢⱼxᵢⱼ with Σⱼ xᵢⱼ ≤ 1, xᵢⱼ ≤ yⱼ and Σy = k, where a client's equal benefits share one x."""
    matrix, model = benefit_matrix(instance), highspy.Highs()
    for option, setting in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}.items():
        model.setOptionValue(option, setting)
    outside, inside = instance.fixing
    y = [model.addIntegral(lb=int(j in inside), ub=int(j not in outside)) for j in range(instance.n)]
    model.addConstr(instance.k * (instance.budget is None) <= model.qsum(y) <= instance.k)
    if instance.budget is not None:
        model.addConstr(model.qsum(cost * y[j] for j, cost in enumerate(instance.site_costs)) <= instance.budget)
    for name, (least, most) in instance.rules.per_group:
        model.addConstr(least <= model.qsum(y[j] for j in range(instance.n) if instance.groups[j] == name) <= most)
    for row in matrix[matrix.any(axis=1)]:
        x = {benefit: model.addVariable(obj=-benefit) for benefit in np.unique(row[row > 0])}
        model.addConstr(model.qsum(x.values()) <= 1)
        for benefit, share in x.items():
            model.addConstr(share <= model.qsum(y[j] for j in np.flatnonzero(row == benefit)))
    model.run()
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return value_of(matrix, np.flatnonzero(np.array(model.vals(y)) > 0.5))


@st.composite
def instances(draw, most_sites=8):
    """Small LOC and COV instances, rich in ties, duplicate and empty columns, and kept and excluded sites."""
    n, m = draw(st.integers(1, most_sites)), draw(st.integers(1, 12))
    k = draw(st.sampled_from([1, n, *[max(1, n // 2), max(1, n // 3)] * 3]))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    matrix = random.integers(0, 4, (m, n)).astype(float) if draw(st.booleans()) else random.random((m, n))
    if draw(st.booleans()):
        matrix[:, random.integers(n)] = matrix[:, random.integers(n)]
        matrix[:, random.integers(n)] = 0
    if draw(st.booleans()):
        instance = Instance.from_benefits(matrix, k)
    else:
        covers = [np.flatnonzero(column > 0.7 * matrix.max()) for column in matrix.T]
        instance = Instance.from_covers(covers, k, weights=matrix[:, 0] + draw(st.integers(0, 1)))
    return _now_and_then_fixed(draw, instance, random)


@st.composite
def other_instances(draw, most_sites=9):
    """Influence, information and variety, with certain links, twin sites, singular matrices and odd units."""
    n, m = draw(st.integers(1, most_sites)), draw(st.integers(1, 12))
    k = draw(st.sampled_from([1, n, *[max(1, n // 2), max(1, 2 * n // 3)] * 3]))
    random, unit = np.random.default_rng(draw(st.integers(0, 2**32))), draw(st.sampled_from([1, 1, 1e-9, 1e9]))
    matrix = random.integers(0, 3, (m, n)) / 2 if draw(st.booleans()) else random.random((m, n)) ** 3
    matrix[:, random.integers(n)] = matrix[:, random.integers(n)]
    match draw(st.sampled_from(["inf", "info", "features"])):
        case "inf":
            instance = Instance.from_probabilities(matrix, k, weights=unit * random.integers(0, 4, m))
        case "features":
            instance = Instance.from_features(unit * matrix.T, k)
        case _:
            factors = matrix - 0.3
            instance = Instance.from_covariance(
                unit * factors.T @ factors, k, noise=unit * draw(st.sampled_from([0.01, 1]))
            )
    return _now_and_then_fixed(draw, instance, random)


def _now_and_then_fixed(draw, instance, random):
    n, k = instance.n, instance.k
    if draw(st.integers(0, 3)):
        return instance
    order = [instance.sites[site] for site in random.permutation(n)]
    kept, excluded = random.integers(k + 1), random.integers(n - k + 1)
    return instance.what_if(keep=order[:kept], exclude=order[kept : kept + excluded])
