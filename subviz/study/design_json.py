"""The format "subviz-study"."""

import re

from subviz.algorithms.catalog import CATALOG
from subviz.files.document import Document, check_format, check_keys
from subviz.problem.checks import whole_number
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_SITES
from subviz.runs.run import software_versions
from subviz.study.design import Case, Study

FORMAT, VERSION = "subviz-study", 2
_KEYS = ("format", "version", "algorithms", "time_limit", "bip", "software", "instances")
_GENERATED = {"name": str, "kind": str, "n": int, "k": int, "seed": int}
_FROM_FILE = {"name": str, "kind": str, "n": int, "k": int, "fingerprint": str, "minimizing": bool}


def to_document(study: Study) -> Document:
    return {
        "format": FORMAT,
        "version": _version_of(study),
        "algorithms": study.algorithms,
        "time_limit": study.time_limit,
        "bip": study.bip,
        "software": software_versions(),
        "instances": [
            {key: getattr(case, key) for key in (_FROM_FILE if case.seed is None else _GENERATED)}
            for case in study.cases
        ],
    }


def _version_of(study: Study) -> int:
    """The oldest that knows all its kinds and algorithms."""
    return max([each.version for each in study.objectives] + [CATALOG[name].version for name in study.algorithms])


def from_document(content: object) -> Study:
    document = check_format(content, FORMAT, VERSION)
    check_keys(document, _KEYS)
    for key in ("instances", "algorithms"):
        if not isinstance(document[key], list):
            raise InputError(f'Its "{key}" must be a list.')
    cases = tuple(map(_case, document["instances"]))
    return Study(cases, tuple(document["algorithms"]), document["time_limit"], document["bip"])


def _case(entry: object) -> Case:
    if (
        not isinstance(entry, dict)
        or {key: type(value) for key, value in entry.items()} not in (_GENERATED, _FROM_FILE)
        or not re.fullmatch("[0-9a-f]+", entry.get("fingerprint", "0"))  # It becomes a file's name.
        or not entry["name"].isprintable()
    ):
        raise InputError('One of its "instances" is damaged. Open another copy of the study.')
    whole_number(entry["n"], "n", 1, MAX_SITES)
    return Case(**entry)
