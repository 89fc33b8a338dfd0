"""The format "subviz-instance"."""

from dataclasses import replace

from subviz.files.document import Document, check_format, check_keys
from subviz.problem.checks import labels_of, printable, real_number
from subviz.problem.data import Data
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.objectives.catalog import OBJECTIVES

FORMAT, VERSION = "subviz-instance", 2
_FORMS: dict[str, tuple[type, ...]] = {
    "text": (str,),
    "a list": (list,),
    "a number": (int, float),
    "true or false": (bool,),
}
_LISTS = ("notes", "sites", "clients", "keep", "exclude", "site_points", "client_points")
_OPTIONAL = dict.fromkeys(_LISTS, "a list") | {
    "name": "text",
    "unit": "text",
    "optimum": "a number",
    "radius": "a number",
    "geographic": "true or false",
}


def version_of(instance: Instance) -> int:
    """The oldest that has all that this instance needs."""
    return max(instance.data.version, 2 if instance.unit else 1)


def to_document(instance: Instance) -> Document:
    document: Document = {"format": FORMAT, "version": version_of(instance), "kind": instance.kind, "k": instance.k}
    outside, inside = map(instance.site_labels, instance.fixing)
    extras: Document = {
        "name": printable(instance.name),
        "unit": printable(instance.unit),
        "notes": [*map(printable, instance.notes)],
        "keep": inside,
        "exclude": outside,
    }
    document |= {key: value for key, value in extras.items() if value}
    if instance.optimum is not None:
        document["optimum"] = instance.optimum
    for key, labels in (("sites", instance.sites), ("clients", instance.clients)):
        if labels != labels_of(None, len(labels), key):
            document[key] = labels
    document |= instance.data.fields()
    if places := instance.places:
        document |= {"site_points": places.sites, "client_points": places.clients}
        document |= {"geographic": True} if places.geographic else {}
        document |= {} if places.radius is None else {"radius": places.radius}
    return document


def from_document(content: object) -> Instance:
    document = check_format(content, FORMAT, VERSION)
    objective = _objective_of(document)
    check_keys(document, ["format", "version", "kind", "k", *objective.keys], [*_OPTIONAL, *objective.optional_keys])
    for key, form in (_OPTIONAL | dict.fromkeys(["weights", *objective.keys[:1]], "a list")).items():
        if key in document and not isinstance(document[key], _FORMS[form]):
            raise InputError(f'Its "{key}" must be {form}.')
    table = objective.keys[0]
    for row in (document.get("weights", ()), *document[table]):
        if isinstance(row, list) and bool in set(map(type, row)):
            raise InputError(f'Its "weights" or "{table}" have true or false for a number. Write numbers.')
    instance = Instance.of(objective.restore(document), document["k"])
    instance = instance.what_if(keep=document.get("keep"), exclude=document.get("exclude"))
    if given := sorted(document.keys() & {"site_points", "client_points", "geographic", "radius"}):
        for key in sorted({"site_points", "client_points"} - document.keys()):
            raise InputError(f'It has "{given[-1]}" but no "{key}". A map needs the coordinates of both kinds.')
        instance = instance.with_places(
            document.get("site_points"),
            document.get("client_points"),
            geographic=document.get("geographic", False),
            radius=document.get("radius"),
        )
    return replace(
        instance,
        name=document.get("name", ""),
        unit=document.get("unit", ""),
        notes=tuple(map(str, document.get("notes", ()))),
        optimum=real_number(document["optimum"], 'Its "optimum"') if "optimum" in document else None,
    )


def _objective_of(document: Document) -> type[Data]:
    """By its kind and, of two objectives of one kind, by its table."""
    alike = [objective for objective in OBJECTIVES if objective.kind == document.get("kind")]
    if not alike:
        kinds = " or ".join(dict.fromkeys(f'"{objective.kind}"' for objective in OBJECTIVES if objective.recipes))
        raise InputError(f'Its "kind" is {document.get("kind")!r}. Write {kinds}.')
    return next((objective for objective in reversed(alike) if objective.keys[0] in document), alike[0])
