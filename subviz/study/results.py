"""What one run of a study found, and its line in `results.csv`."""

import codecs
import csv
import math
from dataclasses import asdict, dataclass, fields
from typing import Any

from subviz.files.csv_text import csv_bytes
from subviz.problem.errors import InputError
from subviz.problem.legible import legible
from subviz.study.design import Study

UNCHECKED = "Claimed: the referee did not have the time to check every bound."


@dataclass(frozen=True)
class Result:
    """The scalar keys of a run's result. A failed run has only an `error`; one whose back end failed has both."""

    case: int
    """The index of the instance in its study."""
    algorithm: str
    status: str
    stop_reason: str
    value: float = 0.0
    bound: float = 0.0
    gap: float = 0.0
    seconds: float = 0.0
    nodes: int = 0
    bip_solves: int = 0
    pool_size: int = 0
    oracle_calls: int = 0
    unserved: int = 0
    """The clients that a cost leaves out, since no chosen site reaches them."""
    error: str = ""

    @property
    def solved(self) -> bool:
        return self.status == "optimal"

    @property
    def failed(self) -> bool:
        return self.status == "failed"


_NUMBERS: dict[str, Any] = {each.name: each.type for each in fields(Result)[1:] if each.type is not str}
COLUMNS = ("case", "instance", "kind", "n", "k", "seed", *(each.name for each in fields(Result)[1:]))


def header(study: Study) -> bytes:
    plain = all(legible(case.name).isascii() for case in study.cases)
    return (b"" if plain else codecs.BOM_UTF8) + csv_bytes([COLUMNS])


def to_line(study: Study, result: Result) -> bytes:
    case = study.cases[result.case]
    cells = vars(case) | asdict(result) | {"instance": legible(case.name), "error": legible(result.error)}
    if result.failed:
        cells |= dict.fromkeys(_NUMBERS)
    return csv_bytes([[cells[column] for column in COLUMNS]]).removeprefix(codecs.BOM_UTF8)


def whole_lines(content: bytes) -> bytes:
    """All but a last line that a kill cut short."""
    return content[: content.rfind(b"\n") + 1]


def from_lines(study: Study, content: bytes) -> list[Result]:
    lines = whole_lines(content).decode("utf-8-sig", "replace").splitlines()
    if lines and tuple(lines[0].split(",")) != COLUMNS:
        raise InputError("Its columns are not those of a study. Restore it, or delete it to start afresh.")
    results: dict[tuple[int, str], Result] = {}
    for number, line in enumerate(lines[1:], 2):
        try:
            if line:
                result = _from_cells(study, dict(zip(COLUMNS, next(csv.reader([line])), strict=True)))
                results[result.case, result.algorithm] = result
        except (ValueError, csv.Error):
            raise InputError(f"Line {number} is damaged. Delete it, and that run is done again.") from None
    return list(results.values())


def _from_cells(study: Study, cells: dict[str, str]) -> Result:
    numbers = {name: read(cells[name]) for name, read in _NUMBERS.items() if cells["status"] != "failed"}
    words: dict[str, Any] = {name: cells[name] for name in ("algorithm", "status", "stop_reason", "error")}
    result = Result(int(cells["case"]), **words, **numbers)
    if not (
        0 <= result.case < len(study.cases)
        and result.algorithm in study.algorithms
        and result.status in ("optimal", "feasible", "failed")
        and all(0 <= number < math.inf for number in numbers.values())
    ):
        raise ValueError("no run of this study")
    return result
