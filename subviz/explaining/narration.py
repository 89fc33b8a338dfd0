"""One plain sentence for each step, with its real numbers and its reason. ^{…} and _{…} raise and lower."""

import math
from collections.abc import Sequence

import numpy as np

from subviz.algorithms.core import events as ev
from subviz.algorithms.core.steering import Answer
from subviz.explaining.numbers import counted, gap_between, number, set_name, site_name, told_apart, value_text
from subviz.explaining.refutation import fault_sentence
from subviz.explaining.results import STOP_REASONS, among, money_left, personal, room_left, verdict
from subviz.problem.instance import Instance
from subviz.problem.legible import legible
from subviz.problem.rules import money
from subviz.runs.state import State


def site_phrase(instance: Instance, site: int, *, capital: bool = False) -> str:
    """A number needs the word before it, and a name does not."""
    name = site_name(instance, site)
    return name if len(name) > 2 and not name.isdigit() else f"{'Site' if capital else 'site'} {name}"


def option_name(state: State, kind: str, answer: Answer) -> str:
    """A site, a set, or a node of A* by its set."""
    if kind in ("site", "branch"):
        return site_phrase(state.timeline.instance, answer[0])
    return set_name(state.timeline.instance, state.fixing(answer[0]).inside if kind == "node" else answer)


def subject_of(state: State, *, with_step: bool = True) -> str:
    """What a figure of this state is of."""
    timeline = state.timeline
    if not timeline.events:
        return timeline.instance.title
    step = "" if isinstance(state.event, ev.Ended) or not with_step else f", at step {state.stamp.steps:,.0f}"
    return f"{timeline.settings.label} on {timeline.instance.title}{step}"


def branching_bound(state: State, split: ev.Split) -> float:
    """The node's bound as the tree shows it, unless that is an ancestor's which the algorithm has not handed down."""
    shown = float(state.timeline.tree.last_bound[split.node])
    return shown if state.detailed and shown > state.stamp.value + state.timeline.margin else split.bound


def sentence(state: State) -> str:
    if state.event is None:
        return state.timeline.algorithm.description
    if state.fault:
        whose = "This node" * (state.event is not state.fault)
        return fault_sentence(state.timeline.instance, state.timeline.conversion, state.fault, whose)
    return _Narrator(state).describe(state.event)


