"""What a landscape says in words. ^{…} and _{…} raise and lower."""

import math
from decimal import Decimal

from subviz.algorithms.core import events as ev
from subviz.explaining.landscape.ceilings import NO_ROW, Ceilings
from subviz.explaining.landscape.ranked_sets import RankedSets
from subviz.explaining.numbers import set_name, value_text
from subviz.explaining.results import among, spending
from subviz.problem.instance import Instance
from subviz.problem.types import Flags
from subviz.runs.state import State

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
EXPLANATION = (
    "Each set has a place along the axis, from the worst to the best. The curve is its true value, which was computed "
    "for this picture; the algorithm does not know it. The dot is the least bound that the algorithm has on the set. "
    "Once that cannot beat the best set so far, the set is ruled out."
)


def headline(ceilings: Ceilings, state: State) -> str:
    ranked, live = ceilings.ranked, ceilings.ruled_out > state.cursor
    count, rest = int((live & ranked.counted).sum()), f"of {large(ranked.total)} sets could still win"
    if state.fault or getattr(state.event, "reason", "") == "refuted":
        return "A bound is wrong"
    if not ranked.total:
        proven = state.stamp.bound <= state.stamp.value
        return (
            "No set could still win"
            if proven
            else f"{count:,} of {ranked.counted.sum():,} sampled sets could still win"
        )
    if state.stamp.bound <= state.stamp.value:
        return f"0 {rest}"
    if ranked.whole:  # Past the recorded detail, the run knows more than the picture does.
        return f"{count:,} {rest}" if state.detailed else f"At most {count:,} {rest}"
    if count == 0:
        return f"Fewer than about {large(ranked.estimate(1), 1)} {rest} (estimated)"
    share = f"About {large(ranked.estimate(count), 2)}" if count < ranked.counted.sum() else "Nearly all"
    return f"{share} {rest} (estimated)"


def large(count: int, digits: int | None = None) -> str:
    """In full up to a trillion, or rounded to so many digits."""
    lead, _, exponent = f"{Decimal(count):.{(digits or 2) - 1}e}".partition("e+")
    if count < 10**12:
        return f"{int(Decimal(lead).scaleb(int(exponent))) if digits else count:,}"
    return f"{lead}·10{exponent.translate(_SUPERSCRIPTS)}"


def ceiling_noun(state: State) -> str:
    """A bound on a cost lies below it."""
    return "floor" if state.timeline.conversion.minimizing else "ceiling"


def caption(ceilings: Ceilings, state: State) -> str:
    """What to see in the picture at this step."""
    event, noun, stamp = state.event, ceiling_noun(state), state.stamp
    gone = int(((ceilings.ruled_out == state.cursor) & ceilings.ranked.counted).sum())
    out = f"{gone:,}" if ceilings.ranked.whole or not gone else f"about {large(ceilings.ranked.estimate(gone), 2)}"
    out = out if ceilings.ranked.total else f"{gone:,} of the sample"
    effect = f", and rules out {out}." if gone else "."
    if state.fault:
        return f"The crossed set is worth more than its {noun} allows, so that bound is wrong."
    if stamp.bound <= stamp.value and state.timeline.algorithm.foreign and not state.timeline.recording.checked:
        return f"No {noun} beats the best value any more, if the method's own bounds are to be believed."
    if isinstance(event, ev.Ended) and event.reason == "refuted":
        return f"These {noun}s rest on a bound that is wrong, so they prove nothing."
    if stamp.bound <= stamp.value:
        return f"No {noun} beats the best value any more. That is the proof{among(state.timeline.instance)}."
    if isinstance(event, ev.Declined) and isinstance(state.timeline.events[state.cursor - 1], ev.Added):
        return caption(ceilings, State(state.timeline, state.cursor - 1))  # Nothing has moved since.
    match event:
        case ev.Added(origin="you", sets=[()]):
            return f"With no site chosen, a set's {noun} comes from what each of its sites gives alone."
        case ev.Added(origin="you"):
            return f"Your set's constraint puts a {noun} on every set{effect}"
        case ev.Added(sets=[_]):
            return f"A constraint bounds every set at once. This one is exact at the ringed set{effect}"
        case ev.Added(sets=[_, *_]):
            return f"One draw adds {len(event.sets):,} constraints, each exact at its own set, with no BIP{effect}"
        case ev.Solved():
            where = "left" if event.node == ev.NO_NODE else "below this node"
            return f"The BIP finds the best {noun} {where}. No set beats its own {noun}, so none beats z."
        case ev.Improved():
            return f"A better set moves the line{effect}"
        case ev.Expanded(sites=[_, *_]):
            return f"Each child's bound becomes the {noun} of its sets{effect}"
        case ev.Bounded() if event.node != ev.NO_NODE:
            return f"The node's bound is a {noun} for all its sets{effect}"
        case ev.Fixed():
            return f"Fixing drops the node's sets that choose otherwise{effect}"
        case ev.Pruned():
            return f"No set below this node has a {noun} that beats the line, so the node is pruned."
    if stamp.bound == math.inf:
        return "Nothing is known yet, so any set could be the best."
    if not state.timeline.algorithm.exact:
        return f"This method has one {noun} for all sets, so it rules none out."
    return f"A set could still win while its {noun} beats the line."


