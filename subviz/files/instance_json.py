"""The format "subviz-instance"."""

from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from subviz.files.document import Document, check_format, check_keys
from subviz.problem.checks import labels_of, printable, real_number
from subviz.problem.data import Benefits, Costs, Coverage
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance

FORMAT, VERSION = "subviz-instance", 1
_FORMS: dict[str, tuple[type, ...]] = {
    "text": (str,),
    "a list": (list,),
    "a number": (int, float),
    "true or false": (bool,),
}
_LISTS = ("notes", "weights", "distances", "sites", "clients", "keep", "exclude", "site_points", "client_points")
_OPTIONAL = dict.fromkeys(_LISTS, "a list") | {
    "name": "text",
    "optimum": "a number",
    "radius": "a number",
    "geographic": "true or false",
}


def to_document(instance: Instance) -> Document:
    document: Document = {"format": FORMAT, "version": VERSION, "kind": instance.kind, "k": instance.k}
    outside, inside = map(instance.site_labels, instance.fixing)
    extras: Document = {
        "name": printable(instance.name),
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
    match data := instance.data:
        case Coverage():
            document |= {"weights": data.weights, "covers": [data.column(site) for site in range(instance.n)]}
            if data.distances is not None:
                document["distances"] = [data.distances[data.entries(site)] for site in range(instance.n)]
        case Benefits() | Costs():
            if (data.weights != 1).any():
                document["weights"] = data.weights
            document["costs" if isinstance(data, Costs) else "benefits"] = data.matrix
        case _:
            raise InputError("A Python function cannot be saved, since opening a file never runs code.")
    if places := instance.places:
        document |= {"site_points": places.sites, "client_points": places.clients}
        document |= {"geographic": True} if places.geographic else {}
        document |= {} if places.radius is None else {"radius": places.radius}
    return document


def from_document(content: object) -> Instance:
    document = check_format(content, FORMAT, VERSION)
    kind = document.get("kind")
    if kind not in ("loc", "cov"):
        raise InputError(f'Its "kind" is {kind!r}. Write "loc" or "cov".')
    table = "covers" if kind == "cov" else "costs" if "costs" in document else "benefits"
    check_keys(document, ["format", "version", "kind", "k", table, *["weights"] * (kind == "cov")], _OPTIONAL)
    for key, form in (_OPTIONAL | {table: "a list"}).items():
        if key in document and not isinstance(document[key], _FORMS[form]):
            raise InputError(f'Its "{key}" must be {form}.')
    instance = _with_data(document, table).what_if(keep=document.get("keep"), exclude=document.get("exclude"))
    if "distances" in document:
        instance = _with_distances(instance, document)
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
        notes=tuple(map(str, document.get("notes", ()))),
        optimum=real_number(document["optimum"], 'Its "optimum"') if "optimum" in document else None,
    )


def _with_data(document: Document, table: str) -> Instance:
    for row in (document.get("weights", ()), *document[table]):
        if isinstance(row, list) and bool in set(map(type, row)):
            raise InputError(f'Its "weights" or "{table}" have true or false for a number. Write numbers.')
    shared = {key: document.get(key) for key in ("weights", "sites", "clients")}
    if table == "covers":
        return Instance.from_covers(document[table], document["k"], **shared)
    if table == "costs":
        return Instance.from_costs(list(map(_null_as_unreachable, document[table])), document["k"], **shared)
    return Instance.from_benefits(document[table], document["k"], **shared)


def _with_distances(instance: Instance, document: Document) -> Instance:
    data, lists = instance.data, document["distances"]
    if isinstance(data, Coverage) and len(lists) == instance.n:
        columns = [data.column(site).tolist() for site in range(instance.n)]
        shaped = all(
            isinstance(own, list) and len(own) == len(column) for own, column in zip(lists, columns, strict=True)
        )
        if shaped and columns == document["covers"] and set(map(type, chain(*lists))) <= {int, float}:
            return replace(instance, data=replace(data, distances=np.array([*chain(*lists)], float)))
    raise InputError('Its "distances" must have a number for each item of "covers", in rising order. Remove them.')


def _null_as_unreachable(row: Any) -> Any:
    return [np.inf if cost is None else cost for cost in row] if isinstance(row, list) and None in row else row
