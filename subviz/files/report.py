"""A selection in the user's terms: who is served, from where, and how well."""

from collections.abc import Iterator

from subviz.files.csv_text import csv_bytes
from subviz.files.disk import PathLike, write_bytes
from subviz.problem.data import Benefits, Costs, Coverage, SetFunction
from subviz.problem.errors import InputError
from subviz.problem.instance import Instance
from subviz.problem.service import UNSERVED, Service, service_of
from subviz.problem.types import Subset
from subviz.runs.wording import counted

WORST_LISTED = 5
UNSERVED_LISTED = 20
_AMOUNTS = {Benefits: "benefit", Costs: "cost", Coverage: "covered"}


def service_lines(instance: Instance, selected: Subset) -> list[str]:
    """Lines of plain text. A set function has no clients, and so no lines."""
    if isinstance(instance.data, SetFunction):
        return []
    service = service_of(instance, selected)
    lines = [_totals(instance, service), *_loads(instance, service), *_badly_served(instance, service)]
    return ["".join(letter if letter.isprintable() else " " for letter in line) for line in lines]


def write_assignments(path: PathLike, instance: Instance, selected: Subset) -> None:
    """A CSV row for each client, with its one site. The site of an unserved client is empty."""
    if isinstance(instance.data, SetFunction):
        raise InputError("A set function has no clients to assign. Leave out the assignments.")
    service = service_of(instance, selected)
    columns = instance.clients, service.site.tolist(), service.amount.tolist(), service.weights.tolist()
    rows = (
        (client, None if site == UNSERVED else instance.sites[site], _plain(amount), _plain(weight))
        for client, site, amount, weight in zip(*columns, strict=True)
    )
    write_bytes(path, csv_bytes([("client", "site", _AMOUNTS[type(instance.data)], "weight"), *rows]))


def _totals(instance: Instance, service: Service) -> str:
    total = _figure(service.total)
    weighted = (service.weights != 1).any()
    if isinstance(instance.data, Coverage):
        whole = f"{_figure(service.weights.sum())} {'in weight' if weighted else 'clients'}"
        return f"Covered: {total} of {whole} ({100 * service.mean:.2f} %)"
    scope = " of the served clients" if service.minimizing and len(service.unserved) else ""
    noun = ("weighted " * bool(weighted) + _AMOUNTS[type(instance.data)]).capitalize()
    return f"{noun}{scope}: total {total}, mean {_figure(service.mean)}"


def _loads(instance: Instance, service: Service) -> Iterator[str]:
    yield "Load of each site:"
    width = max((len(instance.sites[site]) for site in service.selected), default=0)
    for site in service.selected:
        count, weight = service.load(site)
        heavy = f", weight {_figure(weight)}" if (service.weights != 1).any() else ""
        yield f"  {instance.sites[site]:<{width}}  {counted(count, 'client')}{heavy}"


def _badly_served(instance: Instance, service: Service) -> Iterator[str]:
    covering = isinstance(instance.data, Coverage)
    if not covering and len(worst := service.worst_served(WORST_LISTED)):
        yield "Worst served:"
        width = max(len(instance.clients[client]) for client in worst)
        for client in worst:
            amount = f"{_AMOUNTS[type(instance.data)]} {_figure(service.amount[client])}"
            yield f"  {instance.clients[client]:<{width}}  {amount} at {instance.sites[service.site[client]]}"
    if count := len(service.unserved):
        names = ", ".join(instance.clients[client] for client in service.unserved[:UNSERVED_LISTED])
        rest = f" and {count - UNSERVED_LISTED:,} more" if count > UNSERVED_LISTED else ""
        weight = f", weight {_figure(service.weights[service.unserved].sum())}" * bool((service.weights != 1).any())
        yield f"{'Not covered' if covering else 'Unserved'} ({counted(count, 'client')}{weight}): {names}{rest}"


def _figure(number: float) -> str:
    return f"{number:,.2f}".removesuffix(".00") if 1e4 <= number < 1e15 else f"{number:,.6g}"


def _plain(number: float) -> float:
    return int(number) if number.is_integer() and number < 1e15 else number
