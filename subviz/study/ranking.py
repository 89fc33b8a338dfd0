"""A finished study's ranking, in two sentences."""

from statistics import geometric_mean

from subviz.explaining.numbers import counted, duration
from subviz.study.findings import Findings


def ranking(findings: Findings) -> str:
    """By proofs, and then by time. Nothing is said while runs are missing, or without two exact algorithms."""
    study = findings.study
    if findings.done < study.size or len(findings.exact) < 2:
        return ""
    runs = {name: [each for each in findings.results if each.algorithm == name] for name in findings.exact}
    proofs = {name: sum(each.solved for each in own) for name, own in runs.items()}
    seconds = {name: geometric_mean(max(findings.seconds(each), 1e-6) for each in own) for name, own in runs.items()}
    order = sorted(runs, key=lambda name: (-proofs[name], seconds[name]))
    first, last = order[0], order[-1]
    if not proofs[first]:
        return "No run ended in a proof, so there is no ranking. Give the runs more time, or smaller instances."
    proven = f"{proofs[first]:,} of {counted(len(study.cases), 'instance')} proven"
    standing = (
        f"{findings.titles[first]} ranks first, with {proven} in a geometric mean of {duration(seconds[first])}, "
        f"and {findings.titles[last]} last, with {proofs[last]:,} in {duration(seconds[last])}."
    )
    if (
        {"icg", "bb-icg+"} <= set(order)
        and order.index("icg") < order.index("bb-icg+")
        and study.bip in ("auto", "native")
    ):
        return (
            f"{standing} BB-ICG+, the paper's best, trails ICG because branching helps a MIP solver such as highs, "
            "and our own back end is a tree search already."
        )
    if not {first, last} <= set(study.algorithms):
        return f"{standing} Times from outside subviz compare only if they are from a like machine."
    calls = {name: geometric_mean(max(each.oracle_calls, 1) for each in runs[name]) for name in (first, last)}
    ratio = calls[last] / calls[first]
    if ratio > 1.5:
        return f"{standing} The last makes {ratio:,.1f} times as many oracle calls as the first."
    return f"{standing} The last makes hardly more oracle calls, or fewer, so its time goes to other work."