class _Narrator:
    """It says "beats" and "better", which are true of costs as well as of benefits."""

    def __init__(self, state: State) -> None:
        self._state, self._timeline = state, state.timeline
        self._instance, self._conversion = state.timeline.instance, state.timeline.conversion
        self._best = state.stamp.value

    def describe(self, event: ev.Event) -> str:
        text: str = getattr(self, f"_{type(event).__name__.lower()}")(event)
        return text

    def _set(self, sites: Sequence[int]) -> str:
        return set_name(self._instance, sites)

    def _site(self, site: int, *, capital: bool = False) -> str:
        return site_phrase(self._instance, site, capital=capital)

    def _value(self, value: float) -> str:
        return value_text(self._conversion, value, signed=True)

    def _pair(self, first: float, second: float) -> tuple[str, str]:
        """Two values, with enough digits to tell them apart unless they tie."""
        apart = abs(first - second) > self._timeline.margin
        return told_apart(self._conversion, first, second) if apart else (self._value(first), self._value(second))

    def _tighter(self, bound: float, node: int) -> str:
        """A bound may be weaker than one that is known already, which is the one that the other views show."""
        known = self._state.stamp.bound
        if node != ev.NO_NODE and self._state.detailed:
            known = min(known, float(self._state.node_bounds(np.array([node]))[0]))
        weaker = bool(bound > max(known, self._best) + self._timeline.margin)
        return f" An earlier bound, {self._pair(known, bound)[0]}, is tighter." * weaker

    def _overruled(self) -> bool:
        """Whether this step follows the user's choice, against the algorithm's."""
        before = State(self._timeline, self._state.cursor - 1).event
        return isinstance(before, ev.Steered) and before.taken != before.preferred

    def _steered(self, event: ev.Steered) -> str:
        taken, own = (option_name(self._state, event.kind, answer) for answer in (event.taken, event.preferred))
        deed = {
            "site": f"pick {taken}",
            "node": f"take the node {taken}",
            "constraint": f"add the constraint of {taken}",
            "branch": f"branch on {taken}",
        }[event.kind]
        same = event.taken == event.preferred
        return f"You {deed}" + (", as the algorithm would." if same else f". The algorithm's choice was {own}.")

    def _picked(self, event: ev.Picked) -> str:
        if self._overruled():
            site, verb = self._site(event.site, capital=True), "saves" if self._conversion.minimizing else "gains"
            return f"{site} {verb} {number(event.gain)}, and joins S, which now gives {self._value(event.value)}."
        left = self._instance.n - len(self._instance.fixing.outside) - len(self._state.focus) + 1
        effect = f"{'saves' if self._conversion.minimizing else 'gains'} most, {number(event.gain)}"
        if self._conversion.minimizing and (
            len(self._state.focus) == 1 or event.gain >= (self._conversion.penalty or math.inf) / 2
        ):
            effect = "serves the clients best"
        if (instance := self._instance).budget is not None and instance.site_costs:
            cost, rest = money(instance.site_costs[event.site]), money_left(instance, self._state.focus)
            gain = "" if effect.startswith("serves") else f", {number(event.gain)} for {cost}"
            return (
                f"{self._site(event.site, capital=True)} does most for its cost{gain}, so it joins S, "
                f"which now gives {self._value(event.value)}. Of the budget, {rest} is left."
            )
        effect += ", of those that the quotas allow" * instance.allowed.ruled
        lazy = f" Only {event.evaluated:,} of {left:,} gains had to be renewed." if event.evaluated < left else ""
        site = self._site(event.site, capital=True)
        return f"{site} {effect}, so it joins S, which now gives {self._value(event.value)}.{lazy}"

    def _completed(self, event: ev.Completed) -> str:
        outcome = f"gives {self._set(event.chosen)}, with {self._value(event.value)}."
        if event.step.endswith("greedy.3"):
            return f"Cheap sites may have crowded out a dear one. Starting from the best single site {outcome}"
        return f"Filling the node's sites up{' to k' * self._instance.allowed.exact} {outcome}"

    def _swapped(self, event: ev.Swapped) -> str:
        return (
            f"The best exchange is {self._site(event.entering)} for {self._site(event.leaving)}"
            f"{', with whatever else then fits' * (not self._instance.allowed.exact)}. "
            f"It improves the set to {self._value(event.value)}, so it is made."
        )

    def _improved(self, event: ev.Improved) -> str:
        before = State(self._timeline, self._timeline.latest([ev.Improved], self._state.cursor - 1)).stamp.value
        if event.chosen == self._timeline.settings.given:
            return f"Your set, {self._set(event.chosen)}, gives {self._value(event.value)}. Can any set beat it?"
        if before == -math.inf:
            return f"{self._set(event.chosen)} gives {self._value(event.value)}, and is the first best set S*."
        new, old = self._pair(event.value, before)
        return f"{self._set(event.chosen)} gives {new}, which beats {old}, so it is the new best set S*."

    def _declined(self, event: ev.Declined) -> str:
        value, best = self._pair(event.value, self._best)
        return (
            f"The best set on offer, {self._set(event.chosen)}, gives {value}. That does not beat {best}, so S* stays."
        )

    def _solved(self, event: ev.Solved) -> str:
        z, value = self._pair(event.z, event.value)
        where = "no set" if event.node == ev.NO_NODE else "no set below this node"
        truth = "that is exactly what it gives" if z == value else f"it really gives {value}"
        return (
            f"Under {counted(event.rows, 'constraint')}, {self._set(event.chosen)} looks best, at z = {z}; "
            f"{truth}. So {where} can beat {z}.{self._tighter(event.z, event.node)}"
        )

    def _tested(self, event: ev.Tested) -> str:
        bound, best = self._pair(event.bound, self._best)
        if event.closed:
            return f"The bound z = {bound} has met the best value, so no better set exists."
        return f"The bound z = {bound} still beats the best value {best}, so more constraints are needed."

    def _rated(self, event: ev.Rated) -> str:
        first = self._set(self._timeline.constraints[event.tight[0]].chosen)
        held = f"the constraint of S♮ = {first}" + (f" and {len(event.tight) - 1} more" if event.tight[1:] else "")
        return f"z is set by {held}. New sets mix its sites with those of S^{{(t)}}, favouring sites common in Q."

    def _drew(self, event: ev.Drew) -> str:
        if self._timeline.algorithm.plain:
            return f"The method has drawn {counted(len(event.sets), 'different set')}."
        wanted = self._timeline.settings.lambda_for(self._instance.allowed.most)
        why = "as λ asks" if len(event.sets) >= wanted else f"short of λ = {wanted}, since these sites allow few more"
        return f"{counted(event.draws, 'draw')} gave {counted(len(event.sets), 'different set')}, {why}."

    def _added(self, event: ev.Added) -> str:
        pool = "Q^{+}" if self._timeline.algorithm.draws else "Q"
        size = f"{pool} has {counted(int(self._state.stamp.pool_size), 'constraint')}"
        if event.origin in ("SUB-ICG", "drawn"):
            return f"Of the drawn sets, each new one adds a constraint: {len(event.sets):,} in all. Now {size}."
        if not event.sets:
            return f"The BIP's set already has its constraint, so still {size}."
        return (
            f"{self._set(event.sets[0])} adds a constraint that rates it at its true {self._value(event.values[0])}, "
            f"and underrates no other set. Now {size}."
        )

    def _rooted(self, event: ev.Rooted) -> str:
        return (
            f"The list starts with the root, which stands for every set. Its bound is {self._value(event.bound)}."
            + self._tighter(event.bound, ev.NO_NODE)
        )

    def _taken(self, event: ev.Taken) -> str:
        fixing, bound = (self._state.fixing(event.node), self._value(self._timeline.tree.first_bound[event.node]))
        left = f" It has {room}." if (room := room_left(self._instance, fixing)) else ""
        if self._overruled():
            return f"S = {self._set(fixing.inside)} is taken, with f̄ = {bound}. The list's best bound still holds."
        if self._timeline.algorithm.tree == "best-first":
            name = self._set(fixing.inside)
            return f"S = {name} has the best bound in the list, f̄ = {bound}, so it is taken next.{left}"
        return (
            f"Node {event.node} is on top of the stack. It has S^{{1}} = {self._set(fixing.inside)} ruled in, "
            f"S^{{0}} = {self._set(fixing.outside)} ruled out, and inherits the bound {bound}.{left}"
        )

    def _bounded(self, event: ev.Bounded) -> str:
        bound, best = self._pair(event.bound, self._best)
        where = "no set" if event.node == ev.NO_NODE else "no better set below this node"
        tighter = self._tighter(event.bound, event.node)
        so_far = f"The best so far is {best}." if self._state.best else "There is no best set yet."
        idle = ", which says nothing of a cost" * bound.startswith("−")
        return f"By {ev.SOURCES[event.source]}, {where} can beat {bound}{idle}. {so_far}{tighter}"

    def _fixed(self, event: ev.Fixed) -> str:
        if event.step == "lagrangian.11":
            return (
                f"Each of {self._set(event.outside)} covers no more than some other site"
                f"{' that is no dearer' * (not self._instance.allowed.exact)}, so a best set can do without."
            )
        parts = [
            f"{verb} {self._set(sites)}" for verb, sites in (("use", event.inside), ("avoid", event.outside)) if sites
        ]
        return f"To beat {self._value(self._best)} here, a set must {' and '.join(parts)}, or its bound falls short."

    def _split(self, event: ev.Split) -> str:
        bound, best = self._pair(branching_bound(self._state, event), self._best)
        why = f"The bound {bound} beats {best}, so a better set may lie below"
        return (
            f"{why if self._state.best else 'There is no best set yet, so nothing can be pruned'}. "
            f"The node splits into one without {self._site(event.site)} and one with it."
        )

    def _expanded(self, event: ev.Expanded) -> str:
        if not event.sites:
            why = (
                "no later site fits"
                if self._instance.allowed.ruled
                else "it has k sites, or no later site is left to add"
            )
            return f"This node has no children: {why}."
        kept = sum(bound > event.threshold for bound in event.bounds)
        children = "one child" if len(event.sites) == 1 else f"{len(event.sites):,} children"
        return (
            f"It has {children}. Those whose f̄ beats {self._value(self._best)} enter the list: "
            f"{kept:,} here. The rest are pruned at once."
        )

    def _pruned(self, event: ev.Pruned) -> str:
        bound, best = self._pair(event.bound, self._best)
        if event.source == "rules":
            return "With these sites ruled in and out, no set meets the rules. So the node is pruned."
        if event.source == "search":
            taken = State(self._timeline, int(self._timeline.tree.taken[event.node]))
            nodes = counted(max(int(self._state.stamp.nodes - taken.stamp.nodes), 1), "node")
            return f"A compiled depth-first search went through {nodes} here, and left no set that beats {best}."
        return (
            f"By {ev.SOURCES[event.source]}, this node gives at best {bound}. That cannot beat {best}, so it is pruned."
        )

    def _emptied(self, event: ev.Emptied) -> str:
        bound, best = self._pair(event.bound, self._best)
        rest = counted(event.nodes, "node")
        return f"Even the best bound in the list, {bound}, cannot beat {best}. So all of it, {rest}, is pruned."

    def _said(self, event: ev.Said) -> str:
        return legible(event.text)

    def _sampled(self, _: ev.Sampled) -> str:
        stamp = self._state.stamp
        return (
            f"After {stamp.steps:,.0f} steps the gap is {gap_between(self._conversion, stamp.value, stamp.bound)}. "
            "So long a run keeps only samples and every new best set."
        )

    def _ended(self, event: ev.Ended) -> str:
        return f"{self._outcome(event)} {personal(run) if (run := self._timeline.run) else ''}".rstrip()

    def _outcome(self, event: ev.Ended) -> str:
        stamp, best = self._state.stamp, f"{self._set(self._state.best)}, with {self._value(self._best)},"
        if self._timeline.algorithm.foreign and (run := self._timeline.run):
            return verdict(run)
        if stamp.bound <= stamp.value:
            if (run := self._timeline.run) and (run.status != "optimal" or self._instance.fixing.inside == run.chosen):
                return verdict(run)
            return f"No set is left that could do better, so {best} is proven optimal{among(self._instance)}."
        why = (
            "This method gives no proof"
            if event.reason == "completed"
            else f"The run ended early: {STOP_REASONS[event.reason]}"
        )
        gap = gap_between(self._conversion, stamp.value, stamp.bound)
        return f"{why}. The optimum{among(self._instance)} is at most {gap} better than {best[:-1]}."
