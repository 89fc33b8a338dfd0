"""The format "subviz-instance"."""

from dataclasses import replace

import numpy as np

from subviz.files.document import Document, check_format, check_keys
from subviz.problem.checks import as_numbers, labels_of, points_of, printable, real_number
from subviz.problem.data import Data, Places
from subviz.problem.errors import InputError
from subviz.problem.geometry import Ruler
from subviz.problem.instance import Instance
from subviz.problem.nouns import Nouns
from subviz.problem.objectives.catalog import OBJECTIVES
from subviz.problem.rules import Rules

FORMAT, VERSION = "subviz-instance", 3
_FORMS: dict[str, tuple[type, ...]] = {
    "text": (str,),
    "a list": (list,),
    "a number": (int, float),
    "true or false": (bool,),
}
_LISTS = (
    "notes",
    "sites",
    "clients",
    "keep",
    "exclude",
    "site_points",
    "client_points",
    "outlines",
    "edges",
    "site_costs",
    "groups",
    "per_group",
    "nouns",
)
_MAP = ("site_points", "client_points", "geographic", "radius", "crs", "outlines", "edges", "schematic")
_OPTIONAL = dict.fromkeys(_LISTS, "a list") | {
    "name": "text",
    "unit": "text",
    "optimum": "a number",
    "radius": "a number",
    "geographic": "true or false",
    "crs": "text",
    "budget": "a number",
    "group_noun": "text",
    "schematic": "true or false",
}


def version_of(instance: Instance) -> int:
    """The oldest that has all that this instance needs."""
    in_metres = getattr(instance.data, "ruler", Ruler()).metric == "globe-metres"
    newest = (
        in_metres
        or any(instance.nouns)
        or _rule_fields(instance.rules)
        or (instance.places and _beneath(instance.places))
    )
    return VERSION if newest else max(instance.data.version, 2 if instance.unit else 1)


def _rule_fields(rules: Rules) -> Document:
    fields: Document = {"site_costs": rules.site_costs, "budget": rules.budget, "groups": rules.groups}
    fields["per_group"] = [[name, *quota] for name, quota in rules.per_group] or None
    fields["group_noun"] = rules.group_noun if rules.groups and rules.group_noun != Rules().group_noun else None
    return {key: value for key, value in fields.items() if value is not None}


def _rules_in(document: Document, sites: tuple[str, ...]) -> Rules:
    rows = document.get("per_group", [])
    if not all(isinstance(row, list) and len(row) == 3 and isinstance(row[0], str) for row in rows):
        raise InputError('Its "per_group" must be a list of [name, least, most].')
    costs, budget, groups = map(document.get, ("site_costs", "budget", "groups"))
    return Rules(group_noun=document.get("group_noun", "group")).changed(
        sites, costs, budget, groups, {row[0]: row[1:] for row in rows}
    )


def _beneath(places: Places) -> Document:
    """What a map has beside its points."""
    more: Document = {"crs": printable(places.system), "outlines": places.outlines, "schematic": places.schematic}
    return {key: value for key, value in more.items() if value} | (
        {} if places.edges is None else {"edges": places.edges}
    )


def to_document(instance: Instance) -> Document:
    document: Document = {"format": FORMAT, "version": version_of(instance), "kind": instance.kind, "k": instance.k}
    outside, inside = map(instance.site_labels, instance.fixing)
    extras: Document = {
        "name": printable(instance.name),
        "unit": printable(instance.unit),
        "notes": [*map(printable, instance.notes)],
        "nouns": [*map(printable, instance.nouns)] * any(instance.nouns),
        "keep": inside,
        "exclude": outside,
    }
    document |= {key: value for key, value in extras.items() if value}
    if instance.optimum is not None:
        document["optimum"] = instance.optimum
    for key, labels in (("sites", instance.sites), ("clients", instance.clients)):
        if labels != labels_of(None, len(labels), key):
            document[key] = labels
    document |= {**_rule_fields(instance.rules), **instance.data.fields()}
    if places := instance.places:
        document |= {"site_points": places.sites, "client_points": places.clients}
        document |= {"geographic": True} if places.geographic else {}
        document |= {} if places.radius is None else {"radius": places.radius}
        document |= _beneath(places)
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
    fixing = instance.fixed(document.get("keep"), document.get("exclude"))
    instance = instance.under(instance.k, fixing, _rules_in(document, instance.sites))
    if given := sorted(document.keys() & set(_MAP)):
        for key in sorted({"site_points", "client_points"} - document.keys()):
            raise InputError(f'It has "{given[-1]}" but no "{key}". A map needs the coordinates of both kinds.')
        instance = instance.with_places(
            document.get("site_points"),
            document.get("client_points"),
            geographic=document.get("geographic", False),
            radius=document.get("radius"),
        )
        instance = replace(instance, places=_with_rest(instance, document))
    nouns = document.get("nouns", Nouns())
    if len(nouns) != len(Nouns()) or not all(isinstance(noun, str) for noun in nouns):
        raise InputError('Its "nouns" must be four texts: the words for a site, a client, a weight and money.')
    return replace(
        instance,
        nouns=Nouns(*nouns),
        name=document.get("name", ""),
        unit=document.get("unit", ""),
        notes=tuple(map(str, document.get("notes", ()))),
        optimum=real_number(document["optimum"], 'Its "optimum"') if "optimum" in document else None,
    )


def _with_rest(instance: Instance, document: Document) -> Places:
    assert instance.places
    lines = [line if isinstance(line, list) else [] for line in document.get("outlines", ())]
    outlines = tuple(points_of(line, max(len(line), 1), "outline point") for line in lines)
    edges = None
    if "edges" in document:
        ends = as_numbers(document["edges"] or np.empty((0, 2)), 2)
        if ends is None or ends.shape[1] != 2 or not np.isin(ends, range(instance.n)).all():
            raise InputError(f'Its "edges" must be pairs of site numbers, from 0 to {instance.n - 1}.')
        edges = ends.astype(np.int64)
    system, schematic = document.get("crs", ""), document.get("schematic", False)
    return replace(instance.places, system=system, outlines=outlines, edges=edges, schematic=schematic)


def _objective_of(document: Document) -> type[Data]:
    """By its kind and, of two objectives of one kind, by its table."""
    alike = [objective for objective in OBJECTIVES if objective.kind == document.get("kind")]
    if not alike:
        kinds = " or ".join(dict.fromkeys(f'"{objective.kind}"' for objective in OBJECTIVES if objective.recipes))
        raise InputError(f'Its "kind" is {document.get("kind")!r}. Write {kinds}.')
    return next((objective for objective in reversed(alike) if objective.keys[0] in document), alike[0])
