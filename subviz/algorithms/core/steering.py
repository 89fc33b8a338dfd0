"""Putting an algorithm's real choices to someone else. Whatever is answered, the proof stays valid."""

from collections.abc import Callable, Container, Sequence
from typing import Literal, NamedTuple, TypeAlias

from subviz.problem.types import Subset

Choice: TypeAlias = Literal["site", "node", "constraint", "branch"]
Answer: TypeAlias = tuple[int, ...]
"""One site, one node, or the sites of a set in increasing order."""


class Offer(NamedTuple):
    """An answer is as long as the algorithm's own. It has all that is `required`, and the rest from the `options`."""

    step: str
    kind: Choice
    preferred: Answer
    options: Sequence[int]
    required: Subset = ()
    spent: Container[Answer] = ()
    admits: Callable[[Answer], bool] | None = None
    """With a budget or groups, this decides in place of the length."""

    def allows(self, answer: Answer) -> bool:
        fits = set(self.required) <= set(answer) <= {*self.required, *self.options}
        whole = self.admits(answer) if self.admits else len(answer) == len(self.preferred)
        return fits and whole and answer == tuple(sorted(set(answer))) and answer not in self.spent


Chooser: TypeAlias = Callable[[Offer], Answer | None]
"""It waits for an answer that the offer allows. None leaves the choice to the algorithm."""
