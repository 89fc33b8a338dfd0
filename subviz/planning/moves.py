"""A limit on moves is one more group: today's sites, with a least."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice

import numpy as np

from subviz.problem.allowed import Allowed
from subviz.problem.types import Subset, as_array

_MOST_TRIED = 2000


def keeping(allowed: Allowed, today: Subset, moves: int) -> Iterator[Allowed]:
    """Parts that together have the sets which drop at most so many of today's sites. Some may be empty.

    A site has only one group. So beside the user's own groups, each choice of the sites to keep is a part.
    """
    needed, (outside, inside) = max(len(today) - moves, 0), allowed.root
    if allowed.groups is None:
        yield replace(allowed, groups=np.isin(np.arange(allowed.n), today) - 1, limits=((needed, allowed.n),))
        return
    open_to_doubt = sorted(set(today).difference(outside + inside), key=allowed.cost_of.__getitem__)
    for kept in combinations(open_to_doubt, max(needed - len(set(today).intersection(inside)), 0)):
        yield replace(allowed, root=allowed.root.including(*kept))


def most_kept(allowed: Allowed, today: Subset) -> Subset:
    """An allowed set with as many of today's sites as any has. It needs no kernel, so that the window can ask.

    The cheapest first are the most, unless there are both a budget and groups. Then some thousand choices are tried.
    """
    room, ordered = allowed.room(), as_array(today)[np.argsort(allowed.cost_of[list(today)], kind="stable")]
    if not allowed.ruled:
        return room.filled(np.append(ordered[np.isin(ordered, room.sites)], np.setdiff1d(room.sites, ordered)))
    while len(fitting := ordered[np.isin(ordered, room.sites)]):
        room = room.adding(int(fitting[0]))
    while allowed.groups is not None and not allowed.exact and (moves := len(set(today).difference(room.inside))):
        rooms = (part.room() for part in islice(keeping(allowed, today, moves - 1), _MOST_TRIED))
        if (better := next((each for each in rooms if not each.empty), None)) is None:
            break
        room = better
    while room.picks:
        room = room.adding(int(room.sites[allowed.cost_of[room.sites].argmin()]))
    return room.inside
