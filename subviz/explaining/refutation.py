"""What the referee has found, so that the method's author can mend it."""

from subviz.algorithms.core import events as ev
from subviz.explaining.numbers import set_name, told_apart
from subviz.problem.conversion import Conversion
from subviz.problem.instance import Instance
from subviz.problem.types import Fixing

_SPELLED = 12


def fault_sentence(instance: Instance, conversion: Conversion, fault: ev.Refuted, whose: str = "") -> str:
    bound, value = told_apart(conversion, fault.bound, fault.value, 3)
    side, witness = "above" if conversion.minimizing else "below", set_name(instance, fault.chosen)
    if fault.node == ev.NO_NODE:
        return f"The bound that was claimed for all sets, {bound}, is {side} the {value} of {witness}."
    return f"{whose or f'Node {fault.node}'}'s bound, {bound}, is {side} the {value} of {witness}, which lies under it."


def fault_in_code(instance: Instance, fault: ev.Refuted, fixing: Fixing | None) -> str:
    """In the method's own terms, 0-based sites and values of f, so that the call can be made again."""
    if fault.node == ev.NO_NODE or fixing is None:
        call = f"search.value({_sites(fault.chosen)})"
        return f"In code, where sites count from 0: {fault.bound:.10g} was claimed, but {call} is {fault.value:.10g}."
    free, picks = fixing.free(instance.n).tolist(), instance.k - len(fixing.inside)
    added = [site for site in fault.chosen if site not in fixing.inside]
    return (
        f"In code, where sites count from 0: bound(inside={_sites(fixing.inside)}, free={_sites(tuple(free))}, "
        f"picks={picks}) returned {fault.bound:.10g}, but adding {_sites(tuple(added))} gives {fault.value:.10g}."
    )


def _sites(sites: tuple[int, ...]) -> str:
    return str(sites) if len(sites) <= _SPELLED else f"({', '.join(map(str, sites[:5]))}, … {len(sites) - 5} more)"
