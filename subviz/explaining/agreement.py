"""Whether runs may be compared, and whether they contradict each other."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from subviz.explaining.numbers import number
from subviz.problem.instance import Instance
from subviz.problem.rules import money
from subviz.runs.run import Run

_RELATIVE = 1e-9


def mixture(instances: Sequence[Instance]) -> str:
    """A sentence on the first two instances that pose different problems, if there are any."""
    for other in instances[1:]:
        if other is not instances[0] and other.fingerprint != instances[0].fingerprint:
            difference = _difference(instances[0], other)
            return f"These runs are on different instances, so they cannot be overlaid: {difference}."
    return ""


def _difference(first: Instance, second: Instance) -> str:
    def facts(each: Instance) -> dict[str, str]:
        outside, inside = (
            ", ".join(each.site_labels(sites[:8])) + ", …" * (len(sites) > 8) or "none" for sites in each.fixing
        )
        sizes = {"the sites": f"{each.n:,}", "the clients": f"{each.m:,}", "k": f"{each.k:,}"}
        sizes["the budget"] = "none" if each.budget is None else money(each.budget)
        return {"the objective": each.data.words.form, **sizes, "the kept sites": inside, "the excluded sites": outside}

    pairs = zip(facts(first).items(), facts(second).values(), strict=True)
    differences = [f"{name} ({ours} against {theirs})" for (name, ours), theirs in pairs if ours != theirs]
    if not differences:
        alike = np.array_equal(first.service(()).weights, second.service(()).weights)
        differences = [
            "their kept or excluded sites"
            if first.fixing != second.fixing
            else "their site costs or quotas"
            if first.rules != second.rules
            else "their numbers"
            if alike
            else "their weights"
        ]
    names = "they" if first.title == second.title else f"'{first.title}' and '{second.title}'"
    return f"{names} differ in {' and '.join(differences)}"


def contradiction(runs: Sequence[Run]) -> str:
    """A warning if one run's set beats another's bound, which a correct program never allows."""
    for run, other in permutations(runs, 2):
        # Costs may leave out unserved clients, so the two are compared as values of f.
        value, bound = (each.recording.last_stamp() for each in (run, other))
        if value.value - bound.bound > _RELATIVE * abs(other.bound) + 1e-11 * abs(bound.bound):
            claim = "calls optimal" if other.status == "optimal" else "gives as its bound"
            return (
                f"The runs disagree: {run.settings.label} found {number(run.value, 10)}, which beats the "
                f"{number(other.bound, 10)} that {other.settings.label} {claim}. One of them is wrong."
            )
    return ""
