"""Pseudo-code, kept beside the code that it describes."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Listing:
    """`lines` maps step numbers to text, in which ^{…} is a superscript and _{…} a subscript."""

    name: str
    heading: str
    lines: dict[str, str]
    calls: tuple["Listing", ...] = ()
    primed: tuple[str, ...] = ()
    """Steps that replace those of another algorithm, and are shown as 4′."""

    def path(self, step: str) -> list[tuple["Listing", str]]:
        """The listing and line of an event's step, after those of its callers."""
        known = self._reachable()
        places = [part.partition(".") for part in step.split("/")]
        return [(known[name], line) for name, _, line in places if name in known]

    def _reachable(self) -> dict[str, "Listing"]:
        found = {self.name: self}
        for callee in self.calls:
            found = callee._reachable() | found
        return found
