"""One run of a study, packed so that any process on any machine can do it."""

from dataclasses import dataclass
from functools import cache

from subviz.explaining.results import refutation
from subviz.problem.generators import generate
from subviz.problem.instance import Instance
from subviz.runs.run import RESULT_KEYS
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.study.makers import Maker
from subviz.study.results import UNCHECKED, Result


@dataclass(frozen=True)
class Job:
    case: int
    algorithm: str
    """Its name in the study."""
    instance: Instance | Maker
    settings: Settings
    fingerprint: str | None = None
    """That which a maker's instance must have here too."""

    def perform(self) -> Result:
        try:
            if isinstance(self.instance, Maker) and self.instance.fingerprint != self.fingerprint:
                return self.failure("error", "Its function gave another instance here. Give its random numbers a seed.")
            instance = self.instance.instance() if isinstance(self.instance, Maker) else self.instance
            _warm_up("icg" if self.settings.entry.foreign else self.settings.algorithm, self.settings.bip)
            run = Session(instance, self.settings, detail=0).execute()
        except MemoryError:
            return self.failure("memory_limit", "It ran out of memory.")
        except Exception as error:
            return self.failure("error", f"{type(error).__name__}: {error}")
        scalars = {key: getattr(run, key) for key in RESULT_KEYS if key not in ("selected", "algorithm")}
        unchecked = self.settings.entry.foreign and run.checked is None
        remark = run.error or "".join(refutation(run)[:1]) or UNCHECKED * (unchecked and run.status == "optimal")
        return Result(self.case, self.algorithm, **scalars, unserved=len(run.unserved), error=" ".join(remark.split()))

    def failure(self, stop_reason: str, error: str) -> Result:
        return Result(self.case, self.algorithm, "failed", stop_reason, error=error)


@cache
def _warm_up(algorithm: str, bip: str) -> None:
    """A process's first run pays for lazy imports, so it is one that nobody times."""
    Session(generate("loc", 8, 3), Settings(algorithm, bip), detail=0).execute()
