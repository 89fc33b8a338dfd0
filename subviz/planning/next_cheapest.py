"""The runners-up to the cheapest plan for a target, by Lawler's partition.

A set that has all the paid sites of an earlier one is that plan with extras, and is passed over. So what is left of a
part lacks one of them: its first, or else its second, and so on. Each such part has a bisection of its own.
"""

from contextlib import suppress

from subviz.planning.aims import Fewest
from subviz.planning.searches import Searches
from subviz.problem.errors import InputError, Stopped
from subviz.problem.types import Checkpoint, Subset


class NextCheapest:
    def __init__(self, aim: Fewest, answer: Subset, checkpoint: Checkpoint) -> None:
        """The aim is settled, and the answer proven."""
        self.listed, self._aim, self._checkpoint = [answer], aim, checkpoint
        self.done = False
        self.parts: list[Fewest] = []
        """Those that are still open."""
        self.closed: list[Fewest] = []
        self._shares: dict[Fewest, float] = {}
        """Of the parts whose best set is known: the largest share at the least cost."""
        self._due: tuple[Fewest, Subset] | None = aim, answer
        """The next part to split, and by which set."""

    def extend(self, wanted: int) -> None:
        """Until there are so many, or no more. A stop is raised, and it can go on after that."""
        while len(self.listed) < wanted:
            if self._due:
                self.parts, self._due = self.parts + self._split(*self._due), None
            if not self.parts:
                break
            part = min(self.parts, key=self._promise)
            if not part.settled:
                next(part.narrow(), None)
            elif part.best and part not in self._shares:
                self._shares[part] = self._widen(part)
            else:
                self._close(part)
        self.done = True

    def _promise(self, part: Fewest) -> tuple[float, float]:
        """The cost and the share that a part may yet have, to be sorted by."""
        cost = part.high if part.settled and part.best else part.least
        return float(f"{cost:.12g}"), -self._shares.get(part, 2.0)

    def _widen(self, part: Fewest) -> float:
        posed = part.posed()
        (searches := Searches(posed, self._checkpoint)).learn(posed.size, part.best)
        found, settled = searches.of_size(posed.size, posed.max_moves)
        if not (found and settled):
            raise Stopped("time_limit")
        part.best = found.chosen
        return float(f"{posed.instance.service(found.chosen).mean:.12g}")

    def _close(self, part: Fewest) -> None:
        self.parts.remove(part)
        self.closed.append(part)
        if part.best:
            earlier = next((each for each in self.listed if set(self._paid(each)) <= set(part.best)), None)
            self.listed += [part.best] * (earlier is None)
            self._due = part, earlier or part.best

    def _split(self, whole: Fewest, chosen: Subset) -> list[Fewest]:
        fixing, parts = whole.brief.instance.fixing, []
        for site in (site for site in self._paid(chosen) if site not in whole.brief.instance.fixing.inside):
            self._checkpoint()
            with suppress(InputError):  # The quotas leave it no set.
                parts.append(whole.part(fixing.excluding(site)))
            fixing = fixing.including(site)
        return parts

    def _paid(self, chosen: Subset) -> list[int]:
        costs = self._aim.brief.instance.site_costs
        assert costs
        return [site for site in chosen if costs[site]]
