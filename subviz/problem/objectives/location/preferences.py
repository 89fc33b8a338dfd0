"""An objective in which each client counts only its best chosen site."""

from abc import abstractmethod

import numpy as np

from subviz.problem.limits import check_size
from subviz.problem.objective import Objective
from subviz.problem.types import Floats, Floats2, Ints, Ints2


class Preferences(Objective):
    """f(S) = Σᵢ max_{j∈S} gᵢⱼ."""

    clients: int

    @property
    def order(self) -> Ints:
        """Of the clients, such that neighbours in it are cheap to ask about together."""
        return np.arange(self.clients)

    @abstractmethod
    def favourites(self, clients: Ints, sites: Ints, depth: int) -> tuple[Ints2, Floats2]:
        """For each client, the best so many of these sites and their benefits, from the best down."""

    def entries(self) -> tuple[Ints, Ints, Floats]:
        """The client, the site and the amount of each gᵢⱼ that is not 0."""
        check_size(self.clients, self.n)
        sites, amounts = self.favourites(np.arange(self.clients), np.arange(self.n), self.n)
        return np.nonzero(amounts > 0)[0], sites[amounts > 0], amounts[amounts > 0]

    @staticmethod
    def least(numbers: Floats2, count: int) -> tuple[Ints2, Floats2]:
        """The places of each row's smallest, and those, in increasing order."""
        if numbers.shape[1] <= 2 * count:
            places = np.argsort(numbers)[:, :count]
        else:
            places = np.argpartition(numbers, count - 1)[:, :count]
            places = np.take_along_axis(places, np.argsort(np.take_along_axis(numbers, places, 1)), 1)
        return places, np.take_along_axis(numbers, places, 1)
