"""The format "subviz-plan": the data, the questions, and what was found."""

import hashlib
import math
from dataclasses import replace
from datetime import date
from typing import Any

from subviz.files import instance_json, store
from subviz.files.document import Document, check_format, check_keys
from subviz.files.store import PLAN, own_document
from subviz.planning.brief import Brief
from subviz.planning.outcome import Plan, Row, rated
from subviz.planning.service import radius_of
from subviz.planning.solver import Choice
from subviz.problem.checks import points_of, real_number
from subviz.problem.data import Travel
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.objectives.location.coverage import Coverage
from subviz.readers.disk import PathLike, naming
from subviz.runs.run import Run

FORMAT, VERSION = PLAN
_QUESTIONS = ("max_moves", "alternatives", "within", "target", "farthest", "fairest")
_REQUIRED = ("format", "version", "made", "questions", "found", "seal", "instance")


def load_plan(path: PathLike) -> Plan:
    """A saved plan, as it was found. Its values are checked against its data, and nothing is searched again."""
    if (parsed := own_document(path)) is None or parsed["format"] != FORMAT:
        raise InputError(f"{path}: It is not a saved plan. Make one with: subviz plan FILE -o PLAN.json")
    return plan_in(parsed, path)


def plan_in(document: Document, path: PathLike) -> Plan:
    with naming(path):
        try:
            return _from_document(document)
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise InputError(
                "The plan is damaged. Use a copy, or plan again from its data: subviz solve reads them."
            ) from error


def to_document(plan: Plan) -> Document:
    brief, instance, labels = plan.brief, plan.table, plan.instance.site_labels
    if instance.kind == "function":
        raise InputError("A plan on a Python function cannot be saved, since opening a file never runs code.")

    def entry(choice: Choice) -> Document:
        return {"selected": labels(choice.chosen), "value": choice.value} | (
            {} if choice.proven else {"bound": choice.bound, "doubt": choice.doubt}
        )

    questions = {"sweep": list(brief.sweep), "baseline": labels(brief.baseline), "radius": radius_of(instance)}
    questions |= {name: getattr(brief, name) for name in _QUESTIONS}
    found = {
        "answer": entry(plan.answer),
        "sizes": [(size, entry(choice)) for size, choice in sorted(plan.sizes.items())],
        "moves": [(most, entry(choice)) for most, choice in sorted(plan.moves.items())],
        "runners_up": [(rank, entry(choice)) for rank, choice in enumerate(plan.runners_up, 1)],
        "size": brief.size,
        "least": plan.least,
        "stop_reason": "stopped" if plan.stop_reason == "unfinished" else plan.stop_reason,
        "effort": dict(plan.effort),
    }
    document: Document = {
        "format": FORMAT,
        "version": VERSION,
        "made": plan.made.isoformat(),
    }
    document |= {"questions": questions, "found": found, "seal": _seal(instance, questions, found)}
    document |= {"picked": list(plan.picked)} if plan.picked else {}
    document |= {"outlines": plan.outlines} if plan.outlines else {}
    document["instance"] = instance_json.to_document(instance)
    if (travel := instance.data.travel) and travel is not instance.data:
        document["costs"] = instance_json.to_document(Instance(travel, 1, instance.sites, instance.clients))
    return document | ({"pinned": to_document(plan.pinned)} if plan.pinned else {})


def _seal(instance: Instance, questions: Document, found: Document) -> str:
    """What was proven of one problem must not pass for proven of another, after an edit by hand."""
    return hashlib.sha256(instance.fingerprint.encode() + _plain([questions, found]).encode()).hexdigest()[:32]


def _plain(content: Any) -> str:
    """The same for any way of writing the same JSON."""
    if isinstance(content, dict):
        return _plain(sorted(content.items()))
    if isinstance(content, list | tuple):
        return f"[{','.join(map(_plain, content))}]"
    return repr(content) if content is None or isinstance(content, str) else float(content).hex()