def node_caption(ranked: RankedSets, node: int, below: Flags, live: Flags) -> str:
    held, left = (int((flags & ranked.counted).sum()) for flags in (below, below & live))
    sets = "these sets" if ranked.whole else "the sampled sets"
    return f"Node {node} holds {held:,} of {sets}, and {left:,} of them could still win."


def axis_titles(ranked: RankedSets, instance: Instance) -> list[str]:
    """From the longest to the shortest."""
    sampled = f"{int(ranked.counted.sum()):,} random sets"
    which = f"sets of {instance.k} sites" if instance.budget is None else "sets with no room for another site"
    sets = f"All {'allowed ' * instance.allowed.ruled}{which}" if ranked.whole else f"{sampled} and those met"
    return [
        f"{sets}, by true value: computed for this picture, and unknown to the algorithm",
        f"{'All sets' if ranked.whole else sampled}, by true value, which the algorithm does not know",
        f"{'Sets' if ranked.whole else 'A sample'}, by true value (unknown to the run)",
        "By true value",
    ]


def describe(ceilings: Ceilings, state: State, place: int, ceiling: float, choosing: bool = False) -> str:
    """One set: its sites, its value, its ceiling and where that comes from."""
    timeline, ranked = state.timeline, ceilings.ranked
    lines = [
        set_name(timeline.instance, ranked.sites(place), 30),
        *filter(None, [spending(timeline.instance, ranked.sites(place))]),
        f"True value {value_text(timeline.conversion, ranked.values[place])}",
        f"{ceiling_noun(state).capitalize()} {value_text(timeline.conversion, ceiling)}, "
        f"{_source(ceilings, state, place)}",
    ]
    moment = int(ceilings.ruled_out[place])
    if choosing:
        lines.append(
            f"{'It is ruled out' if moment <= state.cursor else 'It could still win'}. Click to add its constraint."
        )
    elif moment <= state.cursor:
        lines.append(f"Ruled out at step {timeline.recording.stamp(moment).steps:,.0f}. Click to go there.")
    else:
        lines.append("It could still win." + " Click to go to the step that rules it out." * (moment < len(timeline)))
    return "\n".join(lines)


def _source(ceilings: Ceilings, state: State, place: int) -> str:
    timeline, (row, moment) = state.timeline, ceilings.cause(place, state.cursor)
    if row != NO_ROW:
        return f"from constraint {row + 1}, that of {set_name(timeline.instance, timeline.constraints[row].chosen)}"
    event = timeline.events[moment] if moment >= 0 else None
    if isinstance(event, ev.Expanded):
        sites = ceilings.ranked.sites(place)
        child = next((rank for rank, site in enumerate(event.sites) if site in sites), None)
        if child is not None:
            return f"from the bound of node {timeline.tree.eldest[event.node] + child}"
    if isinstance(event, ev.Fixed | ev.Expanded):
        return f"from the fixing at node {event.node}"
    node = getattr(event, "node", ev.NO_NODE)
    return "from the bound on all sets" if node == ev.NO_NODE else f"from the bound of node {node}"
