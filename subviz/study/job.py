"""One run of a study, packed so that any process on any machine can do it."""

from dataclasses import dataclass, replace
from functools import cache

from subviz.problem.generators import generate
from subviz.problem.instance import Instance
from subviz.runs.run import RESULT_KEYS
from subviz.runs.session import Session
from subviz.runs.settings import Settings
from subviz.study.results import Result


@dataclass(frozen=True)
class Job:
    case: int
    instance: Instance
    settings: Settings

    def perform(self) -> Result:
        try:
            _warm_up(replace(self.settings, time_limit=None))
            run = Session(self.instance, self.settings, detail=0).execute()
        except MemoryError:
            return self.failure("memory_limit", "It ran out of memory.")
        except Exception as error:
            return self.failure("error", f"{type(error).__name__}: {error}")
        scalars = {key: getattr(run, key) for key in RESULT_KEYS if key != "selected"}
        return Result(self.case, **scalars, unserved=len(run.unserved), error=run.error)

    def failure(self, stop_reason: str, error: str) -> Result:
        return Result(self.case, self.settings.algorithm, "failed", stop_reason, error=error)


@cache
def _warm_up(settings: Settings) -> None:
    """A process's first run pays for lazy imports, so it is one that nobody times."""
    Session(generate("loc", 8, 3), settings, detail=0).execute()
