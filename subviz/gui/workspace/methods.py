"""The methods that the user has added to this window. Each file is read again whenever it is saved."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from subviz.algorithms.catalog import CATALOG
from subviz.algorithms.core.algorithm import Algorithm
from subviz.algorithms.naming import key_of, methods_in, resolve, split, with_options
from subviz.algorithms.own.source import Source
from subviz.gui.kit.tasks import Tasks
from subviz.problem.errors import InputError
from subviz.runs.settings import Settings


class Methods(QObject):
    """Nothing of this is remembered, since no code may run at a start unasked."""

    changed = Signal()
    added = Signal(str)
    """The key of the first method that has come."""
    reloaded = Signal(list)
    """The keys of a saved file's methods."""
    failed = Signal(object)

    def __init__(self, parent: QObject, tasks: Tasks) -> None:
        super().__init__(parent)
        self._tasks = tasks
        self._own: dict[Path | str, list[Algorithm]] = {}
        self._seen: dict[Path, object] = {}
        self.troubles: dict[Path, str] = {}
        """Why a saved file cannot be run. Its methods stay as they were."""
        self.successors: dict[str, str] = {}
        """For the key of a method that was renamed or deleted, the one in its file that stands in for it."""
        # Many editors save by replacing the file, of which a file system's watcher loses track.
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._look)

    @property
    def entries(self) -> dict[str, Algorithm]:
        """Every algorithm, by its key."""
        return CATALOG | {key_of(each): each for own in self._own.values() for each in own}

    def settings(self, name: str, **others: Any) -> Settings:
        """For a key, with any options in brackets. It reads no file and runs none."""
        key, options = split(name)
        if (entry := self.entries.get(key)) is None:
            raise InputError(f"There is no algorithm '{key}' here. For one of your own, use File ▸ Add a method first.")
        return Settings.of(with_options(entry, options), **others)

    def add(self, path: Path) -> None:
        """A file of the same name as an earlier one takes its place."""
        path = path.resolve()
        self._seen = {other: stamp for other, stamp in self._seen.items() if other.name != path.name}
        self.troubles = {other: trouble for other, trouble in self.troubles.items() if other in self._seen}
        self._timer.start()
        self._read(path, lambda keys: self.added.emit(keys[0]))

    def add_installed(self, name: str) -> None:
        def done(algorithm: Algorithm) -> None:
            self._own[name] = [algorithm]
            self.changed.emit()
            self.added.emit(name)

        self._tasks.start(lambda: resolve(name)[0], done, self.failed.emit)

    def shut_down(self) -> None:
        self._timer.stop()

    def _look(self) -> None:
        for path, seen in list(self._seen.items()):
            if _stamp(path) not in (seen, None):
                self._read(path, self.reloaded.emit if path in self._own else lambda keys: self.added.emit(keys[0]))

    def _read(self, path: Path, then: Callable[[list[str]], object]) -> None:
        self._seen[path] = stamp = _stamp(path)

        def done(found: list[Algorithm] | Exception) -> None:
            if self._seen.get(path) != stamp:  # It has been saved again meanwhile.
                return
            self.troubles.pop(path, None)
            self._own = {key: own for key, own in self._own.items() if isinstance(key, str) or key in self._seen}
            if isinstance(found, list):
                before, now = ([*map(key_of, own)] for own in (self._own.get(path, []), found))
                self.successors |= dict.fromkeys(before, next((key for key in now if key not in before), now[0]))
                self._own[path] = found
            elif isinstance(found, InputError):
                self.troubles[path] = str(found)
            else:
                raise found
            self.changed.emit()
            if isinstance(found, list):
                then(list(map(key_of, found)))

        self._tasks.start(lambda: methods_in(Source.read(path)), done, done)


def _stamp(path: Path) -> object:
    with suppress(OSError):
        return (found := path.stat()).st_mtime_ns, found.st_size
    return None
