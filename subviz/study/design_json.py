"""The format "subviz-study"."""

import re

from subviz.files import settings_json
from subviz.files.document import Document, check_format, check_keys
from subviz.problem.checks import whole_number
from subviz.problem.errors import InputError
from subviz.problem.limits import MAX_SITES
from subviz.runs.run import software_versions
from subviz.study.design import Case, Study

FORMAT, VERSION = "subviz-study", 3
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
        **(
            {"variants": {name: settings_json.to_document(each) for name, each in study.variants.items()}}
            if study.variants
            else {}
        ),
        **({"sources": study.sources} if study.sources else {}),
        "software": software_versions(),
        "instances": [
            {key: getattr(case, key) for key in (_FROM_FILE if case.seed is None else _GENERATED)}
            | ({"label": case.label} if case.label else {})
            | ({} if case.budget is None else {"budget": float(case.budget)})
            for case in study.cases
        ],
    }


def _version_of(study: Study) -> int:
    """The oldest that knows all its kinds and algorithms."""
    entries = (study.settings(name).entry for name in study.algorithms)
    newest = VERSION if study.variants or any(case.label or case.budget is not None for case in study.cases) else 1
    return max(newest, *(each.version for each in study.objectives), *(each.version for each in entries))


def from_document(content: object) -> Study:
    document = check_format(content, FORMAT, VERSION)
    check_keys(document, _KEYS, ["variants", "sources"])
    for key in ("instances", "algorithms"):
        if not isinstance(document[key], list):
            raise InputError(f'Its "{key}" must be a list.')
    cases = tuple(map(_case, document["instances"]))
    try:
        variants = {name: settings_json.from_document(each) for name, each in document.get("variants", {}).items()}
        sources = {name: str(each) for name, each in document.get("sources", {}).items()}
    except (AttributeError, LookupError, TypeError) as error:
        raise InputError('One of its "variants" is damaged. Open another copy of the study.') from error
    return Study(cases, tuple(document["algorithms"]), document["time_limit"], document["bip"], variants, sources)


def _case(entry: object) -> Case:
    if (
        not isinstance(entry, dict)
        or {key: type(value) for key, value in entry.items()}
        not in (_GENERATED, _GENERATED | {"budget": float}, _FROM_FILE, _FROM_FILE | {"label": str})
        or not re.fullmatch("[0-9a-f]+", entry.get("fingerprint", "0"))  # It becomes a file's name.
        or not entry["name"].isprintable()
    ):
        raise InputError('One of its "instances" is damaged. Open another copy of the study.')
    whole_number(entry["n"], "n", 1, MAX_SITES)
    return Case(**entry)
