"""Random budgets and quotas, and what they allow, worked out without subviz."""

from fractions import Fraction
from itertools import combinations

import numpy as np
from scipy import optimize, sparse


def random_rules(sites, random):
    """With ties, free sites, exact fits, and groups that are empty."""
    n, form = len(sites), random.choice(["budget", "groups", "both"])
    order = random.permutation(sites).tolist()
    rules = {
        "k": int(random.integers(1, n + 1)),
        "keep": order[: random.integers(4) // 3],
        "exclude": order[2 : random.integers(4)],
    }
    if form != "groups":
        costs = (
            random.choice([0, 0.1, 0.1, 0.2, 0.3, 0.7, 1], n)
            if random.random() < 0.6
            else random.uniform(0.5, 1.5, n).round(3)
        )
        rules |= {"site_costs": costs.tolist(), "budget": round(float(costs[random.random(n) < 0.45].sum()), 3)}
        rules["k"] = n if random.random() < 0.7 else rules["k"]
    if form != "budget":
        least = random.choice([0, 0, 1, 1, 2], 4) * [1, 1, 1, 0]
        quotas = {
            name: (int(low), int(low + random.integers(4)))
            for name, low in zip("abcd", least, strict=True)
            if random.random() < 0.8
        }
        rules |= {
            "groups": ["a", *random.choice(["a", "b", "c", ""], n - 1)],
            "per_group": quotas if random.random() < 0.7 else (random.integers(2), 2),
        }
    return rules


def allowed_sets(n, k, keep=(), exclude=(), site_costs=None, budget=None, groups=(), per_group=None):
    """The sites' labels are 1 to n."""
    quotas = per_group if isinstance(per_group, dict) else dict.fromkeys(filter(None, groups), per_group)
    costs = [Fraction(str(cost)) for cost in site_costs or ()]
    return [
        chosen
        for size in ([k] if budget is None else range(1, k + 1))
        for chosen in combinations(range(n), size)
        if all(int(site) - 1 in chosen for site in keep)
        and not any(int(site) - 1 in chosen for site in exclude)
        and (budget is None or sum(costs[site] for site in chosen) <= Fraction(str(budget)))
        and all(low <= sum(groups[site] == name for site in chosen) <= high for name, (low, high) in quotas.items())
    ]


def milp_optimum(instance):
    """Of benefits or coverage, with a variable for each client and level."""
    data, n = instance.data, instance.n
    if instance.kind == "cov":
        reach = sparse.csc_array((np.ones(len(data.items)), data.items, data.start), (instance.m, n)).toarray()
        worth = data.weights
    else:
        levels = np.unique(np.append(data.matrix, 0))
        reach = np.vstack([data.matrix >= level for level in levels[1:]]) * 1.0
        worth = np.outer(np.diff(levels), data.weights).ravel()
    reach, alike = np.unique(reach, axis=0, return_inverse=True)
    worth = np.bincount(alike.ravel(), worth)
    rows = [(np.ones(n), instance.k * (instance.budget is None), instance.k)]
    rows += [(instance.site_costs, 0, instance.budget)] * (instance.budget is not None)
    rows += [(np.equal(instance.groups, name), *quota) for name, quota in instance.rules.per_group]
    constraints = [optimize.LinearConstraint(np.append(row, 0 * worth), low, high) for row, low, high in rows]
    constraints.append(
        optimize.LinearConstraint(sparse.hstack([sparse.csr_array(-reach), sparse.eye_array(len(worth))]), ub=0)
    )
    whole = np.append(np.ones(n), 0 * worth)
    found = optimize.milp(
        np.append(np.zeros(n), -worth),
        constraints=constraints,
        integrality=whole,
        bounds=(0, 1),
        options={"mip_rel_gap": 0},
    )
    return -found.fun
