"""Runs and plans that are kept without being asked for, so that none is lost. The oldest make room for new ones."""

import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

from subviz.explaining.numbers import duration, number
from subviz.files.store import save
from subviz.files.writing import write_bytes
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.runs.run import Run
from subviz.runs.settings import Settings

MOST_RUNS = 100
MOST_BYTES = 300_000_000


class Kept(NamedTuple):
    path: Path
    stop_reason: str
    headline: str
    instance: str

    @classmethod
    def of(cls, run: Run, path: Path) -> "Kept":
        mark = "✓" if run.status == "optimal" else {"unfinished": "…", "refuted": "✗"}.get(run.stop_reason, "≈")
        headline = f"{mark} {run.settings.label}  {number(run.value)}  {duration(run.seconds)}"
        return cls(path, run.stop_reason, headline, _described(run.instance))

    @classmethod
    def running(cls, instance: Instance, settings: Settings, path: Path) -> "Kept":
        return cls(path, "unfinished", f"… {settings.label}  in progress", _described(instance))


class KeptFiles:
    """Beside each file lies a three-line summary, so that listing them parses none."""

    def __init__(self, folder: Path, most_bytes: int = MOST_BYTES) -> None:
        self.folder, self._most_bytes = folder, most_bytes
        self._finished: set[Path] = set()
        self._lock = threading.Lock()

    def new_path(self) -> Path:
        return self.folder / f"{datetime.now(UTC):%Y%m%d-%H%M%S-%f}-{secrets.token_hex(2)}.json"

    def keep(self, run: Run, path: Path) -> None:
        """A checkpoint is replaced by later ones and by the finished run, but never the reverse."""
        with self._lock:
            if path in self._finished:
                return
            self.put(Kept.of(run, path), partial(save, run))
            if run.stop_reason != "unfinished":
                self._finished.add(path)

    def put(self, kept: Kept, write: Callable[[Path], None]) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{self.folder}: It cannot be made ({error.strerror}). Set SUBVIZ_HOME.") from error
        write(kept.path)
        write_bytes(kept.path.with_suffix(".txt"), "\n".join(kept[1:]).encode(errors="replace"))
        self._make_room(kept.path)

    def entries(self) -> list[Kept]:
        """The newest first."""
        return [_entry(path) for path in self._paths()]

    def _paths(self) -> list[Path]:
        with suppress(OSError):
            return sorted(self.folder.glob("[0-9]*.json"), reverse=True)
        return []

    def _make_room(self, spared: Path) -> None:
        used = 0
        for count, path in enumerate(self._paths(), 1):
            with suppress(OSError):  # Another window may be at the same work.
                used += path.stat().st_size
                if path != spared and (count > MOST_RUNS or used > self._most_bytes):
                    path.unlink()
                    path.with_suffix(".txt").unlink()


def _described(instance: Instance) -> str:
    """With whatever tells the runs on one table apart."""
    outside, inside = map(instance.site_labels, instance.fixing)
    changes = [f"+{name}" for name in inside[:3]] + [f"−{name}" for name in outside[:3]]
    k = [instance.limit] * (instance.limit not in instance.title) + ["quotas"] * bool(instance.allowed.limits)
    return " ".join([instance.title, *k, *changes])


def _entry(path: Path) -> Kept:
    try:
        reason, headline, instance = path.with_suffix(".txt").read_text("utf-8").split("\n", 2)
    except (OSError, ValueError):
        reason, headline, instance = "", "A run", path.stem
    return Kept(path, reason, headline, instance)
