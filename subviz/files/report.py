"""A selection in the user's terms: who is served, from where, and how well."""

import math
from collections.abc import Iterable, Iterator

from subviz.explaining.numbers import counted
from subviz.files.csv_text import csv_bytes
from subviz.files.writing import write_bytes
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.legible import legible
from subviz.problem.service import UNSERVED, Service, figure
from subviz.problem.types import Subset
from subviz.readers.disk import PathLike
from subviz.runs.run import Run

WORST_LISTED = 5
UNSERVED_LISTED = 20


def service_lines(instance: Instance, selected: Subset) -> list[str]:
    """Lines of plain text. A set function has no clients, and so no lines."""
    if not instance.m:
        return []
    service = instance.service(selected)
    lines = [instance.data.totals(service), *_loads(instance, service), *_badly_served(instance, service)]
    return list(map(legible, lines))


def write_assignments(
    path: PathLike, instance: Instance, selected: Subset, **more: Iterable[str | float | None]
) -> None:
    """A CSV row for each client, with its one site, and any further columns. An unserved client has no site."""
    if not instance.m:
        raise InputError("A set function has no clients to assign. Leave out the assignments.")
    service = instance.service(selected)
    columns = instance.clients, service.site.tolist(), service.amount.tolist(), service.weights.tolist()
    rows = (
        (client, None if site == UNSERVED else instance.sites[site], _plain(amount), _plain(weight), *rest)
        for client, site, amount, weight, *rest in zip(*columns, *more.values(), strict=True)
    )
    write_bytes(path, csv_bytes([("client", "site", instance.words.amount, "weight", *more), *rows]))


def write_curves(path: PathLike, run: Run) -> None:
    """A CSV row for each recorded step. A value or bound that is not there yet is empty."""
    curves = run.curves()
    rows = zip(*(column.tolist() for column in curves.values()), strict=True)
    write_bytes(path, csv_bytes([curves, *([None if math.isnan(cell) else cell for cell in row] for row in rows)]))


def _loads(instance: Instance, service: Service) -> Iterator[str]:
    yield f"Load of each {instance.words.site}:"
    width = max((len(instance.sites[site]) for site in service.selected), default=0)
    for site in service.selected:
        count, weight = service.load(site)
        heavy = f", weight {figure(weight)}" if service.weighted else ""
        yield f"  {instance.sites[site]:<{width}}  {counted(count, instance.words.client)}{heavy}"


def _badly_served(instance: Instance, service: Service) -> Iterator[str]:
    words = instance.words
    if words.worst and len(worst := service.worst_served(WORST_LISTED)):
        yield f"{words.worst}:"
        width = max(len(instance.clients[client]) for client in worst)
        for client in worst:
            amount = f"{instance.words.amount} {figure(service.amount[client])}"
            site = instance.sites[service.site[client]]
            yield f"  {instance.clients[client]:<{width}}  {amount} at {f'{words.site} ' * site.isdigit()}{site}"
    if count := len(service.unserved):
        names = ", ".join(instance.clients[client] for client in service.unserved[:UNSERVED_LISTED])
        rest = f" and {count - UNSERVED_LISTED:,} more" if count > UNSERVED_LISTED else ""
        weight = f", weight {figure(service.weights[service.unserved].sum())}" * service.weighted
        yield f"{words.unserved} ({counted(count, words.client)}{weight}): {names}{rest}"


def _plain(number: float) -> float:
    return int(number) if number.is_integer() and number < 1e15 else number
