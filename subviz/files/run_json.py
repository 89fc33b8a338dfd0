"""The format "subviz-run": an instance, settings, software versions, the result, and the events."""

import math
from array import array
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from subviz.algorithms.core.events import Bounded, Improved, Pruned
from subviz.explaining.results import STOP_REASONS
from subviz.files import event_json, instance_json, settings_json
from subviz.files.document import Document, check_format, check_keys
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.tolerance import Tolerance
from subviz.runs.recording import REAL_COLUMNS, WIDTH, Recording, Stamp
from subviz.runs.run import Run, conclude
from subviz.runs.settings import Settings

FORMAT, VERSION = "subviz-run", 3
_KEYS = ("format", "version", "result", "settings", "software", "phase_seconds", "instance", "stamps", "events")
_NEWER_SOURCES = ("search", "cuts")


def to_document(run: Run) -> Document:
    stamps = np.array(run.recording.stamps).reshape(-1, WIDTH).T.copy()
    return {
        "format": FORMAT,
        "version": _version_of(run),
        "result": run.result(),
        "settings": settings_json.to_document(run.settings),
        "software": run.versions,
        "phase_seconds": run.recording.phase_seconds,
        **({"cap": run.recording.cap} if math.isfinite(run.recording.cap) else {}),
        **({"unsteered": run.recording.unsteered} if run.recording.unsteered else {}),
        "instance": instance_json.to_document(run.instance),
        "stamps": {
            name: column if name in REAL_COLUMNS else column.astype(np.int64)
            for name, column in zip(Stamp._fields, stamps, strict=True)
        },
        "events": event_json.to_rows(run.recording.events),
    }


def _version_of(run: Run) -> int:
    """The oldest that has all that this run needs."""
    searched = any(
        isinstance(event, Bounded | Pruned) and event.source in _NEWER_SOURCES for event in run.recording.events
    )
    newer = searched or any(getattr(run.settings, key) != usual for key, usual in settings_json.NEWER.items())
    return max(instance_json.version_of(run.instance), run.settings.entry.version, 1 + newer)


def from_document(content: object, prepare: Callable[[Instance], object] = lambda _: None) -> Run:
    """`prepare` is called before f is."""
    document = check_format(content, FORMAT, VERSION)
    check_keys(document, _KEYS, ["cap", "unsteered"])
    instance = instance_json.from_document(document["instance"])
    prepare(instance)
    try:
        run = _checked_run(
            instance, settings_json.from_document(document["settings"]), _recording(document, instance.n)
        )
        for key, value in run.result().items():
            if not _same(value, stated := document["result"][key]):
                raise InputError(_mismatch(f'its result has "{key}": {stated!r}, where they give {value!r}'))
        return replace(run, versions={name: str(version) for name, version in document["software"].items()})
    except InputError:
        raise
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(f"This run is damaged ({error}). Open another copy, or solve it again.") from error


def _recording(document: Document, n: int) -> Recording:
    events = event_json.from_rows(document["events"], n)
    stamps = np.array([document["stamps"][name] for name in Stamp._fields], dtype=float)
    value, bound = stamps[Stamp._fields.index("value")], stamps[Stamp._fields.index("bound")]
    known = np.delete(stamps, [Stamp._fields.index("value"), Stamp._fields.index("bound")], axis=0)
    if stamps.shape != (WIDTH, len(events)) or np.isnan(known).any():
        raise ValueError("it does not have one stamp for each event")
    value[np.isnan(value)], bound[np.isnan(bound)] = -np.inf, np.inf
    phases = {phase: float(seconds) for phase, seconds in document["phase_seconds"].items()}
    recording = Recording(events, array("d", stamps.T.tobytes()), phases, float(document.get("cap", math.inf)))
    if (checked := document["result"].get("checked")) is not None:
        recording.checked = bool(checked)
    if "unsteered" in document:
        effort, finished = document["unsteered"]
        recording.unsteered = float(effort), bool(finished)
    return recording


def _checked_run(instance: Instance, settings: Settings, recording: Recording) -> Run:
    """Recompute the result from the events and the instance. The proof itself is not replayed."""
    f, conversion = instance.data.formulate(recording.cap)
    best = [event for event in recording.events if type(event) is Improved][-1]
    for name, chosen in (("best", best.chosen), ("given", settings.given or best.chosen)):
        if not instance.allowed.admits(chosen):
            raise InputError(_mismatch(f"its {name} set is no choice of {instance.k} sites that it allows"))
    last, slack = recording.last_stamp(), 10 * Tolerance.of(f).margin
    value = f.value(best.chosen) if instance.data.computable else best.value
    if max(abs(value - stated) for stated in (best.value, last.value)) > slack:
        raise InputError(_mismatch("its best set does not have the value that it states"))
    if last.bound < best.value - slack:
        raise InputError(_mismatch("its bound is below the value of its own set"))
    run = conclude(instance, settings, recording, conversion)
    if run.stop_reason not in STOP_REASONS:
        raise ValueError("its reason for stopping is unknown")
    return run


def _same(value: object, stated: object) -> bool:
    if isinstance(value, float) and isinstance(stated, int | float):
        return math.isclose(value, stated, rel_tol=1e-9)
    return value == stated


def _mismatch(how: str) -> str:
    return f"This run does not fit its own instance and events: {how}. It was changed; solve it again."
