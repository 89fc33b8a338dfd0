"""How an instance is to be solved."""

from dataclasses import dataclass

from subviz.algorithms.catalog import CATALOG, algorithm_named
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

    def __post_init__(self) -> None:
        algorithm_named(self.algorithm)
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
    def label(self) -> str:
        """The algorithm, with those of its options that differ from the defaults."""
        algorithm = CATALOG[self.algorithm]
        options = [
            f"λ={self.lam}" if algorithm.uses_lambda and self.lam else "",
            f"seed {self.seed}" if algorithm.uses_lambda and self.seed else "",
            self.bip if algorithm.uses_pool and self.bip != "auto" else "",
            "steered" * self.steered,
            "from your set" * bool(self.given),
        ]
        return ", ".join([algorithm.title, *filter(None, options)])