def _from_document(content: object) -> Plan:
    document = check_format(content, FORMAT, VERSION)
    check_keys(document, _REQUIRED, ("picked", "outlines", "costs", "pinned"))
    instance, questions, found = _instance_in(document), document["questions"], document["found"]
    if document["seal"] != _seal(instance, questions, found):
        raise InputError(
            "Its data, questions or findings were changed since it was saved, so its proofs no longer hold. "
            "Plan again with: subviz plan FILE --again"
        )

    def choice(entry: Document) -> Choice:
        real = rated(instance, instance.site_numbers(entry["selected"]))
        if not math.isclose(real.value, entry["value"], rel_tol=1e-7):
            raise InputError(f"Its value {entry['value']} does not fit its data. Plan again: subviz plan FILE --again")
        return real._replace(bound=entry["bound"], doubt=entry["doubt"], proven=False) if "bound" in entry else real

    baseline = instance.site_numbers(questions["baseline"])
    brief = Brief(instance, questions["sweep"], baseline, **{name: questions[name] for name in _QUESTIONS})
    if brief.target is not None:
        brief = replace(brief, instance=instance.widest(instance.fixing, instance.rules)).at(found["size"])
    plan = Plan(
        brief,
        choice(found["answer"]),
        today=rated(instance, baseline) if baseline else None,
        sizes={size: choice(entry) for size, entry in found["sizes"]},
        moves={most: choice(entry) for most, entry in found["moves"]},
        runners_up=tuple(choice(entry) for _, entry in found["runners_up"]),
        least=found["least"],
        stop_reason=found["stop_reason"],
        effort=found["effort"],
        made=date.fromisoformat(document["made"]),
        pinned=_from_document(document["pinned"]) if "pinned" in document else None,
        outlines=tuple(points_of(line, max(len(line), 1), "outline point") for line in document.get("outlines", ())),
    )
    if plan.pinned and (plan.pinned.instance.sites, plan.pinned.instance.m) != (instance.sites, instance.m):
        raise InputError('Its "pinned" plan is for other sites. Remove it.')
    picked = Row(*document["picked"]) if "picked" in document else None
    return replace(
        plan, picked=picked if picked and picked.table in ("size", "moves", "rank") and plan.at(picked) else None
    )


def _instance_in(document: Document) -> Instance:
    instance, radius = instance_json.from_document(document["instance"]), document["questions"]["radius"]
    if not isinstance(instance.data, Coverage) or radius is None:
        return instance
    travel = instance_json.from_document(document["costs"]).data if "costs" in document else None
    if travel is not None and not (isinstance(travel, Travel) and travel.shape == instance.data.shape):
        raise InputError('Its "costs" do not fit its instance. Remove them.')
    return replace(instance, data=replace(instance.data, radius=real_number(radius, "The radius"), source=travel))


def questions_in(document: Document, path: PathLike) -> tuple[Instance, Document]:
    """The instance and the keywords of `Brief.of`, for planning again. The findings may be anything."""
    with naming(path):
        try:
            asked = check_format(document, FORMAT, VERSION)["questions"]
            sweep, own = asked["sweep"], {name: asked[name] for name in _QUESTIONS}
            own |= {"alternatives": own["alternatives"] or None, "baseline": asked["baseline"] or None}
            return _instance_in(document), own | {"sweep": (sweep[0], sweep[-1]) if sweep else None}
        except (KeyError, TypeError) as error:
            raise InputError(
                "The plan's questions are damaged. Save its data with subviz solve, and plan on those."
            ) from error


def save(what: Instance | Run | Plan, path: PathLike) -> None:
    """Write an instance, a run or a plan as JSON. If that fails, an older file at `path` stays whole."""
    if not isinstance(what, Plan):
        return store.save(what, path)
    with naming(path):
        fields = to_document(what)
    return store.write_document(fields, path)
