"""How the relaxation's shares move, and what the best total of its prices is: under k alone, or under rules."""

import numpy as np

from subviz.algorithms.lagrangian import relaxation_kernels, rule_kernels
from subviz.problem.allowed import Room, RuledRoom
from subviz.problem.allowed_kernels import NEED, SPACE
from subviz.problem.types import Floats, Floats2


class Shares:
    """They sum to p."""

    def __init__(self, room: Room) -> None:
        self.sites = room.sites, room.sites.copy(), room.picks
        """As the kernels take them."""

    def move(self, shares: Floats, prices: Floats, sheet: Floats2, stride: float) -> None:
        relaxation_kernels.move_shares(*self.sites, shares, prices, sheet, stride)

    def conclude(
        self, prices: Floats, sheet: Floats2, total: float, moved: float, coupling: float, stride: float
    ) -> tuple[float, float]:
        """The bound, and the next stride."""
        return relaxation_kernels.conclude(*self.sites, prices, sheet, total, moved, coupling, stride)


class RuledShares(Shares):
    """They obey the rules only roughly, which is enough: the bound does not rest on them."""

    def __init__(self, room: RuledRoom) -> None:
        self._room, (costs, groups, quota, left), count = room, room.terms, len(room.sites)
        kinds: list[tuple[Floats, list[tuple[float, float]]]] = []
        if (unit := costs[room.sites].mean()) > 0:
            kinds.append((costs[room.sites] / unit, [(0.0, left / unit)]))
        if not kinds or len(room.inside) + room.picks == room.allowed.k:
            kinds.append((np.ones(count), [(room.picks * room.allowed.exact, room.picks)]))
        rules = [np.full(count, kind) for kind in range(len(kinds))]
        if room.allowed.limits:
            rules.append(len(kinds) + groups[room.sites])
            kinds.append((np.ones(count), np.maximum(quota[[NEED, SPACE]].T, 0).tolist()))
        ends = np.array([each for _, own in kinds for each in own], float).T
        self._rules = np.array(rules), np.array([weights for weights, _ in kinds]), np.zeros((8, ends.shape[1]))
        self._rules[2][[rule_kernels.LEAST, rule_kernels.MOST]] = ends

    def move(self, shares: Floats, prices: Floats, sheet: Floats2, stride: float) -> None:
        rule_kernels.move_shares(self._room.sites, *self._rules, shares, prices, sheet, stride)

    def conclude(
        self, prices: Floats, sheet: Floats2, total: float, moved: float, coupling: float, stride: float
    ) -> tuple[float, float]:
        best, margins = self._room.margins(own := prices[self._room.sites])
        return total + best, rule_kernels.conclude(own, margins, sheet, total + best, moved, coupling, stride)
