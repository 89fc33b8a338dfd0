"""Seeded random instances."""

import numpy as np

from subviz.problem import checks
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.limits import MAX_CLIENTS, MAX_SITES, check_size
from subviz.problem.objectives.catalog import RECIPES

KINDS = tuple(RECIPES)


def generate(
    kind: str,
    n: int,
    k: int | None = None,
    *,
    m: int | None = None,
    seed: int = 0,
    probability: float | None = None,
    budget: float | None = None,
) -> Instance:
    """A random instance with n sites and m clients: by default n + 1 as in the paper, or 4n on a map.

    `probability` is the chance of a link between a site and a client; on a map, the share of the area that it covers.
    With a `budget`, each site gets a cost from 0.5 to 1.5, and k, if given, is the most sites.
    """
    if kind not in KINDS:
        raise InputError(f"There is no kind '{kind}'. Choose from {', '.join(KINDS)}.")
    recipe = RECIPES[kind]
    n = checks.whole_number(n, "n", 1, MAX_SITES)
    k = checks.whole_number(n if k is None and budget is not None else k, f"There are {n} sites, and k", 1, n)
    usual = {"n + 1": n + 1, "4 × n": 4 * n, "n": n}[recipe.clients]
    m = checks.whole_number(usual if m is None else m, "m", 1, MAX_CLIENTS)
    if recipe.clients == "n" and m != n:
        raise InputError(f"In the kind '{kind}' the sites are also the clients. Leave m out.")
    chance = checks.real_number((recipe.probability or 0) if probability is None else probability, "The probability", 1)
    check_size(m, n)
    random = np.random.default_rng(checks.whole_number(seed, "The seed", 0, 2**63 - 1))
    # A map has about as many towns as sites are chosen.
    size = k if budget is None else min(k, max(round(checks.real_number(budget, "The budget")), 1))
    instance = Instance.of(recipe.make(n, m, size, chance, random), k, name=f"{kind.upper()} n={n} k={k} seed={seed}")
    return instance if budget is None else instance.what_if(site_costs=drawn_costs(n, random), budget=budget)


def drawn_costs(n: int, random: np.random.Generator) -> list[float]:
    return list(random.uniform(0.5, 1.5, n).round(2).tolist())
