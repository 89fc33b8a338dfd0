"""An instance: the data, the number of sites to choose, and the user's own names for things."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import Any
from warnings import warn

import numpy as np

from subviz.problem import checks
from subviz.problem.allowed import Allowed
from subviz.problem.checks import Names
from subviz.problem.data import Data, Labelled, Places, Words
from subviz.problem.errors import InputError
from subviz.problem.nouns import Nouns
from subviz.problem.objectives.catalog import MEANINGS
from subviz.problem.objectives.function.data import of_function
from subviz.problem.objectives.function.oracle import GainsCallable, SetCallable
from subviz.problem.rules import Rules
from subviz.problem.service import Service
from subviz.problem.tables import covering, frames, sparse
from subviz.problem.types import Fixing, Subset

WARNING = "Warning: "
"""Begins a note that must not be missed."""


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Choose `k` of `n` sites or, with a budget, at most k. Make one with `from_…`, `generate` or `load`."""

    data: Data
    k: int
    sites: tuple[str, ...]
    clients: tuple[str, ...]
    name: str = ""
    notes: tuple[str, ...] = ()
    """Sentences on where the data came from and how its file was read."""
    places: Places | None = None
    fixing: Fixing = Fixing()  # noqa: RUF009 - it is a tuple
    """The sites that the user excludes and keeps."""
    optimum: float | None = None
    """The best value, where the file states it. No algorithm looks at it."""
    unit: str = ""
    """That of the costs, and of a radius, where the file shows it: such as "min", "s", "km" or "m"."""
    rules: Rules = Rules()  # noqa: RUF009 - it is frozen
    nouns: Nouns = Nouns()  # noqa: RUF009 - it is a tuple

    def __post_init__(self) -> None:
        k = checks.whole_number(self.k, f"There are {self.n} sites, and k", 1, self.n)
        object.__setattr__(self, "k", k)
        outside, inside = self.fixing
        for site in sorted(set(outside) & set(inside))[:1]:
            raise InputError(f"Site '{self.sites[site]}' is both kept and excluded. Choose one of the two.")
        if len(inside) > k:
            raise InputError(f"{len(inside)} sites are kept, but k is {k}. Kept sites count toward k: raise k.")
        if self.n - len(outside) < (k if self.budget is None else 1):
            raise InputError(f"With {len(outside)} of {self.n} sites excluded, k cannot be {k}. Lower k.")
        if self.allowed.ruled:
            self.rules.check(self.allowed, self.sites)

    @classmethod
    def of(cls, made: Labelled, k: int, name: str = "") -> "Instance":
        return cls(made.data, k, made.sites, made.clients, name, places=made.places)

    @classmethod
    def _of_table(cls, values: str, table: Any, k: int, **given: Any) -> "Instance":
        """A frame is questioned as a file is, unless the caller names its columns."""
        meaning, table = MEANINGS[values], frames.collected(table)
        if sparse.is_sparse(table):
            made, notes = sparse.of_sparse(table, meaning, given)
        elif frames.is_frame(table) and given[meaning.columns] is None:
            made, notes, cautions = frames.of_frame(table, meaning, given)
            for caution in cautions:
                warn(caution, stacklevel=3)
                notes.append(WARNING + caution)
        else:
            made, notes = meaning.read(table, **given), []
        return replace(cls.of(made, k), notes=tuple(notes))

    @classmethod
    def from_benefits(
        cls, benefits: Any, k: int, *, weights: Any = None, sites: Names = None, clients: Names = None
    ) -> "Instance":
        """Facility location, from an array or data frame with a row for each client."""
        return cls._of_table("benefit", benefits, k, weights=weights, sites=sites, clients=clients)

    @classmethod
    def from_costs(
        cls,
        costs: Any,
        k: int,
        *,
        weights: Any = None,
        radius: float | None = None,
        sites: Names = None,
        clients: Names = None,
    ) -> "Instance":
        """The p-median problem or, with a radius, maximal covering. A cost of `inf` means unreachable."""
        return cls._of_table("cost", costs, k, weights=weights, radius=radius, sites=sites, clients=clients)

    @classmethod
    def from_covers(
        cls, covers: Iterable[Iterable[int]], k: int, *, weights: Any, sites: Names = None, clients: Names = None
    ) -> "Instance":
        """Weighted coverage, from the 0-based items that each site covers, or a 0/1 matrix, and their weights."""
        return cls.of(covering.of_any(frames.collected(covers), weights=weights, sites=sites, clients=clients), k)

    @classmethod
    def from_probabilities(
        cls, probabilities: Any, k: int, *, weights: Any = None, sites: Names = None, clients: Names = None
    ) -> "Instance":
        """Influence, from a row for each target and a column for each source."""
        return cls._of_table("probability", probabilities, k, weights=weights, sites=sites, clients=clients)

    @classmethod
    def from_covariance(cls, covariance: Any, k: int, *, noise: float | None = None, sites: Names = None) -> "Instance":
        """Information. The noise is a variance, by default a tenth of the mean one."""
        return cls._of_table("covariance", covariance, k, noise=noise, sites=sites)

    @classmethod
    def from_readings(cls, readings: Any, k: int, *, noise: float | None = None, sites: Names = None) -> "Instance":
        """Information, by the correlations of a table with a row for each observation."""
        return cls._of_table("readings", readings, k, noise=noise, sites=sites)

    @classmethod
    def from_features(cls, features: Any, k: int, *, sites: Names = None, clients: Names = None) -> "Instance":
        """Variety, from a row for each candidate. `clients` names the features."""
        return cls._of_table("features", features, k, sites=sites, clients=clients)

    @classmethod
    def from_function(
        cls, function: SetCallable, n: int, k: int, *, gains: GainsCallable | None = None, sites: Names = None
    ) -> "Instance":
        """Any non-decreasing submodular function of a frozenset of the numbers 0..n-1.

        `gains(chosen, candidates)` may give what each of a list of sites adds, where that is faster.
        """
        return cls.of(of_function(function, n, k, gains=gains, sites=sites), k)

    @property
    def n(self) -> int:
        return len(self.sites)

    @property
    def m(self) -> int:
        return len(self.clients)

    @property
    def kind(self) -> str:
        """Such as "loc" for benefits or costs, "cov" for coverage, or "function"."""
        return self.data.kind

    @property
    def words(self) -> Words:
        """The objective's, with the user's own in their places."""
        own = {name: noun for name, noun in self.nouns._asdict().items() if noun}
        own |= {"served": own["client"].capitalize()} if "client" in own and self.data.words.served == "Client" else {}
        return self.data.words._replace(**own) if own else self.data.words

    @property
    def site_costs(self) -> tuple[float, ...] | None:
        return self.rules.site_costs

    @property
    def budget(self) -> float | None:
        return self.rules.budget

    @property
    def groups(self) -> tuple[str, ...] | None:
        return self.rules.groups

    @cached_property
    def allowed(self) -> Allowed:
        return self.rules.allowed(self.n, self.k, self.fixing)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The notes that say that the data may not have been meant as it was read."""
        return tuple(note for note in self.notes if note.startswith(WARNING))

    def service(self, selected: Iterable[int]) -> Service:
        return self.data.service(tuple(sorted(selected)))

    def what_if(
        self,
        *,
        k: int | None = None,
        keep: Names = None,
        exclude: Names = None,
        site_costs: Any = None,
        budget: float | None = None,
        groups: Any = None,
        per_group: Any = None,
    ) -> "Instance":
        """The same data with another k, other sites kept or excluded by their labels, or other rules.

        `site_costs` and `groups` have an entry for each site, in order or by label. With a `budget`, k is the most
        sites; `math.inf` lifts it. `per_group` is a least and a most, or a mapping from a group to those; () lifts it.
        """
        rules = self.rules.changed(self.sites, site_costs, budget, groups, per_group)
        changed = self.under(self.k if k is None else k, self.fixed(keep, exclude), rules)
        for caution in changed.notes[len(self.notes) :]:
            warn(caution.removeprefix(WARNING), stacklevel=2)
        return changed

    def fixed(self, keep: Names, exclude: Names) -> Fixing:
        return Fixing(
            self.fixing.outside if exclude is None else self.site_numbers(exclude),
            self.fixing.inside if keep is None else self.site_numbers(keep),
        )

    def under(self, k: int, fixing: Fixing, rules: Rules) -> "Instance":
        """All three at once, since each may be feasible only with the others."""
        if (k, fixing, rules) == (self.k, self.fixing, self.rules):
            return self
        changed = replace(self, k=k, fixing=fixing, rules=rules, optimum=None)
        strangers = [name for name, _ in rules.per_group if name not in rules.group_names]
        caution = [
            f"{WARNING}No site is in the {rules.group_noun} '{name}', so its quota does nothing." for name in strangers
        ]
        name = re.sub(rf"\b{re.escape(self.limit)}\b", changed.limit, self.name)
        return replace(changed, name=name, notes=(*self.notes, *(note for note in caution if note not in self.notes)))

    def widest(self, fixing: Fixing, rules: Rules) -> "Instance":
        """With as many sites, and as much money, as the other rules leave room for."""
        rules = replace(rules, budget=rules.spent(range(self.n)))
        return self.under((rules.possible_sizes(self.n, fixing) or [self.n])[-1], fixing, rules)

    def with_places(
        self, sites: Any, clients: Any, *, geographic: bool = False, radius: float | None = None
    ) -> "Instance":
        """The same instance with coordinates for its map."""
        reach = None if radius is None else checks.real_number(radius, "The radius")
        points = checks.points_of(sites, self.n, "site"), checks.points_of(clients, self.m, "client")
        return replace(self, places=Places(*points, geographic, reach))

    @property
    def mapped(self) -> bool:
        """Whether it has coordinates that stand for real places."""
        return self.places is not None and not self.places.schematic

    def site_numbers(self, labels: Iterable[object]) -> Subset:
        numbers = {label: number for number, label in enumerate(self.sites)}
        wanted = [str(labels)] if isinstance(labels, str | Integral) else list(map(str, labels))
        for label in wanted:
            if label not in numbers:
                some = ", ".join(f"'{site}'" for site in self.sites[:5]) + (", …" if self.n > 5 else "")
                raise InputError(f"There is no site '{label}'. Use the sites' own ids: {some}")
        return tuple(sorted({numbers[label] for label in wanted}))

    def site_labels(self, sites: Iterable[int]) -> list[str]:
        return [self.sites[site] for site in sites]

    @property
    def summary(self) -> str:
        return f"{self.data.words.form} n={self.n} {self.limit}"

    @property
    def limit(self) -> str:
        """Such as "k=5" or "budget=8"."""
        if self.budget is None:
            return f"k={self.k}"
        return f"k≤{self.k} " * (self.k < self.n) + f"budget={self.budget:.13g}"

    @property
    def title(self) -> str:
        return self.name or self.summary

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two instances exactly when they pose the same problem, whatever their names."""
        digest = hashlib.sha256(repr((self.summary, self.m, self.fixing)).encode())
        allowed = self.allowed
        for part in self.data.identity() + [allowed.costs, allowed.groups, allowed.limits] * allowed.ruled:
            digest.update(np.ascontiguousarray(part).data if isinstance(part, np.ndarray) else repr(part).encode())
        return digest.hexdigest()

    def __repr__(self) -> str:
        return f"<Instance {self.title}>"
