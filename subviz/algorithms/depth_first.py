"""Depth-first search for any objective: candidates in order of gain, hopeless ones dropped, gains renewed lazily."""

import math
from typing import NamedTuple

import numpy as np

from subviz.algorithms.core import subtrees
from subviz.algorithms.core.events import Steps, within
from subviz.algorithms.core.listing import Listing
from subviz.algorithms.core.search import Search
from subviz.algorithms.core.stack import Stack
from subviz.algorithms.paper import greedy, local_search
from subviz.problem.allowed import Room, RuledRoom
from subviz.problem.subtree import Subtree
from subviz.problem.types import Flags, Floats, Floats2, Ints

LISTING = Listing(
    "dfs",
    "Depth-first search, with p = k − |S^{1}|",
    {
        "0": "S* ← greedy's set, improved by exchanges.",
        "1": "L ← {(∅, ∅)}.",
        "2": "If the stack L is empty, S* is optimal: stop.",
        "3": "Take the top node (S^{0}, S^{1}). If its bound z̄ ≤ f(S*), go to 2.",
        "4": "Renew the p largest noted gains until they stay the largest. "
        "If they do not lift f(S^{1}) above f(S*), go to 2.",
        "5": "If the objective has a relaxation, and its bound is at most f(S*), go to 2.",
        "6": "Drop the sites that cannot be in a better set. If only one set is left, try it as S* and go to 2.",
        "7": "Let i* be the site that gains most. Push a child without it, then one with it. Go to 2.",
        "8": "Late in a large run, do Steps 3 to 7 for all the nodes below a node at once, in compiled code.",
    },
    (greedy.LISTING, local_search.LISTING),
)


class Notes(NamedTuple):
    """What a node inherits. A gain that was noted at a subset of S¹ is an upper bound on the gain at S¹."""

    gains: Floats
    fresh: Flags
    levels: Floats2 | None = None


def depth_first(search: Search) -> Steps[None]:
    yield from within("dfs.0", greedy.greedy_start(search))
    yield from within("dfs.0", local_search.improve_incumbent(search))
    stack, waiting = Stack(search), [Notes(np.full(search.f.n, math.inf), np.zeros(search.f.n, bool))]
    yield stack.start("dfs.1")  # Step 1
    while stack:  # Step 2
        yield stack.take("dfs.3")  # Step 3
        if closing_step := (yield from _explore(search, stack, waiting)):
            yield stack.prune(closing_step)


def _explore(search: Search, stack: Stack, waiting: list[Notes]) -> Steps[str | None]:
    """Return the step that closes the current node, or None if it was split."""
    f, node, notes = search.f, stack.current, waiting.pop()
    if stack.hopeless():
        return "dfs.3"
    if stack.only_set() is None:
        inside, free, budget = stack.room.inside, stack.room.sites, stack.room.picks
        threshold = search.tolerance.threshold(search.value)
        subtree = Subtree.of(f, stack.room, notes.levels)
        late = subtree and subtrees.is_late(search) and inside != search.root.inside
        if subtree and late and (yield from subtrees.search_below("dfs.8", search, stack, subtree)):  # Step 8
            return "dfs.8"
        bound, hopeful = _renew(search, stack.room, notes)  # Step 4
        yield stack.limit("dfs.4", "h_mod", bound)
        if stack.hopeless():
            return "dfs.4"
        if subtree and budget > 2:  # Step 5
            # Its bound leaves out sets that it has found to be no better than S*.
            yield stack.limit("dfs.5", "relaxation", max(subtree.bound(threshold), search.value))
            if stack.hopeless():
                return "dfs.5"
            hopeful, notes = subtree.candidates, notes._replace(levels=subtree.levels)
        if budget == search.wanted == 1:  # No other site beats the one that gains most.
            best = (*inside, int(hopeful[0]))
            yield search.offer("dfs.6", best, f.value(best))
            yield stack.limit("dfs.6", "h_mod", min(bound, search.value))
            return "dfs.6"
        if len(hopeful) < len(free):  # Step 6
            yield stack.fix("dfs.6", tuple(np.setdiff1d(free, hopeful, assume_unique=True).tolist()), ())
            if search.allowed.ruled and stack.hopeless():
                return "dfs.6"
    if (chosen := stack.only_set()) is not None:
        yield search.offer("dfs.6", chosen, value := f.value(chosen))
        yield stack.limit("dfs.6", "leaf", value)
        return "dfs.6"
    waiting += [notes, Notes(notes.gains.copy(), np.zeros(f.n, bool), notes.levels)]  # Step 7
    hopeful = stack.room.sites if search.allowed.ruled else hopeful
    yield from stack.split("dfs.7", int(hopeful[stack.room.merits(notes.gains[hopeful], hopeful).argmax()]), node.bound)
    return None


def _renew(search: Search, room: Room, notes: Notes) -> tuple[float, Ints]:
    """f + h_mod by the noted gains, once renewing more cannot help; and the sites that could be in a better set."""
    f, inside, free, budget = search.f, room.inside, room.sites, room.picks
    value, threshold = f.value(inside), search.tolerance.threshold(search.value)
    if isinstance(room, RuledRoom) and np.isinf(notes.gains[free]).any():
        notes.gains[free], notes.fresh[free] = f.gains(inside, free), True
    while True:
        if isinstance(room, RuledRoom):
            total, margins = room.margins(notes.gains[free])
            bound, places = value + total, np.argsort(-(notes.gains[free] if budget == 1 else margins), kind="stable")
            hopeful = free[places[bound + np.minimum(margins[places], 0) > threshold]]
            top = hopeful[:budget]
        else:
            order = free[np.argsort(-notes.gains[free], kind="stable")]
            top, gains = order[:budget], notes.gains[order]
            bound = value + float(gains[:budget].sum())
            # A site that is not among the largest would take the place of the least of those.
            hopeful = order[: max(budget, np.count_nonzero(value + gains[: budget - 1].sum() + gains > threshold))]
        if bound <= threshold or notes.fresh[top].all():
            return bound, hopeful
        stale = hopeful[~notes.fresh[hopeful]][: None if f.batched else 1]
        notes.gains[stale], notes.fresh[stale] = f.gains(inside, stale), True
