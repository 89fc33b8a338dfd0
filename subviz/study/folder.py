"""A study on disk: `study.json`, `results.csv`, and a copy of each instance that came from a file."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import orjson

from subviz.files import document
from subviz.files.store import load, save
from subviz.files.writing import write_bytes
from subviz.problem.errors import InputError
from subviz.problem.generators import generate
from subviz.problem.instance import Instance
from subviz.readers.disk import PathLike, naming, read_bytes, reason_of
from subviz.study import design_json, others, results
from subviz.study.design import Case, Study
from subviz.study.results import Result


class Folder:
    """Anyone may read it at any time. One process at a time may add to it."""

    def __init__(self, path: PathLike) -> None:
        path = Path(path)
        self.path = path.parent if path.name == "study.json" else path
        self._design, self._results = self.path / "study.json", self.path / "results.csv"
        self._others = self.path / "others.csv"

    def study(self) -> Study:
        if not self._design.is_file():
            raise InputError(f"{self.path}: It holds no study. Choose a folder with a study.json in it.")
        with naming(self._design):
            return design_json.from_document(document.parse(read_bytes(self._design)))

    def results(self, study: Study) -> list[Result]:
        with naming(self._results):
            return results.from_lines(study, read_bytes(self._results) if self._results.exists() else b"")

    def others(self, study: Study) -> list[Result]:
        """The results of other solvers."""
        return others.read_others(self._others, study) if self._others.exists() else []

    def add_others(self, study: Study, new: list[Result]) -> None:
        """They take the place of any earlier ones of the same solvers."""
        names = {each.algorithm for each in new}
        write_bytes(
            self._others,
            others.as_csv(study, [*(each for each in self.others(study) if each.algorithm not in names), *new]),
        )

    def instance(self, case: Case) -> Instance:
        if case.seed is not None:
            return generate(case.kind, case.n, case.k, seed=case.seed, budget=case.budget)
        if case.maker:
            return case.maker.instance()
        if case.kind == "function":
            raise InputError(f"A study holds no code, and {case.name} is a function. Give the study's command again.")
        instance = case.loaded or load(self._copy_of(case))
        if instance.fingerprint != case.fingerprint:
            raise InputError(f"{self._copy_of(case)}: It has changed since the study began. Restore it.")
        return instance

    @contextmanager
    def adding(self, study: Study) -> Iterator[Callable[[Result], None]]:
        """Begin or resume `study` here. The function that this gives puts one more result on disk."""
        self._check(study)
        with self._writing():
            self.path.mkdir(parents=True, exist_ok=True)
            lock = (self.path / ".lock").open("ab")
        with lock:
            if not _take(lock.fileno()):
                raise InputError(f"{self.path}: This study is running already. Stop that one, or wait.")
            self._check(study)
            with self._writing():
                self._lay_out(study)
            yield lambda result: self._append(results.to_line(study, result))

    def _check(self, study: Study) -> None:
        if self._design.exists():
            if difference := _difference(self.study(), study):
                raise InputError(f"{self.path}: It holds a different study: {difference}. Choose another folder.")
            self.results(study)
        elif self._results.exists():
            raise InputError(f"{self.path}: It holds a results.csv of something else. Choose another folder.")

    def _lay_out(self, study: Study) -> None:
        for case in study.cases:
            if case.loaded and not self._copy_of(case).exists():
                self._copy_of(case).parent.mkdir(exist_ok=True)
                save(case.loaded, self._copy_of(case))
        if not self._design.exists():
            style = orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE
            write_bytes(self._design, orjson.dumps(design_json.to_document(study), option=style))
        if self._results.exists() and (kept := results.whole_lines(read_bytes(self._results))):
            os.truncate(self._results, len(kept))
        else:
            write_bytes(self._results, results.header(study))

    def _append(self, line: bytes) -> None:
        with self._writing(), self._results.open("ab") as file:
            file.write(line)
            file.flush()
            os.fsync(file.fileno())

    def _copy_of(self, case: Case) -> Path:
        return self.path / "instances" / f"{case.fingerprint:.16}.json"

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"{self.path}: It cannot be written ({reason_of(error)}). Mend that, or choose another folder."
            ) from error


def _difference(old: Study, new: Study) -> str:
    if old.algorithms != new.algorithms:
        return f"its algorithms are {', '.join(old.algorithms)}"
    for name in (name for name, source in old.sources.items() if source != new.sources.get(name)):
        return f"the file of {name} has changed since it began"
    if old.time_limit != new.time_limit:
        return f"its time limit is {old.time_limit:g} s"
    if old.bip != new.bip:
        return f"its back end is {old.bip}"
    if [case.name for case in old.cases] != [case.name for case in new.cases]:
        return "it has other instances"
    changed = (was.name for was, now in zip(old.cases, new.cases, strict=True) if was != now)
    return next((f"the instance '{name}' has changed" for name in changed), "")


def _take(descriptor: int) -> bool:
    """Lock an open file. The system frees the lock however the process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # On a network disk without locks, the study goes ahead.
        return not isinstance(error, BlockingIOError | PermissionError)
    return True
