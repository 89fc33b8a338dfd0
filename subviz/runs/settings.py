"""How an instance is to be solved."""

from dataclasses import dataclass, field
from typing import Any

from subviz.algorithms.catalog import CATALOG, algorithm_named
from subviz.algorithms.core.algorithm import Algorithm
from subviz.algorithms.naming import key_of, resolve
from subviz.algorithms.own.method import Function
from subviz.bip import backends
from subviz.problem.checks import real_number, whole_number
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_LAMBDA, MAX_THREADS
from subviz.problem.types import Subset


@dataclass(frozen=True)
class Settings:
    algorithm: str
    bip: str = "auto"
    seed: int = 0
    lam: int | None = None
    """The sets that SUB-ICG draws at a time; 10k if None."""
    time_limit: float | None = None
    steered: bool = False
    """The user is asked at each real choice."""
    given: Subset = ()
    """A set that is the first incumbent, so that the proof is against it."""
    threads: int = 1
    own: Algorithm | None = field(default=None, repr=False)
    """The algorithm, where that is not the catalog's as it stands."""

    @classmethod
    def of(cls, wanted: str | Function | tuple[Algorithm, dict[str, Any]], **settings: Any) -> "Settings":
        """For a function, or a name with any options in brackets, which come before the other `settings`."""
        entry, options = wanted if isinstance(wanted, tuple) else resolve(wanted)
        return cls(entry.name, own=None if entry is CATALOG.get(entry.name) else entry, **settings | options)

    @property
    def entry(self) -> Algorithm:
        return self.own or algorithm_named(self.algorithm)

    def __post_init__(self) -> None:
        assert self.entry
        backends.check_name(self.bip)
        object.__setattr__(self, "seed", whole_number(self.seed, "The seed", 0, 2**63 - 1))
        if self.lam is not None:
            object.__setattr__(self, "lam", whole_number(self.lam, "λ", 1, MAX_LAMBDA))
        if self.time_limit is not None:
            object.__setattr__(self, "time_limit", real_number(self.time_limit, "The time limit"))
        object.__setattr__(self, "threads", whole_number(self.threads, "The number of threads", 1, MAX_THREADS))
        if not isinstance(self.steered, bool):
            raise InputError(f'"steered" is {self.steered!r}. Write true or false.')
        object.__setattr__(self, "given", tuple(sorted(whole_number(site, "A site's place", 0) for site in self.given)))

    def lambda_for(self, k: int) -> int:
        return self.lam or min(10 * k, MAX_LAMBDA)

    @property
    def _options(self) -> dict[str, object]:
        """Those that the algorithm uses, and that differ from the defaults."""
        entry = self.entry
        options = {
            "lambda": entry.uses_lambda and self.lam,
            "seed": (entry.uses_lambda or entry.plain) and self.seed,
            "bip": entry.uses_pool and self.bip != "auto" and self.bip,
        }
        return {name: value for name, value in options.items() if value}

    @property
    def spec(self) -> str:
        """As it would be typed."""
        options = ", ".join(
            filter(None, [self.entry.options, *(f"{key}={value}" for key, value in self._options.items())])
        )
        return key_of(self.entry) + f"({options})" * bool(options)

    @property
    def label(self) -> str:
        """The algorithm, with those of its options that differ from the defaults."""
        forms = {"lambda": "λ={}", "seed": "seed {}", "bip": "{}"}
        options = [self.entry.options, *(forms[name].format(value) for name, value in self._options.items())]
        options += ["steered" * self.steered, "from your set" * bool(self.given)]
        return ", ".join([self.entry.title, *filter(None, options)])
