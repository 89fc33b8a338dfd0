"""A run: an instance, its settings, what was found, and the events that led there."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import metadata
from platform import python_version

import numpy as np

from subviz.algorithms.core.events import Ended, Improved
from subviz.problem.conversion import Conversion
from subviz.problem.instance import Instance
from subviz.problem.objectives.location.regrets import MOST_BLUR
from subviz.problem.tolerance import RELATIVE
from subviz.problem.types import Floats, Subset
from subviz.runs.recording import REAL_COLUMNS, WIDTH, Recording, Stamp
from subviz.runs.settings import Settings

RESULT_KEYS = (
    "algorithm",
    "status",
    "stop_reason",
    "value",
    "bound",
    "gap",
    "selected",
    "seconds",
    "nodes",
    "bip_solves",
    "pool_size",
    "oracle_calls",
)


@dataclass(frozen=True, eq=False)
class Run:
    """`value` and `bound` are in the user's terms: for costs, the total cost and a lower bound on it."""

    instance: Instance
    settings: Settings = field(repr=False)
    algorithm: str
    status: str
    """"optimal" if that is proven, and otherwise "feasible"."""
    stop_reason: str
    value: float
    bound: float
    gap: float
    """The distance from the value to the bound, as a share of the value."""
    selected: tuple[str, ...]
    seconds: float
    nodes: int
    bip_solves: int
    pool_size: int
    oracle_calls: int
    chosen: Subset = field(repr=False)
    """The selected sites by their 0-based numbers."""
    recording: Recording = field(repr=False)
    versions: dict[str, str] = field(repr=False)
    error: str = field(default="", repr=False)
    """How a back end or a method failed, if that ended the run. A file does not keep it."""

    @cached_property
    def unserved(self) -> tuple[str, ...]:
        """The clients that a cost leaves out, since no chosen site reaches them."""
        if not self.instance.data.minimizing:
            return ()
        return tuple(self.instance.clients[client] for client in self.instance.service(self.chosen).unserved)

    @property
    def spent(self) -> float | None:
        """What the selected sites cost, if sites have costs."""
        return self.instance.rules.spent(self.chosen)

    @property
    def checked(self) -> bool | None:
        """For a method of your own: whether the referee upheld all its bounds, or None if its time did not suffice."""
        return self.recording.checked

    def curves(self) -> dict[str, Floats]:
        """Equally long columns with a row for each recorded step. `value` and `bound` are NaN until there is one."""
        columns = dict(zip(Stamp._fields, np.array(self.recording.stamps).reshape(-1, WIDTH).T.copy(), strict=True))
        if self.instance.data.minimizing:
            plotted, best = self.instance.data.formulate(self.recording.cap)[1].plotted, columns["value"][-1]
            columns |= {name: np.maximum(plotted(columns[name], best), 0.0) for name in ("value", "bound")}
        for name in ("value", "bound"):
            columns[name][columns[name] == columns[name][-1]] = getattr(self, name)  # Without f's rounding
            columns[name][np.isinf(columns[name])] = np.nan
        return {name: column if name in REAL_COLUMNS else column.astype(np.int64) for name, column in columns.items()}

    def result(self) -> dict[str, object]:
        """What `subviz solve --json` prints."""
        result = {key: getattr(self, key) for key in RESULT_KEYS} | {"selected": list(self.selected)}
        result |= {} if self.spent is None else {"spent": self.spent}
        result |= {"checked": self.checked} if self.settings.entry.foreign else {}
        rare = {"unserved": list(self.unserved), "error": self.error}
        return result | {key: content for key, content in rare.items() if content}


def conclude(instance: Instance, settings: Settings, recording: Recording, conversion: Conversion) -> Run:
    """The run that a recording with at least one incumbent amounts to, whether or not it has ended."""
    last, stamp = recording.events[-1], recording.last_stamp()
    best = next(event for event in reversed(recording.events) if isinstance(event, Improved))
    value, bound, proven = converted_result(instance, conversion, best.chosen, best.value, stamp.bound)
    reason = last.reason if isinstance(last, Ended) else "unfinished"
    return Run(
        instance,
        settings,
        settings.algorithm,
        "optimal" if proven and reason != "refuted" else "feasible",
        reason,
        value,
        bound,
        relative_gap(value, bound),
        tuple(instance.site_labels(best.chosen)),
        stamp.seconds,
        int(stamp.nodes),
        int(stamp.bip_solves),
        int(stamp.pool_size),
        int(stamp.oracle_calls),
        best.chosen,
        recording,
        software_versions(),
    )


def converted_result(
    instance: Instance, conversion: Conversion, chosen: Subset, reached: float, most: float
) -> tuple[float, float, bool]:
    """A set's value, the bound on its rivals, and whether it is proven best; from f's own two numbers."""
    value = instance.data.value(chosen) if instance.m else reached
    proven, unserved = most <= reached, conversion.split(reached)[1]
    bound = value if proven else max(most, value)
    if conversion.minimizing and not proven:
        bound = min(max(conversion.shown(most) - unserved * conversion.penalty, 0.0), value)
    at_the_floor = value <= conversion.floor * (1 + RELATIVE) and not unserved
    if conversion.blur > MOST_BLUR * value > 0 and not at_the_floor:
        proven, bound = False, max(bound - conversion.blur, 0.0)
    return value, bound, proven


def relative_gap(value: float, bound: float) -> float:
    return abs(bound - value) / (abs(value) or abs(bound) or 1.0)


@cache
def software_versions() -> dict[str, str]:
    versions = {"python": python_version()}
    for package in ("subviz", "numpy", "numba", "highspy", "pulp"):
        try:
            versions[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            versions[package] = "unknown"
    return versions
