"""What the referee has found, so that the method's author can mend it."""

from itertools import groupby

from subviz.algorithms.core import events as ev
from subviz.explaining.numbers import set_name, told_apart
from subviz.problem.conversion import Conversion
from subviz.problem.instance import Instance
from subviz.problem.types import Fixing

_SPELLED, _MOST_RUNS = 12, 30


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
    room = instance.allowed.room(fixing)
    free, picks = tuple(room.sites.tolist()), room.picks
    added = [site for site in fault.chosen if site not in fixing.inside]
    return (
        f"In code, where sites count from 0: bound(inside={_sites(fixing.inside)}, free={_sites(free)}, "
        f"picks={picks}) returned {fault.bound:.10g}, but adding {_sites(tuple(added))} gives {fault.value:.10g}."
    )


def _sites(sites: tuple[int, ...]) -> str:
    """A long run of numbers is written as a range."""
    if len(sites) <= _SPELLED:
        return str(sites)
    runs = [[site for _, site in run] for _, run in groupby(enumerate(sites), lambda pair: pair[1] - pair[0])]
    parts = [f"*range({run[0]}, {run[-1] + 1})" if len(run) > 4 else ", ".join(map(str, run)) for run in runs]
    return f"({', '.join(parts[:_MOST_RUNS] + ['…'] * (len(parts) > _MOST_RUNS))},)"
